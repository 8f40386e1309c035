//! Reads a capture as a stream, whatever its format and encoding.

mod archive;
mod comments;
mod csv;
mod session;
pub mod stream;
mod vcd;

use std::io::{BufReader, Cursor, Read, Seek};

use anyhow::{Result, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::units::Hertz;
use stream::{Capture, Text};

/// How much of a file's start decides its format.
const SNIFFED_BYTES: u64 = 256 * 1024;
const ZIP: &[u8] = b"PK\x03\x04";

/// Reads the header of a file. `rate` is from `--sample-rate`.
pub fn open_file(
    mut file: impl Read + Seek + 'static,
    rate: Option<Hertz>,
) -> Result<Box<dyn Capture>> {
    let is_zip = read_start(&mut file)?.starts_with(ZIP);
    file.rewind()?;
    if is_zip {
        Ok(Box::new(session::Session::new(file, rate)?))
    } else {
        open_stream(file, rate)
    }
}

/// Reads the header of VCD or CSV.
pub fn open_stream(
    mut input: impl Read + 'static,
    rate: Option<Hertz>,
) -> Result<Box<dyn Capture>> {
    let start = read_start(&mut input)?;
    ensure!(
        !start.starts_with(ZIP),
        "a zip archive, such as a .sr file, cannot be read from a pipe. Give the file's name"
    );
    ensure!(
        !start.starts_with(b"<SALEAE>"),
        "this is an analyser's own file format. Export the capture as VCD or CSV"
    );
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

    let from = |offset: usize| -> Text {
        let start = Cursor::new(start[offset..].to_vec());
        // Both parsers want the last line to be ended.
        BufReader::new(Box::new(start.chain(text).chain(&b"\n"[..])))
    };
    let capture: Box<dyn Capture> = if let Some(offset) = vcd::find_start(&start) {
        Box::new(vcd::Vcd::new(from(offset), &start[..offset])?)
    } else if let Some(layout) = csv::Layout::find(&start) {
        Box::new(csv::Csv::new(
            from(layout.offset),
            &start[..layout.offset],
            &layout,
            rate,
        )?)
    } else {
        bail!(
            "this is neither VCD, which has a $timescale, nor a CSV file whose header names a \
             column \"Time [s]\" and the channels. From sigrok, use the .sr file"
        )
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
