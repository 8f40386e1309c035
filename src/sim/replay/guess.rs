//! What a replay must guess where a capture does not show it. A violation that a wrong guess
//! could explain is listed as not judged.

use crate::sim::Rule;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::sim) enum Guess {
    /// No pulse fell between two samples.
    NoPulseIsLost,
    /// Edges that share a sample came in the order that the datasheet asks for.
    OrderInOneSample,
    /// An input that the capture shows as x or z was at its idle level.
    UndefinedIsIdle,
}

impl Guess {
    /// Whether legal traffic can break `rule` in the simulator, if the guess is wrong. Any wrong
    /// guess can make the chip's output differ.
    pub(super) fn can_break(self, rule: Rule) -> bool {
        match rule {
            Rule::UndefinedWord | Rule::UndefinedAccess => true,
            Rule::ShortFrame | Rule::SpiMode | Rule::OscillatorDuty => {
                self != Self::OrderInOneSample
            }
            _ => false,
        }
    }

    pub(super) fn reason(self) -> &'static str {
        match self {
            Self::NoPulseIsLost => "pulses may be lost between samples",
            Self::OrderInOneSample => "a line changes in the same sample as the edge that takes it",
            Self::UndefinedIsIdle => "a line is x or z",
        }
    }
}
