//! Which column holds the voltage or the grey level, and which the light.

use anyhow::{Result, bail, ensure};

use super::headings::{self, has_word_starting, names_luminance, names_signal, names_voltage};
use super::number::{DecimalMark, Number};
use super::sheet::Sheet;

/// A panel's brightest reading is at least this many times its darkest.
const LEAST_CONTRAST: f64 = 50.0;

/// What was varied while the light was measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Voltage,
    Grey,
}

impl Input {
    /// What messages and options call the input and the light.
    fn names(self) -> [&'static str; 2] {
        match self {
            Self::Voltage => ["voltage", "transmission"],
            Self::Grey => ["grey", "luminance"],
        }
    }

    fn is_named_by(self, heading: &str) -> bool {
        match self {
            Self::Voltage => names_voltage(heading),
            Self::Grey => names_signal(heading),
        }
    }

    fn light_is_named_by(self, heading: &str) -> bool {
        match self {
            Self::Voltage => headings::names_light(heading),
            Self::Grey => !names_signal(heading) && names_luminance(heading),
        }
    }
}

/// Indices into a row.
pub struct Columns {
    pub kind: Input,
    pub input: usize,
    /// One column, or in a ramp one for each repeat.
    pub lights: Vec<usize>,
    /// What looks wrong about a column that the user named.
    pub warnings: Vec<String>,
}

impl Columns {
    /// Takes the columns that the user named, and finds the others. Where that would be a guess,
    /// it asks.
    pub fn choose(
        sheet: &Sheet,
        kind: Input,
        named_input: Option<usize>,
        named_light: Option<&str>,
    ) -> Result<Self> {
        let named_lights = named_light
            .map(|names| find_all(sheet, names))
            .transpose()?;
        let found = match (named_input, &named_lights, &sheet.numeric[..]) {
            (None, None, &[first, second]) => {
                pair(sheet, kind, first, second).map(|(input, light)| (input, vec![light]))
            }
            _ => {
                let taken = named_lights.as_deref().unwrap_or_default();
                let input = named_input.or_else(|| find_input(sheet, kind, taken));
                input.zip(named_lights.or_else(|| find_lights(sheet, kind, input?)))
            }
        };
        let [input_name, light_name] = kind.names();
        let Some((input, lights)) = found else {
            bail!(
                "which columns to use is not clear; choose them with --{input_name}-column and \
                 --{light_name}-column. {}",
                list(sheet)
            );
        };
        ensure!(
            !lights.contains(&input),
            "the {input_name} and the {light_name} are both {}",
            sheet.describe(input)
        );

        let mut warnings = Vec::new();
        let input_fault = (
            input,
            input_fault(sheet.heading(input)),
            named_input.is_some(),
        );
        let light_faults = lights.iter().map(|&light| {
            let fault = light_fault(sheet.heading(light), light_name);
            (light, fault, named_light.is_some())
        });
        for (column, fault, is_named) in light_faults.chain([input_fault]) {
            let Some(fault) = fault else { continue };
            let column = sheet.describe(column);
            ensure!(is_named, "{column} {fault}");
            warnings.push(format!("by its heading, {column} {fault}"));
        }
        Ok(Self {
            kind,
            input,
            lights,
            warnings,
        })
    }

    pub fn light_name(&self) -> &'static str {
        self.kind.names()[1]
    }

    /// Which columns these are, for the user to check.
    pub fn source(&self, sheet: &Sheet) -> String {
        let [input_name, light_name] = self.kind.names();
        let lights: Vec<String> = self.lights.iter().map(|&c| sheet.describe(c)).collect();
        let (input, lights) = (sheet.describe(self.input), lights.join(" and "));
        format!("{input_name} from {input}, {light_name} from {lights}")
    }

    pub fn light_is_in_nits(&self, sheet: &Sheet) -> bool {
        headings::is_in_nits(&without_number(sheet.heading(self.lights[0])))
    }
}

fn input_fault(heading: &str) -> Option<String> {
    let fault = "is peak to peak; give the voltage of one polarity, which is half of that";
    headings::names_peak_to_peak(heading).then(|| fault.to_owned())
}

fn light_fault(heading: &str, light_name: &str) -> Option<String> {
    let fault = if has_word_starting(heading, &["db", "decibel"]) {
        "is in decibels"
    } else if headings::names_a_nonlinear_scale(heading) {
        "is not proportional to the light"
    } else {
        return None;
    };
    Some(format!(
        "{fault}; the {light_name} must be in a linear unit"
    ))
}

/// The input that the headings name, if they name only one kind.
pub fn named_input(sheet: &Sheet) -> Option<Input> {
    let has = |names: fn(&str) -> bool| sheet.numeric.iter().any(|&c| names(sheet.heading(c)));
    match (has(names_voltage), has(headings::names_grey)) {
        (true, false) => Some(Input::Voltage),
        (false, true) => Some(Input::Grey),
        _ => None,
    }
}

fn free_columns(sheet: &Sheet, taken: &[usize]) -> Vec<usize> {
    let free = sheet
        .numeric
        .iter()
        .filter(|column| !taken.contains(column));
    free.copied().collect()
}

fn only(columns: &[usize], fits: impl Fn(usize) -> bool) -> Option<usize> {
    let mut fitting = columns.iter().copied().filter(|&column| fits(column));
    fitting.next().filter(|_| fitting.next().is_none())
}

fn find_input(sheet: &Sheet, kind: Input, taken: &[usize]) -> Option<usize> {
    let free = free_columns(sheet, taken);
    let is_named = |column: usize| kind.is_named_by(sheet.heading(column));
    let by_numbers = || {
        let is_left_open = kind == Input::Grey && !free.iter().any(|&column| is_named(column));
        let is_light = |column: usize| names_luminance(sheet.heading(column));
        only(&free, |c| {
            is_left_open && !is_light(c) && runs_to_full_scale(sheet, c)
        })
    };
    (only(&free, |_| true).or_else(|| only(&free, is_named))).or_else(by_numbers)
}

fn find_lights(sheet: &Sheet, kind: Input, input: usize) -> Option<Vec<usize>> {
    let mut lights = free_columns(sheet, &[input]);
    let is_named = |column: &usize| kind.light_is_named_by(sheet.heading(*column));
    if lights.iter().any(is_named) {
        let is_rival = |column: &usize| !is_named(column) && could_be_the_light(sheet, *column);
        if kind == Input::Grey && lights.iter().any(is_rival) {
            return None;
        }
        lights.retain(is_named);
    }
    let name = |column: usize| without_number(sheet.heading(column));
    let first = name(*lights.first()?);
    // Repeats have one heading, or headings that differ only by a number.
    let is_repeat = |&column: &usize| column != input && name(column) == first;
    if kind == Input::Grey && !first.is_empty() && lights.iter().all(is_repeat) {
        return Some((0..sheet.headings.len()).filter(is_repeat).collect());
    }
    (lights.len() == 1).then_some(lights)
}

/// Whether a column has a ramp's range, and a heading that does not explain it. The column whose
/// heading says luminance may then hold the specification.
fn could_be_the_light(sheet: &Sheet, column: usize) -> bool {
    let values = likely_values(sheet, column).into_iter();
    let (least, most) = (
        values.clone().fold(f64::MAX, f64::min),
        values.fold(0.0, f64::max),
    );
    let has_contrast = least >= 0.0 && most > LEAST_CONTRAST * least;
    has_contrast && !is_stepped(sheet, column) && !headings::explains_itself(sheet.heading(column))
}

fn without_number(heading: &str) -> String {
    let name = heading.replace(|c: char| c.is_ascii_digit(), "");
    name.trim_end_matches([' ', '_', '#', '.']).to_owned()
}

/// The input and the light, for a file of two columns. The input is the first, unless both headings
/// say otherwise. If only one heading or only the numbers say otherwise, there is no answer.
fn pair(sheet: &Sheet, kind: Input, first: usize, second: usize) -> Option<(usize, usize)> {
    let (left, right) = (sheet.heading(first), sheet.heading(second));
    let looks_swapped = !is_stepped(sheet, first) && is_stepped(sheet, second);
    let doubtful =
        headings::names_something_else(left) || looks_swapped && !kind.light_is_named_by(right);
    match (
        kind.light_is_named_by(left),
        kind.is_named_by(right) && !kind.is_named_by(left),
    ) {
        (false, false) if kind.is_named_by(left) || !doubtful => Some((first, second)),
        (true, true) => Some((second, first)),
        (false, true) if names_luminance(left) => Some((second, first)),
        _ => None,
    }
}

/// A column's numbers, with each one's likeliest decimal mark.
fn likely_values(sheet: &Sheet, column: usize) -> Vec<f64> {
    let value = |number: Number| {
        let mark = number.proves().or(number.doubtful_mark());
        number.value(mark.unwrap_or(DecimalMark::Point))
    };
    let rows = sheet.rows.iter();
    rows.filter_map(|row| value(Number::parse(row.cell(column))?))
        .collect()
}

/// Whether nearly all of a column moves in equal steps, as a swept voltage does.
fn is_stepped(sheet: &Sheet, column: usize) -> bool {
    let mut steps: Vec<f64> = likely_values(sheet, column)
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    steps.retain(|&step| step > 0.0);
    steps.sort_by(f64::total_cmp);
    let outliers = steps.len() / 10;
    matches!(steps[outliers..steps.len() - outliers], [least, .., most] if most < 1.5 * least)
}

/// Whether a column runs from exactly black to exactly white on some scale of grey levels.
fn runs_to_full_scale(sheet: &Sheet, column: usize) -> bool {
    let values = likely_values(sheet, column).into_iter();
    let ends = (values.clone().reduce(f64::min), values.reduce(f64::max));
    matches!(ends, (Some(0.0), Some(1.0 | 100.0 | 255.0 | 1_023.0)))
}

/// The column with this heading, or with this number from 1.
pub fn find(sheet: &Sheet, name: &str) -> Result<usize> {
    let with = |matches: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let columns = 0..sheet.headings.len();
        columns.filter(|&c| matches(sheet.heading(c))).collect()
    };
    // A colorimeter's Y and y are two columns.
    let mut named = with(&|heading| heading == name.trim());
    if named.is_empty() {
        named = with(&|heading| heading.to_lowercase() == name.trim().to_lowercase());
    }
    match (&named[..], name.parse::<usize>()) {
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

/// One column, or several with commas between their names.
fn find_all(sheet: &Sheet, names: &str) -> Result<Vec<usize>> {
    match find(sheet, names) {
        Ok(column) => Ok(vec![column]),
        Err(_) => names.split(',').map(|name| find(sheet, name)).collect(),
    }
}

fn list(sheet: &Sheet) -> String {
    let columns = sheet.numeric.iter().take(20);
    let columns: Vec<String> = columns.map(|&column| sheet.describe(column)).collect();
    format!("There are numbers in {}", columns.join(", "))
}
