//! What analysers say in the lines above a capture.

use crate::check::text::printable;
use crate::check::units::Hertz;

#[derive(Default)]
pub struct Comments {
    /// How many lines there are.
    pub lines: u64,
    pub rate: Option<Hertz>,
    /// Whether the rate is stated in sigrok's words.
    pub is_sigrok: bool,
    /// sigrok names its channels here, and heads each column "logic".
    pub channels: Vec<String>,
}

impl Comments {
    pub fn read(text: &[u8]) -> Self {
        let mut comments = Self {
            lines: text.iter().filter(|&&byte| byte == b'\n').count() as u64,
            ..Self::default()
        };
        for line in text.split(|byte| b"\r\n".contains(byte)) {
            // A spreadsheet adds separators and quotes.
            let cleaned: Vec<_> = line
                .iter()
                .map(|&byte| {
                    if b"\t\";|".contains(&byte) {
                        b' '
                    } else {
                        byte
                    }
                })
                .collect();
            let cleaned = printable(&cleaned);
            let cleaned = cleaned.trim_matches([',', ' ']);
            if let Some(rate) = rate(cleaned) {
                comments.rate = Some(rate);
                comments.is_sigrok =
                    cleaned.starts_with("Samplerate:") || cleaned.starts_with("META");
            } else if cleaned.starts_with("Channels (") {
                comments.channels = channels(line);
            }
        }
        comments
    }
}

/// The names in a line such as `; Channels (2/8): CS, CLK`. A spreadsheet can replace its commas.
fn channels(line: &[u8]) -> Vec<String> {
    let names = line
        .splitn(2, |&byte| byte == b':')
        .nth(1)
        .unwrap_or_default();
    let separators: &[u8] = if names.contains(&b',') { b"," } else { b";\t|" };
    let name = |cell: &[u8]| {
        printable(cell)
            .trim_matches(['"', ';', '|', ' '])
            .to_owned()
    };
    let names = names.split(|byte| separators.contains(byte)).map(name);
    names.filter(|name| !name.is_empty()).collect()
}

fn rate(line: &str) -> Option<Hertz> {
    let line = line.to_lowercase().replace([' ', '_'], "");
    let (before, value) = ["samplerate", "samplingrate"]
        .iter()
        .find_map(|words| line.split_once(words))?;
    let value = value.trim_start_matches([':', '=', ',']);
    // sigrok's META line is in hertz. On any other line, a number alone could be in any unit.
    let has_unit = before == "meta" || value.ends_with(char::is_alphabetic);
    // A comma before three digits could be a thousands separator, so such a rate is not used.
    let decimals = value
        .split_once(',')
        .map(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count());
    (has_unit && decimals != Some(3)).then(|| value.replace(',', ".").parse().ok())?
}
