//! Synthetic captures of any length.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Vcd,
    Csv,
    Sr,
}

pub struct Case {
    pub title: &'static str,
    pub chip: &'static str,
    pub format: Format,
    pins: &'static [&'static str],
    step_ns: u64,
    sample_ns: u64,
    /// The levels at a step, with the first pin in bit 0.
    levels: fn(u64) -> u64,
    /// Whether the last channel of a `.sr` file, which is on no pin, toggles at every sample.
    has_busy_channel: bool,
    pub status: i32,
}

pub const GAMMA: Case = Case {
    title: "EL5525",
    chip: "el5525",
    format: Format::Vcd,
    pins: &["ENA", "SCLK", "SDI"],
    step_ns: 500,
    // sigrok's time grows with the samples, so a higher rate would flatter us.
    sample_ns: 100,
    levels: gamma_words,
    has_busy_channel: false,
    status: 0,
};

pub const SESSION: Case = Case {
    format: Format::Sr,
    ..GAMMA
};

/// A frame every 34 ms, so that nearly all the work is to skip samples.
pub const IDLE_SESSION: Case = Case {
    step_ns: 1_000_000,
    ..SESSION
};

/// The same, with a clock on a channel that is not checked.
pub const BUSY_SESSION: Case = Case {
    has_busy_channel: true,
    ..IDLE_SESSION
};

pub const CASES: [Case; 6] = [
    GAMMA,
    SESSION,
    Case {
        title: "EL5525 with every clock too fast",
        step_ns: 20,
        sample_ns: 10,
        status: 1,
        ..GAMMA
    },
    Case {
        title: "MAX6978",
        chip: "max6978",
        format: Format::Csv,
        pins: &["LE", "CLK", "DIN"],
        levels: led_frames,
        ..GAMMA
    },
    Case {
        title: "MX82C171",
        chip: "mx82c171",
        pins: &[
            "notWR", "RS0", "RS1", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7",
        ],
        levels: colors,
        ..GAMMA
    },
    Case {
        title: "EL920x",
        chip: "el920x",
        pins: &["CE", "CTL_A", "CTL_B"],
        step_ns: 250_000,
        levels: vcom_pulses,
        ..GAMMA
    },
];

/// SCLK and SDI, in bits 1 and 2, at one of the two steps of a bit.
fn serial(value: u64, bits: u64, step: u64) -> u64 {
    ((step % 2) << 1) | (((value >> (bits - 1 - step / 2)) & 1) << 2)
}

fn gamma_words(step: u64) -> u64 {
    match step % 34 {
        0 => 1,
        33 => 0,
        within => serial(step / 34 * 37 % (18 << 10), 16, within - 1),
    }
}

fn led_frames(step: u64) -> u64 {
    match step % 18 {
        16 => 0,
        17 => 1,
        within => serial(step / 18, 8, within),
    }
}

fn colors(step: u64) -> u64 {
    let access = step / 3;
    let (strobe, is_color) = (step % 3 != 1, access % 769 > 0);
    u64::from(strobe) | (u64::from(is_color) << 1) | ((access * 11 % 64) << 3)
}

fn vcom_pulses(step: u64) -> u64 {
    match (step % 2, step / 200 % 2) {
        (0, _) => 0b011,
        (_, 0) => 0b001,
        _ => 0b111,
    }
}

impl Case {
    pub fn save(&self, path: &Path, edges: u64) -> io::Result<()> {
        let mut out = BufWriter::new(File::create(path)?);
        match self.format {
            Format::Sr => self.write_session(out, edges),
            _ => self.write_text(&mut out, edges),
        }
    }

    /// As sigrok saves it, in chunks of 4 MiB.
    fn write_session(&self, out: impl Write + Seek, edges: u64) -> io::Result<()> {
        let (mut zip, options) = (ZipWriter::new(out), SimpleFileOptions::default());
        zip.start_file("version", options)?;
        write!(zip, "2")?;
        zip.start_file("metadata", options)?;
        writeln!(
            zip,
            "[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate={} MHz\nunitsize=1",
            1_000 / self.sample_ns
        )?;
        for (probe, name) in (1..).zip(self.pins) {
            writeln!(zip, "probe{probe}={name}")?;
        }
        writeln!(zip, "probe8=OTHER")?;
        let (mut written, mut step, mut chunks, mut samples) = (0, 0, 0, Vec::new());
        while written < edges {
            let levels = (self.levels)(step);
            step += 1;
            written += u64::from((levels ^ (self.levels)(step)).count_ones());
            let both = [
                levels as u8,
                levels as u8 ^ (u8::from(self.has_busy_channel) << 7),
            ];
            samples.extend(
                both.iter()
                    .cycle()
                    .take((self.step_ns / self.sample_ns) as usize),
            );
            if samples.len() >= 4 << 20 || written >= edges {
                chunks += 1;
                zip.start_file(format!("logic-1-{chunks}"), options)?;
                zip.write_all(&std::mem::take(&mut samples))?;
            }
        }
        zip.finish()?.flush()
    }

    fn write_text(&self, out: &mut impl Write, edges: u64) -> io::Result<()> {
        let code = |pin: usize| char::from(b'a' + pin as u8);
        match self.format {
            Format::Csv => writeln!(out, "Time [s],{}", self.pins.join(","))?,
            _ => {
                writeln!(
                    out,
                    "$comment Acquisition at {} MHz $end\n$timescale {} ns $end",
                    1_000 / self.sample_ns,
                    self.sample_ns
                )?;
                for (pin, name) in self.pins.iter().enumerate() {
                    writeln!(out, "$var wire 1 {} {name} $end", code(pin))?;
                }
                writeln!(out, "$enddefinitions $end")?;
            }
        }
        let (mut written, mut step, mut before) = (0, 0, !(self.levels)(0));
        while written < edges {
            let (ns, levels) = (step * self.step_ns, (self.levels)(step));
            match self.format {
                Format::Csv => write!(out, "{}.{:09}", ns / 1_000_000_000, ns % 1_000_000_000)?,
                _ => write!(out, "#{}", ns / self.sample_ns)?,
            }
            for pin in 0..self.pins.len() {
                let (level, changed) = ((levels >> pin) & 1, ((levels ^ before) >> pin) & 1);
                match self.format {
                    Format::Csv => write!(out, ",{level}")?,
                    _ if changed == 1 => write!(out, " {level}{}", code(pin))?,
                    _ => {}
                }
                written += changed;
            }
            writeln!(out)?;
            (step, before) = (step + 1, levels);
        }
        out.flush()
    }
}
