//! Text in another format that would pass for one of those without a header.

use super::format::{Format, next_line, skip_comments};
use super::text::{END, Text};
use super::word::Word;

/// Whether the rest of the line is data and not a name: it holds another colour, or only numbers.
pub(super) const fn has_more_data(text: &mut Text, format: Format) -> bool {
    let is_map = matches!(format, Format::Fractint);
    let (mut numbers_in_a_row, mut is_name) = (0, false);
    while !matches!(text.current, b'\n' | END) {
        if !matches!(text.current, b'0'..=b'9' | b'a'..=b'z') {
            is_name = true;
            text.advance();
        } else if !is_map {
            if Word::read_hex(text).hex_color().is_some() {
                return true;
            }
        } else if Word::read(text).decimal().is_none() {
            (numbers_in_a_row, is_name) = (0, true);
        } else if numbers_in_a_row == 2 {
            return true;
        } else {
            numbers_in_a_row += 1;
        }
    }
    numbers_in_a_row > 0 && !is_name
}

/// Whether the first two lines both begin with four numbers, such as an index and three levels.
pub(super) const fn has_fourth_column(mut text: Text) -> bool {
    const fn has_fourth_number(mut text: Text) -> bool {
        let mut numbers = 0;
        while numbers < 4 && Word::read(&mut text).decimal().is_some() {
            numbers += 1;
        }
        numbers == 4
    }
    let first = text;
    next_line(&mut text, Format::Fractint);
    has_fourth_number(first) && has_fourth_number(text)
}

/// Whether 8-digit colours could be `RRGGBBAA`, as on the web, or `00BBGGRR`, as in Windows. Unless
/// the file names Paint.NET, only an opaque `FF` shows where the alpha is.
pub(super) const fn may_end_in_alpha(mut text: Text) -> bool {
    if names_paint_net(text) {
        return false;
    }
    let (mut count, mut begin_opaque, mut end_opaque) = (0_u16, 0, 0);
    skip_comments(&mut text, None);
    while text.current != END {
        if text.current == b'#' {
            return true;
        }
        if let Some([first, .., last]) = Word::read_hex(&mut text).hex_color() {
            count += 1;
            begin_opaque += (first == 0xFF) as u16;
            end_opaque += (last == 0xFF) as u16;
        }
        next_line(&mut text, Format::PaintNet);
    }
    2 * begin_opaque < count || begin_opaque <= end_opaque
}

/// Paint.NET opens a file with a comment, in the user's language, that has its name.
const fn names_paint_net(mut text: Text) -> bool {
    text.skip_blank_lines();
    while !matches!(text.current, b'\n' | END) {
        if text.current == b'p' && text.eat(b"paint.net") {
            return true;
        }
        text.advance();
    }
    false
}
