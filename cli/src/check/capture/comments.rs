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
            let line: Vec<_> = line
                .iter()
                .map(|&byte| {
                    if b"\t\";|".contains(&byte) {
                        b' '
                    } else {
                        byte
                    }
                })
                .collect();
            let line = printable(&line);
            let line = line.trim_matches([',', ' ']);
            if let Some(rate) = rate(line) {
                comments.rate = Some(rate);
                comments.is_sigrok = line.starts_with("Samplerate:") || line.starts_with("META");
            } else if let Some((_, names)) = line
                .strip_prefix("Channels (")
                .and_then(|rest| rest.split_once("):"))
            {
                comments.channels = names.split(',').map(|name| name.trim().into()).collect();
            }
        }
        comments
    }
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
