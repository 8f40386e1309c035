//! The points on which a datasheet has two interpretations.

/// The second interpretation of a point on which a datasheet is unclear.
///
/// Each variant describes the second interpretation, and after "Otherwise" the first. The chips on a
/// [`Board::new`](super::Board::new) follow the first on every point, and
/// [`Board::with_readings`](super::Board::with_readings) switches the points that it is given. We do
/// not know which is true of real chips, so firmware should work under every combination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reading {
    /// EL5525, EL5625: updating all outputs once takes 19 oscillator cycles. Otherwise it takes 18.
    NineteenRefreshSlots,
    /// EL920x: the first pulse after each rise of CE is ignored. Otherwise only the first after
    /// power-up is.
    PulseIgnoredAfterEachEnable,
    /// EL920x: the counter is reloaded from the EEPROM when CE falls. Otherwise it keeps its value.
    ReloadOnDisable,
    /// EL920x: a pulse of 20 to 200 µs counts. Otherwise it is lost. It is a violation either way.
    MarginalPulseCounts,
    /// MX82C171: after read address N is written, the address reads back as N + 1. Otherwise as N.
    AddressReadsAhead,
    /// MX82C171: every read needs 6 pixel clocks after it. Otherwise only a colour read does. A
    /// write of the read address needs 6 either way.
    SixClocksAfterEveryRead,
    /// MAX6978: the fault status describes the pattern that LE is loading. Otherwise it describes
    /// the outputs that were already on.
    StatusOfNewPattern,
    /// MAX6978: each of CLK, DIN and LE must move to hold off the watchdog. Otherwise any one will
    /// do.
    WatchdogOnEachInput,
    /// MX82C171: a read that follows a colour write needs 6 pixel clocks before it. Otherwise 3.
    SixClocksFromColorWriteToRead,
}

impl Reading {
    /// The second interpretation of every point.
    pub const ALL: &[Self] = &[
        Self::NineteenRefreshSlots,
        Self::PulseIgnoredAfterEachEnable,
        Self::ReloadOnDisable,
        Self::MarginalPulseCounts,
        Self::AddressReadsAhead,
        Self::SixClocksAfterEveryRead,
        Self::StatusOfNewPattern,
        Self::WatchdogOnEachInput,
        Self::SixClocksFromColorWriteToRead,
    ];
}
