//! `Palette::parse`. Every file here is synthetic.

#[path = "../common/mod.rs"]
mod common;

mod at_compile_time;
mod errors;
mod formats;
mod properties;
mod text_or_bytes;
mod write;

use display_chips::mx82c171::{Depth, Palette, ParseErrorKind};

type Rgb = [u8; 3];
type Outcome = Result<Vec<u8>, (ParseErrorKind, Option<u16>)>;

/// The 768 six-bit levels, or the cause and the line.
fn parse(file: impl AsRef<[u8]>) -> Outcome {
    Palette::parse(file.as_ref())
        .map(|palette| palette.to_bytes(Depth::Six).to_vec())
        .map_err(|error| (error.kind(), error.line()))
}

/// What a file of these 8-bit colours must give.
fn levels(colors: &[Rgb]) -> Vec<u8> {
    let mut levels: Vec<u8> = colors.concat().iter().map(|level| level / 4).collect();
    levels.resize(768, 0);
    levels
}
