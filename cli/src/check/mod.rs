//! `display-chips check`: replays a logic analyser's capture into the simulators.
//!
//! `capture` reads the file, and `pins` matches its channels to the chip's pins. `player` passes the
//! levels through `window` and `spikes` to the library's `Replay`, with the sample period that
//! `resolution` works out. The `Replay` gives the verdict.

mod capture;
mod chip;
mod exit_status;
mod names;
mod period;
mod pins;
mod player;
mod printer;
mod resolution;
mod spikes;
mod text;
mod units;
mod window;

use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use display_chips::sim::Report;

use capture::stream::{Capture, NO_DATA};
use pins::{Assignment, Wiring};
use player::Player;
use printer::Printer;
use resolution::Resolution;
use spikes::Spikes;
use units::{Hertz, Time};
use window::Window;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status: 0 for a clean capture, 1 for violations, 2 for bad input, or a capture that proves nothing."
)]
pub struct Arguments {
    /// The capture, as sigrok's .sr, VCD or CSV. `-` is standard input
    capture: PathBuf,

    #[command(flatten)]
    chip: chip::Options,

    /// The channel that is on a pin, such as ENA=D3. Or `high` or `low` for a pin that is tied, or
    /// `none` to leave it out. A channel with its pin's name, or a usual SPI name, needs no option
    #[arg(long = "pin", value_name = "PIN=CHANNEL")]
    pins: Vec<Assignment>,

    /// The analyser's sample rate, such as 24MHz. It overrules the rate that the file states
    /// [default: from the file]
    #[arg(long, value_name = "RATE")]
    sample_rate: Option<Hertz>,

    #[command(flatten)]
    window: window::Span,

    /// Drop and count pulses that are shorter than this, such as 20ns
    #[arg(long, value_name = "TIME", value_parser = spikes::parse_limit)]
    ignore_under: Option<Time>,

    /// Also fail for a warning, a rule that was not judged, or a spike that was dropped
    #[arg(long)]
    strict: bool,

    /// Leave out the list of what the chip was told
    #[arg(long, short)]
    quiet: bool,
}

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (mut replay, chip) = arguments.chip.replay()?;
    let window = Window::new(arguments.window)?;
    let file = arguments.capture.display();
    let (mut capture, mut printer) = open(arguments)?;

    let wiring = Wiring::new(replay.pins(), &arguments.pins, &capture.header().channels)?;
    wiring.connect(&mut replay, &mut *capture);
    printer.line(format!("Chip: {chip}"))?;
    printer.line(wiring.describe(&capture.header().channels))?;
    let overruled_rate = capture.header().overruled_rate;
    if let Some(stated) = overruled_rate {
        printer.line(format!(
            "Warning: the file states a sample rate of {stated}, but all times here come from --sample-rate"
        ))?;
    }
    printer.line("")?;

    let mut player = Player {
        window,
        resolution: Resolution::new(capture.header(), arguments.sample_rate),
        spikes: Spikes::new(arguments.ignore_under),
        wiring: &wiring,
        replay,
        played: NO_DATA,
    };
    let mut print_traffic = |lines: Vec<String>| {
        let mut lines = lines.into_iter().filter(|_| !arguments.quiet);
        lines.try_for_each(|line| printer.line(line))
    };
    player
        .play(&mut *capture, &mut print_traffic)
        .with_context(|| file.to_string())?;
    if let Some(time) = player.resolution.lost_digits_at {
        printer.line(format!(
            "NOT CHECKED: the times have lost digits, so a pulse at {time} has no width"
        ))?;
        printer.finish()?;
        bail!(
            "the times in {file} have lost digits. Export it again, and do not save it from a spreadsheet"
        );
    }
    let (traffic, mut report) = player.replay.finish();
    print_traffic(traffic)?;

    let gap = if arguments.quiet { "" } else { "\n" };
    printer.line(format!("{gap}Resolution: {}", player.resolution))?;
    for line in player.spikes.describe(wiring.pins()) {
        printer.line(line)?;
    }

    if let Some(ns) = player.resolution.sampling_error_ns() {
        report = report.with_sampling_error_ns(ns);
    }
    if arguments.strict {
        report = report.strict();
    }
    let rate_caveat = overruled_rate.map(|stated| format!("the file's rate of {stated} overruled"));
    let caveats = Vec::from_iter(player.spikes.caveat().into_iter().chain(rate_caveat));
    // The last line names the window, and then the caveats. A window alone must not fail --strict, so
    // it becomes a caveat only if there are others.
    let mut window = player.window.describe();
    let window_caveat = window.take_if(|_| !caveats.is_empty());
    let report = (window_caveat.into_iter().chain(caveats)).fold(report, Report::with_caveat);
    let window = window.map_or(String::new(), |text| format!("; {text}"));
    printer.line(format!("\n{report}{window}"))?;
    printer.finish()?;
    exit_status::of(report.verdict(), file, player.window.why_empty())
}

fn open(arguments: &Arguments) -> Result<(Box<dyn Capture>, Printer)> {
    let (path, rate) = (&arguments.capture, arguments.sample_rate);
    let (capture, printer);
    if path.as_os_str() == "-" {
        printer = Printer::new(None);
        capture = capture::open_stream(printer.watch(io::stdin().lock()), rate);
    } else {
        let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
        let length = file
            .metadata()
            .ok()
            .filter(|file| file.is_file())
            .map(|file| file.len());
        printer = Printer::new(length);
        capture = match length {
            Some(_) => capture::open_file(printer.watch(file), rate),
            None => capture::open_stream(printer.watch(file), rate),
        };
    }
    Ok((
        capture.with_context(|| path.display().to_string())?,
        printer,
    ))
}
