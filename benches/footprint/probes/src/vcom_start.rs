//! An EL920x from an unknown setting, wired as in [`crate::vcom`]. Inputs: each target.
//!
//! The first call enables the chip and homes it. The others move from the last target.

use core::convert::Infallible;

use display_chips::el920x::{ENABLE_TIME, El920x, Setting, Timing, TwoPinCtl};
use embedded_hal::digital::OutputPin;

use crate::hal::{Delay, Pin, start_pins};
use crate::host::{input, measure, valid};
use crate::vcom::{Vcom, wait};

pub fn ours() -> ! {
    start_pins(1);
    let mut vcom: Vcom = El920x::new(TwoPinCtl::new(Pin, Pin), Pin);
    let mut is_first = true;
    loop {
        let target = valid(Setting::new(input()));
        measure(&mut vcom, target, is_first, |vcom, target, is_first| {
            if is_first {
                valid(vcom.enable(&mut Delay));
            }
            valid(vcom.set(target, &mut Delay))
        });
        is_first = false;
    }
}

/// A setting of 0 is unknown.
pub fn floor() -> ! {
    start_pins(1);
    let mut setting = 0;
    let mut is_first = true;
    loop {
        measure(
            &mut setting,
            input(),
            is_first,
            |setting, target, is_first| {
                if is_first {
                    valid(enable(setting));
                }
                valid(set(setting, target))
            },
        );
        is_first = false;
    }
}

fn enable(setting: &mut u8) -> Result<(), Infallible> {
    *setting = 0;
    rest()?;
    Pin::<2>.set_high()?;
    wait(ENABLE_TIME.nanos());
    Ok(())
}

fn set(setting: &mut u8, target: u8) -> Result<(), Infallible> {
    let mut start = core::mem::replace(setting, target);
    if start == 0 {
        // To the nearer end stop, with one pulse to spare for the one that the chip ignores.
        let up = target > 64;
        pulses(128, up)?;
        start = if up { 128 } else { 1 };
    }
    pulses(start.abs_diff(target), target > start)
}

fn pulses(count: u8, up: bool) -> Result<(), Infallible> {
    for _ in 0..count {
        if up {
            Pin::<0>.set_low()?;
        } else {
            Pin::<1>.set_high()?;
        }
        wait(Timing::DEFAULT.pulse().nanos());
        rest()?;
    }
    Ok(())
}

fn rest() -> Result<(), Infallible> {
    Pin::<0>.set_high()?;
    Pin::<1>.set_low()?;
    wait(Timing::DEFAULT.rest().nanos());
    Ok(())
}
