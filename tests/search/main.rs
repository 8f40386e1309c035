//! The VCOM searches of both chips. Each test under `drivers` runs on the EL5625, blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod el5625;
mod el920x;
mod trials;

#[cfg(feature = "sim")]
#[path = "drivers"]
mod blocking {
    use display_chips::el5625::{Chain, El5625 as Driver, VarChain};
    blocking_io!();

    macro_rules! sensor {
        (|$code:pat_param| $body:expr) => {
            |$code, _| $body
        };
    }

    mod on_chip;
}

#[cfg(all(feature = "sim", feature = "async"))]
#[path = "drivers"]
mod asynchronous {
    use display_chips::el5625::{
        ChainAsync as Chain, El5625Async as Driver, VarChainAsync as VarChain,
    };
    async_io!();

    macro_rules! sensor {
        (|$code:pat_param| $body:expr) => {
            async |$code, _| $body
        };
    }

    mod on_chip;
}

use display_chips::el920x::Setting;
use display_chips::el5625::Code;

fn setting(number: u8) -> Setting {
    Setting::new(number).unwrap()
}

fn code(number: u16) -> Code {
    Code::new(number).unwrap()
}
