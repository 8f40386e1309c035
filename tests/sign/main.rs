//! Signs on the MAX6978. Each test under `drivers` runs blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod digits;
#[cfg(all(feature = "sim", feature = "async"))]
mod embassy;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod layout;
mod levels;
mod maps;
mod modulator;
#[cfg(feature = "sim")]
mod pins;
#[cfg(feature = "sim")]
mod transistors;

#[cfg(feature = "sim")]
#[path = "drivers"]
mod blocking {
    use display_chips::max6978::Max6978 as Driver;
    blocking_io!();
    mod faults;
    mod grey;
    mod restarts;
    mod rig;
    mod rows;
    mod short_chain;
    mod smooth;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::max6978::Max6978Async as Driver;
    async_io!();
    mod faults;
    mod grey;
    mod restarts;
    mod rig;
    mod rows;
    mod short_chain;
    mod smooth;
}
