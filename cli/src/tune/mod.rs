//! `tune`: from a grey ramp and the table that was loaded to a better table.

mod estimate;
mod loaded;
mod ramp;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::gamma::chip::{ChipOptions, Tap};
use crate::gamma::plot::{self, Measured};
use crate::gamma::target::{Target, TargetOptions};
use crate::gamma::{listing, model::Model, optimise::optimise};
use ramp::{Ramp, RampOptions};

/// In L*. A colorimeter's noise of 0.3 % alone can promise this much.
const GAIN_FROM_NOISE: f64 = 0.3;
/// In L*. A smaller gain is not worth another round.
const LEAST_GAIN: f64 = 0.2;
/// Fewer greys cannot show the error between each two of nine taps.
const ENOUGH_GREYS: usize = 17;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    chip: ChipOptions,
    /// The table that was in the chip: the output of fit or tune, or rows of grey,upper,lower in volts
    #[arg(long, value_name = "FILE")]
    loaded: PathBuf,
    /// The column driver's grey depth [default: that of the loaded table]
    #[arg(long, value_parser = value_parser!(u8).range(5..=16))]
    bits: Option<u8>,
    #[command(flatten)]
    target: TargetOptions,
    #[command(flatten)]
    ramp: RampOptions,
    /// Draw each grey's error, before and after, into this SVG file
    #[arg(long, value_name = "FILE", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let chip = arguments.chip.chip()?;
    let loaded = loaded::read(&arguments.loaded, &chip)
        .with_context(|| arguments.loaded.display().to_string())?;
    let last_tap = loaded.taps[loaded.taps.len() - 1].grey;
    let bits = arguments
        .bits
        .or(loaded.bits)
        .unwrap_or((last_tap.ilog2() as u8 + 1).max(5));
    let white = u16::MAX >> (16 - bits);
    ensure!(
        last_tap <= white,
        "the loaded table has grey {last_tap}, which {bits} bits do not reach"
    );
    let path = &arguments.ramp.ramp;
    let ramp = arguments
        .ramp
        .read(white)
        .with_context(|| path.display().to_string())?;
    let target = arguments.target.target(loaded.target, ramp.is_in_nits)?;

    let estimate = estimate::estimate(&ramp.points, &chip, &loaded.taps);
    let wanted = target.lights(
        ramp.points[0].1,
        ramp.points[ramp.points.len() - 1].1,
        white,
    )?;
    let model = Model::new(&chip, &estimate.response, &estimate.unevenness, wanted);
    // A centre between two codes rounds down here, and up again in a tap, so it cannot creep.
    let centre = |tap: &Tap| chip.output((tap.upper + tap.lower) / 2);
    let centres: Vec<f64> = loaded.taps.iter().map(centre).collect();
    let worst = |taps: &[Tap]| model.worst(taps, |shade| shade.error);
    let best = optimise(&model, loaded.taps.clone(), &centres);
    let taps = damped(&loaded.taps, &best, worst(&loaded.taps).1 - worst(&best).1);

    if let Some(svg) = &arguments.plot {
        let measured = Measured::Ramp {
            loaded: &loaded.taps,
        };
        plot::save(svg, path, &measured, &model, &taps)?;
    }
    let listing = listing::write(&chip, target, bits, &taps, &loaded.spare)?;
    std::io::stdout().write_all(listing.as_bytes())?;
    summarise(&ramp, target, worst(&loaded.taps), worst(&taps))
}

/// Part of the way from `loaded` to `best`. The smaller the gain, the more of it is noise, which a
/// whole step would write into the table.
fn damped(loaded: &[Tap], best: &[Tap], gain: f64) -> Vec<Tap> {
    let share = gain.powi(2) / (gain.powi(2) + GAIN_FROM_NOISE.powi(2));
    let code = |from: u16, to: u16| {
        (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as u16
    };
    let tap = |(from, to): (&Tap, &Tap)| Tap {
        grey: from.grey,
        upper: code(from.upper, to.upper),
        lower: code(from.lower, to.lower),
    };
    loaded.iter().zip(best).map(tap).collect()
}

/// `before` and `after` are the worst grey level of each table, and its error.
fn summarise(ramp: &Ramp, target: Target, before: (u16, f64), after: (u16, f64)) -> Result<()> {
    let mut stderr = std::io::stderr();
    let count = ramp.points.len();
    let (black, white) = (ramp.points[0].1, ramp.points[count - 1].1);
    writeln!(stderr, "{}", ramp.source)?;
    writeln!(
        stderr,
        "{count} greys; black stays at {black:.3}, and white at {white:.3}"
    )?;
    for (name, (grey, error)) in [("measured", before), ("expected", after)] {
        writeln!(
            stderr,
            "worst grey {name}: {error:.2} L* from {target}, at grey {grey}"
        )?;
    }
    let advice = match before.1 - after.1 < LEAST_GAIN {
        true => "done: the new table gains too little to see, so keep the one that is loaded",
        false => "next: load the new table, measure the ramp, and tune again",
    };
    writeln!(stderr, "{advice}")?;
    if count < ENOUGH_GREYS {
        writeln!(
            stderr,
            "warning: with under {ENOUGH_GREYS} greys, errors between them can be missed"
        )?;
    }
    if ramp.may_clip {
        writeln!(
            stderr,
            "warning: the brightest greys read exactly alike. If the sensor clips there, the table \
             is wrong: dim the backlight, and measure again"
        )?;
    }
    if ramp.is_calibrated {
        writeln!(
            stderr,
            "warning: the ramp was measured through the graphics card's calibration curves, so \
             the table is right only with those. Reset them, and measure again"
        )?;
    }
    Ok(())
}
