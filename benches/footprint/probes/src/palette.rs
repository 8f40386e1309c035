//! A whole palette. Inputs: the pixel clock in hertz, then the first entry and 768 levels.

use core::array::from_fn;

use display_chips::mx82c171::{Bus, Color, Mx82c171, PixelClock, Register};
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

pub fn ours(bus: impl Bus) -> ! {
    let (mut dac, _) = started(bus);
    loop {
        let first = input();
        let colors: [_; 256] = from_fn(|_| valid(Color::new(input(), input(), input())));
        measure(&mut dac, first, &colors[..], |dac, first, colors| {
            valid(dac.write_colors(first, colors, &mut Delay))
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
