//! EL920x moves, with CTL on GPIO 0 and 1, and CE on 2. Inputs: the first setting, then each target.

use core::convert::Infallible;

use display_chips::Duration;
use display_chips::el920x::{El920x, Setting, Timing, TwoPinCtl};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use crate::hal::{Delay, Pin, start_pins};
use crate::host::{input, measure, valid};

pub type Vcom = El920x<TwoPinCtl<Pin<0>, Pin<1>>, Pin<2>>;

fn started(at: u8) -> Vcom {
    start_pins(1);
    let mut vcom = El920x::new(TwoPinCtl::new(Pin, Pin), Pin);
    valid(vcom.enable(&mut Delay));
    valid(vcom.set(valid(Setting::new(at)), &mut Delay));
    vcom
}

pub fn ours() -> ! {
    let mut vcom = started(input());
    loop {
        let target = valid(Setting::new(input()));
        measure(&mut vcom, target, (), |vcom, target, ()| {
            valid(vcom.set(target, &mut Delay))
        });
    }
}

pub fn floor() -> ! {
    let mut setting = input();
    started(setting);
    loop {
        measure(&mut setting, input(), (), |setting, target, ()| {
            valid(set(setting, target))
        });
    }
}

fn set(setting: &mut u8, target: u8) -> Result<(), Infallible> {
    let start = core::mem::replace(setting, target);
    for _ in 0..start.abs_diff(target) {
        if target > start {
            Pin::<0>.set_low()?;
        } else {
            Pin::<1>.set_high()?;
        }
        wait(Timing::DEFAULT.pulse());
        Pin::<0>.set_high()?;
        Pin::<1>.set_low()?;
        wait(Timing::DEFAULT.rest());
    }
    Ok(())
}

/// Like the driver, a floor first waits for a tick, so that it is right on any HAL's delay.
#[inline(always)]
pub(crate) fn wait(time: Duration) {
    Delay.delay_us(1);
    Delay.delay_us(time.nanos().div_ceil(1_000));
}
