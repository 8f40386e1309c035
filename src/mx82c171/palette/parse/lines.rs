//! Reading the text formats, which all have one colour on a line.

use super::ParseErrorKind::{
    AmbiguousAlpha, BadColor, BadHeader, CountMismatch, LevelTooLarge, TooManyColors, UnknownFormat,
};
use super::entries::Entries;
use super::format::{Format, next_line, skip_comments};
use super::near_miss::{has_fourth_column, has_more_data, may_end_in_alpha};
use super::text::{END, Text};
use super::word::Word;
use super::{Palette, ParseError, ParseErrorKind};
use crate::input::{const_try, require};

/// Goes by the first line that is no comment, and moves to that line.
pub(super) const fn detect_format(text: &mut Text) -> Option<Format> {
    skip_comments(text, None);
    let (mut name, mut levels, mut hex) = (*text, *text, *text);
    if name.eat(b"gimp") && name.eat(b"palette") {
        return Some(Format::Gimp { has_alpha: false });
    }
    if name.eat(b"jasc-pal") {
        return Some(Format::Jasc);
    }
    if !matches!(read_levels(&mut levels), Err(BadColor)) {
        return Some(Format::Fractint);
    }
    let word = Word::read_hex(&mut hex);
    match (word.hex_color(), word.len) {
        (Some(_), 6) => Some(Format::Hex {
            has_hash: text.current == b'#',
        }),
        (Some(_), _) => Some(Format::PaintNet),
        (None, _) => None,
    }
}

pub(super) const fn read(mut text: Text) -> Result<Palette, ParseError> {
    let start = text;
    let mut entries = Entries::EMPTY;
    match detect_format(&mut text) {
        None if text.current == END => {}
        None => return Err(UnknownFormat.on_line(text.line)),
        Some(Format::Gimp { .. }) => {
            let format = const_try!(read_gimp_header(&mut text));
            const_try!(read_colors(text, format, &mut entries));
        }
        Some(Format::Jasc) => {
            let (count, line) = const_try!(read_jasc_header(&mut text));
            const_try!(read_colors(text, Format::Jasc, &mut entries));
            require!(entries.count == count, CountMismatch.on_line(line));
        }
        Some(Format::PaintNet) => {
            const_try!(read_colors(text, Format::PaintNet, &mut entries));
            require!(!may_end_in_alpha(start), AmbiguousAlpha.on_line(text.line));
        }
        Some(Format::Fractint) if has_fourth_column(text) => {
            return Err(UnknownFormat.on_line(text.line));
        }
        Some(format) => const_try!(read_colors(text, format, &mut entries)),
    }
    entries.finish()
}

const fn read_gimp_header(text: &mut Text) -> Result<Format, ParseError> {
    let mut format = Format::Gimp { has_alpha: false };
    loop {
        next_line(text, format);
        if text.eat(b"channels") {
            text.eat(b":");
            let has_alpha = text.eat(b"rgba");
            let is_known = (has_alpha || text.eat(b"rgb")) && Word::read(text).len == 0;
            require!(is_known, BadHeader.on_line(text.line));
            format = Format::Gimp { has_alpha };
        } else if !text.eat(b"name") && !text.eat(b"columns") {
            return Ok(format);
        }
    }
}

/// Returns the count of colours, and its line.
const fn read_jasc_header(text: &mut Text) -> Result<(usize, u16), ParseError> {
    next_line(text, Format::Jasc);
    let version = Word::read(text).decimal();
    require!(matches!(version, Some(100)), BadHeader.on_line(text.line));
    next_line(text, Format::Jasc);
    let line = text.line;
    let (Some(count), 0) = (Word::read(text).decimal(), Word::read(text).len) else {
        return Err(BadHeader.on_line(line));
    };
    require!(count <= 256, TooManyColors.on_line(line));
    next_line(text, Format::Jasc);
    Ok((count as usize, line))
}

const fn read_colors(
    mut text: Text,
    format: Format,
    entries: &mut Entries,
) -> Result<(), ParseError> {
    while text.current != END {
        let pushed = match read_color(&mut text, format) {
            Ok(levels) => entries.push(levels),
            Err(kind) => Err(kind),
        };
        if let Err(kind) = pushed {
            return Err(kind.on_line(text.line));
        }
        // Fractint reads no further, and several of its own maps do go on.
        if matches!(format, Format::Fractint) && entries.count == 256 {
            break;
        }
        next_line(&mut text, format);
    }
    Ok(())
}

/// A name may follow a colour. Without a header to go by, one that could be more data is refused.
const fn read_color(text: &mut Text, format: Format) -> Result<[u8; 3], ParseErrorKind> {
    match format {
        Format::Gimp { has_alpha: false } | Format::Jasc => read_levels(text),
        Format::Gimp { has_alpha: true } => {
            let levels = const_try!(read_levels(text));
            const_try!(level(Word::read(text)));
            Ok(levels)
        }
        Format::Fractint => {
            let levels = const_try!(read_levels(text));
            require!(!has_more_data(text, format), BadColor);
            Ok(levels)
        }
        Format::Hex { .. } | Format::PaintNet => {
            let word = Word::read_hex(text);
            let ((Format::Hex { .. }, 6) | (Format::PaintNet, 8), Some([_, levels @ ..])) =
                ((format, word.len), word.hex_color())
            else {
                return Err(BadColor);
            };
            text.eat(b",");
            let is_data = text.current.is_ascii_digit() || has_more_data(text, format);
            require!(!is_data, BadColor);
            Ok(levels)
        }
    }
}

const fn read_levels(text: &mut Text) -> Result<[u8; 3], ParseErrorKind> {
    let red = level(Word::read(text));
    let green = level(Word::read(text));
    match (red, green, level(Word::read(text))) {
        (Ok(red), Ok(green), Ok(blue)) => Ok([red, green, blue]),
        (Err(BadColor), _, _) | (_, Err(BadColor), _) | (_, _, Err(BadColor)) => Err(BadColor),
        _ => Err(LevelTooLarge),
    }
}

const fn level(word: Word) -> Result<u8, ParseErrorKind> {
    match word.decimal() {
        Some(level @ ..=255) => Ok(level as u8),
        Some(_) => Err(LevelTooLarge),
        None => Err(BadColor),
    }
}
