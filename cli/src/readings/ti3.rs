//! The grey patches in a `.ti3` file, which is ArgyllCMS's form of CGATS.

use anyhow::{Context, Result, bail, ensure};

/// A calibration curve that moves no level by half a step of 8 bits changes nothing.
const LEAST_CALIBRATION: f64 = 0.5 / 255.0;

pub struct Patch {
    pub line: usize,
    /// A share of the full signal.
    pub signal: f64,
    pub light: f64,
}

pub struct Greys {
    /// The patches with R = G = B.
    pub patches: Vec<Patch>,
    pub is_in_nits: bool,
    /// Whether the graphics card's curves changed the levels on their way to the display.
    pub is_calibrated: bool,
    /// Whether the levels were sent as 16 to 235, in place of 0 to 255.
    pub has_video_levels: bool,
}

pub fn is_ti3(text: &str) -> bool {
    text.trim_start().starts_with("CTI3")
}

pub fn greys(text: &str) -> Result<Greys> {
    let mut lines = (1..).zip(text.lines());
    let measured = Table::read(&mut lines)?.context("there is no BEGIN_DATA, so no patches")?;
    let rows = measured.numbers(["RGB_R", "RGB_G", "RGB_B", "XYZ_Y"])?;
    let nits = match measured.keyword("NORMALIZED_TO_Y_100") {
        Some(["NO"]) => Some(1.0),
        _ => match measured.keyword("LUMINANCE_XYZ_CDM2") {
            Some([_, white, _]) => number(white).map(|white| white / 100.0),
            _ => None,
        },
    };
    let all = rows.iter().zip(&measured.sets);
    let greys = all.filter(|([r, g, b, _], _)| r == g && g == b);
    let patches = greys.map(|([level, .., y], &(line, _))| Patch {
        line,
        signal: level / 100.0,
        light: y.max(0.0) * nits.unwrap_or(1.0),
    });

    let curves = Table::read(&mut lines)?.filter(|table| table.keyword("CAL").is_some());
    let curves = curves.map(|table| table.numbers(["RGB_I", "RGB_R", "RGB_G", "RGB_B"]));
    let is_moved = |[input, outputs @ ..]: [f64; 4]| {
        (outputs.iter()).any(|output| (output - input).abs() > LEAST_CALIBRATION)
    };
    Ok(Greys {
        patches: patches.collect(),
        is_in_nits: nits.is_some(),
        is_calibrated: curves.transpose()?.into_iter().flatten().any(is_moved),
        has_video_levels: measured.keyword("TV_OUTPUT_ENCODING") == Some(&["YES"]),
    })
}

#[derive(Default)]
struct Table<'a> {
    /// The words of each line outside the format and the data.
    keywords: Vec<Vec<&'a str>>,
    fields: Vec<&'a str>,
    /// Each set's line, and its values.
    sets: Vec<(usize, Vec<&'a str>)>,
}

impl<'a> Table<'a> {
    /// The next table, if there is one.
    fn read(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Result<Option<Self>> {
        let mut table = Self::default();
        let (mut in_format, mut in_data) = (false, false);
        for (line, text) in lines {
            let words = words(text);
            match words[..] {
                [] => {}
                ["BEGIN_DATA_FORMAT"] => in_format = true,
                ["END_DATA_FORMAT"] => in_format = false,
                ["BEGIN_DATA"] => in_data = true,
                ["END_DATA"] => return Ok(Some(table)),
                _ if in_format => table.fields.extend(words),
                _ if in_data => table.sets.push((line, words)),
                _ => table
                    .keywords
                    .push(words.iter().flat_map(|w| w.split_whitespace()).collect()),
            }
        }
        ensure!(!in_data, "there is no END_DATA, so the file was cut short");
        Ok(None)
    }

    fn keyword(&self, name: &'a str) -> Option<&[&'a str]> {
        (self.keywords.iter()).find_map(|words| words.strip_prefix(&[name]))
    }

    fn numbers<const N: usize>(&self, names: [&str; N]) -> Result<Vec<[f64; N]>> {
        let mut rows = vec![[0.0; N]; self.sets.len()];
        for (index, name) in names.into_iter().enumerate() {
            let Some(field) = self.fields.iter().position(|&field| field == name) else {
                bail!("there is no field {name}. Measure an RGB display, and save XYZ values");
            };
            for (row, (line, values)) in rows.iter_mut().zip(&self.sets) {
                let (count, wanted) = (values.len(), self.fields.len());
                ensure!(
                    count == wanted,
                    "line {line}: {count} values, but there are {wanted} fields"
                );
                row[index] = number(values[field])
                    .with_context(|| format!("line {line}: {name} is not a number"))?;
            }
        }
        Ok(rows)
    }
}

fn number(word: &str) -> Option<f64> {
    word.parse().ok().filter(|value: &f64| value.is_finite())
}

/// A line's words, up to its comment. Text in quotes is one word.
fn words(line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for (part, is_quoted) in line.split('"').zip([false, true].into_iter().cycle()) {
        if is_quoted {
            words.push(part);
        } else if let Some((before, _comment)) = part.split_once('#') {
            words.extend(before.split_whitespace());
            break;
        } else {
            words.extend(part.split_whitespace());
        }
    }
    words
}
