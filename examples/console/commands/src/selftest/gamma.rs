//! The test of the EL5525 and the EL5625.

use display_chips::Voltage;
use display_chips::el5625::{self, RESET_TIME};
use display_chips::gamma::{Channel, Code, RefreshClock};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::Probe;
use super::meter::{LINEARITY_ERROR, Series, Volts, measure};
use super::report::Report;
use crate::chips::gamma::{Gamma, GammaPart, Output};
use crate::reply::{Chips, Outcome, hal_failed};
use crate::{Board, Hal};

/// The outputs stop up to 200 mV short of the supply and of ground.
const OUTPUT_ERROR: Voltage = Voltage::from_millivolts(200);

pub fn test<P: GammaPart>(
    gamma: &Gamma<P>,
    probe: Probe,
    board: &mut Board<impl Hal>,
    report: &mut Report,
) -> Outcome {
    let middle = quarters::<P>(2)?;
    report.step("link");
    match set_all_half_way(gamma, board)? {
        Some(chips) => report.pass(format_args!(
            "{} answered through ENA, SCLK, SDI and SDO",
            Chips(chips)
        )),
        None => report.not_tested("SDO is unchecked"),
    }

    let Probe::Analog(output) = probe else {
        report.step("outputs");
        gamma.write_one(board, Output::Gamma(Channel::C), Code::MIN)?;
        let (low, middle) = (gamma.references.low(), gamma.references.voltage(middle));
        report.not_tested(format_args!(
            "use a meter. OUTC should now be {low}, and every other output {middle}"
        ));
        return Ok(());
    };
    let (step, advice) = match output {
        Output::Gamma(_) => (
            "output",
            "Check the divider, REFL, REFH and which part is fitted. On an EL5625, check that \
             RESET is high and RD_WRBAR low",
        ),
        Output::Vcom => (
            "VCOM's transfer function",
            "Check the divider, that INNCOM is joined to OUTCOM, that RESET is high and RD_WRBAR \
             low. If a gamma output passes, please report this",
        ),
    };
    report.step(step);
    let series = Series::run(board, [middle, Code::MIN, Code::MAX], |board, code| {
        // Only this output has the code, so a divider on another one cannot pass.
        gamma.write_one(board, output, code)?;
        Ok(gamma.references.voltage(code))
    })?;
    set_all_half_way(gamma, board)?;
    series.judge(OUTPUT_ERROR, advice, report).map(drop)
}

/// Reports where the measured output goes after RESET, on which the datasheet is silent.
pub fn reset(
    gamma: &Gamma<el5625::Chip>,
    probe: Probe,
    board: &mut Board<impl Hal>,
    report: &mut Report,
) -> Outcome {
    report.step("after RESET");
    let Probe::Analog(output) = probe else {
        report.not_tested("it needs the divider");
        return Ok(());
    };
    // A reset is unlikely to choose this code.
    gamma.write_one(board, output, quarters(3)?)?;
    let before = measure(board)?;
    for high in [false, true] {
        (board.reset_or_oe.set_state(high.into())).map_err(hal_failed)?;
        board.delay.delay_ns(RESET_TIME.nanos());
    }
    RefreshClock::INTERNAL.wait_settled(gamma.references.high(), &mut board.delay);
    let after = measure(board)?;
    set_all_half_way(gamma, board)?;

    let has_moved = before.abs_diff(after).microvolts() > LINEARITY_ERROR;
    let (before, after) = (Volts(before), Volts(after));
    if has_moved {
        report.found(format_args!("the output went from {before} V to {after} V"));
    } else {
        report.not_tested(format_args!(
            "the output stayed at {before} V, as it does if RESET is not wired"
        ));
    }
    Ok(())
}

fn set_all_half_way<P: GammaPart>(
    gamma: &Gamma<P>,
    board: &mut Board<impl Hal>,
) -> Outcome<Option<usize>> {
    let middle = quarters(2)?;
    gamma.write_all(board, &[middle; 18], P::HAS_VCOM.then_some(middle))
}

/// The code that is so many quarters of the way from REFL to REFH.
fn quarters<P: GammaPart>(count: u16) -> Outcome<Code<P>> {
    Ok(Code::new((Code::<P>::MAX.get() + 1) / 4 * count)?)
}
