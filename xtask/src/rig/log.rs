//! The firmware's defmt log, as text.

use anyhow::{Context, Result};
use defmt_decoder::{DecodeError, Table};

/// Decodes `bytes` with the strings in `elf`.
pub fn decode(elf: &[u8], bytes: &[u8]) -> Result<Vec<String>> {
    let table = Table::parse(elf)?.context("the program has no defmt table")?;
    let mut decoder = table.new_stream_decoder();
    decoder.received(bytes);
    let mut lines = Vec::new();
    loop {
        match decoder.decode() {
            Ok(frame) => lines.push(frame.display(false).to_string()),
            Err(DecodeError::UnexpectedEof) => return Ok(lines),
            Err(error) => return Err(error).context("the log is unreadable"),
        }
    }
}
