//! Palette files, as paint programs save them.

mod binary;
mod entries;
mod error;
mod format;
mod lines;
mod near_miss;
mod sniff;
mod text;
mod word;

pub use error::{ParseError, ParseErrorKind};

use super::{Color, Palette};
use crate::input::require;
use sniff::Content;
use text::Text;

impl Palette {
    /// The size of the largest file that [`parse`](Self::parse) takes: 32 KiB.
    pub const MAX_FILE_BYTES: usize = 32 * 1024;

    /// From a paint program's palette file, whose format is told by its content.
    ///
    /// It reads GIMP and Aseprite `.gpl`, JASC and RIFF `.pal`, Adobe `.act`, hex lists, Paint.NET
    /// `.txt`, Fractint `.map`, and 768 raw bytes. Each 8-bit level keeps its top six bits, alpha is
    /// ignored, and entries that the file lacks are black. Text may have any encoding that extends
    /// ASCII, or be UTF-16 or UTF-32. [Palette files](crate::manual::palette_files) has the details.
    ///
    /// Inside [`constant!`](crate::constant), the compiler reads the file. Flash then holds the 768
    /// bytes of the palette and no parser, and a bad file fails the build with its cause and line.
    ///
    /// ```
    /// use display_chips::constant;
    /// use display_chips::mx82c171::{Color, Palette};
    ///
    /// # macro_rules! include_bytes { ($name:literal) => { b"GIMP Palette\n255 128 0 Orange\n" } }
    /// const LOGO: Palette = constant!(Palette::parse(include_bytes!("logo.gpl")));
    /// assert_eq!((LOGO[0].levels(), LOGO[1]), ([63, 32, 0], Color::BLACK));
    ///
    /// let error = Palette::parse(b"GIMP Palette\n255 256 0\n").unwrap_err();
    /// assert_eq!(error.to_string(), "line 2: a level is above 255");
    /// ```
    ///
    /// ```compile_fail,E0080
    /// # use display_chips::{constant, mx82c171::Palette};
    /// const BAD: Palette = constant!(Palette::parse(b"255 256 0")); // line 1: a level is above 255
    /// ```
    ///
    /// # Errors
    /// One for each [`ParseErrorKind`].
    pub const fn parse(file: &[u8]) -> Result<Self, ParseError> {
        require!(
            file.len() <= Self::MAX_FILE_BYTES,
            ParseErrorKind::FileTooLarge.in_file()
        );
        match sniff::content(file) {
            Content::Text => lines::read(Text::new(file)),
            Content::Riff => binary::read_riff(file),
            Content::Bytes => binary::read_table(file),
            Content::Foreign => Err(ParseErrorKind::UnknownFormat.in_file()),
        }
    }
}
