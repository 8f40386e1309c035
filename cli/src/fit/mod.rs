//! `fit`: from a measured sweep to a gamma table.

mod response;
mod summary;
mod sweep;
mod taps;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::Args;
use display_chips::Voltage;

use crate::gamma::chip::{ChipOptions, Tap, is_normally_white, volts};
use crate::gamma::plot::{self, Measured};
use crate::gamma::target::{Target, TargetOptions};
use crate::gamma::{
    model::Model,
    optimise::{Freedom, optimise},
};
use crate::table::{Format, Table, white_of};
use sweep::SweepOptions;
use taps::{Board, Place, TapOptions, on_target};

/// The whites to try, as shares of the brightest light. A response is nearly level at white, so a
/// little less light takes much of the bend out of the brightest greys. The last share gives up 1.8
/// %, so that the loss stays under 2 % after rounding to a code.
const WHITES: [f64; 4] = [0.996, 0.991, 0.986, 0.982];
/// White is dimmed only if that improves the worst grey by this many L*.
const LEAST_GAIN: f64 = 0.05;

const TAPS_HELP: &str = "The grey level of each of the column driver's 2 to 9 taps, rising \
                         [default: 0,16,32,64,128,192,224,240,255, scaled to --bits]";

#[derive(Args)]
#[command(mut_arg("taps", |taps| taps.help(TAPS_HELP)))]
#[command(mut_arg("normally_white", |flag| flag.requires("loaded")))]
pub struct Arguments {
    #[command(flatten)]
    chip: ChipOptions,
    #[command(flatten)]
    taps: TapOptions,
    #[command(flatten)]
    target: TargetOptions,
    /// Leave out the readings below this drive
    #[arg(long, value_name = "VOLTAGE")]
    from: Option<Voltage>,
    /// Leave out the readings above this drive
    #[arg(long, value_name = "VOLTAGE")]
    to: Option<Voltage>,
    /// Put each tap on the target and keep all of white, rather than make the worst grey least
    #[arg(long)]
    exact_taps: bool,
    #[command(flatten)]
    sweep: SweepOptions,
    /// Draw the points, the fit and each grey's error into this SVG file
    #[arg(long, value_name = "FILE", value_parser = plot::svg_path)]
    plot: Option<PathBuf>,
    #[command(flatten)]
    format: Format,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    arguments.format.require_printable()?;
    let chip = arguments.chip.chip()?;
    let Board {
        loaded,
        bits,
        places,
    } = arguments.taps.board(&chip)?;
    let path = &arguments.sweep.sweep;
    let file = || path.display().to_string();
    let sweep = arguments.sweep.read().with_context(file)?;
    let earlier = loaded.as_ref().map_or(Target::USUAL, |table| table.target);
    let target = arguments.target.target(earlier, sweep.is_in_nits)?;
    let used = stretch(&sweep.points, arguments)?;
    let response = response::fit(used).with_context(file)?;

    let [(_, first), (_, last)] = response.curve.ends();
    let (black, white) = (first.min(last), first.max(last));
    let model_with = |white: f64| {
        let wanted = target.lights(black, white, white_of(bits))?;
        anyhow::Ok(Model::new(&chip, &response.curve, Vec::new(), wanted))
    };
    let mut model = model_with(white)?;
    let mut taps = on_target(&model, &places)?;
    if !arguments.exact_taps {
        taps = optimised(&model, &places)?;
        let (_, brightest) = summary::extremes(used, &response);
        let worst = |model: &Model<'_>, taps: &[Tap]| model.worst(taps, |shade| shade.error).1;
        let dimmer = WHITES.into_iter().map(|share| share * brightest);
        for white in dimmer.filter(|dimmer| (black..white).contains(dimmer)) {
            let other = model_with(white)?;
            // Centres that were in order at full white may not be now.
            let Ok(other_taps) = optimised(&other, &places) else {
                continue;
            };
            if worst(&other, &other_taps) < worst(&model, &taps) - LEAST_GAIN {
                (model, taps) = (other, other_taps);
            }
        }
    }

    if let Some(svg) = &arguments.plot {
        let points: Vec<_> = sweep
            .points
            .iter()
            .map(|&(v, light)| (volts(v), light))
            .collect();
        let measured = Measured::Sweep {
            points: &points,
            fit: &response.curve,
        };
        plot::save(svg, path, &measured, &model, &taps)?;
    }
    let table = match loaded {
        Some(loaded) => {
            ensure!(
                is_normally_white(&loaded.taps()) == is_normally_white(&taps),
                "the sweep and the loaded table disagree on whether the light rises with the \
                 drive. Either the sensor inverts, or the table is the wrong way round"
            );
            Table {
                target,
                ..loaded.with_taps(&taps)
            }
        }
        None => Table::in_usual_order(&taps, target, bits),
    };
    arguments.format.print(&table, &chip)?;
    writeln!(std::io::stderr(), "{}", sweep.source)?;
    summary::print(&sweep.points, &response, target, &model, &taps)?;
    crate::warn(sweep.warnings.into_iter().chain(table.warnings(&chip)))
}

/// The points from `--from` to `--to`.
fn stretch<'a>(
    points: &'a [(Voltage, f64)],
    arguments: &Arguments,
) -> Result<&'a [(Voltage, f64)]> {
    let start = points.partition_point(|point| arguments.from.is_some_and(|from| point.0 < from));
    let end = points.partition_point(|point| arguments.to.is_none_or(|to| point.0 <= to));
    ensure!(
        end >= start + points.len().min(2),
        "--from and --to leave under two readings; the sweep runs from {} to {}",
        points[0].0,
        points[points.len() - 1].0
    );
    Ok(&points[start..end])
}

fn optimised(model: &Model<'_>, places: &[Place]) -> Result<Vec<Tap>> {
    let freedom = |place: &Place| Freedom {
        centre: volts(place.centre),
        spans: 0..=u16::MAX,
    };
    let freedoms: Vec<Freedom> = places.iter().map(freedom).collect();
    Ok(optimise(model, on_target(model, places)?, &freedoms))
}
