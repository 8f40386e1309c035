//! Following a chain of LED drivers through a capture.

use std::{format, string::String, vec::Vec};

use super::Max6978;
use super::part::Features;
use super::watcher::Watcher;
use crate::max6978::Part;
use crate::sim::replay::{Change, Follower, Log, Phase, PinSpec, Role, counted};
use crate::sim::{Reading, Replay};

const PINS: [PinSpec; 5] = [
    PinSpec::required("CLK", Role::Strobe, [0, 1]),
    PinSpec::required("DIN", Role::Data, [0, 0]),
    PinSpec::required("LE", Role::Strobe, [0, 2]),
    PinSpec::optional("DOUT", Role::Output, [0, 0]),
    PinSpec::optional("OE", Role::Control, [0, 0]),
];
const CLK: usize = 0;
const DIN: usize = 1;
const LE: usize = 2;
const DOUT: usize = 3;
const OE: usize = 4;

const READINGS: [Reading; 2] = [Reading::StatusOfNewPattern, Reading::WatchdogOnEachInput];

const SHORT_FRAME: &str = "LE rises after fewer clocks than the chain has outputs, so some LEDs take \
    old bits, or the fault status. Check --chips and --pin, and pulse LE once for each whole frame.";
const TRANSPARENT: &str = "CLK runs while LE is high, so every bit shows on the LEDs as it passes. \
    LE is no chip select: it rests low, and pulses after the frame.";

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
            let watcher = Watcher::new(Features::of(part), chips);
            Latching {
                leds,
                watcher,
                phase: Phase::default(),
                le_has_moved: false,
            }
        })
    }
}

struct Latching {
    leds: Max6978,
    watcher: Watcher,
    phase: Phase,
    /// Until it has, the frame may have begun before the capture.
    le_has_moved: bool,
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
        self.phase.follow(change, [CLK, DIN], watcher.clocks);
        let whole_frame = pin == LE && core::mem::replace(&mut self.le_has_moved, true);
        handle.with(|chain, world| {
            watcher.follow_watchdog(chain, world, log);
            let outputs = (chain.parts.len() * watcher.part.outputs) as u64;
            match (pin, rise) {
                (CLK, true) => watcher.before_clock(chain, world, change.before[DOUT], log),
                (LE, true) if whole_frame && watcher.clocks < outputs => {
                    log.suspect(world.now, SHORT_FRAME)
                }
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
                    log.suspect(world.now, TRANSPARENT);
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
            self.phase.conclude(["CLK", "DIN"], log);
            let mut lines = watcher.state(chain, world);
            lines.extend(watcher.open_leds(chain.parts.len(), log));
            lines
        })
    }
}
