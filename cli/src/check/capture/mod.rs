//! Reading a capture as a stream, whatever its format and encoding.

mod csv;
mod time;
mod vcd;
mod vcd_header;

use std::io::{BufReader, Cursor, Read};

use anyhow::{Result, bail, ensure};
use display_chips::sim::Replay;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::resolution::Hertz;

/// How much of a file's start decides its format.
const SNIFFED_BYTES: u64 = 16 * 1024;
/// The longest row or command. A limit keeps the memory flat on a damaged file too.
const LONGEST_ITEM: u64 = 1 << 20;
/// How much of a file's text a message quotes.
const QUOTED_CHARS: usize = 60;

/// A level for each slot: high, low, or `None` for floating or undefined. No chip has more pins.
pub type Levels = [Option<bool>; 16];

/// The levels from one time on.
#[derive(Clone, Copy)]
pub struct Moment {
    pub time_ns: i64,
    pub levels: Levels,
}

pub struct Channel {
    pub name: String,
    /// The name with its scopes or its column, which tells two of one name apart.
    pub path: String,
}

/// What a file says of its sampling.
#[derive(Clone, Copy)]
pub enum Timing {
    Exact,
    Sampled(Hertz),
    Unstated,
}

pub struct Header {
    pub channels: Vec<Channel>,
    pub timing: Timing,
    /// The unit that the times are rounded to: at least 1.
    pub tick_ns: u64,
}

pub trait Capture {
    fn header(&self) -> &Header;

    /// Puts a channel's level into a slot of each [`Moment`].
    fn select(&mut self, channel: usize, slot: usize);

    /// The next moment. Times never go backwards, and are within the limits of a [`Replay`].
    fn next(&mut self) -> Result<Option<Moment>>;
}

type Text = BufReader<Box<dyn Read>>;

/// Reads the header of a VCD or CSV file.
pub fn open(mut input: Box<dyn Read>) -> Result<Box<dyn Capture>> {
    let start = read_start(&mut input)?;
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"<SALEAE>") {
        bail!("this is an analyser's own file format. Export the capture as VCD or CSV");
    }
    let unmarked_utf16 = match start[..] {
        [1..=0x7F, 0, 1..=0x7F, 0, ..] => Some(UTF_16LE),
        [0, 1..=0x7F, 0, 1..=0x7F, ..] => Some(UTF_16BE),
        _ => None,
    };
    let mut text = DecodeReaderBytesBuilder::new()
        .encoding(unmarked_utf16)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(input));
    let start = read_start(&mut text)?;
    ensure!(!start.trim_ascii().is_empty(), "the file is empty");

    let (vcd_start, csv_layout) = (vcd_header::find(&start), csv::Layout::find(&start));
    let from = |offset: usize| -> Text {
        let start = Cursor::new(start[offset..].to_vec());
        // Both parsers want the last line to be ended.
        BufReader::new(Box::new(start.chain(text).chain(&b"\n"[..])))
    };
    let lines_before = |offset: usize| {
        start[..offset]
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count() as u64
    };
    let capture: Box<dyn Capture> = match (vcd_start, csv_layout) {
        (Some(offset), _) => Box::new(vcd::Vcd::new(from(offset), lines_before(offset))?),
        (None, Some(layout)) => Box::new(csv::Csv::new(
            from(layout.offset),
            lines_before(layout.offset),
            &layout,
        )?),
        (None, None) => bail!(
            "this is neither VCD, which has a $timescale, nor a CSV file whose header names a \
             column \"Time [s]\" and the channels"
        ),
    };
    ensure!(
        !capture.header().channels.is_empty(),
        "the file has no logic channels"
    );
    Ok(capture)
}

fn read_start(input: &mut impl Read) -> Result<Vec<u8>> {
    let mut start = Vec::new();
    input.take(SNIFFED_BYTES).read_to_end(&mut start)?;
    Ok(start)
}

/// Text from the file, with nothing in it that a terminal would obey.
fn printable(bytes: &[u8]) -> String {
    let text = match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    text.trim().replace(char::is_control, "\u{FFFD}")
}

fn quoted(bytes: &[u8]) -> String {
    format!(
        "\"{}\"",
        printable(bytes)
            .chars()
            .take(QUOTED_CHARS)
            .collect::<String>()
    )
}

/// Checks a time against the one before it, and against the limit.
fn next_time(ns: i128, previous_ns: Option<i64>) -> Result<i64> {
    let limit = Replay::MAX_TIME_NS;
    ensure!(
        ns.unsigned_abs() <= limit as u128,
        "the time is more than {} s from zero",
        limit / 1_000_000_000
    );
    let ns = ns as i64;
    if let Some(previous) = previous_ns.filter(|&previous| ns < previous) {
        bail!(
            "the time goes back from {previous} ns to {ns} ns, so the file is cut short or out of order"
        );
    }
    Ok(ns)
}
