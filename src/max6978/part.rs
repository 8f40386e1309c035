//! The family of drivers with this interface.

use crate::Voltage;

/// One of the 12 parts in the MAX6978's selector guide, for
/// [`Max6978::set_part`](super::Max6978::set_part).
///
/// | outputs | rated for | plain | with fault detection | with that and a watchdog |
/// |---|---|---|---|---|
/// | 8 | 5.5 V | MAX6968 | MAX6977 | MAX6978 |
/// | 8 | 36 V | MAX6970 | MAX6981 | MAX6980 |
/// | 16 | 5.5 V | MAX6969 | MAX6984 | MAX6979 |
/// | 16 | 36 V | MAX6971 | MAX6982 | MAX6983 |
///
/// A 16-output part takes two bytes of the frame: OUT0 to OUT7, and then OUT8 to OUT15.
///
/// Writing, brightness, the keep-alive and the link check work on all 12, and so do
/// [`rset`](Self::rset) and [`Load::of_part`](super::Load::of_part).
///
/// Status, scans and the latch check work on the four 8-output parts with fault detection. On the
/// rest they give [`Error::NoFaultStatus`](super::Error::NoFaultStatus), because where the
/// 16-output parts put their fault bits is not known.
///
/// It is **inferred** from the MAX6978's datasheet that the other 11 parts have its timing, and that
/// the MAX6977, MAX6980 and MAX6981 have its fault bits. Check your part's own.
///
/// ```
/// use display_chips::max6978::{Led, Max6978, Part};
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
/// # fn recipe(spi: impl SpiBus<Error: 'static>, le: impl OutputPin<Error: 'static>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
///
/// let mut leds = Max6978::new(spi, le);
/// leds.set_part(Part::Max6969)?;
/// leds.write(&[0x01, 0x00, 0x00, 0x80], &mut delay)?; // two chips: OUT0, and OUT15
/// leds.set_led(Led::new(1, 12), true, &mut delay)?;
/// # Ok(()) }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[expect(missing_docs, reason = "the table above describes them")]
pub enum Part {
    Max6968,
    Max6969,
    Max6970,
    Max6971,
    Max6977,
    #[default]
    Max6978,
    Max6979,
    Max6980,
    Max6981,
    Max6982,
    Max6983,
    Max6984,
}

impl Part {
    /// 8 or 16.
    #[must_use]
    pub const fn outputs(self) -> u8 {
        use Part::*;
        match self {
            Max6968 | Max6977 | Max6978 | Max6970 | Max6981 | Max6980 => 8,
            Max6969 | Max6984 | Max6979 | Max6971 | Max6982 | Max6983 => 16,
        }
    }

    /// The highest voltage on an output.
    #[must_use]
    pub const fn max_output(self) -> Voltage {
        use Part::*;
        match self {
            Max6968 | Max6977 | Max6978 | Max6969 | Max6984 | Max6979 => {
                Voltage::from_millivolts(5_500)
            }
            Max6970 | Max6981 | Max6980 | Max6971 | Max6982 | Max6983 => Voltage::from_volts(36),
        }
    }

    /// Whether it needs a keep-alive.
    #[must_use]
    pub const fn has_watchdog(self) -> bool {
        matches!(
            self,
            Self::Max6978 | Self::Max6979 | Self::Max6980 | Self::Max6983
        )
    }

    /// Whether this crate can read its fault status.
    #[must_use]
    pub const fn has_fault_status(self) -> bool {
        matches!(
            self,
            Self::Max6977 | Self::Max6978 | Self::Max6980 | Self::Max6981
        )
    }

    pub(super) const fn bytes(self) -> usize {
        self.outputs() as usize / 8
    }
}
