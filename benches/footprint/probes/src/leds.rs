//! A frame for `N` LED chips, with LE on GPIO 0. Inputs: a byte for each chip, nearest first.

use core::array::from_fn;
use core::convert::Infallible;

use display_chips::max6978::Max6978;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use crate::hal::{Delay, Device, Pin, Spi};
use crate::host::{input, measure, valid};

pub fn ours<const N: usize>() -> ! {
    Spi::start(0);
    let mut leds = Max6978::<_, _, N>::new(Spi, Pin::<0>);
    loop {
        measure(&mut leds, &from_fn(|_| input()), (), |leds, frame, ()| {
            valid(leds.write(frame, &mut Delay))
        });
    }
}

/// `WIRE` is `N` + 1. The buffer is kept, so the marker is written only once.
pub fn floor<const N: usize, const WIRE: usize>() -> ! {
    Spi::start(0);
    let mut wire = [0xA5; WIRE];
    loop {
        measure(&mut wire, &from_fn(|_| input()), (), |wire, frame, ()| {
            valid(write::<N, WIRE>(wire, frame))
        });
    }
}

fn write<const N: usize, const WIRE: usize>(
    wire: &mut [u8; WIRE],
    frame: &[u8; N],
) -> Result<(), Infallible> {
    for (slot, &byte) in wire.iter_mut().rev().zip(frame) {
        *slot = byte;
    }
    shift_and_latch(wire)
}

/// For four chips the loop can be written out, which is faster but larger.
pub fn unrolled_floor() -> ! {
    Spi::start(0);
    let mut wire = [0xA5; 5];
    loop {
        measure(
            &mut wire,
            &from_fn::<_, 4, _>(|_| input()),
            (),
            |wire, frame, ()| {
                wire[1] = frame[3];
                wire[2] = frame[2];
                wire[3] = frame[1];
                wire[4] = frame[0];
                valid(shift_and_latch(wire));
            },
        );
    }
}

fn shift_and_latch(wire: &[u8]) -> Result<(), Infallible> {
    Spi.write(wire)?;
    Spi.flush()?;
    Delay.delay_ns(15);
    Pin::<0>.set_high()?;
    Delay.delay_ns(20);
    Pin::<0>.set_low()
}

/// Its 5 µs latch pulse is another chip's need, so its delay does nothing here.
struct NoDelay;

impl DelayNs for NoDelay {
    fn delay_ns(&mut self, _ns: u32) {}
}

/// It takes no frame: the outputs are set one by one beforehand, outside the measurement.
pub fn tpic6b595() -> ! {
    Spi::start(0);
    let mut leds = tpic6b595::ShiftRegister::<4, _, _, _, _>::new(
        Device::<false>,
        Pin::<1>,
        Pin::<0>,
        NoDelay,
    );
    loop {
        for chip in 0..4 {
            let outputs: u8 = input();
            for bit in 0..8 {
                valid(leds.set_output(8 * chip + bit, (outputs >> bit) & 1 == 1));
            }
        }
        measure(&mut leds, (), (), |leds, (), ()| valid(leds.write_all()));
    }
}
