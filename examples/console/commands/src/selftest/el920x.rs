//! The test of the EL920x. The chip cannot answer, so every step needs the divider.

use display_chips::Voltage;
use display_chips::el920x::{Circuit, Ctl, CtlLevel, Setting, Timing};
use embedded_hal::delay::DelayNs;

use super::Probe;
use super::meter::{Series, measure, rise};
use super::report::Report;
use crate::chips::el920x::{driver, move_to};
use crate::reply::{Cause, Outcome, hal_failed};
use crate::{Board, Hal};

/// Enough pulses to show well on a coarse ADC, and few enough to reach no end stop.
const BURST: u8 = 40;

/// Places of the counter are in hundredths of a step.
const STEP: i64 = 100;

/// Two places that are no further apart than this count as the same.
const NEAR: i64 = 8 * STEP;

/// In the middle of the range that the datasheet leaves undefined.
const MARGINAL_PULSE_NS: u32 = 100_000;
const SOUND_PULSE_NS: u32 = Timing::DEFAULT.pulse().nanos();

/// How often a single pulse must give the same answer. One step is only a few counts of the ADC.
const REPEATS: usize = 4;

pub fn test(
    circuit: &Circuit,
    probe: Probe,
    board: &mut Board<impl Hal>,
    report: &mut Report,
) -> Outcome {
    report.step("range");
    if matches!(probe, Probe::None) {
        report.not_tested("this chip cannot answer. Fit the divider, and type test vcom");
        return Ok(());
    }
    let outcome = run_steps(circuit, board, report);
    outcome.and(set_ce(board, false))
}

fn run_steps(circuit: &Circuit, board: &mut Board<impl Hal>, report: &mut Report) -> Outcome {
    let set = |board: &mut _, setting| {
        let setting = Setting::new(setting)?;
        let ideal = circuit.voltage(setting)?;
        move_to(board, setting).map(|()| ideal)
    };
    let range = Series::run(board, [1, 64, 128], set)?;
    let ([ideal_top, _, ideal_bottom], [top, _, bottom]) = (range.expected, range.measured);
    // The datasheet allows 8 steps at full scale.
    let chip_error = ideal_top.abs_diff(ideal_bottom).microvolts() / 127 * 8;
    let chip_error = Voltage::from_microvolts(chip_error);
    let advice = "Check the divider, AVDD, the three resistors, CE, and CTL's two pins and filter";
    if !range.judge(chip_error, advice, report)? {
        return Ok(());
    }

    report.step("steps");
    set(board, 64)?;
    let mut setting = Setting::new(64)?;
    let steps = Series::run(board, [0, BURST as i8, -(BURST as i8)], |board, steps| {
        let level = if steps > 0 {
            CtlLevel::Low
        } else {
            CtlLevel::High
        };
        pulse(board, level, steps.unsigned_abs(), SOUND_PULSE_NS)?;
        setting = Setting::new(setting.get().saturating_add_signed(steps))?;
        Ok(circuit.voltage(setting)?)
    })?;
    let advice = "Check the filter on CTL, which may be losing pulses";
    if !steps.judge(chip_error, advice, report)? {
        return Ok(());
    }

    let scale = Scale { top, bottom };
    report.step("filter");
    check_filter(board, &scale, report)?;
    report.step("CE");
    check_ce(board, &scale, report)?;
    report.step("ReloadOnDisable");
    report.interpretation(reloads_on_disable(board, &scale)?);
    report.step("PulseIgnoredAfterEachEnable");
    report.interpretation(ignores_pulse_after_each_enable(board, &scale)?);
    report.step("MarginalPulseCounts");
    report.interpretation(counts_marginal_pulses(board, &scale)?);
    report
        .step("EEPROM")
        .not_tested("the console never writes it");
    Ok(())
}

/// The measured ends of the range. They take the ADC's gain and offset out of later measurements.
struct Scale {
    top: Voltage,
    bottom: Voltage,
}

impl Scale {
    /// How far the counter is above setting 1.
    fn locate(&self, board: &mut Board<impl Hal>) -> Outcome<i64> {
        let fall = rise(measure(board)?, self.top);
        Ok(fall * 127 * STEP / rise(self.bottom, self.top).max(1))
    }
}

/// A filter that is a little too slow loses only the pulse that turns back, so that `set` ends one
/// step off. That is too little to measure, unless it is repeated.
fn check_filter(board: &mut Board<impl Hal>, scale: &Scale, report: &mut Report) -> Outcome {
    for (forth, back) in [
        (CtlLevel::Low, CtlLevel::High),
        (CtlLevel::High, CtlLevel::Low),
    ] {
        let before = scale.locate(board)?;
        for _ in 0..BURST {
            pulse(board, forth, 1, SOUND_PULSE_NS)?;
            pulse(board, back, 1, SOUND_PULSE_NS)?;
            // Otherwise the next pulse would be lost too, and the two would cancel.
            board.delay.delay_ms(1);
        }
        if !is_near(scale.locate(board)?, before) {
            return Err(Cause::new(
                "pulses are lost when the direction changes",
                "Check the resistors and the capacitor on CTL",
            ));
        }
    }
    report.pass("no pulse is lost when the direction changes");
    Ok(())
}

/// With CE stuck high, each of the three interpretations would get a false answer.
fn check_ce(board: &mut Board<impl Hal>, scale: &Scale, report: &mut Report) -> Outcome {
    set_ce(board, false)?;
    let before = scale.locate(board)?;
    pulse(board, inward(before).0, BURST, SOUND_PULSE_NS)?;
    if !is_near(scale.locate(board)?, before) {
        return Err(Cause::new("pulses count while CE is low", "Check CE"));
    }
    report.pass("pulses count only while CE is high");
    Ok(())
}

/// A chip that reloads goes to the same place from two settings that are far apart.
fn reloads_on_disable(board: &mut Board<impl Hal>, scale: &Scale) -> Outcome<Option<bool>> {
    let mut before_and_after = |setting| -> Outcome<_> {
        move_to(board, Setting::new(setting)?)?;
        let before = scale.locate(board)?;
        set_ce(board, false)?;
        Ok((before, scale.locate(board)?))
    };
    let (low, high) = (before_and_after(32)?, before_and_after(96)?);
    let holds = is_near(low.0, low.1) && is_near(high.0, high.1);
    Ok(either(is_near(low.1, high.1), holds))
}

/// Sends one pulse forth, one back and one forth again. If the first counts, it makes the very move
/// that the third makes. The third must be seen, so an ADC that is blind just there gives no answer.
fn ignores_pulse_after_each_enable(
    board: &mut Board<impl Hal>,
    scale: &Scale,
) -> Outcome<Option<bool>> {
    let (mut ignored, mut counted) = (true, true);
    for _ in 0..REPEATS {
        move_to(board, Setting::new(64)?)?;
        set_ce(board, false)?;
        set_ce(board, true)?;
        let start = scale.locate(board)?;
        let (forth, back, sign) = inward(start);
        let mut place_after = |level| -> Outcome<_> {
            pulse(board, level, 1, SOUND_PULSE_NS)?;
            Ok((scale.locate(board)? - start) * sign)
        };
        let (first, second) = (place_after(forth)?, place_after(back)?);
        let sees_a_step = place_after(forth)? - second > STEP / 2;
        ignored &= sees_a_step && first.abs() < STEP / 4;
        counted &= sees_a_step && first > STEP / 2 && second.abs() < STEP / 4;
    }
    Ok(either(ignored, counted))
}

fn counts_marginal_pulses(board: &mut Board<impl Hal>, scale: &Scale) -> Outcome<Option<bool>> {
    move_to(board, Setting::new(64)?)?;
    let before = scale.locate(board)?;
    pulse(board, CtlLevel::Low, BURST, MARGINAL_PULSE_NS)?;
    let moved = scale.locate(board)? - before;
    Ok(either(
        is_near(moved, i64::from(BURST) * STEP),
        is_near(moved, 0),
    ))
}

fn either(yes: bool, no: bool) -> Option<bool> {
    (yes != no).then_some(yes)
}

fn is_near(place: i64, other: i64) -> bool {
    (place - other).abs() <= NEAR
}

/// The pulse that leads away from the nearer end stop, its opposite, and the sign of its move.
fn inward(place: i64) -> (CtlLevel, CtlLevel, i64) {
    if place < 64 * STEP {
        (CtlLevel::Low, CtlLevel::High, 1)
    } else {
        (CtlLevel::High, CtlLevel::Low, -1)
    }
}

fn set_ce(board: &mut Board<impl Hal>, high: bool) -> Outcome {
    let (mut vcom, delay) = driver(board);
    Ok(if high {
        vcom.enable(delay)
    } else {
        vcom.disable(delay)
    }?)
}

/// The driver cannot do this, because it makes up for everything that these steps look for.
fn pulse(board: &mut Board<impl Hal>, level: CtlLevel, count: u8, width_ns: u32) -> Outcome {
    let (vcom, delay) = driver(board);
    let (mut ctl, ..) = vcom.release();
    let rest_ns = Timing::DEFAULT.rest().nanos();
    for _ in 0..count {
        for (level, ns) in [(level, width_ns), (CtlLevel::Rest, rest_ns)] {
            ctl.set_level(level).map_err(hal_failed)?;
            // One more, because a delay that counts ticks can end a tick early.
            delay.delay_us(ns.div_ceil(1_000) + 1);
        }
    }
    Ok(())
}
