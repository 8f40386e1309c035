//! The EL5525's and EL5625's part of a replay: their pins, and their frames.

use std::{format, string::String, vec::Vec};

use super::Part;
use super::chain::{Chain, SDO_DELAY, WORD_BITS};
use super::chip::{self, CHANNELS, CONTROL, Chip, EXTERNAL_OSCILLATOR, VCOM};
use super::frame::Frame;
use super::oscillator;
use crate::sim::Replay;
use crate::sim::engine::{Handle, World};
use crate::sim::replay::{
    Change, Follower, Guess, Log, LostPulseDetector, PinSpec, Role, SpiModeDetector, or_unknown,
};

const ENA: usize = 0;
const SCLK: usize = 1;
const SDI: usize = 2;
const SDO: usize = 3;
const EXT_OSC: usize = 4;

/// The EL5525's pins. The EL5625 shares the first five.
const EL5525_PINS: [PinSpec; 6] = [
    PinSpec::required("ENA", Role::Strobe, [1, 3]),
    PinSpec::required("SCLK", Role::Strobe, [0, 2]),
    PinSpec::required("SDI", Role::Data, [0, 0]),
    PinSpec::optional("SDO", Role::Output, [0, 0]),
    PinSpec::optional("EXT_OSC", Role::Control, [0, 0]),
    PinSpec::optional("OSC_SELECT", Role::Control, [0, 4]),
];
const EL5625_PINS: [PinSpec; 7] = {
    let [ena, sclk, sdi, sdo, ext_osc, _] = EL5525_PINS;
    let reset = PinSpec::optional("RESET", Role::Control, [4, 0]);
    let rd_wrbar = PinSpec::optional("RD_WRBAR", Role::Control, [0, 4]);
    [ena, sclk, sdi, sdo, ext_osc, reset, rd_wrbar]
};
/// The sixth pin is RESET on the EL5625, and OSC_SELECT on the EL5525.
const RESET: usize = 5;
const OSC_SELECT: usize = 5;

const LONG_FRAME: &str = "A frame is longer than the chain, so its first bits reach no output. Unless \
    it is a link check, give each chip one word for each pulse of ENA, or correct --chips.";
const OSCILLATOR_STOPS: &str = "The external oscillator is selected, but EXT_OSC stands still for over \
    10 ms. Without a clock the outputs take no new code, and sag.";
const OSCILLATOR_UNCHECKED: &str = "EXT_OSC is not checked, because the capture does not show which \
    oscillator is selected. On an EL5525, capture or tie OSC_SELECT. On an EL5625, capture a write to \
    the control register.";

/// A whole period at 100 Hz, which is the slowest oscillator that the drivers accept.
const LONGEST_OSCILLATOR_REST_NS: u64 = 10_000_000;

impl Replay {
    /// For a chain of [`El5525`](super::El5525)s. It needs ENA, SCLK and SDI, and can use SDO,
    /// EXT_OSC and OSC_SELECT.
    ///
    /// # Panics
    ///
    /// If `chips` is 0.
    #[must_use]
    pub fn el5525(chips: usize) -> Self {
        Self::gamma(&EL5525_PINS, Part::El5525, chips)
    }

    /// For a chain of [`El5625`](super::El5625)s. It needs ENA, SCLK and SDI, and can use SDO,
    /// EXT_OSC, RESET and RD_WRBAR.
    ///
    /// # Panics
    ///
    /// If `chips` is 0.
    #[must_use]
    pub fn el5625(chips: usize) -> Self {
        Self::gamma(&EL5625_PINS, Part::El5625, chips)
    }

    fn gamma(pins: &'static [PinSpec], part: Part, chips: usize) -> Self {
        // The interpretations differ only in the length of a refresh round, which no logic pin shows.
        Self::new(pins, &[], move |board| {
            let chain = Handle::new(board, part.name(), |world, _| {
                Chain::new(world, part, chips)
            });
            GammaFollower {
                lost_pulses: LostPulseDetector::new(chain.get(|chain| chain.port.timing.width)),
                chain,
                part,
                sdo_connected: false,
                osc_connected: false,
                knows_oscillator: false,
                osc_has_moved: false,
                osc_rest_start: None,
                frame: Frame::new(chips),
                spi_mode: SpiModeDetector::default(),
            }
        })
    }
}

struct GammaFollower {
    chain: Handle<Chain>,
    part: Part,
    sdo_connected: bool,
    osc_connected: bool,
    /// Whether the capture has shown which oscillator is selected.
    knows_oscillator: bool,
    osc_has_moved: bool,
    /// Since when a chip has waited for an edge of EXT_OSC.
    osc_rest_start: Option<u64>,
    frame: Frame,
    spi_mode: SpiModeDetector,
    lost_pulses: LostPulseDetector,
}

impl GammaFollower {
    /// Records the bit on SDI, and compares SDO with the simulator's.
    fn before_clock(&mut self, change: &Change<'_>, log: &mut Log) {
        self.frame.push(change.after[SDI]);
        if !self.sdo_connected {
            return;
        }
        self.chain.with(|chain, world| {
            let nets = chain.port.nets;
            let Some(expected) = world.level(nets.output) else {
                return;
            };
            if world.age(nets.clock) >= SDO_DELAY {
                log.compare_bit(world.now, change.after[SDO], expected);
            } else {
                log.unsettled += 1;
            }
        });
    }

    fn after_frame(&mut self, log: &mut Log) {
        if !self.frame.whole && self.frame.clocks == 0 {
            return;
        }
        let clocks = self.frame.clocks;
        let needed = self.chain.get(|chain| chain.chips.len() * WORD_BITS) as u64;
        log.transfers += u64::from(clocks > 0);
        log.has_whole_transfer |= clocks >= needed;
        self.lost_pulses
            .close_frame(self.chain.board.now_ns(), clocks, needed, log);
        let unseen_start = log.unseen_start();
        self.chain.with(|chain, world| {
            log.say(world.now, || {
                format!(
                    "{} -> {}",
                    self.frame.describe(unseen_start),
                    self.describe_words(chain)
                )
            });
            self.warn_of_long_frame(chain, world.now, log);
        });
    }

    fn warn_of_long_frame(&self, chain: &Chain, now: u64, log: &mut Log) {
        let checks_link = self.sdo_connected && self.frame.could_check_link();
        if self.frame.clocks > (chain.chips.len() * WORD_BITS) as u64 && !checks_link {
            log.suspect(now, LONG_FRAME);
        }
    }

    /// Times how long a chip waits for EXT_OSC. Call it after each change. `ends_rest` is true for an
    /// edge of EXT_OSC, and for the end of the capture.
    fn time_oscillator_rest(&mut self, ends_rest: bool, log: &mut Log) {
        if !self.osc_connected {
            return;
        }
        self.chain.with(|chain, world| {
            let mut chips = chain.chips.iter();
            self.knows_oscillator |= chips.any(|chip| chip.selects_external_oscillator().is_some());
            let is_external = chain.external.contains(&true);
            let ended = self.osc_rest_start.take_if(|_| ends_rest || !is_external);
            if let Some(start) = ended.filter(|at| world.now - at > LONGEST_OSCILLATOR_REST_NS) {
                log.suspect(start, OSCILLATOR_STOPS);
            }
            if is_external {
                self.osc_rest_start.get_or_insert(world.now);
            }
        });
    }

    /// Notes that pulses of EXT_OSC may be lost. One lost pulse would make two cycles look like one
    /// cycle with half the duty.
    fn watch_oscillator(&self, change: &Change<'_>, log: &mut Log) {
        self.chain.with(|chain, world| {
            let width = world.age(chain.oscillators.ext_osc);
            if !change.is_rise() && width <= log.sample_ns && log.sample_ns > oscillator::MIN_WIDTH
            {
                log.guess(world.now, Guess::NoPulseIsLost);
            }
        });
    }

    /// What each chip took, in the order on the wire: the farthest first.
    fn describe_words(&self, chain: &mut Chain) -> String {
        if chain.inhibit.is_some() {
            return "not taken".into();
        }
        let chips = chain.chips.len();
        let taken = (0..chips).rev().map(|index| {
            let word = chain.port.word(index, WORD_BITS);
            let meaning = match word.map(|word| chip::decode(self.part, word)) {
                Some(Some((address, data))) => register(address, Some(data)),
                Some(None) => "no documented meaning".into(),
                None => "?".into(),
            };
            if chips == 1 {
                meaning
            } else {
                format!("chip {index} {meaning}")
            }
        });
        taken.collect::<Vec<_>>().join(", ")
    }

    fn state(&self, index: usize, chip: &Chip) -> String {
        let last = if self.part == Part::El5625 {
            CONTROL
        } else {
            CHANNELS - 1
        };
        let values = chip.codes.into_iter().chain([chip.control]);
        let registers: Vec<_> = (0..=last)
            .zip(values)
            .map(|(address, value)| register(address, value))
            .collect();
        format!("chip {index}: {}", registers.join(" "))
    }
}

impl Follower for GammaFollower {
    fn begin(&mut self, connected: &[bool], _: &Log) {
        self.sdo_connected = connected[SDO];
        self.osc_connected = connected[EXT_OSC];
        self.knows_oscillator = self.part == Part::El5525 && connected[OSC_SELECT];
        self.osc_rest_start = self.chain.with(|chain, world| {
            chain.join_late(world);
            chain.external.contains(&true).then_some(world.now)
        });
    }

    fn change(&mut self, change: &Change<'_>, log: &mut Log) {
        let rise = change.is_rise();
        let (now, listens) = self
            .chain
            .with(|chain, world| (world.now, in_frame(chain, world)));
        if change.pin == EXT_OSC {
            self.osc_has_moved = true;
            self.watch_oscillator(change, log);
        } else if listens {
            self.lost_pulses.follow(now, change, [SCLK, SDI, ENA], log);
            self.spi_mode.follow(change, [SCLK, SDI], self.frame.clocks);
            if change.pin == SCLK && rise {
                self.before_clock(change, log);
            }
        }
        change.apply(&self.chain.board);
        match (change.pin, rise) {
            (ENA, false) => {
                self.frame.open();
                self.lost_pulses.open_frame(now);
            }
            (ENA, true) => self.after_frame(log),
            (RESET, false) if self.part == Part::El5625 => {
                log.say(now, || "RESET".into());
            }
            _ => {}
        }
        self.time_oscillator_rest(change.pin == EXT_OSC, log);
    }

    fn end(&mut self, log: &mut Log) -> Vec<String> {
        self.spi_mode.conclude(["SCLK", "SDI"], log);
        self.time_oscillator_rest(true, log);
        if self.osc_has_moved && !self.knows_oscillator {
            log.warn(OSCILLATOR_UNCHECKED.into());
        }
        self.chain.with(|chain, world| {
            if in_frame(chain, world) {
                log.say_frame_is_cut(world.now, self.frame.clocks);
                self.warn_of_long_frame(chain, world.now, log);
            }
            let chips = chain.chips.iter().enumerate();
            chips.map(|(index, chip)| self.state(index, chip)).collect()
        })
    }
}

fn in_frame(chain: &Chain, world: &World) -> bool {
    !world.is_high(chain.ena)
}

fn register(address: usize, value: Option<u16>) -> String {
    match (address, value) {
        (CONTROL, Some(bits)) => {
            let external = bits & EXTERNAL_OSCILLATOR != 0;
            let oscillator = if external { "external" } else { "internal" };
            format!(
                "control=({oscillator} oscillator, trim {:05b})",
                bits & !EXTERNAL_OSCILLATOR
            )
        }
        (CONTROL, None) => "control=?".into(),
        (VCOM, _) => format!("VCOM={}", or_unknown(value)),
        _ => format!("{}={}", char::from(b'A' + address as u8), or_unknown(value)),
    }
}
