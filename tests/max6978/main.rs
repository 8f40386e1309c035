//! The MAX6978 and its family. Each test under `drivers` runs blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod design;
#[cfg(feature = "sim")]
mod shared_bus;

#[cfg(feature = "sim")]
#[path = "drivers"]
mod blocking {
    use display_chips::max6978::Max6978 as Driver;
    blocking_io!();
    mod diagnostics;
    mod faults;
    mod on_chip;
    mod wire;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::max6978::Max6978Async as Driver;
    async_io!();
    mod diagnostics;
    mod faults;
    mod on_chip;
    mod wire;
}
