//! The size of each async call's future. Outputs: a label and a size for each.

use core::convert::Infallible;
use core::future::Ready;

use display_chips::el920x::{El920xAsync, Setting, TwoPinCtl};
use display_chips::el5625::{Chip, Code};
use display_chips::gamma::{ChainAsync, DriverAsync, RefreshClock, VarChainAsync};
use display_chips::max6978::{ExclusiveBus, Max6978Async};
use display_chips::mx82c171::Mx82c171;
use embedded_hal::{digital, spi};
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::spi::{Operation, SpiBus, SpiDevice};

use crate::hal::{Delay, Pin};
use crate::host::{fail, go_on, label, measure, output};
use crate::palette_bus::Port;

/// Reports the calls of each driver, under the name that its `impl` has. An argument is `_`, or
/// else its type.
macro_rules! futures {
    ($($name:ident: $driver:ty { $($call:ident($($argument:ty),*);)* })*) => {$($(
        label(concat!(stringify!($name), "::", stringify!($call)));
        output(size_of_result(|| <$driver>::$call($(unmade::<$argument>()),*)));
    )*)*};
}

type Sensor<T> = fn(T, &mut Hal) -> Ready<Result<u32, Infallible>>;

pub fn sizes() -> ! {
    loop {
        go_on();
        measure(&mut (), (), (), |(), (), ()| {
            singles();
            chains::<4>();
            chains::<400>();
        });
    }
}

fn singles() {
    futures! {
        DriverAsync: DriverAsync<Chip, Hal> {
            set(_, _, _);
            set_voltage(_, _, _, _);
            set_many(_, _);
            set_all(_, _);
            check_link(_, _, _);
            set_vcom(_, _);
            set_vcom_voltage(_, _, _);
            set_control(_, _);
            set_oscillator(_, _);
            set_trim(_, _);
            calibrate_vcom(_, _, _, &mut Hal, Sensor<Code>);
            reset(_, &mut Pin<0>, &mut Hal);
        }
        RefreshClock: RefreshClock {
            wait_settled_async(_, _, &mut Hal);
        }
        El920xAsync: El920xAsync<TwoPinCtl<Pin<0>, Pin<1>>, Pin<2>, Pin<3>> {
            enable(_, &mut Hal);
            disable(_, &mut Hal);
            set(_, _, &mut Hal);
            set_voltage(_, _, _, &mut Hal);
            step(_, _, &mut Hal);
            calibrate(_, _, &mut Hal, Sensor<Setting>);
            find_least_flicker(_, _, &mut Hal, Sensor<Setting>);
            store(_, &mut Hal);
        }
        Mx82c171: Mx82c171<Port> {
            update_in_vblank(_, _, _, _, &mut Hal, _, &mut Delay);
        }
    }
}

fn chains<const N: usize>() {
    futures! {
        ChainAsync: ChainAsync<Chip, Hal, N> {
            set_each(_, _);
            set_all(_, _);
            set(_, _, _, _);
            set_voltage(_, _, _, _, _);
            check_link(_, _);
            set_vcom_each(_, _);
            set_vcom(_, _, _);
            set_vcom_voltage(_, _, _, _);
            set_control_each(_, _);
            set_oscillator(_, _, _);
            set_trim(_, _, _);
            calibrate_vcom(_, _, _, _, &mut Hal, Sensor<Code>);
            reset(_, &mut Pin<0>, &mut Hal);
        }
        VarChainAsync: VarChainAsync<Chip, Hal, N> {
            detect_length(_, _, _);
            set_each(_, _);
            set_all(_, _);
            set(_, _, _, _);
            set_voltage(_, _, _, _, _);
            check_link(_, _);
            set_vcom_each(_, _);
            set_vcom(_, _, _);
            set_vcom_voltage(_, _, _, _);
            set_control_each(_, _);
            set_oscillator(_, _, _);
            set_trim(_, _, _);
            calibrate_vcom(_, _, _, _, &mut Hal, Sensor<Code>);
            reset(_, &mut Pin<0>, &mut Hal);
        }
        Max6978Async: Max6978Async<Hal, Pin<0>, N> {
            init(_, &mut Hal);
            write(_, _, &mut Hal);
            write_slice(_, _, &mut Hal);
            set_led(_, _, _, &mut Hal);
            refresh(_, &mut Hal);
            keep_alive(_, _, &mut Hal);
            status(_, &mut Hal);
            find_open_leds(_, &mut Hal);
            find_open_leds_among(_, _, &mut Hal);
            check_latch(_, &mut Hal);
            check_link(_);
        }
        Max6978Async: Max6978Async<ExclusiveBus<Hal>, Pin<0>, N> {
            shift(_, _);
            shift_slice(_, _);
            latch(_, &mut Hal);
        }
    }
}

/// `call` is never run.
fn size_of_result<F: Future>(_call: impl FnOnce() -> F) -> u32 {
    size_of::<F>() as u32
}

fn unmade<T>() -> T {
    fail()
}

/// Stands for every async bus, pin and delay. It takes no room, and its futures hold only their
/// arguments.
struct Hal;

impl spi::ErrorType for Hal {
    type Error = Infallible;
}

impl digital::ErrorType for Hal {
    type Error = Infallible;
}

macro_rules! unused_methods {
    ($($trait:ident { $($method:ident($($argument:ty),*);)* })*) => {$(
        impl $trait for Hal {$(
            async fn $method(&mut self, $(_: $argument),*) -> Result<(), Infallible> {
                fail()
            }
        )*}
    )*};
}

unused_methods! {
    SpiDevice {
        transaction(&mut [Operation<'_, u8>]);
    }
    SpiBus {
        read(&mut [u8]);
        write(&[u8]);
        transfer(&mut [u8], &[u8]);
        transfer_in_place(&mut [u8]);
        flush();
    }
    Wait {
        wait_for_high();
        wait_for_low();
        wait_for_rising_edge();
        wait_for_falling_edge();
        wait_for_any_edge();
    }
}

impl DelayNs for Hal {
    async fn delay_ns(&mut self, _: u32) {
        fail()
    }
}
