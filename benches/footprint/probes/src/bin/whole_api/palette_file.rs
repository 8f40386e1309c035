//! Palette files, read at run time.

use display_chips::mx82c171::{Palette, ParseError};

use crate::opaque::{call, display};

pub fn call_all() {
    call! {
        Palette::parse[_];
        ParseError::kind[_];
        ParseError::line[_];
        ParseError::message[_];
        core::fmt::Debug::fmt[&ParseError, _];
    }
    display::<ParseError>();
}
