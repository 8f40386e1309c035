//! The last line and the exit status.

use std::fmt::Display;
use std::process::ExitCode;

use anyhow::{Result, bail};
use display_chips::sim::{Report, Verdict};

use super::resolution::Resolution;
use super::spikes::Spikes;

/// The replay's verdict, or why its PASS does not stand.
#[derive(Clone, Copy)]
pub enum Outcome {
    Replayed(Verdict),
    SavedByRounding,
    NotStrictlyClean,
}

impl Outcome {
    pub fn of(report: &Report, resolution: &Resolution, strict: bool, spikes: &Spikes) -> Self {
        let has_doubt = report.has_caveats() || spikes.caveat().is_some();
        match report.verdict() {
            Verdict::Clean if strict && has_doubt => Self::NotStrictlyClean,
            Verdict::Clean if !resolution.explains(report.shortfall_ns()) => Self::SavedByRounding,
            verdict => Self::Replayed(verdict),
        }
    }

    /// The report, whose last line also says what the options left out.
    pub fn describe(self, report: &Report, caveats: [Option<String>; 2]) -> String {
        let pass = match self {
            Self::Replayed(_) => "PASS:",
            Self::SavedByRounding => {
                "NOT CHECKED: a time measures too short, but the file is too coarse to prove that;"
            }
            Self::NotStrictlyClean => "FAIL: --strict allows no doubt;",
        };
        let text = report.to_string().replace("\nPASS:", &format!("\n{pass}"));
        let parts: Vec<_> = [text]
            .into_iter()
            .chain(caveats.into_iter().flatten())
            .collect();
        parts.join("; ")
    }

    pub fn exit_status(self, file: impl Display) -> Result<ExitCode> {
        match self {
            Self::Replayed(Verdict::Clean) => Ok(ExitCode::SUCCESS),
            Self::Replayed(Verdict::NoTraffic) => bail!(
                "{file} has no traffic for this chip, or no whole frame of it. Check the probes, \
                 the trigger, the sample rate and the options"
            ),
            Self::Replayed(Verdict::Unreadable) => bail!(
                "{file} does not show which bits the chip took, so it has no traffic that can be \
                 trusted. A serial chip needs SPI mode 0. If the firmware is right, sample faster, \
                 or give --sample-rate if the file does not state it"
            ),
            Self::SavedByRounding => bail!(
                "{file} does not show its times finely enough. Give --sample-rate if the file \
                 does not state it, or export it with more digits"
            ),
            _ => Ok(ExitCode::FAILURE),
        }
    }
}
