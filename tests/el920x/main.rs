//! The EL920x. Each test under `drivers` runs blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod circuit;
mod search;
mod values;

#[cfg(feature = "sim")]
#[path = "drivers"]
mod blocking {
    use display_chips::el920x::El920x as Driver;
    blocking_io!();

    macro_rules! sensor {
        (|$setting:pat_param, $delay:pat_param| $body:expr) => {
            |$setting, $delay| $body
        };
    }

    mod faults;
    mod on_chip;
    mod polled;
    mod wire;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::el920x::El920xAsync as Driver;
    async_io!();

    macro_rules! sensor {
        (|$setting:pat_param, $delay:pat_param| $body:expr) => {
            async |$setting, $delay| {
                embassy_futures::yield_now().await;
                $body
            }
        };
    }

    mod faults;
    mod on_chip;
    mod wire;
}

fn setting(number: u8) -> display_chips::el920x::Setting {
    display_chips::el920x::Setting::new(number).unwrap()
}
