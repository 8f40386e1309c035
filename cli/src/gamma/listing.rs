//! The table as Rust source, written and read back. No text of the user's goes into it.

use std::fmt::Write;

use anyhow::{Context, Result, bail, ensure};
use display_chips::Voltage;
use display_chips::gamma::Channel;

use super::chip::{Chip, Tap, is_normally_white};
use super::target::Target;

/// A table, and what its source says of it.
#[derive(Default)]
pub struct Listing {
    pub target: Option<Target>,
    pub bits: Option<u8>,
    /// By rising grey level.
    pub taps: Vec<Tap>,
    /// The codes of the channels that feed no tap.
    pub spare: Vec<u16>,
}

/// A `const` that needs no import. Channels past the taps and `spare` repeat the last code.
pub fn write(chip: &Chip, target: Target, bits: u8, taps: &[Tap], spare: &[u16]) -> Result<String> {
    let Chip {
        module, low, high, ..
    } = chip;
    let mut source = format!(
        "/// {target} at {bits} bits, with REFL at {low} and REFH at {high}.\n\
         pub const GAMMA_TABLE: [display_chips::{module}::Code; 18] = {{\n    \
             use display_chips::{{constant, {module}::Code}};\n    \
             [\n",
    );
    let mut from_outside = taps.to_vec();
    if !is_normally_white(taps) {
        from_outside.reverse();
    }
    let role = |tap: &Tap| format!("grey {}", tap.grey);
    let upper = from_outside.iter().map(|tap| (role(tap), tap.upper));
    let lower = from_outside.iter().rev().map(|tap| (role(tap), tap.lower));
    let spare = spare
        .iter()
        .copied()
        .chain(std::iter::repeat(from_outside[0].lower));
    let outputs = upper
        .chain(lower)
        .chain(spare.map(|code| ("spare".to_owned(), code)));
    for (channel, (role, code)) in Channel::ALL.into_iter().zip(outputs) {
        let (entry, volts) = (format!("constant!(Code::new({code})),"), chip.output(code));
        writeln!(
            source,
            "        {entry:<27} // {channel:?}: {role}, {volts:.3} V, code {code}"
        )?;
    }
    Ok(source + "    ]\n};\n")
}

pub fn is_listing(text: &str) -> bool {
    text.contains("Code::new(")
}

/// Reads what [`write`] wrote. The codes count, and not the volts beside them, since a user may
/// have edited a code.
pub fn read(source: &str, chip: &Chip) -> Result<Listing> {
    let mut listing = Listing::default();
    let mut outputs = Vec::new();
    for (line, text) in (1..).zip(source.lines()) {
        let (statement, comment) = text.split_once("//").unwrap_or((text, ""));
        if let Some((target, bits, references)) = heading(comment) {
            ensure!(
                references == [chip.low, chip.high],
                "the table is for REFL at {} and REFH at {}, which --refl and --refh must match",
                references[0],
                references[1]
            );
            (listing.target, listing.bits) = (Some(target), Some(bits));
        }
        if let Some(module) = between(statement, "[display_chips::", "::Code;") {
            ensure!(
                module == chip.module,
                "the table is for the {module}, which --chip must match"
            );
        }
        let Some(code) = between(statement, "Code::new(", ")") else {
            continue;
        };
        let code = code
            .replace('_', "")
            .parse()
            .ok()
            .filter(|&code| code < chip.code_count);
        let code: u16 =
            code.with_context(|| format!("line {line}: the {} has no such code", chip.module))?;
        match between(comment, "grey ", ",").map(str::parse::<u16>) {
            Some(Ok(grey)) => outputs.push((grey, code)),
            None if comment.contains("spare") => listing.spare.push(code),
            _ => bail!("line {line}: the comment with this code's grey level is missing"),
        }
    }
    let count = outputs.len() + listing.spare.len();
    ensure!(
        count == Channel::ALL.len(),
        "there are {count} codes, and a table has 18"
    );

    let (above, below) = outputs.split_at(outputs.len() / 2);
    for (&(grey, upper), &(other, lower)) in above.iter().zip(below.iter().rev()) {
        ensure!(
            grey == other && above.len() == below.len(),
            "grey {grey} does not have a channel on each side of the centre"
        );
        listing.taps.push(Tap { grey, upper, lower });
    }
    Ok(listing)
}

/// The target, the depth, and REFL and REFH.
fn heading(comment: &str) -> Option<(Target, u8, [Voltage; 2])> {
    let (target, rest) = comment.trim_start_matches('/').trim().split_once(" at ")?;
    let (bits, rest) = rest.split_once(" bits, with REFL at ")?;
    let (low, high) = rest.trim_end_matches('.').split_once(" and REFH at ")?;
    let bits = bits.parse().ok().filter(|bits| (5..=16).contains(bits))?;
    Some((
        Target::named(target)?,
        bits,
        [low.parse().ok()?, high.parse().ok()?],
    ))
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0.trim())
}
