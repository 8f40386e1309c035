//! What a capture shows of a chain's latches, and what it leaves unknown.

use std::{format, string::String, vec, vec::Vec};

use super::chain::Chain;
use super::part::Features;
use super::status::{Checked, Ledger, outputs};
use crate::sim::engine::World;
use crate::sim::replay::{Log, counted};

const WATCHDOG_FIRES: &str = "The inputs rest for about a second, so the watchdog turns the LEDs off. \
    To keep them lit, send the frame again at least twice a second.";

pub(super) struct Watcher {
    pub(super) part: Features,
    pub(super) dout_connected: bool,
    pub(super) oe_connected: bool,
    pub(super) ledger: Ledger,
    /// The bits of the latches that the capture does not settle.
    unknown: Vec<u8>,
    /// The clocks since LE last moved.
    pub(super) clocks: u64,
    /// The watchdog's blanks that have been logged.
    blanks: u64,
}

impl Watcher {
    pub(super) fn new(part: Features, chips: usize) -> Self {
        Self {
            part,
            dout_connected: false,
            oe_connected: false,
            ledger: Ledger::new(chips, chips * part.outputs),
            unknown: vec![u8::MAX; chips * part.outputs / 8],
            clocks: 0,
            blanks: 0,
        }
    }

    pub(super) fn follow_watchdog(&mut self, chain: &mut Chain, world: &World, log: &mut Log) {
        if !self.part.watchdog || world.now < chain.timeout() {
            return;
        }
        chain.latches(world);
        self.unknown.fill(0);
        if core::mem::replace(&mut self.blanks, chain.watchdog_blanks) != self.blanks {
            log.say(chain.timeout(), || "the watchdog turns the LEDs off".into());
            log.suspect(chain.timeout(), WATCHDOG_FIRES);
        }
    }

    pub(super) fn before_clock(
        &mut self,
        chain: &Chain,
        world: &World,
        dout: Option<bool>,
        log: &mut Log,
    ) {
        if self.dout_connected {
            let waited = chain.port.since_rise(world);
            if world.reaches(waited, chain.timing.dout_valid) == Some(true) {
                self.ledger
                    .compare(world.now, dout, chain.port.last_bit(), log);
            } else {
                self.ledger.skip();
                log.unsettled += 1;
            }
        }
        self.ledger.shift();
        self.clocks += 1;
    }

    /// The latches take the shift registers.
    pub(super) fn load(&mut self, chain: &mut Chain) {
        for (byte, unknown) in self.unknown.iter_mut().enumerate() {
            let bits = (0..8).filter(|bit| !self.ledger.is_known(byte * 8 + bit));
            let defined = chain.port.word(byte, 8).is_some();
            *unknown = if defined {
                bits.map(|bit| 1 << bit).sum()
            } else {
                u8::MAX
            };
        }
    }

    /// The outputs that a status could describe now. To be sure of one, it must have been latched
    /// for `settling_ns`.
    pub(super) fn checked(
        &self,
        chain: &mut Chain,
        world: &World,
        settling_ns: u64,
    ) -> Vec<Checked> {
        let oe_steady = world.reaches(world.age(chain.oe), chain.timing.turn_on) == Some(true);
        let oe_high = (self.oe_connected && oe_steady).then(|| world.is_high(chain.oe));
        let latches = chain.latches(world);
        let settled = latches.set_since(world.now - settling_ns);
        let bytes = latches.pattern().iter().zip(settled).zip(&self.unknown);
        let checked = bytes
            .enumerate()
            .map(|(chip, ((pattern, settled), unknown))| Checked {
                chip,
                perhaps: if oe_high == Some(true) {
                    0
                } else {
                    pattern | unknown
                },
                surely: if oe_high == Some(false) {
                    settled & !unknown
                } else {
                    0
                },
            });
        checked.collect()
    }

    pub(super) fn log_latch(&mut self, chain: &mut Chain, world: &World, how: &str, log: &mut Log) {
        let clocks = core::mem::take(&mut self.clocks);
        log.transfers += u64::from(clocks > 0);
        log.say(world.now, || {
            let bytes = chain.latches(world).pattern().iter().zip(&self.unknown);
            let bytes: Vec<_> = bytes.map(|(&byte, &unknown)| hex(byte, unknown)).collect();
            format!(
                "{}{how} -> LEDs {}",
                counted(clocks, "clock"),
                bytes.join(" ")
            )
        });
    }

    pub(super) fn state(&self, chain: &mut Chain, world: &World) -> Vec<String> {
        let width = self.part.outputs / 8;
        let pattern = chain.latches(world).pattern().chunks(width);
        let mut lines = Vec::new();
        for (chip, (bytes, unknown)) in pattern.zip(self.unknown.chunks(width)).enumerate() {
            let join = |bytes: &[u8]| {
                bytes
                    .iter()
                    .rev()
                    .fold(0, |bits, &byte| (bits << 8) | u16::from(byte))
            };
            let (on, unknown) = (join(bytes) & !join(unknown), join(unknown));
            let on = if on == 0 {
                "none".into()
            } else {
                outputs(on, " ")
            };
            lines.push(match unknown.count_ones() as usize {
                0 => format!("chip {chip}: latched on: {on}"),
                count if count == self.part.outputs => format!("chip {chip}: latched on: ?"),
                _ => format!(
                    "chip {chip}: latched on: {on}; ? for {}",
                    outputs(unknown, " ")
                ),
            });
        }
        if self.oe_connected {
            lines.push(
                if world.is_high(chain.oe) {
                    "OE is high: blanked"
                } else {
                    "OE is low: enabled"
                }
                .into(),
            );
        }
        if chain.watchdog_blanks > 0 {
            lines.push(format!(
                "the watchdog turned LEDs off {}",
                counted(chain.watchdog_blanks, "time")
            ));
        }
        lines
    }

    /// An interpretation that DOUT has refuted would blame the wrong LEDs, so it names none.
    pub(super) fn open_leds(&self, chips: usize, log: &Log) -> impl Iterator<Item = String> {
        (0..if log.output_agrees() { chips } else { 0 }).flat_map(move |chip| {
            let sets = self.ledger.suspects(chip).iter();
            sets.map(move |&set| {
                format!(
                    "chip {chip} reports an open LED on {}",
                    outputs(set.into(), " or ")
                )
            })
        })
    }
}

fn hex(byte: u8, unknown: u8) -> String {
    let digit = |shift: u8| match (unknown >> shift) & 0xF {
        0 => format!("{:X}", (byte >> shift) & 0xF),
        _ => "?".into(),
    };
    digit(4) + &digit(0)
}
