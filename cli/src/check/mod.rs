//! `display-chips check`: replays a logic analyser's capture into the simulators.

mod capture;
mod chip;
mod console;
mod pins;
mod resolution;

use std::collections::VecDeque;
use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use display_chips::sim::{Replay, Verdict};

use capture::Capture;
use console::Console;
use pins::{Assignment, Wiring};
use resolution::{Hertz, Resolution};

/// How many changes are read before the first is judged, so that an estimate of the sample rate has
/// something to go on.
const LOOKAHEAD: usize = 4_096;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 for a clean capture, 1 for violations, 2 for bad input, or a capture that proves nothing."
)]
pub struct Arguments {
    /// The capture, as VCD or as Saleae's CSV. `-` is standard input
    capture: PathBuf,

    #[command(flatten)]
    chip: chip::Options,

    /// The channel that is on a pin, such as ENA=CS#, or `high` or `low` for a pin that is tied. A
    /// channel that has its pin's name needs none
    #[arg(long = "pin", value_name = "PIN=CHANNEL")]
    pins: Vec<Assignment>,

    /// The analyser's sample rate, such as 24MHz [default: from the file]
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<Hertz>,

    /// Leave out the list of what the chip was told
    #[arg(long, short)]
    quiet: bool,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (mut replay, chip) = arguments.chip.replay()?;
    let file = arguments.capture.display();
    let (input, length) = open(arguments).with_context(|| format!("cannot read {file}"))?;
    let mut console = Console::new(length);
    let mut capture = capture::open(console.watch(input)).with_context(|| file.to_string())?;

    let wiring = Wiring::new(replay.pins(), &arguments.pins, &capture.header().channels)?;
    wiring.connect(&mut replay, &mut *capture);
    console.line(format!("Chip: {chip}"))?;
    console.line(wiring.describe(&capture.header().channels))?;
    console.line("")?;

    let mut resolution = Resolution::new(capture.header(), arguments.sample_rate);
    let mut print_traffic = |lines: Vec<String>| {
        let mut lines = lines.into_iter().filter(|_| !arguments.quiet);
        lines.try_for_each(|line| console.line(line))
    };
    play(
        &mut *capture,
        &wiring,
        &mut resolution,
        &mut replay,
        &mut print_traffic,
    )
    .with_context(|| file.to_string())?;
    let (traffic, report) = replay.finish();
    print_traffic(traffic)?;

    let gap = if arguments.quiet { "" } else { "\n" };
    console.line(format!("{gap}Resolution: {resolution}\n\n{report}"))?;
    console.finish()?;
    match report.verdict() {
        Verdict::Clean => Ok(ExitCode::SUCCESS),
        Verdict::NoTraffic => bail!(
            "{file} has no traffic for this chip. Check the probes, the trigger, the sample rate and --pin"
        ),
        Verdict::Unreadable => bail!(
            "{file} does not show which bits the chip took. Use SPI mode 0; if the firmware does, sample faster"
        ),
        _ => Ok(ExitCode::FAILURE),
    }
}

/// The input, and its length if it is a file.
fn open(arguments: &Arguments) -> io::Result<(Box<dyn Read>, Option<u64>)> {
    if arguments.capture.as_os_str() == "-" {
        return Ok((Box::new(io::stdin().lock()), None));
    }
    let file = File::open(&arguments.capture)?;
    let metadata = file.metadata()?;
    Ok((Box::new(file), metadata.is_file().then_some(metadata.len())))
}

fn play(
    capture: &mut dyn Capture,
    wiring: &Wiring,
    resolution: &mut Resolution,
    replay: &mut Replay,
    print_traffic: &mut impl FnMut(Vec<String>) -> Result<()>,
) -> Result<()> {
    let mut waiting = VecDeque::with_capacity(LOOKAHEAD);
    let (mut ended, mut sample_ns) = (false, 0);
    loop {
        while !ended && waiting.len() < LOOKAHEAD {
            let moment = capture.next()?;
            ended = moment.is_none();
            waiting.extend(moment.inspect(|moment| resolution.observe(moment)));
        }
        let Some(moment) = waiting.pop_front() else {
            return Ok(());
        };
        if sample_ns != resolution.sample_ns() {
            sample_ns = resolution.sample_ns();
            replay.set_sample_ns(sample_ns);
        }
        let levels = wiring.with_ties(moment.levels);
        print_traffic(replay.step(moment.time_ns, &levels[..wiring.len()]))?;
    }
}
