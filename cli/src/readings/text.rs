//! From a file's bytes to text, in whatever encoding it was saved.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

const MOST_MEBIBYTES: u64 = 4;

/// The file's text, with `\n` as every line's end.
pub fn read(path: &Path) -> Result<String> {
    decode(&bytes(path)?)
}

pub fn bytes(path: &Path) -> Result<Vec<u8>> {
    let limit = MOST_MEBIBYTES << 20;
    let mut bytes = Vec::new();
    File::open(path)?.take(limit + 1).read_to_end(&mut bytes)?;
    ensure!(
        bytes.len() as u64 <= limit,
        "the file is over the limit of {MOST_MEBIBYTES} MiB"
    );
    Ok(bytes)
}

pub fn decode(bytes: &[u8]) -> Result<String> {
    let is_workbook = bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0");
    ensure!(!is_workbook, "this is a workbook; save the sheet as CSV");

    // A byte-order mark overrides the guess.
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    ensure!(
        !text.contains('\0'),
        "this is not text in UTF-8, UTF-16 or a Windows code page; save it as CSV in UTF-8"
    );
    // DOS ends a file with Ctrl-Z, and joining files leaves byte-order marks inside.
    let text = text.replace(['\x1A', '\u{FEFF}'], "");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let is_zero_at = |offset: usize| {
        let zeros = bytes.iter().skip(offset).step_by(2).filter(|&&b| b == 0);
        zeros.count() > bytes.len() / 4
    };
    match (is_zero_at(0), is_zero_at(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        // Numbers are the same in every Windows code page, so a wrong guess only garbles a name.
        _ => WINDOWS_1252,
    }
}
