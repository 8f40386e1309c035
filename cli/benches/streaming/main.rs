//! Shows that `check` takes linear time and flat memory, from one to ten million edges, that it
//! is ten times as fast as sigrok's SPI decoder, and that a busy channel which is not checked costs
//! little. It fails if not. It needs sigrok-cli, and reads its figures from Linux's `/proc`.
//!
//! `cargo bench -p display-chips-cli --bench streaming`

mod cases;

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use cases::{BUSY_SESSION, CASES, Case, Format, GAMMA, IDLE_SESSION, SESSION};

const EDGES: [u64; 2] = [1_000_000, 10_000_000];
/// Ten times the edges may take this many times as long. The rest is room for a busy machine.
const MOST_TIME_RATIO: f64 = 20.0;
const MOST_GROWTH_KIB: u64 = 512;
const LEAST_SPEED_RATIO: f64 = 10.0;
const MOST_BUSY_RATIO: f64 = 2.0;
/// The unit of the times in `/proc`.
const TICKS_PER_SECOND: f64 = 100.0;

/// Runs a program to its end. Returns its processor time in seconds, and its peak memory in KiB.
fn measure(command: &mut Command, status: i32) -> Result<(f64, u64)> {
    let before = seconds_of_children()?;
    let mut child = command
        .spawn()
        .with_context(|| format!("cannot run {command:?}"))?;
    let mut peak_kib = 0;
    while child.try_wait()?.is_none() {
        thread::sleep(Duration::from_millis(5));
        peak_kib = peak_kib.max(peak_memory(child.id()).unwrap_or(0));
    }
    let ended = child.wait()?;
    ensure!(ended.code() == Some(status), "{command:?}: {ended}");
    ensure!(peak_kib > 0, "the memory of {command:?} was not seen");
    Ok((seconds_of_children()? - before, peak_kib))
}

fn seconds_of_children() -> Result<f64> {
    let stat = fs::read_to_string("/proc/self/stat")?;
    let user_and_system = stat.split(' ').skip(15).take(2);
    let ticks: f64 = user_and_system
        .map(str::parse::<f64>)
        .sum::<Result<_, _>>()?;
    Ok(ticks / TICKS_PER_SECOND)
}

fn peak_memory(process: u32) -> Option<u64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    peak.trim_end_matches("kB").trim().parse().ok()
}

fn check(case: &Case, file: &Path, out: impl Into<Stdio>) -> Result<(f64, u64)> {
    let mut tool = Command::new(env!("CARGO_BIN_EXE_display-chips"));
    tool.arg("check").arg(file).args(["--chip", case.chip]);
    measure(tool.stdout(out), case.status)
}

fn format_name(case: &Case) -> &'static str {
    match case.format {
        Format::Vcd => "VCD",
        Format::Csv => "CSV",
        Format::Sr => "`.sr`",
    }
}

fn scale(case: &Case, file: &Path) -> Result<()> {
    let [short, long] = EDGES.map(|edges| {
        case.save(file, edges)?;
        check(case, file, Stdio::null())
    });
    let ((short_s, short_kib), (long_s, long_kib)) = (short?, long?);
    println!(
        "| {}, {} | {short_s:.2} s, {short_kib} KiB | {long_s:.2} s, {long_kib} KiB |",
        case.title,
        format_name(case)
    );
    ensure!(
        long_s <= short_s * MOST_TIME_RATIO,
        "the time is not linear"
    );
    ensure!(
        long_kib <= short_kib + MOST_GROWTH_KIB,
        "the memory is not flat"
    );
    Ok(())
}

/// Both read the same file and print every word, and the words must be the same.
fn race(case: &Case, file: &Path) -> Result<()> {
    case.save(file, EDGES[0])?;
    let printed = file.with_extension("txt");
    let (our_s, _) = check(case, file, File::create(&printed)?)?;
    let ours = words(&printed, "1 word: ")?;

    let mut sigrok = Command::new("sigrok-cli");
    if matches!(case.format, Format::Vcd) {
        sigrok.args(["-I", "vcd"]);
    }
    sigrok.arg("-i").arg(file).stdout(File::create(&printed)?);
    sigrok.args([
        "-P",
        "spi:cs=ENA:clk=SCLK:mosi=SDI:wordsize=16",
        "-A",
        "spi=mosi-data",
    ]);
    let (their_s, _) = measure(&mut sigrok, 0)?;
    let theirs = words(&printed, "spi-1: ")?;
    // sigrok also prints a last word whose ENA has yet to rise.
    ensure!(
        !ours.is_empty() && theirs.starts_with(&ours) && theirs.len() <= ours.len() + 1,
        "sigrok reads other words"
    );
    let ratio = their_s / our_s;
    println!(
        "{}, {} words: {our_s:.2} s, and sigrok {their_s:.2} s, which is {ratio:.0} times as long",
        format_name(case),
        ours.len()
    );
    ensure!(ratio >= LEAST_SPEED_RATIO, "sigrok is too close");
    Ok(())
}

/// Compares a file with a busy channel that is not checked, and one in which that channel is idle.
fn ignore_busy_channel(file: &Path) -> Result<()> {
    // These make about 400 MB of samples.
    const EDGES: u64 = 50_000;
    let [idle, busy] = [IDLE_SESSION, BUSY_SESSION].map(|case| {
        case.save(file, EDGES)?;
        check(&case, file, Stdio::null())
    });
    let ((idle_s, _), (busy_s, _)) = (idle?, busy?);
    println!("`.sr`, with another channel idle: {idle_s:.2} s, and toggling: {busy_s:.2} s");
    ensure!(
        busy_s <= idle_s * MOST_BUSY_RATIO,
        "a channel that is not checked slows the check"
    );
    Ok(())
}

fn words(printed: &Path, label: &str) -> Result<Vec<u16>> {
    let text = fs::read_to_string(printed)?;
    let words = text
        .lines()
        .filter_map(|line| line.split_once(label)?.1.split(' ').next());
    Ok(words
        .map(|word| u16::from_str_radix(word, 16))
        .collect::<Result<_, _>>()?)
}

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("capture");
    ignore_busy_channel(&file)?;
    race(&GAMMA, &file)?;
    race(&SESSION, &file)?;
    println!("\n| capture | 1 million edges | 10 million edges |\n|---|---|---|");
    CASES.iter().try_for_each(|case| scale(case, &file))
}
