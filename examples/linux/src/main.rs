//! Sets gamma voltages from the command line, for bringing up a board on a Raspberry Pi.

mod arguments;
mod spidev;

use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use display_chips::gamma::{Channel, Code, Driver, Part, References};
use display_chips::{el5525, el5625};
use embedded_hal::spi::SpiDevice;

use arguments::{Arguments, Chip};

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    match run(&arguments, || {
        spidev::open(&arguments.device, arguments.clock)
    }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run<SPI: SpiDevice>(arguments: &Arguments, open: impl FnOnce() -> Result<SPI>) -> Result<()> {
    match arguments.chip {
        Chip::El5525 => set_outputs::<el5525::Chip, SPI>(arguments, open),
        Chip::El5625 => set_outputs::<el5625::Chip, SPI>(arguments, open),
    }
}

/// Opens the device only once every argument has passed, so that a typo cannot leave half a curve.
fn set_outputs<P: Part, SPI: SpiDevice>(
    arguments: &Arguments,
    open: impl FnOnce() -> Result<SPI>,
) -> Result<()> {
    let Arguments { refl, refh, .. } = *arguments;
    let references = References::<P>::new(refl, refh)
        .with_context(|| format!("cannot use REFL = {refl} and REFH = {refh}"))?;

    let mut codes: Vec<(Channel, Code<P>)> = Vec::new();
    for &(channel, voltage) in &arguments.outputs {
        ensure!(
            codes.iter().all(|&(other, _)| other != channel),
            "channel {channel} is given twice"
        );
        let code = references.code(voltage).with_context(|| {
            format!("cannot set {channel} to {voltage} between {refl} and {refh}")
        })?;
        codes.push((channel, code));
    }

    let mut gamma = Driver::new(open()?);
    for (channel, code) in codes {
        gamma
            .set(channel, code)
            .map_err(|error| anyhow!("cannot set {channel}: {error}"))?;
        println!(
            "{channel} = {} (code {})",
            references.voltage(code),
            code.get()
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use display_chips::sim::{Board, El5525, El5625, Fail, SpiDevice};

    use super::*;

    fn run_on(spi: SpiDevice, words: &str) -> Result<()> {
        let line = format!("set-gamma --refl 2 --refh 13 {words}");
        run(&Arguments::try_parse_from(line.split(' '))?, || Ok(spi))
    }

    #[test]
    fn each_chip_gets_its_own_codes() {
        let board = Board::new();
        let (el5525, el5625) = (El5525::new(&board, 1), El5625::new(&board, 1));
        run_on(el5525.spi_device(), "--chip el5525 A=7.5 r=13").unwrap();
        run_on(el5625.spi_device(), "--chip el5625 A=7.5 r=13").unwrap();

        for (codes, half, full) in [(el5525.codes(0), 512, 1023), (el5625.codes(0), 1024, 2047)] {
            let mut expected = [None; 18];
            (expected[0], expected[17]) = (Some(half), Some(full));
            assert_eq!(codes, expected);
        }
        assert_eq!(board.violations(), []);
    }

    #[test]
    fn a_bad_last_argument_sends_nothing() {
        let chip = El5525::new(&Board::new(), 1);
        run_on(chip.spi_device(), "--chip el5525 A=7.5 B=13.1").unwrap_err();
        assert_eq!(chip.frame_count(), 0);
    }

    #[test]
    fn a_failed_transfer_names_its_channel() {
        let board = Board::new();
        board.fail_call(1, Fail::BeforeEffect);
        let error =
            run_on(El5525::new(&board, 1).spi_device(), "--chip el5525 A=3 B=4").unwrap_err();
        assert!(
            error.to_string().starts_with("cannot set B: SPI failed"),
            "{error}"
        );
    }
}
