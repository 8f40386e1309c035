//! The table as Rust source, written and read back. No text of the user's goes into it.

use std::fmt::Write;

use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;

use super::assemble::{Draft, Entry};
use super::heading::Heading;
use super::{CHANNELS, Table, letter};
use crate::gamma::chip::{Chip, Name};
use crate::readings::row::Place;

const CALL: &str = "Code::new(";

/// Constants that need no import.
pub fn write(table: &Table, chip: &Chip) -> Result<String> {
    let (module, low, high) = (chip.name.module(), chip.low, chip.high);
    let Table { target, bits, .. } = table;
    let import = format!("    use display_chips::{{constant, {module}::Code}};");
    let mut source = format!(
        "/// {target} at {bits} bits, with REFL at {low} and REFH at {high}.\n\
         pub const GAMMA_TABLE: [display_chips::{module}::Code; 18] = {{\n{import}\n    [\n",
    );
    for (channel, &code) in table.codes.iter().enumerate() {
        let role = (table.grey_of(channel)).map_or("spare".into(), |grey| format!("grey {grey}"));
        let (entry, volts) = (format!("constant!(Code::new({code})),"), chip.output(code));
        let name = letter(channel);
        writeln!(
            source,
            "        {entry:<27} // {name}: {role}, {volts:.3} V, code {code}"
        )?;
    }
    source += "    ]\n};\n";
    if let Some(code) = table.vcom {
        let volts = chip.output(code);
        writeln!(
            source,
            "\n/// For `set_vcom`.\n\
             pub const GAMMA_VCOM: display_chips::{module}::Code = {{\n{import}\n    \
                 constant!(Code::new({code})) // VCOM: {volts:.3} V, code {code}\n\
             }};"
        )?;
    }
    Ok(source)
}

pub fn is_source(text: &str) -> bool {
    text.contains(CALL)
}

/// Reads the source as the compiler does: a code's place in the array is its channel, and the
/// volts beside it do not count. Only the grey level comes from the comment.
pub fn read(source: &str, chip: &Chip) -> Result<Draft> {
    let (mut entries, mut vcom, mut name) = (Vec::new(), None, None);
    let (mut comments_above, mut is_in_vcom) = (String::new(), false);
    for (number, (statement, comment)) in (1..).zip(lines(source)) {
        let place = Place::Line(number);
        // A heading that was commented out has a second pair of slashes.
        if entries.is_empty()
            && !comment
                .trim_start_matches('/')
                .trim_start()
                .starts_with("//")
        {
            comments_above = comments_above + "\n" + comment;
        }
        if let Some(constant) = between(&statement, "const ", ":") {
            is_in_vcom = constant.contains("VCOM");
        }
        let module = between(&statement, "[display_chips::", "::Code;");
        name = module
            .and_then(|name| Name::from_str(name, true).ok())
            .or(name);
        let Some((_, rest)) = statement.split_once(CALL) else {
            continue;
        };
        ensure!(
            !rest.contains(CALL),
            "{place}: put each code on a line of its own"
        );
        let code = (rest
            .split_once(')')
            .and_then(|(literal, _)| integer(literal)))
        .with_context(|| format!("{place}: the code is not a plain number"))?;
        let code = (u16::try_from(code)
            .ok()
            .filter(|&code| code < chip.code_count))
        .with_context(|| format!("{place}: the {} has no such code", chip.name.module()));
        if name.is_some_and(|name| name != chip.name) {
            break;
        } else if is_in_vcom {
            ensure!(
                chip.name == Name::El5625,
                "{place}: the {} has no VCOM",
                chip.name
            );
            ensure!(
                vcom.replace(code?).is_none(),
                "{place}: VCOM is there twice"
            );
        } else {
            entries.push(Entry {
                place,
                channel: Some(entries.len()),
                code: code?,
                grey: grey(comment, place)?,
            });
        }
    }
    let mut heading = Heading::in_own_words(&comments_above)?;
    heading.chip = name;
    heading.require_match(chip)?;
    let count = entries.len();
    ensure!(
        count == CHANNELS,
        "there are {count} codes, and a table has 18"
    );
    Ok(Draft {
        heading,
        entries,
        vcom,
    })
}

/// The role that a code's comment names first.
fn grey(comment: &str, place: Place) -> Result<Option<u16>> {
    let comment = comment.to_lowercase();
    let words: Vec<&str> = comment.split(|c: char| !c.is_alphanumeric()).collect();
    for (at, &word) in words.iter().enumerate() {
        let level = words.get(at + 1).and_then(|level| level.parse().ok());
        match word {
            "grey" | "gray" if level.is_some() => return Ok(level),
            "spare" => return Ok(None),
            _ => {}
        }
    }
    bail!("{place}: the comment with this code's grey level is missing")
}

/// Each line's live code, without `/* */` comments, and the comment after its `//`.
fn lines(source: &str) -> impl Iterator<Item = (String, &str)> {
    let mut depth = 0_usize;
    source.lines().map(move |mut rest| {
        let mut statement = String::new();
        while let Some(next) = rest.chars().next() {
            let length = match rest.get(..2) {
                Some("//") if depth == 0 => return (statement, &rest[2..]),
                Some("/*") => {
                    depth += 1;
                    2
                }
                Some("*/") if depth > 0 => {
                    depth -= 1;
                    2
                }
                _ => {
                    statement.extend((depth == 0).then_some(next));
                    next.len_utf8()
                }
            };
            rest = &rest[length..];
        }
        (statement, "")
    })
}

/// The value of one of Rust's integer literals.
fn integer(literal: &str) -> Option<u64> {
    let literal = literal.trim().trim_end_matches("u16").replace('_', "");
    let (radix, digits) = match literal.split_at_checked(2) {
        Some(("0x", digits)) => (16, digits),
        Some(("0o", digits)) => (8, digits),
        Some(("0b", digits)) => (2, digits),
        _ => (10, &*literal),
    };
    u64::from_str_radix(digits, radix).ok()
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0.trim())
}
