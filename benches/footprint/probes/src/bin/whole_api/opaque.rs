//! Values that may be anything, and a HAL whose every call may fail.

use core::fmt::{self, Debug, Display};
use core::hint::black_box;

use display_chips::mx82c171::DataPin;
use embedded_hal::digital::{self, OutputPin, PinState};
use embedded_hal::pwm::{self, SetDutyCycle};
use embedded_hal::spi::{self, Operation, SpiBus, SpiDevice};

/// Any value of the type. For a driver, that is any state.
pub fn any<T>() -> T {
    black_box(None).unwrap_or_else(|| probes::host::fail())
}

/// Calls each function, and keeps its result. An argument is `_` for any value, or else its type.
macro_rules! call {
    ($($function:path [$($argument:ty),*];)*) => {
        $(core::hint::black_box(&$function($($crate::opaque::any::<$argument>()),*));)*
    };
}

pub(crate) use call;

pub fn display<T: Display>() {
    call! { T::fmt[_, _]; }
}

/// Stands for every bus, pin and delay.
pub struct Hal;

#[derive(Clone, Copy)]
pub struct Fault;

impl Debug for Fault {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        any()
    }
}

/// Implements HAL traits with methods that may touch their arguments, and may return anything.
macro_rules! opaque {
    ($($trait:path { $($method:ident($($argument:ident: $type:ty),*) -> $output:ty;)* })*) => {$(
        impl $trait for Hal {$(
            fn $method(&mut self, $($argument: $type),*) -> Result<$output, Fault> {
                $(black_box($argument);)*
                any()
            }
        )*}
    )*};
}

opaque! {
    OutputPin {
        set_low() -> ();
        set_high() -> ();
    }
    DataPin {
        drive(state: PinState) -> ();
        float() -> ();
        sample() -> PinState;
    }
    SpiDevice {
        transaction(operations: &mut [Operation<'_, u8>]) -> ();
    }
    SpiBus {
        read(words: &mut [u8]) -> ();
        write(words: &[u8]) -> ();
        transfer(read: &mut [u8], write: &[u8]) -> ();
        transfer_in_place(words: &mut [u8]) -> ();
        flush() -> ();
    }
}

impl SetDutyCycle for Hal {
    fn max_duty_cycle(&self) -> u16 {
        any()
    }

    fn set_duty_cycle(&mut self, duty: u16) -> Result<(), Fault> {
        black_box(duty);
        any()
    }
}

impl embedded_hal::delay::DelayNs for Hal {
    /// Only the drivers call this, so it is where the faults go that the search must find.
    fn delay_ns(&mut self, ns: u32) {
        #[cfg(plant = "panic")]
        black_box(1_000 / ns);
        #[cfg(plant = "float")]
        black_box(ns as f32 * 0.125);
        black_box(ns);
    }
}

macro_rules! fails_with_fault {
    ($($module:ident),*) => {$(
        impl $module::ErrorType for Hal {
            type Error = Fault;
        }

        impl $module::Error for Fault {
            fn kind(&self) -> $module::ErrorKind {
                any()
            }
        }
    )*};
}

fails_with_fault!(digital, pwm, spi);
