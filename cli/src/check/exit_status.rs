//! The exit status for each verdict, and what to do about a capture that was not checked.

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::{Result, bail};
use display_chips::sim::Verdict;

/// `why_empty` is the reason that no sample was checked, if none was.
pub fn of(verdict: Verdict, file: impl Display, why_empty: Option<String>) -> Result<ExitCode> {
    match verdict {
        Verdict::Clean => Ok(ExitCode::SUCCESS),
        Verdict::NoTraffic => bail!(
            "{file} has no traffic for this chip, or no whole frame of it. {}",
            (why_empty.as_deref())
                .unwrap_or("Check the probes, the trigger, the sample rate and the options")
        ),
        Verdict::Unreadable => bail!(
            "{file} does not show which bits the chip took, so it has no traffic that can be \
             trusted. A serial chip needs SPI mode 0. If the firmware is right, sample faster, or \
             give --sample-rate if the file does not state it. If only the file's last samples are \
             garbage, leave them out with --to"
        ),
        Verdict::TooCoarse => bail!(
            "{file} does not show its times finely enough. Give --sample-rate if the file \
             does not state it, or export it with more digits"
        ),
        _ => Ok(ExitCode::FAILURE),
    }
}
