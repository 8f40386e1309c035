//! From a file to a grey ramp that runs from black to white.

mod levels;
mod repeats;
pub mod shape;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::{Args, value_parser};

use crate::readings::columns::{self, Columns, Input, named_input};
use crate::readings::row::Place;
use crate::readings::{colour, headings, light, sheet::Sheet, text, ti3};
use crate::table::white_of;

/// If a ramp has more greys, this many are kept, at even steps. They show all that a table can mend.
const MOST_GREYS: usize = 1_024;

#[derive(Args)]
pub struct RampOptions {
    /// A CSV or text file of grey levels and their luminance, or an ArgyllCMS .ti3 file
    pub ramp: PathBuf,
    /// The grey level's column, by its heading or its number from 1 [default: found from the headings]
    #[arg(long, alias = "gray-column", value_name = "COLUMN")]
    grey_column: Option<String>,
    /// The luminance's column, likewise; or one for each repeat, with commas between
    #[arg(long, value_name = "COLUMN")]
    luminance_column: Option<String>,
    /// The depth of the ramp's grey levels [default: 8 or more if they show it, or else the table's]
    #[arg(long, value_name = "BITS", value_parser = value_parser!(u8).range(5..=16))]
    ramp_bits: Option<u8>,
}

#[derive(Clone, PartialEq)]
pub struct Ramp {
    /// Grey level and light, from 0 to white.
    pub points: Vec<(u16, f64)>,
    /// The step between two values that the sensor can give, or 0 if it is too fine to matter.
    pub resolution: f64,
}

impl Ramp {
    pub fn black(&self) -> f64 {
        self.points[0].1
    }

    pub fn white(&self) -> f64 {
        self.points[self.points.len() - 1].1
    }

    pub fn white_level(&self) -> u16 {
        self.points[self.points.len() - 1].0
    }
}

/// What a ramp's file says beside its readings.
#[derive(Default)]
pub struct Notes {
    /// Where in the file the readings are from.
    pub source: String,
    pub is_in_nits: bool,
    /// Why the panel did not get the grey levels that the file lists.
    pub altered_levels: Option<&'static str>,
    pub warnings: Vec<String>,
}

#[derive(Clone, Copy)]
struct Reading {
    place: Place,
    grey: u16,
    light: f64,
}

impl RampOptions {
    /// `bits` is the table's depth.
    pub fn read(&self, bits: u8) -> Result<(Ramp, Notes)> {
        let text = text::read(&self.ramp)?;
        let mut white = white_of(self.ramp_bits.unwrap_or(bits));
        let (readings, mut notes) = match ti3::is_ti3(&text) {
            true => of_ti3(&text, white)?,
            false => self.of_sheet(Sheet::parse(&text)?, &mut white)?,
        };
        let resolution = repeats::resolution(&readings);
        let points = repeats::combine(readings, resolution, &mut notes.warnings)?;
        shape::require_usable(&points, white)?;
        let (count, kept) = (points.len(), points.len().min(MOST_GREYS));
        let points = (0..kept)
            .map(|nth| points[nth * (count - 1) / (kept - 1)])
            .collect();
        Ok((Ramp { points, resolution }, notes))
    }

    /// `white` is the highest grey level, and is changed if the ramp has a depth of its own.
    fn of_sheet(&self, mut sheet: Sheet, white: &mut u16) -> Result<(Vec<Reading>, Notes)> {
        let colours = colour::keep_greys(&mut sheet);
        let named = self.grey_column.as_deref();
        let grey = named
            .map(|name| columns::find(&sheet, name))
            .transpose()?
            .or(colours);
        let columns = Columns::choose(&sheet, Input::Grey, grey, self.luminance_column.as_deref());
        let has_greys =
            (columns.as_ref()).is_ok_and(|c| headings::names_signal(sheet.heading(c.input)));
        ensure!(
            grey.is_some() || has_greys || named_input(&sheet) != Some(Input::Voltage),
            "this is a sweep of voltages, and `tune` needs grey levels. Give it to `display-chips fit`"
        );
        let columns = columns?;
        let mut notes = Notes {
            source: columns.source(&sheet),
            is_in_nits: columns.light_is_in_nits(&sheet),
            altered_levels: None,
            warnings: columns.warnings.clone(),
        };
        if colours.is_some() {
            notes.source += ", in the rows with R = G = B";
        }
        let readings = light::readings(&sheet, &columns, &mut notes.warnings)?;
        let cells: Vec<_> = readings.iter().map(|reading| reading.input).collect();
        if self.ramp_bits.is_none() {
            *white = levels::own_white(&cells).unwrap_or(*white);
        }
        let greys = levels::read(&cells, sheet.heading(columns.input), *white)?;
        let reading = |(reading, grey): (light::Reading<'_>, u16)| Reading {
            place: reading.input.place,
            grey,
            light: reading.light,
        };
        Ok((
            readings.into_iter().zip(greys).map(reading).collect(),
            notes,
        ))
    }
}

fn of_ti3(text: &str, white: u16) -> Result<(Vec<Reading>, Notes)> {
    let greys = ti3::greys(text)?;
    ensure!(
        (greys.patches.iter()).all(|patch| (0.0..=1.0).contains(&patch.signal)),
        "the RGB values must be from 0 to 100"
    );
    let reading = |patch: &ti3::Patch| Reading {
        place: Place::Line(patch.line),
        grey: levels::nearest(patch.signal, white),
        light: patch.light,
    };
    let altered_levels = if greys.has_video_levels {
        Some(
            "the ramp was sent in video levels (TV_OUTPUT_ENCODING), from 16 to 235, so the panel \
             may never have shown its black or its white. Measure again in full range",
        )
    } else if greys.is_calibrated {
        Some(
            "the ramp was measured through the graphics card's calibration curves, so the table \
             is right only with those. Reset them, and measure again",
        )
    } else {
        None
    };
    let notes = Notes {
        source: "greys from the patches with R = G = B, luminance from XYZ_Y".to_owned(),
        is_in_nits: greys.is_in_nits,
        altered_levels,
        warnings: Vec::new(),
    };
    Ok((greys.patches.iter().map(reading).collect(), notes))
}
