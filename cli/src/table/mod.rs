//! A board's gamma table: what each channel is for, and its code. Every command reads and writes
//! tables through this module.

mod assemble;
mod columns;
pub mod command;
mod format;
mod greys;
mod heading;
mod record;
mod rows;
mod source;
mod warnings;

use std::path::Path;

use anyhow::{Context, Result, ensure};
use clap::{Args, value_parser};

use crate::gamma::chip::{Chip, Tap, is_normally_white};
use crate::gamma::target::Target;
use crate::readings::text;
pub use assemble::require_black_to_white;
pub use format::Format;

const CHANNELS: usize = 18;

#[derive(Clone)]
pub struct Table {
    pub target: Target,
    /// The column driver's grey depth.
    pub bits: u8,
    /// For channels A to R.
    pub codes: [u16; CHANNELS],
    /// The EL5625's VCOM.
    pub vcom: Option<u16>,
    /// By rising grey level. A record has none.
    pub wiring: Vec<Wiring>,
}

/// A tap's grey level, and the indices of the channels that feed its two references.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Wiring {
    pub grey: u16,
    pub upper: usize,
    pub lower: usize,
}

/// What a table's file may leave unsaid.
#[derive(Args)]
pub struct TableOptions {
    /// The grey level of each of the column driver's 2 to 9 taps, for a list of voltages that has none
    #[arg(long, value_name = "GREYS", value_delimiter = ',')]
    pub taps: Vec<u16>,
    /// For such a list: the panel is white with no drive, so its highest voltage is for black
    #[arg(long, requires = "taps")]
    normally_white: bool,
    /// The column driver's grey depth [default: that of the table, or else 8]
    #[arg(long, value_parser = value_parser!(u8).range(5..=16))]
    pub bits: Option<u8>,
}

impl Table {
    /// Reads a table in any of its forms, and checks it.
    pub fn read(path: &Path, chip: &Chip, options: &TableOptions) -> Result<Self> {
        let read = || {
            let bytes = text::bytes(path)?;
            if let Some(table) = record::read(&bytes, chip) {
                ensure!(
                    options.taps.is_empty(),
                    "a record does not say which channels feed taps, so --taps cannot be used"
                );
                return table;
            }
            let text = text::decode(&bytes)?;
            ensure!(
                !text.trim().is_empty(),
                "the file is empty. A shell empties the file after > first, so give the new table \
                 another name"
            );
            let draft = match source::is_source(&text) {
                true => source::read(&text, chip)?,
                false => rows::read(&text, chip, options.bits)?,
            };
            draft.assemble(chip, options)
        };
        read().with_context(|| path.display().to_string())
    }

    /// The usual wiring: channels A onwards by falling voltage. The rest repeat the lowest code.
    pub fn in_usual_order(taps: &[Tap], target: Target, bits: u8) -> Self {
        let wire = |(index, tap): (usize, &Tap)| {
            let upper = match is_normally_white(taps) {
                true => index,
                false => taps.len() - 1 - index,
            };
            Wiring {
                grey: tap.grey,
                upper,
                lower: 2 * taps.len() - 1 - upper,
            }
        };
        let lowest = taps.iter().map(|tap| tap.lower).min().unwrap_or(0);
        let table = Self {
            target,
            bits,
            codes: [lowest; CHANNELS],
            vcom: None,
            wiring: taps.iter().enumerate().map(wire).collect(),
        };
        table.with_taps(taps)
    }

    /// The highest grey level.
    pub fn white(&self) -> u16 {
        white_of(self.bits)
    }

    /// By rising grey level.
    pub fn taps(&self) -> Vec<Tap> {
        let tap = |wiring: &Wiring| Tap {
            grey: wiring.grey,
            upper: self.codes[wiring.upper],
            lower: self.codes[wiring.lower],
        };
        self.wiring.iter().map(tap).collect()
    }

    /// This table with new codes for its taps. Every channel keeps its role.
    pub fn with_taps(&self, taps: &[Tap]) -> Self {
        let mut table = self.clone();
        for (wiring, tap) in self.wiring.iter().zip(taps) {
            table.codes[wiring.upper] = tap.upper;
            table.codes[wiring.lower] = tap.lower;
        }
        table
    }

    pub fn require_taps(&self) -> Result<()> {
        ensure!(
            !self.wiring.is_empty(),
            "the table does not say which channels feed taps, and a record never does. Give the \
             table file or the Rust source"
        );
        Ok(())
    }

    /// The grey level of the tap that a channel feeds.
    fn grey_of(&self, channel: usize) -> Option<u16> {
        let feeds = |wiring: &&Wiring| [wiring.upper, wiring.lower].contains(&channel);
        self.wiring.iter().find(feeds).map(|wiring| wiring.grey)
    }
}

/// The highest grey level at a depth.
pub fn white_of(bits: u8) -> u16 {
    u16::MAX >> (16 - bits)
}

/// The letter of the channel with this index.
pub fn letter(channel: usize) -> char {
    char::from(b'A' + channel as u8)
}
