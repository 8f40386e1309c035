//! The crate's root.

use core::str::FromStr;

use display_chips::*;

use crate::opaque::{Fault, call, display};

macro_rules! quantities {
    ($($type:ident: $($method:ident),*;)*) => {$(
        call! { $($type::$method[_];)* }
        display::<$type>();
    )*};
}

pub fn call_all() {
    quantities! {
        Voltage: from_microvolts, from_millivolts, from_volts, microvolts;
        Current: from_nanoamps, from_microamps, from_milliamps, nanoamps;
        Resistance: from_milliohms, from_ohms, from_kilohms, milliohms;
        Power: from_microwatts, from_milliwatts, microwatts;
        Temperature: from_millicelsius, from_celsius, millicelsius;
        ThermalResistance: from_millicelsius_per_watt, from_celsius_per_watt, millicelsius_per_watt;
        Frequency: from_hz, from_khz, from_mhz, hz;
        Duration: from_nanos, from_micros, from_millis, nanos;
        InputError: message;
    }
    call! {
        Voltage::from_str[_];
        Voltage::abs_diff[_, _];
        Voltage::from_millivolts_each::<18>[_];
        PinError::<Fault>::into_cause[_];
        Instant::from_micros[_];
        Instant::from_millis[_];
    }
    display::<LinkError>();
    display::<ParseError>();
    display::<PinError<Fault>>();
}
