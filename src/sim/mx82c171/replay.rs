//! The MX82C171's part of a replay: its pins, and its register accesses.

use std::{format, string::String, vec, vec::Vec};

use super::Mx82c171;
use super::chip::{ACCESS_TIME, STROBE_WIDTH};
use super::registers::{Direction, Register, Registers};
use crate::sim::replay::{Change, Follower, Guess, Log, PinSpec, Role, counted, or_unknown};
use crate::sim::{Reading, Replay, Rule};

const fn data(name: &'static str) -> PinSpec {
    PinSpec::required(name, Role::Data, [1, 1])
}

const PINS: [PinSpec; 14] = [
    data("D0"),
    data("D1"),
    data("D2"),
    data("D3"),
    data("D4"),
    data("D5"),
    data("D6"),
    data("D7"),
    PinSpec::required("RS0", Role::Control, [1, 1]),
    PinSpec::required("RS1", Role::Control, [1, 1]),
    PinSpec::required("notWR", Role::Strobe, [2, 0]),
    PinSpec::optional("notRD", Role::Strobe, [2, 0]),
    PinSpec::optional("notBLANK", Role::Control, [1, 1]),
    PinSpec::optional("VBLANK", Role::Control, [1, 1]),
];
const SELECT: [usize; 2] = [8, 9];
const NOT_WR: usize = 10;
const NOT_RD: usize = 11;
const VBLANK: usize = 13;

const READINGS: [Reading; 2] = [Reading::AddressReadsAhead, Reading::SixClocksAfterEveryRead];
const ENTRIES_PER_LINE: usize = 8;

const HIGH_BITS: &str = "A colour is written with D6 or D7 high. The chip keeps only the low six bits, \
    so shift 8-bit levels right by two.";
const HALF_COLOR: &str =
    "An address is written after two of a colour's three levels, so that colour is lost.";

impl Replay {
    /// For an [`Mx82c171`]. It needs D0 to D7, RS0, RS1 and notWR. It can use notRD, notBLANK, and
    /// VBLANK, a signal that is high during vertical blanking.
    ///
    /// # Panics
    ///
    /// Unless `pixel_clock_hz` is from 100 kHz to 35 MHz.
    #[must_use]
    pub fn mx82c171(pixel_clock_hz: u32) -> Self {
        Self::new(&PINS, &READINGS, move |board| {
            let dac = Mx82c171::new(board, pixel_clock_hz);
            board.assert_no_violations();
            PaletteFollower {
                dac,
                vblank_connected: false,
                color: [None; 3],
                has_color: false,
                has_high_bits: false,
                register_is_guess: false,
            }
        })
    }
}

struct PaletteFollower {
    dac: Mx82c171,
    vblank_connected: bool,
    /// The red, green and blue levels so far, of the colour that is being written or read.
    color: [Option<u8>; 3],
    /// Whether the colour register has been used.
    has_color: bool,
    /// Whether any of those levels had D6 or D7 high.
    has_high_bits: bool,
    /// Whether RS0 or RS1 changed in the sample where the latest access began.
    register_is_guess: bool,
}

impl PaletteFollower {
    fn begin_access(&mut self, change: &Change<'_>, log: &mut Log) {
        self.dac.chip.with(|chip, world| {
            // An access needs a rest of 3 or 6 pixel clocks after it, depending on its register. If
            // that register was a guess, a rest of 3 or more proves no fault.
            let rest = world.age(chip.not_wr).min(world.age(chip.not_rd));
            let may_be_enough = world.reaches(rest, chip.video.clocks_ns(3)) != Some(false);
            log.change_is_guess |= self.register_is_guess && may_be_enough;
            self.register_is_guess = SELECT.iter().any(|&pin| change.comes_with(pin));
            if self.register_is_guess {
                log.guess(world.now, Guess::OrderInOneSample);
            }
        });
        change.apply(&self.dac.chip.board);
    }

    fn end_access(&mut self, direction: Direction, change: &Change<'_>, log: &mut Log) {
        let board = self.dac.chip.board.clone();
        let Some((register, start)) = self.dac.chip.get(|chip| chip.selected) else {
            change.apply(&board);
            let text = format!("the end of an access that began {}", log.unseen_start());
            return log.say(board.now_ns(), || text);
        };
        log.transfers += 1;
        log.has_whole_transfer = true;
        let now = board.now_ns();
        if now - start <= log.sample_ns && log.sample_ns > STROBE_WIDTH {
            log.guess(now, Guess::NoPulseIsLost);
        }
        if direction == Direction::Write && (0..register.bits()).any(|pin| change.comes_with(pin)) {
            log.guess(now, Guess::OrderInOneSample);
        }
        // By the sample that shows the strobe high, the bus may have moved on.
        let value = byte(&change.before[..register.bits()]);
        if direction == Direction::Read {
            self.compare(register, value, log);
        }
        let (mode, entry, gun) = self.dac.chip.get(|chip| {
            let registers = &chip.registers;
            (registers.mode, registers.entry, registers.gun)
        });
        change.apply(&board);
        if mode.is_none() {
            // The address was written before the capture began.
            let violations = &mut board.world().violations;
            violations.retain(|violation| violation.rule != Rule::UndefinedAccess);
        }
        if direction == Direction::Write && mode == Some(direction) {
            self.watch_write(register, gun, change, log);
        }
        self.has_color |= register == Register::Color;
        let in_color = register == Register::Color && mode == Some(direction);
        if in_color {
            self.color[gun] = value;
            if gun < 2 {
                return;
            }
        }
        log.say(now, || {
            let verb = if direction == Direction::Read {
                "read"
            } else {
                "write"
            };
            let (hex, value) = (mask(value), or_unknown(value));
            match (register, direction) {
                _ if in_color => format!(
                    "{verb} entry {} = {}",
                    or_unknown(entry),
                    self.color.map(or_unknown).join(",")
                ),
                (Register::Color, _) => format!("{verb} level {value} of an unknown entry"),
                (Register::Mask, _) => format!("{verb} mask = {hex}"),
                (_, Direction::Read) => format!("read the address = {value}"),
                (Register::WriteAddress, _) => format!("start writing at entry {value}"),
                (Register::ReadAddress, _) => format!("start reading at entry {value}"),
            }
        });
    }

    /// Warns of a colour that has high bits, or is abandoned after two levels. One level alone gets
    /// no warning, because the driver's link check sends one. `gun` is 0 for red, up to 2 for blue.
    fn watch_write(&mut self, register: Register, gun: usize, change: &Change<'_>, log: &mut Log) {
        let now = self.dac.chip.board.now_ns();
        if register == Register::Color {
            self.has_high_bits =
                (gun > 0 && self.has_high_bits) || change.before[6..8].contains(&Some(true));
        }
        match (register, gun) {
            (Register::Color, 2) if self.has_high_bits => log.suspect(now, HIGH_BITS),
            (Register::WriteAddress | Register::ReadAddress, 2) => log.suspect(now, HALF_COLOR),
            _ => {}
        }
    }

    fn compare(&self, register: Register, captured: Option<u8>, log: &mut Log) {
        self.dac.chip.with(|chip, world| {
            let Some(expected) = chip.registers.value(world, register) else {
                return;
            };
            if world.reaches(world.age(chip.not_rd), ACCESS_TIME) == Some(true) {
                log.compare(world.now, captured == Some(expected), || {
                    format!("read {}, expected {expected}", or_unknown(captured))
                });
            } else {
                log.unsettled += 1;
            }
        });
    }
}

impl Follower for PaletteFollower {
    fn begin(&mut self, connected: &[bool], _: &Log) {
        self.vblank_connected = connected[VBLANK];
        self.dac
            .chip
            .with(|chip, _| (chip.registers, chip.selected) = (Registers::UNDEFINED, None));
    }

    fn change(&mut self, change: &Change<'_>, log: &mut Log) {
        match change.pin {
            NOT_WR if change.is_rise() => self.end_access(Direction::Write, change, log),
            NOT_RD if change.is_rise() => self.end_access(Direction::Read, change, log),
            NOT_WR | NOT_RD => self.begin_access(change, log),
            _ => change.apply(&self.dac.chip.board),
        }
    }

    fn end(&mut self, log: &mut Log) -> Vec<String> {
        if self.has_color && self.dac.chip.get(|chip| chip.registers.mode.is_none()) {
            let text = "No address is written, so no colour has a known entry. Start the capture \
                earlier, or check the probes on notWR, notRD, RS0 and RS1.";
            log.warn(text.into());
        }
        let palette = self.dac.palette();
        let known = palette.iter().flatten().count();
        let mut lines = vec![format!(
            "mask {}, and {known} of 256 entries known, as red,green,blue",
            mask(self.dac.mask())
        )];
        for (row, colors) in palette.chunks(ENTRIES_PER_LINE).enumerate() {
            if colors.iter().any(Option::is_some) {
                let colors = colors.iter().map(|color| {
                    let color = color.map(|[red, green, blue]| format!("{red},{green},{blue}"));
                    format!(" {:>8}", or_unknown(color))
                });
                lines.push(format!(
                    "{:>3}:{}",
                    row * ENTRIES_PER_LINE,
                    colors.collect::<String>()
                ));
            }
        }
        if self.vblank_connected {
            let pixels = counted(self.dac.snow_count(), "visible pixel");
            lines.push(format!("{pixels} lost to accesses outside blanking"));
        }
        lines
    }
}

fn byte(lines: &[Option<bool>]) -> Option<u8> {
    let mut bits = lines.iter().rev();
    bits.try_fold(0, |byte, &bit| Some((byte << 1) | u8::from(bit?)))
}

fn mask(value: Option<u8>) -> String {
    or_unknown(value.map(|value| format!("{value:02X}")))
}
