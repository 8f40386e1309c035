//! Sets gamma voltages from the command line, for bringing up a board on a Raspberry Pi.

mod arguments;
mod spidev;

use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use display_chips::gamma::{Code, Driver, Error, Part, References};
use display_chips::{el5525, el5625};
use embedded_hal::spi::{ErrorType, SpiDevice};

use arguments::{Arguments, Chip, Output};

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
        Chip::El5525 => set_outputs::<el5525::Chip, SPI>(arguments, open, None),
        Chip::El5625 => set_outputs(arguments, open, Some(el5625::El5625::set_vcom)),
    }
}

type SetVcom<P, SPI> =
    fn(&mut Driver<P, SPI>, Code<P>) -> Result<(), Error<<SPI as ErrorType>::Error>>;

/// Opens the device only once every argument has passed, so that a typo cannot leave half a curve.
fn set_outputs<P: Part, SPI: SpiDevice>(
    arguments: &Arguments,
    open: impl FnOnce() -> Result<SPI>,
    set_vcom: Option<SetVcom<P, SPI>>,
) -> Result<()> {
    let Arguments { refl, refh, .. } = *arguments;
    let references = References::<P>::new(refl, refh)
        .with_context(|| format!("cannot use REFL = {refl} and REFH = {refh}"))?;

    let (mut channels, mut vcom) = (Vec::new(), None);
    for (index, &(output, voltage)) in arguments.outputs.iter().enumerate() {
        let repeated = arguments.outputs[..index].iter().any(|o| o.0 == output);
        ensure!(!repeated, "channel {output} is given twice");
        let code = references.code(voltage).with_context(|| {
            format!("cannot set {output} to {voltage} between {refl} and {refh}")
        })?;
        match output {
            Output::Gamma(channel) => channels.push((channel, code)),
            Output::Vcom => vcom = Some((set_vcom.context("only the EL5625 has VCOM")?, code)),
        }
    }
    ensure!(
        !arguments.check_link || !channels.is_empty(),
        "--check-link works by setting a channel: give one from A to R"
    );

    let mut gamma = Driver::new(open()?);
    if arguments.check_link {
        let (channel, code) = channels[0];
        gamma.check_link(channel, code).map_err(|error| {
            anyhow!("the link check failed: {error}. Is VS on, and SDO wired to MISO?")
        })?;
        println!("the link is sound");
    }
    let report = |output: Output, code, result: Result<(), Error<SPI::Error>>| -> Result<()> {
        result.map_err(|error| anyhow!("cannot set {output}: {error}"))?;
        println!("{output} = {} (code {code})", references.voltage(code));
        Ok(())
    };
    for (channel, code) in channels {
        report(Output::Gamma(channel), code, gamma.set(channel, code))?;
    }
    if let Some((set_vcom, code)) = vcom {
        report(Output::Vcom, code, set_vcom(&mut gamma, code))?;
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
        board.assert_no_violations();
    }

    #[test]
    fn vcom_is_set_after_a_link_check() {
        let board = Board::new();
        let chip = El5625::new(&board, 1);
        let words = "--chip EL5625 --check-link vcom=7500mV c=13V";
        run_on(chip.spi_device(), words).unwrap();
        assert_eq!(
            (chip.vcom_code(0), chip.codes(0)[2]),
            (Some(1024), Some(2047))
        );
        assert_eq!(chip.codes(0).iter().flatten().count(), 1);
        board.assert_no_violations();
    }

    #[test]
    fn a_broken_link_stops_the_rest() {
        let chip = El5525::new(&Board::new(), 1);
        chip.sdo().set_stuck(Some(false.into()));
        let words = "--chip el5525 --check-link A=3 B=4";
        let error = run_on(chip.spi_device(), words).unwrap_err();
        assert!(error.to_string().contains("stuck low"), "{error}");
        assert_eq!(chip.codes(0)[1], None);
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
