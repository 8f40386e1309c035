//! The options that say which chip was captured, and on what board.

use anyhow::{Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use display_chips::max6978::Part;
use display_chips::sim::Replay;

use super::units::Hertz;

#[derive(Clone, Copy)]
enum Kind {
    El5525,
    El5625,
    El920x,
    Mx82c171,
    Leds(Part),
}

const CHIPS: [(&str, Kind); 19] = [
    ("el5525", Kind::El5525),
    ("el5625", Kind::El5625),
    ("el920x", Kind::El920x),
    ("el9200", Kind::El920x),
    ("el9201", Kind::El920x),
    ("el9202", Kind::El920x),
    ("mx82c171", Kind::Mx82c171),
    ("max6978", Kind::Leds(Part::Max6978)),
    ("max6968", Kind::Leds(Part::Max6968)),
    ("max6969", Kind::Leds(Part::Max6969)),
    ("max6970", Kind::Leds(Part::Max6970)),
    ("max6971", Kind::Leds(Part::Max6971)),
    ("max6977", Kind::Leds(Part::Max6977)),
    ("max6979", Kind::Leds(Part::Max6979)),
    ("max6980", Kind::Leds(Part::Max6980)),
    ("max6981", Kind::Leds(Part::Max6981)),
    ("max6982", Kind::Leds(Part::Max6982)),
    ("max6983", Kind::Leds(Part::Max6983)),
    ("max6984", Kind::Leds(Part::Max6984)),
];

#[derive(clap::Args)]
pub struct Options {
    /// The chip that the capture is of
    #[arg(long, ignore_case = true, value_parser = PossibleValuesParser::new(CHIPS.map(|(name, _)| name)).map(find))]
    chip: (&'static str, Kind),

    /// How many chips are in the daisy chain [default: 1]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..=1024))]
    chips: Option<u16>,

    /// EL920x: resistance times capacitance of the filter on CTL, in microseconds [default: 10]
    #[arg(long, value_name = "TIME")]
    filter_us: Option<f64>,

    /// EL920x: the setting where the check starts, if you know it
    #[arg(long, value_parser = clap::value_parser!(u8).range(1..=128))]
    setting: Option<u8>,

    /// MX82C171: the frequency on PCLK [default: 25.175MHz]
    #[arg(long, value_name = "RATE")]
    pixel_clock: Option<Hertz>,

    /// MAX6978: the supply voltage. From 4.5 V up the chip is faster [default: 3.3]
    #[arg(long, value_name = "VOLTS", value_parser = volts)]
    supply: Option<f64>,
}

fn find(name: String) -> (&'static str, Kind) {
    let chip = CHIPS
        .into_iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(&name));
    chip.expect("clap lets only these names through")
}

fn volts(text: &str) -> Result<f64> {
    Ok(text.trim_end_matches(['V', 'v', ' ']).parse()?)
}

impl Options {
    /// A replay for the chip, and a description with every assumption that it makes.
    pub fn replay(&self) -> Result<(Replay, String)> {
        self.refuse_options_of_other_chips()?;
        let (name, kind) = self.chip;
        let name = name.to_uppercase().replace("0X", "0x");
        let chips = usize::from(self.chips.unwrap_or(1));
        let chain = if chips == 1 {
            name.clone()
        } else {
            format!("{name}, a chain of {chips} (chip 0 is nearest the microcontroller)")
        };
        Ok(match kind {
            Kind::El5525 => (Replay::el5525(chips), chain),
            Kind::El5625 => (Replay::el5625(chips), chain),
            Kind::El920x => {
                let us = self.filter_us.unwrap_or(10.0);
                ensure!(
                    (0.0..=1e6).contains(&us),
                    "--filter-us must be from 0 to 1000000"
                );
                let replay = Replay::el920x((us * 1e3).round() as u32, self.setting);
                (replay, format!("{name}, behind a filter of {us} µs"))
            }
            Kind::Mx82c171 => {
                let clock = self.pixel_clock.unwrap_or(Hertz(25_175_000.0));
                ensure!(
                    (100e3..=35e6).contains(&clock.0),
                    "--pixel-clock is {clock}, but the chip takes 100 kHz to 35 MHz"
                );
                let replay = Replay::mx82c171(clock.0.round() as u32);
                (replay, format!("{name}, with a pixel clock of {clock}"))
            }
            Kind::Leds(part) => {
                let volts = self.supply.unwrap_or(3.3);
                ensure!(
                    (3.0..=5.5).contains(&volts),
                    "--supply is {volts} V, but the chip takes 3 to 5.5 V"
                );
                (
                    Replay::max6978(chips, part, volts),
                    format!("{chain}, at {volts} V"),
                )
            }
        })
    }

    /// An option that belongs to another chip probably means that `--chip` is wrong.
    fn refuse_options_of_other_chips(&self) -> Result<()> {
        let (name, kind) = self.chip;
        let is_vcom = matches!(kind, Kind::El920x);
        let is_dac = matches!(kind, Kind::Mx82c171);
        let options = [
            (
                "--chips",
                self.chips.is_some_and(|chips| chips > 1),
                !is_vcom && !is_dac,
            ),
            ("--filter-us", self.filter_us.is_some(), is_vcom),
            ("--setting", self.setting.is_some(), is_vcom),
            ("--pixel-clock", self.pixel_clock.is_some(), is_dac),
            (
                "--supply",
                self.supply.is_some(),
                matches!(kind, Kind::Leds(_)),
            ),
        ];
        for (option, given, applies) in options {
            ensure!(!given || applies, "{option} does not apply to the {name}");
        }
        Ok(())
    }
}
