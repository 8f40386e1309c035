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
    wait(ENABLE_TIME);
    Ok(())
}

/// One loop serves both legs, so that its code is there only once.
fn set(setting: &mut u8, target: u8) -> Result<(), Infallible> {
    // From an unknown setting, 128 pulses to the nearer end stop: one is for the chip to ignore.
    let (mut at, mut goal) = match core::mem::replace(setting, target) {
        0 if target > 64 => (0, 128),
        0 => (129, 1),
        known => (known, target),
    };
    loop {
        if at == goal {
            goal = target;
        }
        if at == goal {
            return Ok(());
        } else if at < goal {
            at += 1;
            Pin::<0>.set_low()?;
        } else {
            at -= 1;
            Pin::<1>.set_high()?;
        }
        wait(Timing::DEFAULT.pulse());
        rest()?;
    }
}

fn rest() -> Result<(), Infallible> {
    Pin::<0>.set_high()?;
    Pin::<1>.set_low()?;
    wait(Timing::DEFAULT.rest());
    Ok(())
}
