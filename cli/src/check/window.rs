//! `--from` and `--to`: the part of a capture that is checked.

use anyhow::{Result, ensure};

use super::capture::stream::Moment;
use super::units::Time;

#[derive(Clone, Copy, clap::Args)]
pub struct Span {
    /// Check only from this time of the capture on, such as 1.5ms
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    from: Option<Time>,

    /// Check only up to this time of the capture
    #[arg(long, value_name = "TIME", allow_hyphen_values = true)]
    to: Option<Time>,
}

/// Passes on the levels at the start of the window, and each change inside it.
pub struct Window {
    span: Span,
    /// The latest moment up to the end of the window.
    latest: Option<Moment>,
    capture_start: Option<Time>,
    has_begun: bool,
    pub has_ended: bool,
}

impl Window {
    pub fn new(span: Span) -> Result<Self> {
        if let (Some(from), Some(to)) = (span.from, span.to) {
            ensure!(from < to, "--from {from} is not before --to {to}");
        }
        Ok(Self {
            span,
            latest: None,
            capture_start: None,
            has_begun: false,
            has_ended: false,
        })
    }

    pub fn push(&mut self, mut moment: Moment, pass_on: &mut impl FnMut(Moment)) {
        self.capture_start
            .get_or_insert(Time { ns: moment.time_ns });
        if let Some(to) = self.span.to.filter(|to| moment.time_ns > to.ns) {
            self.has_ended = true;
            let Some(latest) = self.latest else { return };
            moment = Moment {
                time_ns: to.ns,
                ..latest
            };
        }
        let before = self.latest.replace(moment);
        if !self.has_begun {
            if self.span.from.is_some_and(|from| moment.time_ns < from.ns) {
                return;
            }
            self.has_begun = true;
            pass_on(match (before, self.span.from) {
                (Some(before), Some(from)) => Moment {
                    time_ns: from.ns,
                    ..before
                },
                _ => moment,
            });
        }
        if before.is_some_and(|before| before.levels != moment.levels) {
            pass_on(moment);
        }
    }

    /// The levels at the end, unless the window has none of the capture.
    pub fn last(&self) -> Option<Moment> {
        self.latest.filter(|_| self.has_begun)
    }

    /// Why the window has none of the capture, if it has none.
    pub fn why_empty(&self) -> Option<String> {
        (!self.has_begun).then(|| match (self.capture_start, self.latest) {
            (_, Some(Moment { time_ns: ns, .. })) => {
                format!("It ends at {}, which is before --from", Time { ns })
            }
            (Some(start), None) => format!("It begins at {start}, which is after --to"),
            (None, None) => "It has a header, but no samples".into(),
        })
    }

    /// What the verdict's line must say about the window.
    pub fn describe(&self) -> Option<String> {
        let from = self.span.from.map(|time| format!(" from {time}"));
        let to = self.span.to.map(|time| format!(" up to {time}"));
        let limits: String = from.into_iter().chain(to).collect();
        (!limits.is_empty()).then(|| format!("checked only{limits}"))
    }
}
