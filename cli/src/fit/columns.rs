//! Which column holds the voltage, and which the transmission.

use anyhow::{Result, bail, ensure};

use super::number::{DecimalMark, Number, Unit};
use super::sheet::Sheet;

/// How the words in a heading begin.
const VOLTAGE_WORDS: [&str; 6] = ["volt", "drive", "bias", "spannung", "tension", "vcell"];
const LIGHT_WORDS: [&str; 10] = [
    "transm", "lumin", "bright", "light", "intens", "photo", "sensor", "detector", "nits", "lux",
];
/// Whole words, of columns that are logged beside the two that matter.
const OTHER_WORDS: [&str; 21] = [
    "time",
    "s",
    "ms",
    "index",
    "step",
    "code",
    "temp",
    "temperature",
    "humidity",
    "rh",
    "duty",
    "err",
    "error",
    "sd",
    "std",
    "stdev",
    "stddev",
    "dev",
    "deviation",
    "sigma",
    "uncertainty",
];
/// Whole words, of scales that are not proportional to the light.
const LOGARITHMIC_WORDS: [&str; 6] = ["absorbance", "od", "density", "attenuation", "log", "ln"];

/// Indices into a row.
#[derive(Clone, Copy)]
pub struct Columns {
    pub voltage: usize,
    pub transmission: usize,
}

impl Columns {
    /// Takes the columns that the user named, and finds the others. Where that would be a guess,
    /// it asks.
    pub fn choose(sheet: &Sheet, voltage: Option<&str>, light: Option<&str>) -> Result<Self> {
        let voltage = voltage.map(|name| find(sheet, name)).transpose()?;
        let light = light.map(|name| find(sheet, name)).transpose()?;
        let only = |fits: fn(&str) -> bool, taken: Option<usize>| {
            let free = sheet.numeric.iter().filter(|&&other| Some(other) != taken);
            let free: Vec<usize> = free.copied().collect();
            let mut fitting = free.iter().filter(|&&column| fits(heading(sheet, column)));
            match (&free[..], fitting.next(), fitting.next()) {
                (&[column], _, _) | (_, Some(&column), None) => Some(column),
                _ => None,
            }
        };
        let found = match (voltage, light, &sheet.numeric[..]) {
            (None, None, &[first, second]) => pair(sheet, first, second),
            _ => (voltage.or_else(|| only(names_voltage, light)))
                .zip(light.or_else(|| only(names_light, voltage))),
        };
        let Some((voltage, transmission)) = found else {
            bail!(
                "which columns to use is not clear; choose them with --voltage-column and \
                 --transmission-column. {}",
                list(sheet)
            );
        };
        ensure!(
            voltage != transmission,
            "the voltage and the transmission are both {}",
            describe(sheet, voltage)
        );
        ensure!(
            !has_word(heading(sheet, transmission), &["db", "dbm"]),
            "{} is in decibels; the transmission must be in a linear unit",
            describe(sheet, transmission)
        );
        let scale = heading(sheet, transmission);
        ensure!(
            !has_word(scale, &LOGARITHMIC_WORDS) && !scale.contains("L*"),
            "{} is not proportional to the light; the transmission must be in a linear unit",
            describe(sheet, transmission)
        );
        ensure!(
            !has_word(heading(sheet, voltage), &["vpp", "mvpp", "pp"]),
            "{} is peak to peak; give the voltage of one polarity, which is half of that",
            describe(sheet, voltage)
        );
        Ok(Self {
            voltage,
            transmission,
        })
    }

    /// The unit in the voltage's heading.
    pub fn voltage_unit(self, sheet: &Sheet) -> Option<Unit> {
        let units = words(heading(sheet, self.voltage)).filter_map(|word| Unit::named(&word));
        // "Volts (mV)" is in millivolts.
        units.min_by_key(|&unit| unit == Unit::Volts)
    }
}

/// Of two columns the voltage is the first, unless both headings say otherwise. If only one
/// does, or the numbers do, it is not clear.
fn pair(sheet: &Sheet, first: usize, second: usize) -> Option<(usize, usize)> {
    let (left, right) = (heading(sheet, first), heading(sheet, second));
    let looks_swapped = !is_stepped(sheet, first) && is_stepped(sheet, second);
    let doubtful = has_word(left, &OTHER_WORDS) || looks_swapped && !names_light(right);
    match (
        names_light(left),
        names_voltage(right) && !names_voltage(left),
    ) {
        (false, false) if names_voltage(left) || !doubtful => Some((first, second)),
        (true, true) => Some((second, first)),
        _ => None,
    }
}

/// Whether nearly all of a column moves in equal steps, as a swept voltage does.
fn is_stepped(sheet: &Sheet, column: usize) -> bool {
    let value = |number: Number| {
        number.value(
            number
                .proves()
                .or(number.doubtful_mark())
                .unwrap_or(DecimalMark::Point),
        )
    };
    let values = sheet
        .rows
        .iter()
        .filter_map(|row| value(Number::parse(row.cell(column))?));
    let values: Vec<f64> = values.collect();
    let mut steps: Vec<f64> = values
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    steps.retain(|&step| step > 0.0);
    steps.sort_by(f64::total_cmp);
    let outliers = steps.len() / 10;
    matches!(steps[outliers..steps.len() - outliers], [least, .., most] if most < 1.5 * least)
}

fn find(sheet: &Sheet, name: &str) -> Result<usize> {
    let wanted = name.trim().to_lowercase();
    let named = (0..sheet.headings.len()).filter(|&c| sheet.headings[c].to_lowercase() == wanted);
    match (&named.collect::<Vec<_>>()[..], name.parse::<usize>()) {
        (&[column], _) => Ok(column),
        ([], Ok(number @ 1..)) if sheet.rows.iter().any(|row| row.cells.len() >= number) => {
            Ok(number - 1)
        }
        ([], _) => bail!("there is no column {name:?}. {}", list(sheet)),
        _ => bail!(
            "several columns are {name:?}; give a number. {}",
            list(sheet)
        ),
    }
}

fn heading(sheet: &Sheet, column: usize) -> &str {
    sheet.headings.get(column).map_or("", String::as_str)
}

/// Such as `column 2 ("Light")`.
pub fn describe(sheet: &Sheet, column: usize) -> String {
    match heading(sheet, column) {
        "" => format!("column {}", column + 1),
        heading => format!("column {} ({heading:?})", column + 1),
    }
}

fn list(sheet: &Sheet) -> String {
    let columns = sheet.numeric.iter().take(20);
    let columns: Vec<String> = columns.map(|&column| describe(sheet, column)).collect();
    format!("There are numbers in {}", columns.join(", "))
}

/// In lower case. `DriveMillivolts` and `drive_mV` are two words each.
fn words(heading: &str) -> impl Iterator<Item = String> {
    let mut spaced = String::new();
    let mut lower_case_run = 0;
    for letter in heading.chars() {
        if letter.is_uppercase() && lower_case_run > 1 {
            spaced.push(' ');
        }
        lower_case_run = if letter.is_lowercase() {
            lower_case_run + 1
        } else {
            0
        };
        spaced.push(letter);
    }
    let words = spaced.split(|c: char| !c.is_alphabetic());
    words.map(str::to_lowercase).collect::<Vec<_>>().into_iter()
}

fn has_word(heading: &str, list: &[&str]) -> bool {
    words(heading).any(|word| list.contains(&word.as_str()))
}

fn names_light(heading: &str) -> bool {
    let is_light = |word: String| LIGHT_WORDS.iter().any(|start| word.starts_with(start));
    !has_word(heading, &OTHER_WORDS) && (heading.contains('%') || words(heading).any(is_light))
}

/// A photodiode's signal is in volts too, so a word for light outweighs the unit.
fn names_voltage(heading: &str) -> bool {
    let is_voltage = |word: String| {
        Unit::named(&word).is_some() || VOLTAGE_WORDS.iter().any(|start| word.starts_with(start))
    };
    !names_light(heading) && words(heading).any(is_voltage)
}
