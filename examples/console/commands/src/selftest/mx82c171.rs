//! The test of the MX82C171.

use display_chips::Voltage;
use display_chips::mx82c171::{Color, Palette};

use super::Probe;
use super::meter::Series;
use super::report::Report;
use crate::chips::mx82c171::{check_link, driver, write_and_verify};
use crate::reply::Outcome;
use crate::{Board, Hal};

/// White is 0.7 V within 5 %.
const MICROVOLTS_PER_LEVEL: u32 = 700_000 / 63;
const OUTPUT_ERROR: Voltage = Voltage::from_millivolts(35);

pub fn test(probe: Probe, board: &mut Board<impl Hal>, report: &mut Report) -> Outcome {
    report.step("link");
    check_link(board)?;
    report.pass("the chip answered through D0 to D7, RS0, RS1, notWR and notRD");

    report.step("palette");
    // An earlier test may have left the VGA palette there.
    write_and_verify(board, 0, &[Color::WHITE; 256])?;
    write_and_verify(board, 0, Palette::VGA.colors())?;
    report.pass("all 256 entries read back as white, and then as the VGA colours");

    report.step("AddressReadsAhead");
    let (mut dac, delay) = driver(board);
    let mut lead_after = |entry: u8| -> Outcome<u8> {
        dac.read_color(entry, delay)?;
        Ok(dac.read_address(delay)?.wrapping_sub(entry))
    };
    report.interpretation(match [lead_after(0x55)?, lead_after(0xAA)?] {
        [1, 1] => Some(false),
        [2, 2] => Some(true),
        _ => None,
    });

    report.step("output");
    let Probe::Gun(gun) = probe else {
        report.not_tested("use a meter. With P0 to P7 at 15, each output should be 0.7 V");
        return Ok(());
    };
    // Every entry gets the colour, so it does not matter what P0 to P7 are.
    let series = Series::run(board, [63, 0, 42, 21], |board, level| {
        let [red, green, blue] = [0, 1, 2].map(|other| if other == gun { level } else { 0 });
        write_and_verify(board, 0, &[Color::new(red, green, blue)?; 256])?;
        Ok(Voltage::from_microvolts(
            u32::from(level) * MICROVOLTS_PER_LEVEL,
        ))
    })?;
    write_and_verify(board, 0, Palette::VGA.colors())?;
    let advice = "Check the divider, IREF, the load, PCLK, and that notBLANK stays high";
    series.judge(OUTPUT_ERROR, advice, report).map(drop)
}
