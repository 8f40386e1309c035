//! What a linked probe holds. It is linked with its relocations, which say what uses what.

use std::collections::BTreeSet;
use std::ops::Range;

use anyhow::{Context, Result};
use object::elf::R_ARM_ABS32;
use object::{Object, ObjectSection, ObjectSymbol, RelocationFlags, RelocationTarget, SymbolKind};
use regex::Regex;

use crate::rig::Firmware;

// Patterns for the names of routines.
pub const PANIC: &str = "panic|rust_begin_unwind";
pub const SOFT_FLOAT: &str =
    r"^__aeabi_(c?[fd]|u?[il]2[fd]|h2f)|^__[a-z]+[hsdt]f([hsdt][fi])?\d?$|::float::";
pub const WIDE_DIVISION: &str =
    r"^__aeabi_u?ldivmod|^__u?(div|mod|divmod)[dt]i\d|u(64|128)_div_rem";

/// What the measured function needs.
#[derive(Clone)]
pub struct Flash {
    pub code: u32,
    pub data: u32,
    pub functions: Vec<String>,
}

impl Flash {
    pub fn links(&self, pattern: &str) -> bool {
        !matching(&self.functions, pattern).is_empty()
    }
}

pub fn matching<'a>(names: &'a [String], pattern: &str) -> Vec<&'a str> {
    let pattern = Regex::new(pattern).expect("the pattern is a constant");
    names
        .iter()
        .map(String::as_str)
        .filter(|name| pattern.is_match(name))
        .collect()
}

/// The name and the addresses of each function, aliases included.
pub fn functions_of(firmware: &Firmware) -> Result<Vec<(String, Range<u64>)>> {
    let file = firmware.parse()?;
    let symbols = file
        .symbols()
        .filter(|symbol| symbol.kind() == SymbolKind::Text && symbol.size() > 0);
    symbols
        .map(|symbol| {
            let name = format!("{:#}", rustc_demangle::demangle(symbol.name()?));
            let start = without_thumb_bit(symbol.address());
            Ok((name, start..start + symbol.size()))
        })
        .collect()
}

pub fn compiler_of(firmware: &Firmware) -> Result<String> {
    let file = firmware.parse()?;
    let comments = file
        .section_by_name(".comment")
        .context("the probe has no comments")?;
    let version = std::str::from_utf8(comments.data()?)?
        .split('\0')
        .find_map(|comment| comment.strip_prefix("rustc version "));
    Ok(format!(
        "rustc {}",
        version.context("the probe names no compiler")?
    ))
}

/// The whole image, less what only the set-up code calls or points at.
///
/// `entry` is the address of the measured function, which the set-up calls through a pointer.
pub fn flash_of(firmware: &Firmware, entry: u64) -> Result<Flash> {
    let file = firmware.parse()?;
    let functions = functions_of(firmware)?;
    let constants = file.section_by_name(".rodata").map_or(0..0, |section| {
        section.address()..section.address() + section.size()
    });
    let uses = uses_of(firmware, &constants)?;

    // Constants have no symbols, so they are cut wherever the code points into them.
    let mut cuts = BTreeSet::from([constants.start, constants.end]);
    cuts.extend(
        uses.iter()
            .map(|used| used.to)
            .filter(|to| constants.contains(to)),
    );
    let mut pieces: Vec<_> = cuts
        .iter()
        .zip(cuts.iter().skip(1))
        .map(|(&start, &end)| start..end)
        .collect();
    pieces.extend(functions.iter().map(|(_, addresses)| addresses.clone()));
    pieces.sort_by_key(|piece| piece.start);
    pieces.dedup_by_key(|piece| piece.start);

    let set_up = reached_from(without_thumb_bit(file.entry()), &pieces, &uses)?;
    let needed = reached_from(entry, &pieces, &uses)?;
    pieces.retain(|piece| needed.contains(piece) || !set_up.contains(piece));
    let (data, code): (Vec<_>, Vec<_>) = pieces
        .iter()
        .partition(|piece| constants.contains(&piece.start));
    let size = |pieces: &[&Range<u64>]| {
        pieces
            .iter()
            .map(|piece| (piece.end - piece.start) as u32)
            .sum()
    };
    Ok(Flash {
        code: size(&code),
        data: size(&data),
        functions: functions
            .into_iter()
            .filter(|(_, addresses)| code.iter().any(|piece| piece.start == addresses.start))
            .map(|(name, _)| name)
            .collect(),
    })
}

struct Use {
    from: u64,
    to: u64,
}

/// Each call, and each pointer from code into `constants`.
fn uses_of(firmware: &Firmware, constants: &Range<u64>) -> Result<Vec<Use>> {
    let file = firmware.parse()?;
    let text = file
        .section_by_name(".text")
        .context("the probe has no code")?;
    let mut uses = Vec::new();
    for (from, relocation) in text.relocations() {
        if relocation.flags()
            == (RelocationFlags::Elf {
                r_type: R_ARM_ABS32,
            })
        {
            let word = text
                .data_range(from, 4)?
                .context("a pointer lies outside the code")?;
            let to = u32::from_le_bytes(word.try_into()?).into();
            uses.extend(constants.contains(&to).then_some(Use { from, to }));
        } else if let RelocationTarget::Symbol(callee) = relocation.target() {
            let to = without_thumb_bit(file.symbol_by_index(callee)?.address());
            uses.push(Use { from, to });
        }
    }
    Ok(uses)
}

fn reached_from(start: u64, pieces: &[Range<u64>], uses: &[Use]) -> Result<Vec<Range<u64>>> {
    let piece_at = |address: u64| pieces.iter().find(|piece| piece.contains(&address));
    let mut waiting =
        vec![piece_at(start).with_context(|| format!("no function is at {start:#x}"))?];
    let mut reached = Vec::new();
    while let Some(piece) = waiting.pop() {
        if !reached.contains(piece) {
            reached.push(piece.clone());
            let own_uses = uses.iter().filter(|used| piece.contains(&used.from));
            waiting.extend(own_uses.filter_map(|used| piece_at(used.to)));
        }
    }
    Ok(reached)
}

fn without_thumb_bit(address: u64) -> u64 {
    address & !1
}
