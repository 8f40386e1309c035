//! `load`, against the console's commands on a pseudo-terminal. No real port is opened.
#![cfg(unix)]

mod desk;
mod ports;
#[path = "../../../examples/console/commands/tests/console/rig.rs"]
mod rig;
mod tables;
mod tuning_loop;
