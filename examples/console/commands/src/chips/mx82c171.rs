//! The MX82C171.

use display_chips::mx82c171::{Color, GpioReadBus, Mx82c171, PixelClock};
use display_chips::{Duration, constant};

use crate::reply::{Cause, Outcome};
use crate::words::Words;
use crate::{Board, Hal};

/// Waits that suit the slowest pixel clock suit every other, so the user need not state theirs.
const SLOWEST_CLOCK: PixelClock = constant!(PixelClock::from_hz(100_000));

/// More than any level shifter needs.
const SHIFTER_DELAY: Duration = Duration::from_micros(1);

type Driver<'a, P> = Mx82c171<GpioReadBus<[&'a mut P; 8], (&'a mut P, &'a mut P), &'a mut P>>;

pub fn set(mut words: Words, board: &mut Board<impl Hal>) -> Outcome {
    let entries = match words.skip("all") {
        true => 0..=u8::MAX,
        false => words
            .number("ENTRY", 0..=u8::MAX)
            .map(|entry| entry..=entry)?,
    };
    let mut level = |name| words.number(name, 0..=Color::MAX_LEVEL);
    let color = Color::new(level("RED")?, level("GREEN")?, level("BLUE")?)?;
    words.end()?;
    check_link(board)?;
    let colors = [color; 256];
    let colors = colors.get(..entries.len()).unwrap_or_default();
    write_and_verify(board, *entries.start(), colors)
}

/// Leaves the palette as it was.
pub fn check_link(board: &mut Board<impl Hal>) -> Outcome {
    let (mut dac, delay) = driver(board);
    dac.init(delay)?;
    dac.check_link(delay)?;
    // Swapped data lines swap back on a read, but the chip counts its address in its own order.
    let advice = "Check that no two data lines are swapped, and PCLK";
    for line in 0..8 {
        let entry = (1 << line) - 1;
        let color = (dac.read_color(entry, delay)).map_err(|error| Cause::new(error, advice))?;
        dac.write_colors(entry, &[color], delay)?;
        if dac.read_address(delay)? != entry + 1 {
            return Err(Cause::new(
                format_args!("the address counts wrongly at D{line}"),
                advice,
            ));
        }
    }
    Ok(())
}

pub fn write_and_verify(board: &mut Board<impl Hal>, first: u8, colors: &[Color]) -> Outcome {
    let (mut dac, delay) = driver(board);
    dac.write_colors(first, colors, delay)?;
    let verdict = dac.verify_colors(first, colors, delay);
    verdict.map_err(|error| Cause::new(error, "Check PCLK, RS0 and RS1"))
}

pub fn driver<H: Hal>(board: &mut Board<H>) -> (Driver<'_, H::Pin>, &mut H::Delay) {
    let bus = GpioReadBus::new(
        board.data.each_mut(),
        (&mut board.rs0, &mut board.rs1),
        &mut board.not_wr_or_ctl_a,
        &mut board.not_rd_or_ctl_b,
    );
    let dac = Mx82c171::new(bus.with_shifter_delay(SHIFTER_DELAY), SLOWEST_CLOCK);
    (dac, &mut board.delay)
}
