//! 256 levels on 32 LED chips, with LE on GPIO 0. Inputs: a level for each LED, and then one for
//! each call.

use core::array::from_fn;

use display_chips::max6978::sign::{GreySign, Levels, Modulator, Timing};
use display_chips::max6978::{ExclusiveBus, Max6978};
use display_chips::{Duration, Frequency, constant};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use crate::hal::{Delay, Pin, Register, Spi};
use crate::host::{go_on, input, measure, output, valid};

const CHIPS: usize = 32;

const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(200),
    bits: 8,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_hz(125_000_000 / 6),
    overhead: Duration::from_micros(6),
};

const TIMER_ALARM: Register = Register(0x4005_4010);
const TIMER_NOW: Register = Register(0x4005_4028);
const TIMER_RUNG: Register = Register(0x4005_4034);

struct Grey {
    leds: Max6978<ExclusiveBus<Spi>, Pin<0>, CHIPS>,
    modulator: Modulator<CHIPS>,
    deadline: u32,
}

pub const PLAIN: Modulator<CHIPS> = constant!(Modulator::new(TIMING));
pub const SIX_BITS: Modulator<CHIPS> = constant!(Modulator::new(Timing { bits: 6, ..TIMING }));

/// Each call is the body of the timer's interrupt handler, and comes at its alarm.
pub fn steps(modulator: Modulator<CHIPS>) -> ! {
    Spi::start(0);
    let mut grey = Grey {
        leds: Max6978::new(ExclusiveBus::new(Spi), Pin),
        modulator,
        deadline: 0,
    };
    grey.modulator.show(&levels());
    valid(grey.leds.shift(grey.modulator.next_frame()));
    grey.deadline = TIMER_NOW.read() + 10;
    TIMER_ALARM.write(grey.deadline);
    loop {
        go_on();
        while TIMER_RUNG.read() == 0 {}
        measure(&mut grey, (), (), |grey, (), ()| {
            valid(grey.leds.latch(&mut Delay));
            let late_ticks = TIMER_NOW.read().wrapping_sub(grey.deadline);
            let step = grey.modulator.step(late_ticks);
            grey.deadline = grey.deadline.wrapping_add(step.ticks);
            set_alarm(grey.deadline);
            valid(grey.leds.shift(grey.modulator.next_frame()));
        });
    }
}

/// ShiftPWM's method: each call compares every level with a counter, and works out each byte while
/// the last is on the wire. The calls come back to back, and the timer is taken to reload itself.
pub fn frame_per_level() -> ! {
    Spi::start(0);
    let levels: [[u8; 8]; CHIPS] = from_fn(|_| from_fn(|_| input()));
    let mut counter = 0_u8;
    loop {
        go_on();
        measure(&mut counter, &levels, (), |counter, levels, ()| {
            let count = u32::from(*counter);
            for chip in levels.iter().rev() {
                let mut byte = 0;
                macro_rules! compare {
                    ($($output:literal)*) => {$(
                        // The subtraction sets the top bit while the LED should be lit.
                        byte = 2 * byte + (count.wrapping_sub(chip[$output].into()) >> 31);
                    )*};
                }
                compare!(7 6 5 4 3 2 1 0);
                valid(Spi.write(&[byte as u8]));
            }
            valid(Spi.flush());
            Delay.delay_ns(15);
            valid(Pin::<0>.set_high());
            Delay.delay_ns(20);
            valid(Pin::<0>.set_low());
            *counter = if *counter == 254 { 0 } else { *counter + 1 };
        });
    }
}

/// Outputs: the sizes of `Levels`, `GreySign` and `Modulator`, for 32 chips and then for 320.
pub fn show(mut modulator: Modulator<CHIPS>) -> ! {
    sizes::<CHIPS>();
    sizes::<320>();
    let levels = levels();
    loop {
        go_on();
        measure(&mut modulator, &levels, (), |modulator, levels, ()| {
            modulator.show(levels)
        });
    }
}

fn sizes<const N: usize>() {
    output(size_of::<Levels<N>>() as u32);
    output(size_of::<GreySign<N>>() as u32);
    output(size_of::<Modulator<N>>() as u32);
}

fn levels() -> Levels<CHIPS> {
    let mut levels = Levels::new();
    for output in 0..8 * CHIPS {
        valid(levels.set(output, input()));
    }
    levels
}

fn set_alarm(deadline: u32) {
    TIMER_RUNG.write(1);
    TIMER_ALARM.write(deadline);
}
