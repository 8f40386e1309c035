//! The EL920x. Each test under `drivers` runs blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod circuit;
#[cfg(feature = "sim")]
mod embassy;
#[cfg(feature = "sim")]
mod firmware;
#[cfg(feature = "sim")]
mod real_world;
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

use display_chips::el920x::{Circuit, Setting};
#[cfg(feature = "sim")]
use display_chips::sim::Reading;
use display_chips::{Resistance, Voltage};

#[cfg(feature = "sim")]
const READINGS: [Reading; 3] = [
    Reading::PulseIgnoredAfterEachEnable,
    Reading::ReloadOnDisable,
    Reading::MarginalPulseCounts,
];

/// The one in the datasheet.
fn circuit() -> Circuit {
    let r = Resistance::from_kilohms(200);
    Circuit::new(Voltage::from_volts(15), r, r, Resistance::from_ohms(24_900)).unwrap()
}

fn setting(number: u8) -> Setting {
    Setting::new(number).unwrap()
}
