//! Matching a capture's channels to a chip's pins.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use display_chips::sim::Replay;

use super::capture::{Capture, Channel, Levels};

/// How many channels a message lists.
const LISTED: usize = 64;

/// One `--pin`.
#[derive(Clone)]
pub struct Assignment {
    pin: String,
    channel: String,
}

impl FromStr for Assignment {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (pin, channel) = text
            .split_once('=')
            .context("expected PIN=CHANNEL, such as SCLK=D0")?;
        Ok(Self {
            pin: pin.trim().into(),
            channel: channel.trim().into(),
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Source {
    Channel(usize),
    Tied(bool),
}

/// Where each pin gets its level from.
pub struct Wiring {
    connected: Vec<(&'static str, Source)>,
    left_out: Vec<&'static str>,
}

impl Wiring {
    pub fn new(
        pins: impl Iterator<Item = (&'static str, bool)>,
        assignments: &[Assignment],
        channels: &[Channel],
    ) -> Result<Self> {
        let pins: Vec<_> = pins.collect();
        let assigned = resolve(&pins, assignments, channels)?;
        let (mut connected, mut left_out, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        for (pin, required) in pins {
            let source = match assigned.iter().find(|(name, _)| *name == pin) {
                Some(&(_, source)) => Some(source),
                None => by_name(pin, channels, &assigned)?,
            };
            match source {
                Some(source) => connected.push((pin, source)),
                None if required => missing.push(pin),
                None => left_out.push(pin),
            }
        }
        if let Some(first) = missing.first() {
            bail!(
                "no channel for {}. Name each with --pin, as in --pin {first}=CHANNEL. {}",
                missing.join(", "),
                list(channels)
            );
        }
        Ok(Self {
            connected,
            left_out,
        })
    }

    pub fn len(&self) -> usize {
        self.connected.len()
    }

    /// Makes the capture give its levels in the order in which the replay takes them.
    pub fn connect(&self, replay: &mut Replay, capture: &mut dyn Capture) {
        for (slot, &(pin, source)) in self.connected.iter().enumerate() {
            replay.connect(pin);
            if let Source::Channel(channel) = source {
                capture.select(channel, slot);
            }
        }
    }

    pub fn with_ties(&self, mut levels: Levels) -> Levels {
        for (level, (_, source)) in levels.iter_mut().zip(&self.connected) {
            if let Source::Tied(high) = *source {
                *level = Some(high);
            }
        }
        levels
    }

    pub fn describe(&self, channels: &[Channel]) -> String {
        let pins = self.connected.iter().map(|&(pin, source)| match source {
            Source::Channel(index) if channels[index].name == pin => pin.into(),
            Source::Channel(index) => format!("{pin} on {}", channels[index].name),
            Source::Tied(high) => format!("{pin} tied {}", if high { "high" } else { "low" }),
        });
        let mut text = format!("Pins: {}", pins.collect::<Vec<_>>().join(", "));
        if !self.left_out.is_empty() {
            text += &format!(
                "\nNot captured, and so not checked: {}",
                self.left_out.join(", ")
            );
        }
        text
    }
}

fn resolve(
    pins: &[(&'static str, bool)],
    assignments: &[Assignment],
    channels: &[Channel],
) -> Result<Vec<(&'static str, Source)>> {
    let names: Vec<_> = pins.iter().map(|&(name, _)| name).collect();
    let mut assigned = Vec::new();
    for Assignment { pin, channel } in assignments {
        let Some(&pin) = names.iter().find(|name| spells(pin, name)) else {
            bail!(
                "this chip has no pin {pin:?}. Its pins are {}",
                names.join(", ")
            );
        };
        let source = source_named(channel, channels)?;
        for &(other, taken) in &assigned {
            ensure!(other != pin, "--pin names {pin} twice");
            ensure!(
                taken != source || matches!(source, Source::Tied(_)),
                "--pin puts the channel {channel:?} on both {other} and {pin}"
            );
        }
        assigned.push((pin, source));
    }
    Ok(assigned)
}

/// The channel with exactly this name, or failing that, with nearly this name.
fn source_named(name: &str, channels: &[Channel]) -> Result<Source> {
    let exact = only(name, channels, |_, channel| {
        channel.name == name || channel.path == name
    })?;
    if let Some(source) = exact {
        return Ok(source);
    }
    let near = only(name, channels, |_, channel| key(&channel.name) == key(name))?;
    match (near, key(name).as_str()) {
        (Some(source), _) => Ok(source),
        (None, "high") => Ok(Source::Tied(true)),
        (None, "low") => Ok(Source::Tied(false)),
        (None, _) => bail!("the capture has no channel {name:?}. {}", list(channels)),
    }
}

fn by_name(pin: &str, channels: &[Channel], assigned: &[(&str, Source)]) -> Result<Option<Source>> {
    only(pin, channels, |index, channel| {
        let is_free = assigned
            .iter()
            .all(|(_, source)| *source != Source::Channel(index));
        is_free && spells(&channel.name, pin)
    })
}

fn only(
    name: &str,
    channels: &[Channel],
    fits: impl Fn(usize, &Channel) -> bool,
) -> Result<Option<Source>> {
    let mut found = channels
        .iter()
        .enumerate()
        .filter(|&(index, channel)| fits(index, channel));
    match (found.next(), found.next()) {
        (Some((_, first)), Some((_, second))) => bail!(
            "both {:?} and {:?} could be {name}. Pick one with --pin",
            first.path,
            second.path
        ),
        (first, _) => Ok(first.map(|(index, _)| Source::Channel(index))),
    }
}

/// Whether `name` is a way of writing `pin`, such as `/WR`, `nWR` or `WR_N` for notWR.
fn spells(name: &str, pin: &str) -> bool {
    let (name, pin) = (key(name), key(pin));
    let bare = pin.strip_prefix("not").unwrap_or(&pin);
    let active_low = ["wr", "rd", "blank", "ena", "oe", "reset"].contains(&bare);
    let marked = [
        name.strip_prefix("not"),
        name.strip_prefix('n'),
        name.strip_suffix('n'),
    ];
    name == bare || (active_low && marked.contains(&Some(bare)))
}

/// A name without its case and punctuation.
fn key(name: &str) -> String {
    name.to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
}

fn list(channels: &[Channel]) -> String {
    let names: Vec<_> = channels
        .iter()
        .take(LISTED)
        .map(|channel| format!("\"{}\"", channel.name))
        .collect();
    let more = if channels.len() > LISTED {
        ", and more"
    } else {
        ""
    };
    format!("The capture's channels are {}{more}", names.join(", "))
}
