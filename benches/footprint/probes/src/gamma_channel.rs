//! One channel of a DAC. Inputs: channel, code.

use display_chips::gamma::{Driver, Part};
use embedded_hal::spi::SpiDevice;

use crate::hal::{Device, Pin, Spi};
use crate::host::{channel, code, input, measure, valid};

/// A gamma chip's word, for a code of `BITS` bits.
#[inline(always)]
pub(crate) fn word<const BITS: u32>(channel: u8, code: u16) -> [u8; 2] {
    ((u16::from(channel) << BITS) | code).to_be_bytes()
}

pub fn ours<P: Part>() -> ! {
    let mut gamma = Driver::<P, _>::new(Device::start());
    loop {
        measure(&mut gamma, channel(), code(), |gamma, channel, code| {
            valid(gamma.set(channel, code))
        });
    }
}

pub fn floor<const BITS: u32>() -> ! {
    let mut spi = Device::start();
    loop {
        measure(&mut spi, input(), input(), |spi, channel, code| {
            valid(spi.write(&word::<BITS>(channel, code)))
        });
    }
}

pub fn max7219() -> ! {
    let mut display = valid(max7219::MAX7219::from_spi(1, Device::start()));
    loop {
        measure(&mut display, input(), input(), |display, register, data| {
            valid(display.write_raw_byte(0, register, data))
        });
    }
}

pub fn dac8568() -> ! {
    use dac8568::{Channel, Dac, mode::Blocking};

    Device::start();
    let mut dac = Dac::<_, _, Blocking>::new(Spi, Pin::<0>);
    loop {
        let channel = if input::<u8>() == 0 {
            Channel::A
        } else {
            Channel::H
        };
        measure(&mut dac, channel, input(), |dac, channel, code| {
            valid(dac.set_voltage(channel, code))
        });
    }
}
