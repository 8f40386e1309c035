//! What the driver can report.

use core::{convert::Infallible, fmt};

use crate::{InputError, LinkError};

/// Why a call on a MAX6978 failed. `S`, `L` and `O` are the errors of the SPI bus, LE and OE.
///
/// [What holds afterwards](super#after-an-error-or-a-cancellation).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Error<S, L, O = Infallible> {
    /// The SPI bus failed.
    Spi(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] S),
    /// The LE pin failed.
    Le(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] L),
    /// The OE pin or PWM output failed.
    Oe(#[cfg_attr(feature = "defmt", defmt(Debug2Format))] O),
    /// An argument was refused, and no pin moved.
    Input(InputError),
    /// What came back through DOUT was wrong, so it says nothing about the LEDs.
    Link(LinkError),
    /// The display is blanked or dimmed, or `init` has not yet lowered OE. A status would be
    /// worthless, so go to full brightness first, or use `find_open_leds`, which does.
    NotFullyLit,
    /// This [`Part`](super::Part) has no fault status, or none whose bits are known.
    NoFaultStatus,
    /// The PWM output on OE has a maximum duty of 0, so it can neither dim nor blank. Set its
    /// timer's period first.
    ZeroMaxDuty,
}

impl<S, L, O> Error<S, L, O> {
    pub(super) const BAD_DATA: Self = Self::Link(LinkError::Corrupted);
}

impl<L, O> Error<Infallible, L, O> {
    /// Converts the error of a call that was made [without a bus](super::Max6978::without_bus) to
    /// the type that the calls with a bus return, so that one type serves for both.
    ///
    /// ```
    /// use display_chips::max6978::{Error, Max6978, NoBus, OePwm};
    /// # use embedded_hal::{delay::DelayNs, spi::ErrorKind as SpiFault};
    /// # use embedded_hal_mock::eh1::{MockError as PinFault, digital::Mock as Pin, pwm::Mock as Pwm};
    /// # type Spi = embedded_hal_mock::eh1::spi::Mock<u8>;
    ///
    /// fn show_dimly(
    ///     leds: &mut Max6978<NoBus, Pin, 1, OePwm<Pwm>>,
    ///     spi: &mut Spi,
    ///     delay: &mut impl DelayNs,
    /// ) -> Result<(), Error<SpiFault, PinFault, PinFault>> {
    ///     leds.set_brightness(40).map_err(Error::widen)?;
    ///     leds.on(spi).write(&[0x0F], delay)
    /// }
    /// ```
    pub fn widen<S>(self) -> Error<S, L, O> {
        match self {
            Self::Le(cause) => Error::Le(cause),
            Self::Oe(cause) => Error::Oe(cause),
            Self::Input(error) => Error::Input(error),
            Self::Link(error) => Error::Link(error),
            Self::NotFullyLit => Error::NotFullyLit,
            Self::NoFaultStatus => Error::NoFaultStatus,
            Self::ZeroMaxDuty => Error::ZeroMaxDuty,
        }
    }
}

impl<S, L, O> From<InputError> for Error<S, L, O> {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
}

impl<S: fmt::Debug, L: fmt::Debug, O: fmt::Debug> fmt::Display for Error<S, L, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Spi(cause) => write!(f, "SPI failed: {cause:?}"),
            Self::Le(cause) => write!(f, "LE failed: {cause:?}"),
            Self::Oe(cause) => write!(f, "OE failed: {cause:?}"),
            Self::Input(error) => error.fmt(f),
            Self::Link(error) => error.fmt(f),
            Self::NotFullyLit => f.write_str("a status needs full brightness"),
            Self::NoFaultStatus => f.write_str("this part has no known fault status"),
            Self::ZeroMaxDuty => f.write_str("the PWM on OE has a maximum duty of 0"),
        }
    }
}

impl<S: fmt::Debug, L: fmt::Debug, O: fmt::Debug> core::error::Error for Error<S, L, O> {}
