//! Stored gamma tables.

use display_chips::el5625::{Record, RecordError};

use crate::opaque::{call, display};

pub fn call_all() {
    call! {
        Record::from_bytes[_, _];
        Record::new[_, _];
        Record::table[_];
        Record::to_bytes[_];
        Record::vcom[_];
        Record::with_vcom[_, _];
    }
    display::<RecordError>();
}
