//! Following a chain of LED drivers through a capture.

use std::{format, string::String, vec, vec::Vec};

use super::Max6978;
use super::chain::Chain;
use super::part::Features;
use super::status::{Checked, Ledger, outputs};
use crate::max6978::Part;
use crate::sim::engine::World;
use crate::sim::replay::{Change, Follower, Log, PinSpec, Role, counted};
use crate::sim::{Reading, Replay};

const PINS: [PinSpec; 5] = [
    PinSpec::required("CLK", Role::Strobe, [0, 1]),
    PinSpec::required("DIN", Role::Data, [0, 0]),
    PinSpec::required("LE", Role::Strobe, [0, 2]),
    PinSpec::optional("DOUT", Role::Output, [0, 0]),
    PinSpec::optional("OE", Role::Control, [0, 0]),
];
const CLK: usize = 0;
const LE: usize = 2;
const DOUT: usize = 3;
const OE: usize = 4;

const READINGS: [Reading; 2] = [Reading::StatusOfNewPattern, Reading::WatchdogOnEachInput];

impl Replay {
    /// For a chain of [`Max6978`]s, or of another part of the family. It needs CLK, DIN and LE, and
    /// can use DOUT and OE.
    ///
    /// # Panics
    ///
    /// If `chips` is 0, or unless `supply_volts` is from 3 to 5.5.
    #[must_use]
    pub fn max6978(chips: usize, part: Part, supply_volts: f64) -> Self {
        Self::new(&PINS, &READINGS, |board| {
            let leds = Max6978::of_part(board, chips, part);
            leds.set_supply_volts(supply_volts);
            let part = Features::of(part);
            let watcher = Watcher {
                part,
                dout_connected: false,
                oe_connected: false,
                ledger: Ledger::new(chips, chips * part.outputs),
                unknown: vec![u8::MAX; chips * part.outputs / 8],
                clocks: 0,
                blanks: 0,
            };
            Latching { leds, watcher }
        })
    }
}

struct Latching {
    leds: Max6978,
    watcher: Watcher,
}

struct Watcher {
    part: Features,
    dout_connected: bool,
    oe_connected: bool,
    ledger: Ledger,
    /// The bits of the latches that the capture does not settle.
    unknown: Vec<u8>,
    /// The clocks since LE last moved.
    clocks: u64,
    /// The watchdog's blanks that have been logged.
    blanks: u64,
}

impl Watcher {
    fn follow_watchdog(&mut self, chain: &mut Chain, world: &World, log: &mut Log) {
        if !self.part.watchdog || world.now < chain.timeout() {
            return;
        }
        chain.latches(world);
        self.unknown.fill(0);
        if core::mem::replace(&mut self.blanks, chain.watchdog_blanks) != self.blanks {
            log.say(chain.timeout(), || "the watchdog turns the LEDs off".into());
        }
    }

    fn before_clock(&mut self, chain: &Chain, world: &World, dout: Option<bool>, log: &mut Log) {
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
    fn load(&mut self, chain: &mut Chain) {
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
    fn checked(&self, chain: &mut Chain, world: &World, settling_ns: u64) -> Vec<Checked> {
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

    fn log_latch(&mut self, chain: &mut Chain, world: &World, how: &str, log: &mut Log) {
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

    fn state(&self, chain: &mut Chain, world: &World) -> Vec<String> {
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

    /// A reading that DOUT has refuted would blame the wrong LEDs, so it names none.
    fn open_leds(&self, chips: usize, log: &Log) -> impl Iterator<Item = String> {
        (0..if log.fits() { chips } else { 0 }).flat_map(move |chip| {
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

impl Latching {
    fn latch(&mut self, change: &Change<'_>, log: &mut Log) {
        let (handle, watcher) = (&self.leds.chain, &mut self.watcher);
        let of_old_pattern = handle.with(|chain, world| {
            let settling_ns = chain.timing.turn_on + world.sampling.error_ns;
            let checked = watcher.checked(chain, world, settling_ns);
            watcher.load(chain);
            checked
        });
        change.apply(&handle.board);
        handle.with(|chain, world| {
            watcher.log_latch(chain, world, "", log);
            if watcher.part.fault_detection && watcher.part.outputs == 8 {
                let checked = if world.plays(Reading::StatusOfNewPattern) {
                    watcher.checked(chain, world, 0)
                } else {
                    of_old_pattern
                };
                checked
                    .into_iter()
                    .for_each(|checked| watcher.ledger.load_status(checked));
            }
            chain.latches(world).shorten_history();
        });
    }
}

impl Follower for Latching {
    fn begin(&mut self, connected: &[bool]) {
        (self.watcher.dout_connected, self.watcher.oe_connected) = (connected[DOUT], connected[OE]);
        self.leds.chain.with(|chain, world| {
            chain.power_cycle(world);
            chain.watchdog_blanks = 0;
        });
    }

    fn change(&mut self, change: &Change<'_>, log: &mut Log) {
        let (handle, watcher) = (&self.leds.chain, &mut self.watcher);
        let (pin, rise) = (change.pin, change.is_rise());
        handle.with(|chain, world| {
            watcher.follow_watchdog(chain, world, log);
            match (pin, rise) {
                (CLK, true) => watcher.before_clock(chain, world, change.before[DOUT], log),
                (LE, false) if watcher.clocks > 0 => {
                    watcher.log_latch(chain, world, " with LE high", log)
                }
                _ => {}
            }
        });
        if (pin, rise) == (LE, true) {
            return self.latch(change, log);
        }
        change.apply(&handle.board);
        if (pin, rise) == (CLK, true) {
            handle.with(|chain, world| {
                if world.is_high(chain.le) {
                    watcher.load(chain);
                    chain.latches(world).shorten_history();
                }
            });
        }
    }

    fn end(&mut self, log: &mut Log) -> Vec<String> {
        let watcher = &mut self.watcher;
        self.leds.chain.with(|chain, world| {
            watcher.follow_watchdog(chain, world, log);
            match (watcher.clocks, world.is_high(chain.le)) {
                (0, _) => {}
                (_, true) => watcher.log_latch(chain, world, " with LE high", log),
                (clocks, false) => log.say(world.now, || {
                    format!(
                        "the capture ends inside a frame, after {}",
                        counted(clocks, "clock")
                    )
                }),
            }
            let mut lines = watcher.state(chain, world);
            lines.extend(watcher.open_leds(chain.parts.len(), log));
            lines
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
