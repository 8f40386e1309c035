//! Matching a capture's channels to a chip's pins.

use std::str::FromStr;

use anyhow::{Context, Error, Result, bail, ensure};
use display_chips::sim::Replay;

use super::capture::stream::{Capture, Channel, Levels};
use super::names::{is_spelling_of, list, only_match, usual_names};
use super::text::{plain_name, shortened};

const PINS_IN_ONE_NUMBER: &str = "The capture has only one channel. If that holds all the pins \
    in one number, as WaveForms' \"Raw Data\" does, export it again with a column for each \
    channel. In WaveForms, that export is \"Acquisition\"";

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

#[derive(Clone, Copy)]
enum Source {
    Channel(usize),
    Tied(bool),
}

/// A pin and its source. The source is `None` after `--pin PIN=none`.
type Assigned = (&'static str, Option<Source>);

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
        let mut assigned = resolve(&pins, assignments, channels)?;
        // Match the pins' own names first, so that a usual name such as CLK cannot take a channel that
        // is named after another pin.
        for by_own_name in [true, false] {
            for &(pin, _) in &pins {
                let names = if by_own_name {
                    &[pin]
                } else {
                    usual_names(pin)
                };
                let fits = |channel: &Channel| {
                    names.iter().any(|name| is_spelling_of(&channel.name, name))
                        && pin_using(channel, &assigned, channels).is_none()
                };
                if assigned.iter().all(|&(name, _)| name != pin) {
                    let found = only_match(pin, channels, fits)?;
                    assigned.extend(found.map(|index| (pin, Some(Source::Channel(index)))));
                }
            }
        }
        let (mut connected, mut left_out, mut missing) = (Vec::new(), Vec::new(), Vec::new());
        for (pin, required) in pins {
            let source = assigned.iter().find(|(name, _)| *name == pin);
            match source.and_then(|&(_, source)| source) {
                Some(source) => connected.push((pin, source)),
                None if required => missing.push(pin),
                None => left_out.push(pin),
            }
        }
        if let Some(first) = missing.first() {
            let remedy = match channels {
                [_] => PINS_IN_ONE_NUMBER.into(),
                _ => format!("Name each with --pin, as in --pin {first}=CHANNEL"),
            };
            bail!(
                "no channel for {}. {remedy}. {}",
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

    /// The connected pins, in the order of their slots.
    pub fn pins(&self) -> impl Iterator<Item = &'static str> {
        self.connected.iter().map(|&(pin, _)| pin)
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
            Source::Channel(index) => format!("{pin} on {}", shortened(&channels[index].name)),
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
) -> Result<Vec<Assigned>> {
    let names: Vec<_> = pins.iter().map(|&(name, _)| name).collect();
    let mut assigned = Vec::new();
    for Assignment { pin, channel } in assignments {
        let Some(&pin) = names.iter().find(|name| is_spelling_of(pin, name)) else {
            bail!(
                "this chip has no pin {pin:?}. Its pins are {}",
                names.join(", ")
            );
        };
        let source = source_named(channel, channels)?;
        ensure!(
            assigned.iter().all(|&(other, _)| other != pin),
            "--pin names {pin} twice"
        );
        ensure!(
            source.is_some() || !pins.contains(&(pin, true)),
            "{pin} cannot be left out"
        );
        if let Some(Source::Channel(index)) = source {
            if let Some(other) = pin_using(&channels[index], &assigned, channels) {
                bail!("--pin puts the channel {channel:?} on both {other} and {pin}");
            }
        }
        assigned.push((pin, source));
    }
    Ok(assigned)
}

/// The channel with exactly this name, or failing that, with nearly this name.
fn source_named(name: &str, channels: &[Channel]) -> Result<Option<Source>> {
    let mut found = only_match(name, channels, |channel| {
        channel.name == name || channel.path == name
    })?;
    if found.is_none() {
        found = only_match(name, channels, |channel| {
            plain_name(&channel.name) == plain_name(name)
        })?;
    }
    match (found, plain_name(name).as_str()) {
        (Some(index), _) => Ok(Some(Source::Channel(index))),
        (None, "high") => Ok(Some(Source::Tied(true))),
        (None, "low") => Ok(Some(Source::Tied(false))),
        (None, "none") => Ok(None),
        (None, _) => bail!("the capture has no channel {name:?}. {}", list(channels)),
    }
}

/// The pin that already uses this channel, under any of the channel's names.
fn pin_using(
    channel: &Channel,
    assigned: &[Assigned],
    channels: &[Channel],
) -> Option<&'static str> {
    assigned.iter().find_map(|&(pin, source)| match source? {
        Source::Channel(index) if channels[index].wire == channel.wire => Some(pin),
        _ => None,
    })
}
