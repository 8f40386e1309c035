//! The EL5525 and EL5625. Each driver test runs on both parts, blocking and async.
#![allow(clippy::duplicate_mod, reason = "one file serves each part and kind")]

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "sim")]
#[macro_use]
#[path = "../common/kinds.rs"]
mod kinds;

mod curve;
mod design;
mod fit;
mod fit_limits;
mod record;
mod table;
mod text;
mod transfer;
mod words;

/// The two forms of one call, as functions that each kind of suite can give the same name.
#[cfg(feature = "sim")]
mod waits {
    use display_chips::{Voltage, gamma::RefreshClock, sim::Delay};

    pub fn wait_settled(clock: RefreshClock, step: Voltage, delay: &mut Delay) {
        clock.wait_settled(step, delay);
    }

    #[cfg(feature = "async")]
    pub async fn wait_settled_async(clock: RefreshClock, step: Voltage, delay: &mut Delay) {
        clock.wait_settled_async(step, delay).await;
    }
}

#[cfg(feature = "sim")]
#[path = "drivers"]
mod el5525 {
    use display_chips::el5525::{Code, References};
    use display_chips::sim::El5525 as Sim;

    const BITS: u32 = 10;

    macro_rules! if_el5625 {
        ($($code:tt)*) => {};
    }

    #[path = "."]
    mod blocking {
        use super::*;
        use crate::waits::wait_settled;
        use display_chips::el5525::{Chain, El5525 as Driver, VarChain};
        blocking_io!();
        mod faults;
        mod on_chip;
        mod real_board;
        mod rig;
        mod var_chain;
        mod wire;
    }

    #[cfg(feature = "async")]
    #[path = "."]
    mod asynchronous {
        use super::*;
        use crate::waits::wait_settled_async as wait_settled;
        use display_chips::el5525::{
            ChainAsync as Chain, El5525Async as Driver, VarChainAsync as VarChain,
        };
        async_io!();
        mod faults;
        mod on_chip;
        mod real_board;
        mod rig;
        mod torn;
        mod var_chain;
        mod wire;
    }

    mod el5525_pins;
}

#[cfg(feature = "sim")]
#[path = "drivers"]
mod el5625 {
    use display_chips::el5625::{Code, References};
    use display_chips::sim::El5625 as Sim;

    const BITS: u32 = 11;

    macro_rules! if_el5625 {
        ($($code:tt)*) => { $($code)* };
    }

    #[path = "."]
    mod blocking {
        use super::*;
        use crate::waits::wait_settled;
        use display_chips::el5625::{Chain, El5625 as Driver, VarChain};
        blocking_io!();
        mod el5625_extras;
        mod faults;
        mod on_chip;
        mod real_board;
        mod rig;
        mod var_chain;
        mod wire;
    }

    #[cfg(feature = "async")]
    #[path = "."]
    mod asynchronous {
        use super::*;
        use crate::waits::wait_settled_async as wait_settled;
        use display_chips::el5625::{
            ChainAsync as Chain, El5625Async as Driver, VarChainAsync as VarChain,
        };
        async_io!();
        mod el5625_extras;
        mod faults;
        mod on_chip;
        mod real_board;
        mod rig;
        mod torn;
        mod var_chain;
        mod wire;
    }
}
