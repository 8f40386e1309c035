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
    use embedded_hal::spi::SpiBus as Bus;
    blocking_io!();
    mod before_init;
    mod borrowed_bus;
    mod diagnostics;
    mod faults;
    mod keep_alive;
    mod le_faults;
    mod left_out;
    mod length;
    mod model;
    mod on_chip;
    mod pwm;
    mod real_world;
    mod shift_and_latch;
    mod wire;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::max6978::Max6978Async as Driver;
    use embedded_hal_async::spi::SpiBus as Bus;
    async_io!();
    mod before_init;
    mod borrowed_bus;
    mod diagnostics;
    mod faults;
    mod keep_alive;
    mod le_faults;
    mod left_out;
    mod length;
    mod model;
    mod on_chip;
    mod pwm;
    mod real_world;
    mod shift_and_latch;
    mod wire;
}
