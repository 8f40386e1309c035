//! The test of the MAX6978.

use core::fmt::{self, Display};

use display_chips::Voltage;
use display_chips::max6978::{Led, MARKER, Status};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use super::Probe;
use super::meter::{LINEARITY_ERROR, Volts, measure, rise};
use super::report::Report;
use crate::chips::max6978::{Leds, MOST_CHIPS, check_latch, count, driver, show};
use crate::reply::{Cause, Chips, Outcome, hal_failed};
use crate::{Board, Hal};

const DARK: [u8; MOST_CHIPS] = [0; MOST_CHIPS];

/// A lit LED drops at least this much more than a dark one, which carries only the divider's current.
const LEAST_SWING: i64 = 2 * LINEARITY_ERROR as i64;

/// With the measurement that follows it, this wait makes a round of about 100 ms.
const ROUND_WAIT_MS: u32 = 78;

/// The watchdog takes about 10 rounds, and the datasheet gives no limits.
const MOST_ROUNDS: u32 = 25;

pub fn test(
    leds: &mut Leds,
    probe: Probe,
    board: &mut Board<impl Hal>,
    report: &mut Report,
) -> Outcome {
    leds.shown = None;
    let outcome = run_steps(leds.is_checked, probe, board, report);
    outcome.and(show(board, &DARK))
}

fn run_steps(
    is_checked: bool,
    probe: Probe,
    board: &mut Board<impl Hal>,
    report: &mut Report,
) -> Outcome {
    report.step("link");
    let chips = is_checked.then(|| count(board)).transpose()?;
    if let Some(chips) = chips {
        report.pass(format_args!(
            "{} answered through CLK, DIN and DOUT",
            Chips(chips)
        ));
        report.step("latch");
        check_latch(board, chips)?;
        report.pass("LE reaches every chip");
    } else {
        report.not_tested("DOUT is unchecked, so the search for open LEDs is left out too");
    }

    report.step("output");
    if let Probe::Led(output) = probe {
        let lamp = Lamp::check(output, board, report)?;
        lamp.check_watchdog(board, report)?;
    } else {
        report.not_tested("OE, the watchdog and WatchdogOnEachInput need the divider");
    }

    let Some(chips) = chips else { return Ok(()) };
    report.step("LEDs");
    let (mut leds, delay) = driver(board);
    leds.set_length(chips)?;
    let open = leds.find_open_leds(delay)?;
    let Some(first) = open.iter().next() else {
        match probe {
            Probe::Led(_) => report.pass("no LED is open"),
            _ => report.not_tested("no LED reads as open, but none does with OE stuck high either"),
        }
        (report.step("StatusOfNewPattern")).not_tested("it needs one LED to be disconnected");
        return Ok(());
    };
    let (open, all) = (open.iter().count(), 8 * chips);
    report.fail(&Cause::new(
        format_args!("{open} of {all} are open, and the first is {first}"),
        "Unless you left it out, check that LED, its supply and the resistor on SET",
    ));
    report.step("StatusOfNewPattern");
    report.interpretation(reports_new_pattern(first, chips, board)?);
    Ok(())
}

/// The output that has the divider, and its voltage in each state.
struct Lamp {
    frame: [u8; MOST_CHIPS],
    dark: Voltage,
    lit: Voltage,
}

impl Lamp {
    fn check(output: u8, board: &mut Board<impl Hal>, report: &mut Report) -> Outcome<Self> {
        let frame = [1 << output; MOST_CHIPS];
        show(board, &DARK)?;
        let dark = measure(board)?;
        show(board, &frame)?;
        let lit = measure(board)?;
        let lamp = Self { frame, dark, lit };
        if rise(lit, dark) < LEAST_SWING {
            return Err(Cause::new(
                lamp,
                "Check the divider, that LED, OE and the resistor on SET",
            ));
        }
        report.pass(&lamp);

        report.step("OE");
        driver(board).0.set_blanked(true)?;
        if lamp.is_lit(board)? {
            return Err(Cause::new("the LED stays lit while OE is high", "Check OE"));
        }
        report.pass("it turns the LED off");
        Ok(lamp)
    }

    fn check_watchdog(&self, board: &mut Board<impl Hal>, report: &mut Report) -> Outcome {
        report.step("watchdog");
        let rounds = self.rounds_until_dark(board, MOST_ROUNDS, &[])?;
        let rounds = rounds.ok_or_else(|| {
            let advice = "Check CLK, DIN and LE for noise, and that the chip is a MAX6978";
            Cause::new("the LED stays lit with no traffic", advice)
        })?;
        report.pass(format_args!("the LED went dark after about {rounds}00 ms"));

        // CLK and DIN move, and LE does not.
        report.step("WatchdogOnEachInput");
        let with_traffic = self.rounds_until_dark(board, 2 * rounds, &[MARKER])?;
        report.interpretation(match with_traffic {
            // Traffic that darkens the LED much sooner is getting past the latch.
            Some(sooner) if 2 * sooner < rounds => None,
            _ => Some(with_traffic.is_some()),
        });
        Ok(())
    }

    fn rounds_until_dark(
        &self,
        board: &mut Board<impl Hal>,
        most: u32,
        traffic: &[u8],
    ) -> Outcome<Option<u32>> {
        show(board, &self.frame)?;
        for round in 1..=most {
            let sent = board.spi.write(traffic);
            sent.and(board.spi.flush()).map_err(hal_failed)?;
            board.delay.delay_ms(ROUND_WAIT_MS);
            if !self.is_lit(board)? {
                return Ok(Some(round));
            }
        }
        Ok(None)
    }

    fn is_lit(&self, board: &mut Board<impl Hal>) -> Outcome<bool> {
        let now = measure(board)?;
        Ok(now.abs_diff(self.lit) < now.abs_diff(self.dark))
    }
}

impl Display for Lamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (dark, lit) = (Volts(self.dark), Volts(self.lit));
        write!(f, "measured {dark} V when dark, and {lit} V when lit")
    }
}

/// Latches the open LED after a dark frame, and then a dark frame after it. Exactly one of those
/// two latches should report the fault.
fn reports_new_pattern(
    open: Led,
    chips: usize,
    board: &mut Board<impl Hal>,
) -> Outcome<Option<bool>> {
    let lit = 1 << open.output();
    show(board, &DARK)?;
    // Sends every chip the same byte, and gives what the open LED's chip held until then.
    let mut latch = |byte: u8| -> Outcome<u8> {
        let mut frame = [byte; MOST_CHIPS];
        let sent = board.spi.transfer_in_place(&mut frame);
        sent.and(board.spi.flush()).map_err(hal_failed)?;
        for high in [true, false] {
            board.delay.delay_us(2);
            board.ena_or_le.set_state(high.into()).map_err(hal_failed)?;
        }
        let held = frame.iter().take(chips).rev().nth(open.chip());
        Ok(*held.ok_or("there is no such chip")?)
    };
    latch(lit)?;
    let statuses = (
        Status::decode(lit, latch(0)?)?,
        Status::decode(0, latch(0)?)?,
    );
    Ok(match statuses {
        (Status::OpenLed, Status::NoFault) => Some(true),
        (Status::NoFault, Status::OpenLed) => Some(false),
        _ => None,
    })
}
