//! Why a palette file was refused.

use core::fmt;

/// The cause of a [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The file is larger than [`Palette::MAX_FILE_BYTES`](super::Palette::MAX_FILE_BYTES).
    FileTooLarge,
    /// The file is in none of the known formats.
    UnknownFormat,
    /// The file has no colour.
    NoColors,
    /// The file has more than 256 colours, or its header says so.
    TooManyColors,
    /// A level is above 255.
    LevelTooLarge,
    /// The file has more or fewer colours than its header says.
    CountMismatch,
    /// A header is incomplete, or has a value that its format does not define.
    BadHeader,
    /// A line is neither a comment nor one colour in the file's format.
    BadColor,
    /// The file is 768 bytes that are all under 64: 6-bit levels, or very dark 8-bit ones. State
    /// which with [`Palette::from_bytes`](super::Palette::from_bytes).
    AmbiguousDepth,
    /// Colours of eight hex digits may end with their alpha. Paint.NET's begin with it.
    AmbiguousAlpha,
}

impl ParseErrorKind {
    const fn message(self) -> &'static str {
        match self {
            Self::FileTooLarge => "palette file is larger than 32 KiB",
            Self::UnknownFormat => "unknown palette format; save it as a GIMP palette (.gpl)",
            Self::NoColors => "palette file has no colours",
            Self::TooManyColors => "palette has more than 256 colours",
            Self::LevelTooLarge => "a level is above 255",
            Self::CountMismatch => "the header's count disagrees with the number of colours",
            Self::BadHeader => "the header is incomplete or has an unknown value",
            Self::BadColor => "expected one colour, in the format of the rest of the file",
            Self::AmbiguousDepth => {
                "depth is ambiguous: all 768 bytes are under 64; use Palette::from_bytes"
            }
            Self::AmbiguousAlpha => "alpha may come first or last; write the colours as RRGGBB",
        }
    }

    pub(super) const fn in_file(self) -> ParseError {
        ParseError::new(self, None)
    }

    pub(super) const fn on_line(self, line: u16) -> ParseError {
        ParseError::new(self, Some(line))
    }
}

/// A file that [`Palette::parse`](super::Palette::parse) refused: the cause, and the line.
///
/// ```
/// use display_chips::mx82c171::{Palette, ParseErrorKind};
///
/// let error = Palette::parse(b"JASC-PAL\n0100\n2\n255 0 0\n").unwrap_err();
/// assert_eq!((error.kind(), error.line()), (ParseErrorKind::CountMismatch, Some(3)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ParseError {
    kind: ParseErrorKind,
    line: Option<u16>,
    /// Written out in advance, because a panic at compile time can print only one `&str`.
    message: Message,
}

impl ParseError {
    const fn new(kind: ParseErrorKind, line: Option<u16>) -> Self {
        let mut message = Message::EMPTY;
        if let Some(line) = line {
            message.push_bytes(b"line ");
            message.push_number(line);
            message.push_bytes(b": ");
        }
        message.push_bytes(kind.message().as_bytes());
        Self {
            kind,
            line,
            message,
        }
    }

    /// The cause.
    #[must_use]
    pub const fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The line of a text file, counted from 1, unless the fault is of the whole file.
    #[must_use]
    pub const fn line(&self) -> Option<u16> {
        self.line
    }

    /// The line and the cause, in words. [`Display`](fmt::Display) prints the same.
    #[must_use]
    pub const fn message(&self) -> &str {
        if let Some((bytes, _)) = self.message.bytes.split_at_checked(self.message.len) {
            if let Ok(message) = core::str::from_utf8(bytes) {
                return message;
            }
        }
        self.kind.message()
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind)
            .field("line", &self.line)
            .finish()
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for ParseError {
    fn format(&self, f: defmt::Formatter<'_>) {
        let Self { kind, line, .. } = self;
        defmt::write!(f, "ParseError {{ kind: {}, line: {} }}", kind, line);
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())
    }
}

impl core::error::Error for ParseError {}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Message {
    bytes: [u8; Self::CAPACITY],
    len: usize,
}

impl Message {
    const CAPACITY: usize = 72;
    const EMPTY: Self = Self {
        bytes: [0; Self::CAPACITY],
        len: 0,
    };

    const fn push_bytes(&mut self, mut bytes: &[u8]) {
        while let ([byte, rest @ ..], 0..Self::CAPACITY) = (bytes, self.len) {
            self.bytes[self.len] = *byte;
            self.len += 1;
            bytes = rest;
        }
    }

    const fn push_number(&mut self, number: u16) {
        if number >= 10 {
            self.push_number(number / 10);
        }
        self.push_bytes(&[b'0' + (number % 10) as u8]);
    }
}
