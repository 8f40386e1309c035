//! Shows that `check` takes linear time and flat memory, from one to ten million edges, and fails if
//! it does not. It reads the tool's figures from Linux's `/proc`.
//!
//! `cargo bench -p display-chips-cli --bench streaming`

use std::fs;
use std::io::{self, BufWriter, Write};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

const EDGES: [u64; 2] = [1_000_000, 10_000_000];
/// Ten times the edges may take this many times as long. The rest is room for a busy machine.
const MOST_TIME_RATIO: f64 = 20.0;
const MOST_GROWTH_KIB: u64 = 512;
/// The unit of the times in `/proc`.
const TICKS_PER_SECOND: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
enum Format {
    Vcd,
    Csv,
}

struct Case {
    title: &'static str,
    chip: &'static str,
    format: Format,
    pins: &'static [&'static str],
    step_ns: u64,
    /// The levels at a step, with the first pin in bit 0.
    levels: fn(u64) -> u64,
    status: i32,
}

const GAMMA: Case = Case {
    title: "EL5525",
    chip: "el5525",
    format: Format::Vcd,
    pins: &["ENA", "SCLK", "SDI"],
    step_ns: 500,
    levels: gamma_words,
    status: 0,
};

const CASES: [Case; 5] = [
    GAMMA,
    Case {
        title: "EL5525, with every clock too fast",
        step_ns: 20,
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
    fn write(&self, out: &mut impl Write, edges: u64) -> io::Result<()> {
        let code = |pin: usize| char::from(b'a' + pin as u8);
        match self.format {
            Format::Csv => writeln!(out, "Time [s],{}", self.pins.join(","))?,
            Format::Vcd => {
                writeln!(
                    out,
                    "$comment Acquisition at 100 MHz $end $timescale 1 ns $end"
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
                Format::Vcd => write!(out, "#{ns}")?,
            }
            for pin in 0..self.pins.len() {
                let (level, changed) = ((levels >> pin) & 1, ((levels ^ before) >> pin) & 1);
                match self.format {
                    Format::Csv => write!(out, ",{level}")?,
                    Format::Vcd if changed == 1 => write!(out, " {level}{}", code(pin))?,
                    Format::Vcd => {}
                }
                written += changed;
            }
            writeln!(out)?;
            (step, before) = (step + 1, levels);
        }
        out.flush()
    }

    /// The tool's processor time in seconds, and its peak memory in KiB.
    fn measure(&self, edges: u64) -> Result<(f64, u64)> {
        let mut tool = Command::new(env!("CARGO_BIN_EXE_display-chips"))
            .args(["check", "-", "--chip", self.chip])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .spawn()?;
        let mut pipe = BufWriter::with_capacity(1 << 16, tool.stdin.take().context("no pipe")?);
        self.write(&mut pipe, edges)?;
        // The open pipe keeps the tool alive, with all but the pipe's last 64 KiB read.
        let figures = figures(tool.id());
        drop(pipe);
        let status = tool.wait()?;
        ensure!(
            status.code() == Some(self.status),
            "{}: {status}",
            self.title
        );
        figures
    }
}

fn figures(process: u32) -> Result<(f64, u64)> {
    let stat = fs::read_to_string(format!("/proc/{process}/stat"))?;
    let user_and_system = stat.split(' ').skip(13).take(2);
    let ticks: f64 = user_and_system
        .map(str::parse::<f64>)
        .sum::<Result<_, _>>()?;
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .context("no VmHWM")?;
    Ok((
        ticks / TICKS_PER_SECOND,
        peak.trim_end_matches("kB").trim().parse()?,
    ))
}

fn main() -> Result<()> {
    println!("| capture | format | 1 million edges | 10 million edges |\n|---|---|---|---|");
    for case in &CASES {
        let (short_s, short_kib) = case.measure(EDGES[0])?;
        let (long_s, long_kib) = case.measure(EDGES[1])?;
        let format = format!("{:?}", case.format).to_uppercase();
        println!(
            "| {} | {format} | {short_s:.2} s, {short_kib} KiB | {long_s:.2} s, {long_kib} KiB |",
            case.title
        );
        ensure!(
            long_s <= short_s * MOST_TIME_RATIO,
            "the time is not linear"
        );
        ensure!(
            long_kib <= short_kib + MOST_GROWTH_KIB,
            "the memory is not flat"
        );
    }
    Ok(())
}
