//! A whole palette. Inputs: the pixel clock in hertz, then for each call one byte and the levels.
//!
//! The byte is the first entry, or for a fade or a blend the amount. A palette is 768 levels.

use core::array::from_fn;

use display_chips::mx82c171::{Bus, Color, Mx82c171, Palette, PixelClock, Register};
use embedded_hal::delay::DelayNs;

use crate::hal::{Delay, start_pins};
use crate::host::{input, measure, valid};
use crate::palette_bus::NOT_WR;

fn started<BUS: Bus>(bus: BUS) -> (Mx82c171<BUS>, PixelClock) {
    start_pins(NOT_WR);
    let clock = valid(PixelClock::from_hz(input()));
    let mut dac = Mx82c171::new(bus, clock);
    dac.set_pixel_clock(clock, &mut Delay);
    (dac, clock)
}

fn palette() -> Palette {
    Palette::new(from_fn(|_| valid(Color::new(input(), input(), input()))))
}

pub fn ours(bus: impl Bus) -> ! {
    let (mut dac, _) = started(bus);
    loop {
        let (first, palette) = (input(), palette());
        measure(
            &mut dac,
            first,
            &palette.colors()[..],
            |dac, first, colors| valid(dac.write_colors(first, colors, &mut Delay)),
        );
    }
}

pub fn fade(bus: impl Bus) -> ! {
    let (mut dac, _) = started(bus);
    loop {
        let (brightness, palette) = (input(), palette());
        measure(
            &mut dac,
            brightness,
            &palette,
            |dac, brightness, palette| {
                valid(dac.write_iter(0, palette.faded(brightness), &mut Delay))
            },
        );
    }
}

pub fn blend(bus: impl Bus) -> ! {
    let (mut dac, _) = started(bus);
    loop {
        let (amount, from, to) = (input(), palette(), palette());
        measure(&mut dac, amount, (&from, &to), |dac, amount, (from, to)| {
            valid(dac.write_iter(0, from.blended(to, amount), &mut Delay))
        });
    }
}

pub fn floor<BUS: Bus>(bus: BUS) -> ! {
    let (dac, clock) = started(bus);
    let mut state = (
        dac.release(),
        clock.write_gap().nanos() - BUS::LEAD_TIME.nanos(),
    );
    loop {
        let first = input();
        let colors: [[u8; 3]; 256] = from_fn(|_| from_fn(|_| input()));
        measure(
            &mut state,
            first,
            &colors[..],
            |(bus, wait), first, colors| valid(write_colors(bus, *wait, first, colors)),
        );
    }
}

fn write_colors<BUS: Bus>(
    bus: &mut BUS,
    wait: u32,
    first: u8,
    colors: &[[u8; 3]],
) -> Result<(), BUS::Error> {
    write(bus, wait, Register::WriteAddress, first)?;
    for color in colors {
        write(bus, wait, Register::Color, color[0])?;
        write(bus, wait, Register::Color, color[1])?;
        write(bus, wait, Register::Color, color[2])?;
    }
    Ok(())
}

#[inline(always)]
fn write<BUS: Bus>(
    bus: &mut BUS,
    wait: u32,
    register: Register,
    value: u8,
) -> Result<(), BUS::Error> {
    bus.write(register, value, &mut Delay)?;
    Delay.delay_ns(wait);
    Ok(())
}
