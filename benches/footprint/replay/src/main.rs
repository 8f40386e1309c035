//! Usage: `replay mx82c171 PIXEL_CLOCK_HZ` or `replay el920x STORED_SETTING`.
//!
//! Each line of input is a time in nanoseconds, and then either the levels of all GPIOs as one number,
//! or `?`. For each `?` it prints a line of JSON with the chip's state and the violations so far.

use std::error::Error;
use std::{env, io};

use display_chips::sim::{Board, El920x, Mx82c171, Pin};
use embedded_hal::digital::OutputPin;

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let board = Board::new();
    let arguments: Vec<_> = env::args().skip(1).collect();
    match arguments.as_slice() {
        [chip, pixel_clock_hz] if chip == "mx82c171" => {
            let dac = Mx82c171::new(&board, pixel_clock_hz.parse()?);
            let pins = [&dac.data()[..], &[dac.rs0(), dac.rs1(), dac.not_wr()]].concat();
            replay(&board, pins, || {
                dac.palette()
                    .into_iter()
                    .flatten()
                    .flatten()
                    .map(u64::from)
                    .collect()
            })
        }
        [chip, stored_setting] if chip == "el920x" => {
            let vcom = El920x::new(&board, stored_setting.parse()?);
            replay(&board, vec![vcom.ctl_a(), vcom.ctl_b(), vcom.ce()], || {
                vec![vcom.pulse_count(), vcom.setting().unwrap_or(0).into()]
            })
        }
        _ => Err("usage: replay mx82c171 PIXEL_CLOCK_HZ | replay el920x STORED_SETTING".into()),
    }
}

/// `pins` are those on GPIO 0 and up.
fn replay(board: &Board, mut pins: Vec<Pin>, state: impl Fn() -> Vec<u64>) -> Outcome {
    for line in io::stdin().lines() {
        let line = line?;
        let (time, event) = line
            .split_once(' ')
            .ok_or("a line needs a time and an event")?;
        board.advance_to_ns(time.parse()?);
        if event == "?" {
            let violations: Vec<_> = board.violations().iter().map(ToString::to_string).collect();
            println!(r#"{{"state":{:?},"violations":{violations:?}}}"#, state());
            continue;
        }
        let levels: u32 = event.parse()?;
        for (gpio, pin) in pins.iter_mut().enumerate() {
            pin.set_state(((levels >> gpio) & 1 == 1).into())?;
        }
    }
    Ok(())
}
