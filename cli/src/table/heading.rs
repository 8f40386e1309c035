//! What the comments above a table say of it: the chip, the references, the depth and the target.

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use display_chips::Voltage;

use crate::gamma::chip::{Chip, Name};
use crate::gamma::target::{Standard, Target};
use crate::readings::number::Unit;

#[derive(Default)]
pub struct Heading {
    pub chip: Option<Name>,
    low: Option<Voltage>,
    high: Option<Voltage>,
    pub bits: Option<u8>,
    pub target: Option<Target>,
}

impl Heading {
    /// Finds the tool's own phrases, such as `DICOM at 8 bits` and `REFL at 1 V`, among any notes.
    pub fn in_own_words(comments: &str) -> Result<Self> {
        let words = words(comments);
        let aim = |words: &[String]| match target(words)? {
            (target, [at, rest @ ..]) if at == "at" => Some((target, depth(rest)?)),
            _ => None,
        };
        let aim = agreed(&words, "targets or depths", aim)?;
        let reference = |pin: &'static str| {
            agreed(&words, "values of a reference", move |words| match words {
                [name, at, rest @ ..] if name == pin && at == "at" => voltage(rest),
                _ => None,
            })
        };
        Ok(Self {
            chip: None,
            low: reference("refl")?,
            high: reference("refh")?,
            bits: aim.map(|aim| aim.1),
            target: aim.map(|aim| aim.0),
        })
    }

    /// Where those phrases are missing, also takes a bare `EL5625`, `REFL 1 V`, `8 bits` or `sRGB`.
    pub fn in_any_words(comments: &str) -> Result<Self> {
        let (mut heading, words) = (Self::in_own_words(comments)?, words(comments));
        let chip = |words: &[String]| Name::from_str(&words[0], true).ok();
        heading.chip = agreed(&words, "chips", chip)?;
        if heading.target.is_none() {
            heading.target = agreed(&words, "targets", |words| Some(target(words)?.0))?;
            heading.bits = agreed(&words, "depths", depth)?;
        }
        for (pin, reference) in [("refl", &mut heading.low), ("refh", &mut heading.high)] {
            let bare = |words: &[String]| voltage(&words[1..]).filter(|_| words[0] == pin);
            if reference.is_none() {
                *reference = agreed(&words, "values of a reference", bare)?;
            }
        }
        Ok(heading)
    }

    pub fn require_match(&self, chip: &Chip) -> Result<()> {
        let name = self.chip.unwrap_or(chip.name);
        ensure!(
            name == chip.name,
            "the table is for the {}, which --chip must match",
            name.module()
        );
        let (low, high) = (self.low.unwrap_or(chip.low), self.high.unwrap_or(chip.high));
        ensure!(
            (low, high) == (chip.low, chip.high),
            "the table is for REFL at {low} and REFH at {high}, which --refl and --refh must match"
        );
        Ok(())
    }
}

/// In lower case, and without punctuation. A decimal comma becomes a point.
fn words(text: &str) -> Vec<String> {
    let letters: Vec<char> = text.to_lowercase().chars().collect();
    let is_digit = |at: usize| letters.get(at).is_some_and(char::is_ascii_digit);
    let plain = letters
        .iter()
        .enumerate()
        .map(|(at, &letter)| match letter {
            '.' if is_digit(at + 1) => '.',
            ',' if is_digit(at.wrapping_sub(1)) && is_digit(at + 1) => '.',
            _ if letter.is_alphanumeric() => letter,
            _ => ' ',
        });
    let plain: String = plain.collect();
    plain.split_whitespace().map(str::to_owned).collect()
}

/// What `read` finds at any word, if it finds the same at each.
fn agreed<T: PartialEq>(
    words: &[String],
    what: &str,
    read: impl Fn(&[String]) -> Option<T>,
) -> Result<Option<T>> {
    let mut found = (0..words.len()).filter_map(|at| read(&words[at..]));
    let first = found.next();
    (found.all(|other| Some(other) == first).then_some(first))
        .with_context(|| format!("the comments above the table state two {what}. Remove one"))
}

/// The target that `words` begin with, and the words after it.
fn target(words: &[String]) -> Option<(Target, &[String])> {
    match words {
        [gamma, exponent, rest @ ..] if gamma == "gamma" => {
            Some((Target::Power(exponent.parse().ok()?), rest))
        }
        [name, rest @ ..] => Some((Target::Standard(Standard::from_str(name, true).ok()?), rest)),
        [] => None,
    }
}

fn depth(words: &[String]) -> Option<u8> {
    match words {
        [number, unit, ..] if unit == "bit" || unit == "bits" => {
            number.parse().ok().filter(|bits| (5..=16).contains(bits))
        }
        _ => None,
    }
}

fn voltage(words: &[String]) -> Option<Voltage> {
    match words {
        [number, unit, ..] if Unit::named(unit).is_some() => (number.clone() + unit).parse().ok(),
        _ => words.first()?.parse().ok(),
    }
}
