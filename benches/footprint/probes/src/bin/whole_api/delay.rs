//! The delay that counts cycles.

use core::fmt::Debug;

use display_chips::CycleDelay;
use embedded_hal::delay::DelayNs;

use crate::opaque::call;

type Delay = CycleDelay<fn(u32)>;

pub fn call_all() {
    call! {
        Delay::new[_, _];
        Delay::delay_ns[_, _];
        Delay::fmt[_, _];
    }
}
