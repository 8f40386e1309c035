//! Phrases that the traffic and the report share.

use core::fmt;
use std::{format, string::String};

/// A value, or `?` for one that is not known.
pub(in crate::sim) fn or_unknown(value: Option<impl fmt::Display>) -> String {
    value.map_or("?".into(), |value| format!("{value}"))
}

/// "1 clock", or "2 clocks".
pub(in crate::sim) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub(super) fn how_often(count: u64, first: &str) -> String {
    match count {
        1 => format!("once, at {first}"),
        _ => format!("{count} times, first at {first}"),
    }
}
