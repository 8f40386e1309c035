//! Synthetic traffic for each chip, in which one kind of time is set and all others are easy.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::rngs::SmallRng;

use crate::waveform::Waveform;

pub struct Traffic<'a> {
    /// The name of the time that is set, and its value in nanoseconds.
    set: (&'a str, u64),
    /// Whether only its first case gets the value, and whether that is past.
    is_once: bool,
    is_past: bool,
    easy_ns: u64,
    random: &'a mut SmallRng,
    now: u64,
    edges: Vec<(u64, &'static str, bool)>,
}

impl<'a> Traffic<'a> {
    pub fn new(set: (&'a str, u64), easy_ns: u64, random: &'a mut SmallRng) -> Self {
        Self {
            set,
            is_once: random.random(),
            is_past: false,
            easy_ns,
            random,
            now: 0,
            edges: Vec::new(),
        }
    }

    /// The set time if `name` is its name, and otherwise up to half as much again as `easy_ns`.
    fn time(&mut self, name: &str, easy_ns: u64) -> u64 {
        if name == self.set.0 && !self.is_past {
            self.is_past = self.is_once;
            self.set.1
        } else {
            easy_ns + self.random.random_range(0..=easy_ns / 2)
        }
    }

    fn wait(&mut self, name: &str, easy_ns: u64) {
        self.now += self.time(name, easy_ns);
    }

    fn set(&mut self, pin: &'static str, high: bool) {
        self.edges.push((self.now, pin, high));
    }

    fn finish(mut self) -> Waveform {
        self.edges.sort_by_key(|&(time, ..)| time);
        let (mut levels, mut rows) = (BTreeMap::new(), BTreeMap::new());
        for (time, pin, high) in self.edges {
            levels.insert(pin, high);
            rows.insert(time, levels.values().copied().collect());
        }
        let end = rows.keys().next_back().unwrap() + 3 * self.easy_ns;
        rows.insert(end, levels.values().copied().collect());
        Waveform {
            names: levels.into_keys().map(String::from).collect(),
            rows,
        }
    }

    /// Shifts bits, and ends at the last rise. The first bit is on `data` already.
    /// Returns the times of each rise and fall.
    fn shift(&mut self, [clock, data]: [&'static str; 2], bits: &[bool]) -> Vec<[u64; 2]> {
        let (easy, mut clocks) = (self.easy_ns, Vec::new());
        for index in 0..bits.len() {
            let rise = self.now;
            let (mut high, mut low) = (self.time("high", easy), self.time("low", easy));
            if self.set.0 == "period" {
                let period = self.time("period", 2 * easy);
                (high, low) = (period / 2, period - period / 2);
            }
            self.edges
                .extend([(rise, clock, true), (rise + high, clock, false)]);
            clocks.push([rise, rise + high]);
            if let Some(&next) = bits.get(index + 1) {
                let (hold, setup) = match self.set.0 {
                    _ if next == bits[index] => (high, low),
                    "hold" => (self.time("hold", easy), low),
                    "setup" => (high, self.time("setup", easy)),
                    _ => (high, low),
                };
                self.now += (high + low).max(hold + setup);
                let change = if self.set.0 == "setup" {
                    self.now - setup
                } else {
                    rise + hold
                };
                self.edges.push((change, data, next));
            }
        }
        clocks
    }

    /// Two words, with SDO, and an oscillator that runs if one of its times is set.
    pub fn gamma(mut self) -> Waveform {
        let easy = self.easy_ns;
        for pin in ["SCLK", "SDI", "SDO", "EXT_OSC"] {
            self.set(pin, false);
        }
        self.set("ENA", true);
        self.set("OSC_SELECT", true);
        // On the EL5625, bit 7 of this word chooses the external oscillator.
        let words = if self.set.0.starts_with("EL5625") {
            [0x9880, 0x2AAA]
        } else {
            [0x1555, 0x2AAA]
        };
        let bits: Vec<_> = (0..32)
            .map(|bit| (words[bit / 16] << (bit % 16)) & 0x8000 != 0)
            .collect();
        for word in 0..2 {
            self.wait("", 2 * easy);
            self.set("SDI", bits[16 * word]);
            self.wait("", easy);
            self.set("ENA", false);
            self.wait("ENA setup", easy);
            let clocks = self.shift(["SCLK", "SDI"], &bits[16 * word..][..16]);
            for (clock, &[_, fall]) in (16 * word..).zip(&clocks) {
                let out = clock.checked_sub(15).is_some_and(|bit| bits[bit]);
                self.edges.push((fall + 5, "SDO", out));
            }
            self.wait("ENA hold", 2 * easy);
            self.set("ENA", true);
            self.now = self.now.max(clocks[15][1]);
        }
        let cycles = if self.set.0.contains("oscillator") {
            4
        } else {
            0
        };
        for _ in 0..cycles {
            let (kind, ns) = (self.set.0, self.time(self.set.0, 20_000));
            let [high, low] = match kind.rsplit(' ').next() {
                Some("period") => [ns / 2, ns - ns / 2],
                Some("low") => [ns.max(15_000), ns],
                _ => [ns, 40_000 - ns.min(20_000)],
            };
            self.edges.extend([
                (self.now + easy, "EXT_OSC", true),
                (self.now + easy + high, "EXT_OSC", false),
            ]);
            self.now += high + low;
        }
        self.finish()
    }

    /// Three frames for a chip with no open LED, with DOUT.
    pub fn leds(mut self) -> Waveform {
        let (easy, mut register) = (self.easy_ns, 0_u8);
        for pin in ["CLK", "DIN", "LE", "DOUT"] {
            self.set(pin, false);
        }
        for byte in [0x55_u8, 0xAA, 0x55] {
            let bits: Vec<_> = (0..8).map(|bit| (byte << bit) & 0x80 != 0).collect();
            self.wait("", 2 * easy);
            self.set("DIN", bits[0]);
            self.wait("", easy);
            let clocks = self.shift(["CLK", "DIN"], &bits);
            for ([rise, _], &bit) in clocks.iter().zip(&bits) {
                register = (register << 1) | u8::from(bit);
                self.edges.push((rise + 20, "DOUT", register & 0x80 != 0));
            }
            self.wait("LE setup", 2 * easy);
            self.set("LE", true);
            register &= !0x60;
            self.wait("LE width", easy);
            self.set("LE", false);
            self.now = self.now.max(clocks[7][1]);
        }
        self.finish()
    }

    /// Writes a colour and reads it back.
    pub fn palette(mut self) -> Waveform {
        const DATA: [&str; 8] = ["D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"];
        let easy = self.easy_ns;
        let bus = |traffic: &mut Self, time, pins: &[&'static str], value: u8| {
            let lines = pins.iter().enumerate();
            traffic
                .edges
                .extend(lines.map(|(bit, &pin)| (time, pin, (value >> bit) & 1 == 1)));
        };
        bus(&mut self, 0, &DATA, 0);
        bus(&mut self, 0, &["RS0", "RS1", "notWR", "notRD"], 0b1110);
        let accesses = [
            (0, 9),
            (1, 21),
            (1, 42),
            (1, 21),
            (3, 9),
            (1, 21),
            (1, 42),
            (1, 21),
        ];
        for (index, (register, value)) in accesses.into_iter().enumerate() {
            let is_read = index > 4;
            let select_setup = self.time("select setup", easy);
            let rest = match index {
                0 => 5 * easy,
                1..=4 => self.time("rest", 5 * easy),
                _ => self.time("long rest", 5 * easy),
            };
            self.now += if self.set.0.ends_with("rest") {
                rest
            } else {
                rest + self.set.1 + select_setup
            };
            let (fall, strobe) = (self.now, if is_read { "notRD" } else { "notWR" });
            bus(&mut self, fall - select_setup, &["RS0", "RS1"], register);
            let select_hold = self.time("select hold", easy);
            bus(&mut self, fall + select_hold, &["RS0", "RS1"], register ^ 2);
            self.set(strobe, false);
            let setup = self.time("data setup", easy);
            let width = self.time("strobe", easy);
            self.now += if self.set.0 == "strobe" {
                width
            } else {
                width + setup + select_hold
            };
            self.set(strobe, true);
            let (valid, hold) = (
                if is_read { fall + 10 } else { self.now - setup },
                self.time("data hold", easy),
            );
            let rise = self.now;
            bus(&mut self, valid, &DATA, value);
            bus(&mut self, rise + hold, &DATA, 0);
        }
        self.finish()
    }

    /// Three pulses that raise the setting, and a write of the EEPROM if one of its times is set.
    pub fn vcom(mut self) -> Waveform {
        for (pin, high) in [
            ("CE", false),
            ("CTL_A", true),
            ("CTL_B", false),
            ("PROGRAM", false),
        ] {
            self.set(pin, high);
        }
        self.wait("", self.easy_ns);
        self.set("CE", true);
        self.wait("start-up", 1_100_000);
        for _ in 0..3 {
            self.set("CTL_A", false);
            self.wait("pulse", 300_000);
            self.set("CTL_A", true);
            self.wait("rest", 150_000);
        }
        if matches!(self.set.0, "programming" | "write") {
            let start = self.now;
            self.set("PROGRAM", true);
            self.wait("programming", 300_000);
            self.set("PROGRAM", false);
            if self.set.0 == "write" {
                self.now = start + self.set.1;
                self.set("CE", false);
            }
        }
        self.finish()
    }
}
