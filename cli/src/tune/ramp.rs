//! From a file to a grey ramp that runs from black to white and never falls.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;

use crate::gamma::target::lightness;
use crate::readings::columns::{Columns, Input, is_in_percent, named_input};
use crate::readings::{number::Unit, sheet::Sheet, text, ti3, values};

/// Fewer greys say next to nothing of the curve between them.
const LEAST_GREYS: usize = 5;
/// In L*. Noise of 1 % of the reading seldom dips this far, and a smaller dip is averaged away.
const LEAST_FALL: f64 = 2.0;
/// White over black. Less is a covered sensor, or a pattern that did not change.
const LEAST_CONTRAST: f64 = 1.5;

/// A panel eases into white, so its last step is never this many times as steep as all others.
const MOST_STEEPENING: f64 = 3.0;

#[derive(Args)]
pub struct RampOptions {
    /// A CSV or text file of grey levels and their luminance, or an ArgyllCMS .ti3 file
    pub ramp: PathBuf,
    /// The grey level's column, by its heading or its number from 1 [default: found from the headings]
    #[arg(long, alias = "gray-column", value_name = "COLUMN")]
    grey_column: Option<String>,
    /// The luminance's column, likewise
    #[arg(long, value_name = "COLUMN")]
    luminance_column: Option<String>,
}

pub struct Ramp {
    /// Grey level and light, by rising grey level.
    pub points: Vec<(u16, f64)>,
    pub is_in_nits: bool,
    /// Whether a graphics card's curves changed the grey levels.
    pub is_calibrated: bool,
    /// Whether the two highest greys read exactly alike.
    pub may_clip: bool,
    /// Where in the file the points are from.
    pub source: String,
}

impl RampOptions {
    /// `white` is the highest grey level.
    pub fn read(&self, white: u16) -> Result<Ramp> {
        let text = text::read(&self.ramp)?;
        let mut ramp = match ti3::is_ti3(&text) {
            true => of_ti3(&text, white)?,
            false => self.of_sheet(&Sheet::parse(&text)?, white)?,
        };
        ramp.points = averaged(ramp.points);
        require_black_to_white(&ramp.points, white)?;
        require_rising(&ramp.points)?;
        require_a_likely_white(&ramp.points)?;
        ramp.may_clip = matches!(ramp.points[..], [.., below, white] if below.1 == white.1);
        level_dips(&mut ramp.points);
        Ok(ramp)
    }

    fn of_sheet(&self, sheet: &Sheet, white: u16) -> Result<Ramp> {
        let (grey, light) = (
            self.grey_column.as_deref(),
            self.luminance_column.as_deref(),
        );
        let columns = Columns::choose(sheet, Input::Grey, grey, light);
        let has_greys = columns
            .as_ref()
            .is_ok_and(|columns| columns.input_is_named(sheet));
        ensure!(
            grey.is_some() || has_greys || !matches!(named_input(sheet), Some(Input::Voltage)),
            "this is a sweep of voltages, and `tune` needs grey levels. Give it to `display-chips fit`"
        );
        let columns = columns?;
        let (greys, light) = values::measurements(sheet, columns)?;

        let has_percent = greys.iter().any(|cell| cell.unit == Some(Unit::Percent));
        let full_scale = if has_percent || is_in_percent(sheet, columns.input) {
            100.0
        } else if greys.iter().all(|cell| cell.value <= 1.0) {
            1.0
        } else {
            f64::from(white)
        };
        let mut points = Vec::new();
        for (cell, light) in greys.into_iter().zip(light) {
            ensure!(
                (0.0..=full_scale).contains(&cell.value),
                "line {}: the grey level {:?} is not from 0 to {full_scale}. Give the ramp at the \
                 table's depth, or in percent",
                cell.line,
                cell.text
            );
            points.push((level(cell.value / full_scale, white), light));
        }
        Ok(Ramp {
            points,
            is_in_nits: columns.light_is_in_nits(sheet),
            is_calibrated: false,
            may_clip: false,
            source: columns.source(sheet),
        })
    }
}

fn of_ti3(text: &str, white: u16) -> Result<Ramp> {
    let greys = ti3::greys(text)?;
    ensure!(
        (greys.patches.iter()).all(|(share, _)| (0.0..=1.0).contains(share)),
        "the RGB values must be from 0 to 100"
    );
    let points = greys
        .patches
        .iter()
        .map(|&(share, light)| (level(share, white), light));
    Ok(Ramp {
        points: points.collect(),
        is_in_nits: greys.is_in_nits,
        is_calibrated: greys.is_calibrated,
        may_clip: false,
        source: "greys from the patches with R = G = B, luminance from XYZ_Y".to_owned(),
    })
}

/// The grey level that a pattern generator shows for a share of the full signal.
fn level(share: f64, white: u16) -> u16 {
    (share * f64::from(white)).round() as u16
}

fn mean(points: &[(u16, f64)]) -> f64 {
    points.iter().map(|point| point.1).sum::<f64>() / points.len() as f64
}

fn averaged(mut points: Vec<(u16, f64)>) -> Vec<(u16, f64)> {
    points.sort_by_key(|point| point.0);
    let repeats = points.chunk_by(|a, b| a.0 == b.0);
    repeats
        .map(|repeats| (repeats[0].0, mean(repeats)))
        .collect()
}

fn require_black_to_white(points: &[(u16, f64)], white: u16) -> Result<()> {
    let &[(lowest, _), .., (highest, _)] = points else {
        bail!(
            "the ramp needs black, white and the greys between, but has {}",
            points.len()
        );
    };
    ensure!(
        lowest == 0,
        "the ramp lacks black: its lowest grey level is {lowest}. Measure grey 0 too"
    );
    ensure!(
        highest == white,
        "the ramp lacks white: its highest grey level is {highest}. Measure grey {white} too. If \
         the levels are in percent, put % in their heading"
    );
    ensure!(
        points.len() >= LEAST_GREYS,
        "the ramp has only {} greys; measure 17 or more",
        points.len()
    );
    Ok(())
}

fn require_rising(points: &[(u16, f64)]) -> Result<()> {
    let (black, white) = (points[0].1, points[points.len() - 1].1);
    ensure!(
        black <= white * LEAST_CONTRAST,
        "the light falls from black to white. Either the sensor inverts, or the loaded table is \
         the wrong way round for this panel"
    );
    let brightest = points.iter().map(|point| point.1).fold(0.0, f64::max);
    ensure!(
        brightest > black * LEAST_CONTRAST,
        "the light hardly changes from black to white. Check the sensor and the pattern"
    );
    let mut peak = points[0];
    for &point in points {
        ensure!(
            lightness(peak.1 / brightest) - lightness(point.1 / brightest) < LEAST_FALL,
            "the light falls from grey {} to grey {}. Measure those again. If it still falls, the \
             loaded table drives the panel past its darkest or brightest point: start from `fit`",
            peak.0,
            point.0
        );
        if point.1 >= peak.1 {
            peak = point;
        }
    }
    Ok(())
}

/// A wrong reading at any other grey makes the ramp fall. One at white would scale the whole target.
fn require_a_likely_white(points: &[(u16, f64)]) -> Result<()> {
    let white = points[points.len() - 1].1;
    let mut steps = points.windows(2).rev().map(|pair| {
        let rise = lightness(pair[1].1 / white) - lightness(pair[0].1 / white);
        (rise, f64::from(pair[1].0 - pair[0].0))
    });
    let (rise, greys) = steps.next().unwrap_or_default();
    let steepest = steps.map(|(rise, greys)| rise / greys).fold(0.0, f64::max);
    ensure!(
        rise < MOST_STEEPENING * steepest * greys + LEAST_FALL,
        "the light jumps from grey {} to white. Measure white again, and more greys below it",
        points[points.len() - 2].0
    );
    Ok(())
}

/// Isotonic regression: readings that fall share their mean.
fn level_dips(points: &mut [(u16, f64)]) {
    // The count and the sum of each level run.
    let mut runs: Vec<(f64, f64)> = Vec::new();
    for &(_, light) in &*points {
        let (mut count, mut sum) = (1.0, light);
        while let Some(&before) = runs.last().filter(|run| run.1 / run.0 > sum / count) {
            (count, sum) = (count + before.0, sum + before.1);
            runs.pop();
        }
        runs.push((count, sum));
    }
    let means = runs
        .iter()
        .flat_map(|&(count, sum)| std::iter::repeat_n(sum / count, count as usize));
    points
        .iter_mut()
        .zip(means)
        .for_each(|(point, mean)| point.1 = mean);
}
