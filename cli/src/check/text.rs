//! Text from a file, made safe to print.

use encoding_rs::WINDOWS_1252;

/// How much of a name or a cell is printed.
const SHOWN_CHARS: usize = 60;

/// The text, with nothing in it that a terminal would obey.
pub fn printable(bytes: &[u8]) -> String {
    let text = match std::str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    };
    text.trim().replace(is_terminal_command, "\u{FFFD}")
}

/// Control characters, and the invisible ones that break a line or turn its direction.
fn is_terminal_command(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61C}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2060}'..='\u{206F}')
}

pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(SHOWN_CHARS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.into(),
    }
}

pub fn quoted(bytes: impl AsRef<[u8]>) -> String {
    format!("\"{}\"", shortened(&printable(bytes.as_ref())))
}

/// A name without its case and punctuation.
pub fn plain_name(name: &str) -> String {
    name.to_lowercase()
        .replace(|letter: char| !letter.is_alphanumeric(), "")
}
