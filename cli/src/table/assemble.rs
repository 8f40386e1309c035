//! From the outputs that a file lists to a table, with every fault named by its line.

use std::cmp::Reverse;

use anyhow::{Result, bail, ensure};
use display_chips::gamma::CurveError;

use super::heading::Heading;
use super::{CHANNELS, Table, TableOptions, Wiring, letter, white_of};
use crate::gamma::chip::{Chip, MOST_TAPS, Tap, first_crossed, is_normally_white};
use crate::gamma::target::Target;
use crate::readings::row::Place;

/// The taps may leave one part in this many of the grey scale uncovered at each end.
const UNCOVERED_PART: u32 = 8;

/// One output, as far as its file describes it.
#[derive(Clone, Copy)]
pub struct Entry {
    pub place: Place,
    pub channel: Option<usize>,
    pub grey: Option<u16>,
    pub code: u16,
}

pub struct Draft {
    pub heading: Heading,
    pub entries: Vec<Entry>,
    pub vcom: Option<u16>,
}

impl Draft {
    pub fn assemble(mut self, chip: &Chip, options: &TableOptions) -> Result<Table> {
        self.heading.require_match(chip)?;
        require_channels_once(&self.entries)?;
        if !options.taps.is_empty() {
            give_greys(&mut self.entries, options)?;
        }
        let pairs = pairs(&self.entries)?;
        let tap = |&(grey, upper, lower): &Pair| Tap {
            grey,
            upper: upper.code,
            lower: lower.code,
        };
        let taps: Vec<Tap> = pairs.iter().map(tap).collect();
        let last_grey = taps.last().map_or(255, |tap| tap.grey.max(16));
        let bits = (options.bits.or(self.heading.bits)).unwrap_or(last_grey.ilog2() as u8 + 1);
        let target = self.heading.target.unwrap_or(Target::USUAL);
        let is_wired = self.entries.iter().all(|entry| entry.channel.is_some());
        if !taps.is_empty() || !is_wired {
            require_order(&taps, &pairs, chip)?;
            require_black_to_white(taps[0].grey, taps[taps.len() - 1].grey, bits)?;
        }
        if !is_wired {
            let mut table = Table::in_usual_order(&taps, target, bits);
            table.vcom = self.vcom;
            return Ok(table);
        }

        // A channel that the file leaves out gets a voltage that the column driver already has.
        let lowest = taps.iter().map(|tap| tap.lower).min();
        ensure!(
            lowest.is_some() || self.entries.len() == CHANNELS,
            "no row has a grey level. Add them, or give --taps"
        );
        let mut codes = [lowest.unwrap_or_default(); CHANNELS];
        for entry in &self.entries {
            codes[entry.channel.unwrap_or_default()] = entry.code;
        }
        let wire = |(grey, upper, lower): Pair| Wiring {
            grey,
            upper: upper.channel.unwrap_or_default(),
            lower: lower.channel.unwrap_or_default(),
        };
        Ok(Table {
            target,
            bits,
            codes,
            vcom: self.vcom,
            wiring: pairs.into_iter().map(wire).collect(),
        })
    }
}

/// A tap's grey level, its upper reference and its lower one.
type Pair = (u16, Entry, Entry);

fn require_channels_once(entries: &[Entry]) -> Result<()> {
    let mut places = [None; CHANNELS];
    for entry in entries {
        let Some(channel) = entry.channel else {
            continue;
        };
        if let Some(first) = places[channel].replace(entry.place) {
            let (place, name) = (entry.place, letter(channel));
            bail!("{place}: channel {name} is there twice, here and on {first}");
        }
    }
    Ok(())
}

/// Gives the highest and the lowest voltage to one end of `--taps`, and so on inwards.
fn give_greys(entries: &mut [Entry], options: &TableOptions) -> Result<()> {
    ensure!(
        entries.iter().all(|entry| entry.grey.is_none()),
        "the table has grey levels of its own, so leave out --taps"
    );
    let mut from_outside = options.taps.clone();
    from_outside.sort_unstable();
    if !options.normally_white {
        from_outside.reverse();
    }
    ensure!(
        entries.len() == 2 * from_outside.len(),
        "there are {} voltages, but the {} grey levels of --taps need two each",
        entries.len(),
        from_outside.len()
    );
    entries.sort_by_key(|entry| Reverse(entry.code));
    let greys = from_outside.iter().chain(from_outside.iter().rev());
    for (entry, &grey) in entries.iter_mut().zip(greys) {
        entry.grey = Some(grey);
    }
    Ok(())
}

/// By rising grey level.
fn pairs(entries: &[Entry]) -> Result<Vec<Pair>> {
    let unplaced = |entry: &&Entry| entry.grey.is_none() && entry.channel.is_none();
    if let Some(entry) = entries.iter().find(unplaced) {
        ensure!(
            entries.iter().any(|entry| entry.grey.is_some()),
            "the list has no grey levels. Give them with --taps, from the column driver's datasheet"
        );
        bail!(
            "{}: this voltage has no grey level. Remove it, or add a column of channels",
            entry.place
        );
    }
    let with_grey = entries
        .iter()
        .filter_map(|&entry| Some((entry.grey?, entry)));
    let mut feeds: Vec<(u16, Entry)> = with_grey.collect();
    feeds.sort_by_key(|&(grey, _)| grey);
    let pair = |feeds: &[(u16, Entry)]| match *feeds {
        [(grey, first), (_, second)] if first.code >= second.code => Ok((grey, first, second)),
        [(grey, first), (_, second)] => Ok((grey, second, first)),
        [(grey, first), _, (_, third), ..] => bail!(
            "{}: grey {grey} is there twice, since it already has two references from {}",
            third.place,
            first.place
        ),
        _ => bail!(
            "{}: grey {} has only one reference. A tap needs one on each side of the centre",
            feeds[0].1.place,
            feeds[0].0
        ),
    };
    feeds.chunk_by(|a, b| a.0 == b.0).map(pair).collect()
}

fn require_order(taps: &[Tap], pairs: &[Pair], chip: &Chip) -> Result<()> {
    ensure!((2..=MOST_TAPS).contains(&taps.len()), CurveError::TapCount);
    if let Some([darker, brighter]) = first_crossed(taps) {
        let at = pairs.partition_point(|pair| pair.0 < darker.grey);
        let are_uppers_crossed = match is_normally_white(taps) {
            true => brighter.upper > darker.upper,
            false => brighter.upper < darker.upper,
        };
        let [before, entry] =
            [pairs[at], pairs[at + 1]].map(
                |(_, upper, lower)| {
                    if are_uppers_crossed { upper } else { lower }
                },
            );
        bail!(
            "{}: the voltages are out of order at grey {}. It has {:.3} V, and grey {} has {:.3} V \
             on {}",
            entry.place,
            brighter.grey,
            chip.output(entry.code),
            darker.grey,
            chip.output(before.code),
            before.place
        );
    }
    ensure!(
        taps[0].span() != taps[taps.len() - 1].span(),
        "every tap has the same drive"
    );
    Ok(())
}

/// Only the greys between the first tap and the last can be set, so they must be nearly all greys.
pub fn require_black_to_white(first_tap: u16, last_tap: u16, bits: u8) -> Result<()> {
    let white = white_of(bits);
    let margin = ((u32::from(white) + 1) / UNCOVERED_PART) as u16;
    ensure!(
        last_tap <= white,
        "the table has grey {last_tap}, which {bits} bits do not reach"
    );
    ensure!(
        last_tap >= white - margin,
        "the taps stop at grey {last_tap}, far short of white, which is {white} at {bits} bits. \
         --bits is the column driver's depth, even if a ramp has more. If the grey levels are in \
         percent, put % in their heading"
    );
    ensure!(
        first_tap <= margin,
        "the taps start at grey {first_tap}, far above black"
    );
    Ok(())
}
