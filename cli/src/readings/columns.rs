//! Which column holds the voltage or the grey level, and which the light.

use anyhow::{Result, bail, ensure};

use super::number::{DecimalMark, Number, Unit};
use super::sheet::Sheet;

/// How the words in a heading begin.
const VOLTAGE_WORDS: [&str; 6] = ["volt", "drive", "bias", "spannung", "tension", "vcell"];
const LIGHT_WORDS: [&str; 10] = [
    "transm", "lumin", "bright", "light", "intens", "photo", "sensor", "detector", "nits", "lux",
];
const GREY_WORDS: [&str; 4] = ["grey", "gray", "grau", "gris"];
/// Whole words, that mean a grey level only in a file that is known to be a ramp.
const SIGNAL_WORDS: [&str; 7] = ["level", "code", "input", "stimulus", "rgb", "ddl", "ire"];
/// Whole words for cd/m².
const NIT_WORDS: [&str; 4] = ["cd", "cdm", "nit", "nits"];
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
/// Whole words, of a light that was wished for and not measured.
const TARGET_WORDS: [&str; 4] = ["target", "ideal", "expected", "goal"];
/// Whole words, of scales that are not proportional to the light.
const NONLINEAR_WORDS: [&str; 8] = [
    "absorbance",
    "od",
    "density",
    "attenuation",
    "log",
    "ln",
    "lightness",
    "lstar",
];
/// How headings write peak to peak, in letters alone.
const PEAK_TO_PEAK: [&str; 4] = ["vpp", "pkpk", "peakpeak", "peaktopeak"];

/// What was varied while the light was measured.
#[derive(Clone, Copy)]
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
            Self::Grey => {
                let is_signal = has_word(heading, &SIGNAL_WORDS) && !names_voltage(heading);
                names_grey(heading) || is_signal && !names_luminance(heading)
            }
        }
    }

    fn light_is_named_by(self, heading: &str) -> bool {
        match self {
            Self::Voltage => names_light(heading),
            Self::Grey => !self.is_named_by(heading) && names_luminance(heading),
        }
    }
}

/// Indices into a row.
#[derive(Clone, Copy)]
pub struct Columns {
    kind: Input,
    pub input: usize,
    pub light: usize,
}

impl Columns {
    /// Takes the columns that the user named, and finds the others. Where that would be a guess,
    /// it asks.
    pub fn choose(
        sheet: &Sheet,
        kind: Input,
        input: Option<&str>,
        light: Option<&str>,
    ) -> Result<Self> {
        let input = input.map(|name| find(sheet, name)).transpose()?;
        let light = light.map(|name| find(sheet, name)).transpose()?;
        let only = |fits: fn(Input, &str) -> bool, taken: Option<usize>| {
            let free = sheet.numeric.iter().filter(|&&other| Some(other) != taken);
            let free: Vec<usize> = free.copied().collect();
            let mut fitting = free.iter().filter(|&&c| fits(kind, heading(sheet, c)));
            match (&free[..], fitting.next(), fitting.next()) {
                (&[column], _, _) | (_, Some(&column), None) => Some(column),
                _ => None,
            }
        };
        let found = match (input, light, &sheet.numeric[..]) {
            (None, None, &[first, second]) => pair(sheet, kind, first, second),
            _ => (input.or_else(|| only(Input::is_named_by, light)))
                .zip(light.or_else(|| only(Input::light_is_named_by, input))),
        };
        let [input_name, light_name] = kind.names();
        let Some((input, light)) = found else {
            bail!(
                "which columns to use is not clear; choose them with --{input_name}-column and \
                 --{light_name}-column. {}",
                list(sheet)
            );
        };
        ensure!(
            input != light,
            "the {input_name} and the {light_name} are both {}",
            describe(sheet, input)
        );
        let scale = heading(sheet, light);
        ensure!(
            !has_word_starting(scale, &["db", "decibel"]),
            "{} is in decibels; the {light_name} must be in a linear unit",
            describe(sheet, light)
        );
        ensure!(
            !has_word(scale, &NONLINEAR_WORDS) && !scale.contains("L*") && letters(scale) != "labl",
            "{} is not proportional to the light; the {light_name} must be in a linear unit",
            describe(sheet, light)
        );
        ensure!(
            !names_peak_to_peak(heading(sheet, input)),
            "{} is peak to peak; give the voltage of one polarity, which is half of that",
            describe(sheet, input)
        );
        Ok(Self { kind, input, light })
    }

    pub fn light_name(self) -> &'static str {
        self.kind.names()[1]
    }

    pub fn input_is_named(self, sheet: &Sheet) -> bool {
        self.kind.is_named_by(heading(sheet, self.input))
    }

    /// Which columns these are, for the user to check.
    pub fn source(self, sheet: &Sheet) -> String {
        let [input_name, light_name] = self.kind.names();
        let [input, light] = [self.input, self.light].map(|column| describe(sheet, column));
        format!("{input_name} from {input}, {light_name} from {light}")
    }

    /// Whether the light's heading says cd/m², or is a colorimeter's name for it with no unit.
    pub fn light_is_in_nits(self, sheet: &Sheet) -> bool {
        let heading = heading(sheet, self.light);
        let is_bare = ["luminance", "lv"].contains(&heading.to_lowercase().as_str());
        is_bare || has_word(heading, &NIT_WORDS) && !has_word(heading, &["ft"])
    }
}

/// The first column whose heading has a word that begins with one of `starts`.
pub fn starting_with(sheet: &Sheet, starts: &[&str]) -> Option<usize> {
    (sheet.headings.iter()).position(|heading| has_word_starting(heading, starts))
}

/// The unit in a column's heading.
pub fn stated_unit(sheet: &Sheet, column: usize) -> Option<Unit> {
    let heading = heading(sheet, column);
    let units = words(heading).filter_map(|word| Unit::named(&word));
    // "Volts (mV)" is in millivolts.
    units.min_by_key(|&unit| unit == Unit::Volts)
}

/// Whether a column's heading says percent, or IRE, which is video's name for it.
pub fn is_in_percent(sheet: &Sheet, column: usize) -> bool {
    let heading = heading(sheet, column);
    heading.contains('%') || has_word(heading, &["percent", "ire"])
}

/// The input that the headings name, if they name only one kind.
pub fn named_input(sheet: &Sheet) -> Option<Input> {
    let has = |names: fn(&str) -> bool| sheet.numeric.iter().any(|&c| names(heading(sheet, c)));
    match (has(names_voltage), has(names_grey)) {
        (true, false) => Some(Input::Voltage),
        (false, true) => Some(Input::Grey),
        _ => None,
    }
}

/// Of two columns the input is the first, unless both headings say otherwise. If only one does,
/// or the numbers do, it is not clear.
fn pair(sheet: &Sheet, kind: Input, first: usize, second: usize) -> Option<(usize, usize)> {
    let (left, right) = (heading(sheet, first), heading(sheet, second));
    let looks_swapped = !is_stepped(sheet, first) && is_stepped(sheet, second);
    let doubtful = has_word(left, &OTHER_WORDS) || looks_swapped && !kind.light_is_named_by(right);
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

fn letters(heading: &str) -> String {
    words(heading).collect()
}

fn names_peak_to_peak(heading: &str) -> bool {
    let letters = letters(heading);
    has_word(heading, &["pp"])
        || heading.to_lowercase().contains("p-p")
        || PEAK_TO_PEAK.iter().any(|form| letters.contains(form))
}

fn has_word(heading: &str, list: &[&str]) -> bool {
    words(heading).any(|word| list.contains(&word.as_str()))
}

fn has_word_starting(heading: &str, starts: &[&str]) -> bool {
    words(heading).any(|word| starts.iter().any(|start| word.starts_with(start)))
}

/// A word for light does not make such a column the measured one.
fn names_another_light(heading: &str) -> bool {
    has_word(heading, &OTHER_WORDS) || has_word(heading, &TARGET_WORDS)
}

fn names_light(heading: &str) -> bool {
    !names_another_light(heading)
        && (heading.contains('%') || has_word_starting(heading, &LIGHT_WORDS))
}

/// A photodiode's signal is in volts too, so a word for light outweighs the unit.
fn names_voltage(heading: &str) -> bool {
    let is_voltage = |word: String| {
        Unit::named(&word).is_some() || VOLTAGE_WORDS.iter().any(|start| word.starts_with(start))
    };
    !names_light(heading) && words(heading).any(is_voltage)
}

/// "Grey voltage" and "Grey luminance" are no grey levels.
fn names_grey(heading: &str) -> bool {
    has_word_starting(heading, &GREY_WORDS)
        && !names_voltage(heading)
        && !has_word_starting(heading, &LIGHT_WORDS)
}

/// A colorimeter's Y is luminance, and its y is a colour coordinate.
fn names_luminance(heading: &str) -> bool {
    let is_symbol = heading.split([' ', '(', '[']).next() == Some("Y");
    let is_named = has_word_starting(heading, &LIGHT_WORDS) || has_word(heading, &["lv"]);
    is_symbol || (is_named || has_word(heading, &NIT_WORDS)) && !names_another_light(heading)
}
