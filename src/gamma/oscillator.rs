//! The choice of refresh clock.

/// Where the refresh clock comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Oscillator {
    /// The chip's own, at about 21 kHz.
    #[default]
    Internal,
    /// A clock on EXT_OSC. [`RefreshClock::external`](super::RefreshClock::external) checks it.
    External,
}
