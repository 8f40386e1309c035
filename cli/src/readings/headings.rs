//! What the words in a column's heading say about the column.

use super::number::Unit;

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

/// In lower case. `DriveMillivolts` and `drive_mV` are two words each.
pub fn words(heading: &str) -> impl Iterator<Item = String> {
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

pub fn letters(heading: &str) -> String {
    words(heading).collect()
}

pub fn names_peak_to_peak(heading: &str) -> bool {
    let letters = letters(heading);
    has_word(heading, &["pp"])
        || heading.to_lowercase().contains("p-p")
        || PEAK_TO_PEAK.iter().any(|form| letters.contains(form))
}

pub fn has_word(heading: &str, list: &[&str]) -> bool {
    words(heading).any(|word| list.contains(&word.as_str()))
}

pub fn has_word_starting(heading: &str, starts: &[&str]) -> bool {
    words(heading).any(|word| starts.iter().any(|start| word.starts_with(start)))
}

/// Whether this heads a target, an error or the like. Such a column is not the measured light, even
/// if its heading has a word for light.
fn names_another_light(heading: &str) -> bool {
    has_word(heading, &OTHER_WORDS) || has_word(heading, &TARGET_WORDS)
}

pub fn names_light(heading: &str) -> bool {
    !names_another_light(heading)
        && (heading.contains('%') || has_word_starting(heading, &LIGHT_WORDS))
}

/// A photodiode's signal is in volts too, so a word for light outweighs the unit.
pub fn names_voltage(heading: &str) -> bool {
    let is_voltage = |word: String| {
        Unit::named(&word).is_some() || VOLTAGE_WORDS.iter().any(|start| word.starts_with(start))
    };
    !names_light(heading) && words(heading).any(is_voltage)
}

/// "Grey voltage" and "Grey luminance" are no grey levels.
pub fn names_grey(heading: &str) -> bool {
    has_word_starting(heading, &GREY_WORDS)
        && !names_voltage(heading)
        && !has_word_starting(heading, &LIGHT_WORDS)
}

/// A colorimeter's Y is luminance, and its y is a colour coordinate.
pub fn names_luminance(heading: &str) -> bool {
    let is_symbol = (heading.split(|c: char| !c.is_alphabetic())).any(|part| part == "Y");
    let is_named = has_word_starting(heading, &LIGHT_WORDS) || has_word(heading, &["lv"]);
    (is_symbol || is_named || has_word(heading, &NIT_WORDS)) && !names_another_light(heading)
}

/// Whether this is a grey level's heading, in a file that is known to have grey levels.
pub fn names_signal(heading: &str) -> bool {
    let is_signal = has_word(heading, &SIGNAL_WORDS) && !names_voltage(heading);
    names_grey(heading) || is_signal && !names_luminance(heading)
}

/// Whether this is the heading of something that is logged beside the two columns that matter.
pub fn names_something_else(heading: &str) -> bool {
    has_word(heading, &OTHER_WORDS)
}

/// Whether this names a quantity other than the measured luminance, in words or by a symbol such as X.
pub fn explains_itself(heading: &str) -> bool {
    let is_symbol = |word: String| ["x", "y", "z", "r", "g", "b", "de", "delta"].contains(&&*word);
    words(heading).any(is_symbol)
        || names_another_light(heading)
        || names_a_nonlinear_scale(heading)
        || names_signal(heading)
        || names_voltage(heading)
}

pub fn names_a_nonlinear_scale(heading: &str) -> bool {
    has_word(heading, &NONLINEAR_WORDS) || heading.contains("L*") || letters(heading) == "labl"
}

/// Whether the heading says cd/m², or is a colorimeter's name for it with no unit.
pub fn is_in_nits(heading: &str) -> bool {
    let is_bare = ["luminance", "lv"].contains(&heading.to_lowercase().as_str());
    is_bare || has_word(heading, &NIT_WORDS) && !has_word(heading, &["ft"])
}

/// Whether the heading says percent, or IRE, which is video's name for it.
pub fn is_in_percent(heading: &str) -> bool {
    heading.contains('%') || has_word(heading, &["percent", "ire"])
}

pub fn stated_unit(heading: &str) -> Option<Unit> {
    let units = words(heading).filter_map(|word| Unit::named(&word));
    // "Volts (mV)" is in millivolts.
    units.min_by_key(|&unit| unit == Unit::Volts)
}
