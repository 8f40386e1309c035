//! The LED drivers' part of a replay: their pins, and their frames.

use std::{string::String, vec::Vec};

use super::Max6978;
use super::part::Features;
use super::timing::LE_WIDTH;
use super::watcher::Watcher;
use crate::max6978::Part;
use crate::sim::replay::{
    Change, Follower, Guess, Log, LostPulseDetector, PinSpec, Role, SpiModeDetector,
};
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
const NEVER_LATCHED: &str = "The bits that break the limits of CLK and DIN are never latched in this \
    capture, so they may be for another device on the bus. The chip has no chip select, and its \
    datasheet makes no exception for such bits: slow that device down, or gate CLK.";

impl Replay {
    /// For a chain of [`Max6978`]s, or of another part of the family. It needs CLK, DIN and LE, and
    /// can use DOUT and OE.
    ///
    /// # Panics
    ///
    /// If `chips` is 0, or unless `supply_volts` is from 3 to 5.5.
    #[must_use]
    pub fn max6978(chips: usize, part: Part, supply_volts: f64) -> Self {
        Self::new(&PINS, &READINGS, move |board| {
            let leds = Max6978::of_part(board, chips, part);
            leds.set_supply_volts(supply_volts);
            let watcher = Watcher::new(Features::of(part), chips);
            LedFollower {
                lost_pulses: LostPulseDetector::new(
                    leds.chain.get(|chain| chain.timing.serial.width),
                ),
                outputs: (chips * watcher.part.outputs) as u64,
                clocks_since_bad_bit: None,
                has_latched_bad_bit: false,
                leds,
                watcher,
                spi_mode: SpiModeDetector::default(),
                le_has_moved: false,
            }
        })
    }
}

struct LedFollower {
    leds: Max6978,
    watcher: Watcher,
    spi_mode: SpiModeDetector,
    lost_pulses: LostPulseDetector,
    /// The length of the chain, in bits.
    outputs: u64,
    /// How many clocks ago a bit last broke a timing limit of CLK or DIN.
    clocks_since_bad_bit: Option<u64>,
    /// Whether LE has ever latched such a bit. If not, those bits may be for another device.
    has_latched_bad_bit: bool,
    /// Until LE has moved, the frame may have begun before the capture.
    le_has_moved: bool,
}

impl LedFollower {
    /// Looks for a whole frame, and for signs of lost pulses. Call it before a change is applied.
    fn follow_frames(&mut self, change: &Change<'_>, log: &mut Log) {
        let now = self.leds.chain.board.now_ns();
        self.lost_pulses.follow(now, change, [CLK, DIN, LE], log);
        if change.pin != LE {
            return;
        }
        let clocks = self.watcher.clocks;
        log.has_whole_transfer |= clocks >= self.outputs;
        if change.is_rise() {
            self.lost_pulses.close_frame(now, clocks, self.outputs, log);
            self.check_for_lost_latch(2 * self.outputs, log);
        }
        self.lost_pulses.open_frame(now);
    }

    /// A frame of `clocks` or more could be two frames, whose pulse of LE fell between two samples.
    fn check_for_lost_latch(&self, clocks: u64, log: &mut Log) {
        if self.watcher.clocks >= clocks && log.sample_ns > LE_WIDTH {
            log.guess(self.leds.chain.board.now_ns(), Guess::NoPulseIsLost);
        }
    }

    /// Tracks whether a bit that broke a limit gets latched. Call it after a change is applied.
    fn follow_bad_bits(&mut self, change: &Change<'_>) {
        if change.pin == CLK && change.is_rise() {
            self.clocks_since_bad_bit = self.clocks_since_bad_bit.map(|clocks| clocks + 1);
        }
        if matches!(change.pin, CLK | DIN) && !self.leds.chain.board.world().violations.is_empty() {
            self.clocks_since_bad_bit = Some(0);
        }
        let is_in_chain = self
            .clocks_since_bad_bit
            .is_some_and(|clocks| clocks < self.outputs);
        self.has_latched_bad_bit |= is_in_chain && change.after[LE] == Some(true);
    }

    /// Applies a rise of LE, and notes which LEDs the chips' fault status then describes.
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

impl Follower for LedFollower {
    fn begin(&mut self, connected: &[bool], _: &Log) {
        (self.watcher.dout_connected, self.watcher.oe_connected) = (connected[DOUT], connected[OE]);
        self.leds.chain.with(|chain, world| {
            chain.power_cycle(world);
            chain.watchdog_blanks = 0;
        });
    }

    fn change(&mut self, change: &Change<'_>, log: &mut Log) {
        self.follow_frames(change, log);
        let (handle, watcher) = (&self.leds.chain, &mut self.watcher);
        let (pin, rise) = (change.pin, change.is_rise());
        self.spi_mode.follow(change, [CLK, DIN], watcher.clocks);
        let whole_frame = pin == LE && core::mem::replace(&mut self.le_has_moved, true);
        handle.with(|chain, world| {
            watcher.follow_watchdog(chain, world, log);

            match (pin, rise) {
                (CLK, true) => watcher.before_clock(chain, world, change.before[DOUT], log),
                (LE, true) if whole_frame && watcher.clocks < self.outputs => {
                    log.suspect(world.now, SHORT_FRAME)
                }
                (LE, false) if watcher.clocks > 0 => {
                    watcher.log_latch(chain, world, " with LE high", log)
                }
                _ => {}
            }
        });
        if (pin, rise) == (LE, true) {
            self.latch(change, log);
            return self.follow_bad_bits(change);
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
        self.follow_bad_bits(change);
    }

    fn end(&mut self, log: &mut Log) -> Vec<String> {
        // The capture may end inside the second of two frames, so any extra clock counts.
        self.check_for_lost_latch(self.outputs + 1, log);
        if self.clocks_since_bad_bit.is_some() {
            log.warn_if_always(NEVER_LATCHED.into(), !self.has_latched_bad_bit);
        }
        let watcher = &mut self.watcher;
        self.leds.chain.with(|chain, world| {
            watcher.follow_watchdog(chain, world, log);
            match (watcher.clocks, world.is_high(chain.le)) {
                (0, _) => {}
                (clocks, true) => {
                    log.has_whole_transfer |= clocks >= self.outputs;
                    watcher.log_latch(chain, world, " with LE high", log);
                }
                (clocks, false) => log.say_frame_is_cut(world.now, clocks),
            }
            self.spi_mode.conclude(["CLK", "DIN"], log);
            let mut lines = watcher.state(chain, world);
            lines.extend(watcher.open_leds(chain.parts.len(), log));
            lines
        })
    }
}
