//! Finding a channel by its name.

use anyhow::{Result, bail};

use super::capture::stream::Channel;
use super::text::{plain_name, quoted};

/// How many channels a message lists.
const LISTED: usize = 64;

/// What else a pin's channel is often called. MISO is not here, because on a shared bus it is
/// another device's. Nor is CS a name for LE, which is no chip select.
pub fn usual_names(pin: &str) -> &'static [&'static str] {
    match pin {
        "ENA" => &["CS", "SS", "CSB", "CHIP SELECT", "ENABLE"],
        "SCLK" | "CLK" => &["SCK", "SCLK", "CLK", "CLOCK"],
        "SDI" | "DIN" => &["MOSI", "COPI", "SDI", "DIN", "DATA", "SER"],
        "LE" => &["LATCH", "LOAD", "RCK", "RCLK"],
        _ => &[],
    }
}

/// The channel that `fits`, if there is one. Two are an error, whose message names `name`.
pub fn only_match(
    name: &str,
    channels: &[Channel],
    fits: impl Fn(&Channel) -> bool,
) -> Result<Option<usize>> {
    let mut found = channels
        .iter()
        .enumerate()
        .filter(|(_, channel)| fits(channel));
    let Some((index, first)) = found.next() else {
        return Ok(None);
    };
    if let Some((_, second)) = found.find(|(_, other)| other.wire != first.wire) {
        // The paths are printed in full, because they differ at their ends.
        bail!(
            "both {:?} and {:?} could be {name}. Pick one with --pin",
            first.path,
            second.path
        );
    }
    Ok(Some(index))
}

/// Whether `name` is a way of writing `pin`, such as `/WR`, `nWR` or `WR_N` for notWR.
pub fn is_spelling_of(name: &str, pin: &str) -> bool {
    let (name, pin) = (plain_name(name), plain_name(pin));
    let bare = pin.strip_prefix("not").unwrap_or(&pin);
    let active_low = ["wr", "rd", "blank", "ena", "cs", "ss", "oe", "reset"].contains(&bare);
    let marked = [
        name.strip_prefix("not"),
        name.strip_prefix('n'),
        name.strip_suffix('n'),
    ];
    name == bare || (active_low && marked.contains(&Some(bare)))
}

pub fn list(channels: &[Channel]) -> String {
    let names: Vec<_> = channels
        .iter()
        .take(LISTED)
        .map(|channel| quoted(&channel.name))
        .collect();
    let more = if channels.len() > LISTED {
        ", and more"
    } else {
        ""
    };
    format!("The capture's channels are {}{more}", names.join(", "))
}
