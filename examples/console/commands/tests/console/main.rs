//! The console's commands, on the simulators.

mod bench;
mod faults;
mod interpretations;
mod lines;
#[path = "../../../../../tests/common/manual.rs"]
mod manual;
mod reports;
mod rig;
mod setting;
