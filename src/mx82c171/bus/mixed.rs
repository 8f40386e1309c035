//! The bus on single pins whose error types differ.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;

use super::pin_fault::WithFault;
use super::{Bus, DataPin, GpioBus, GpioReadBus, PinFault, ReadBus, Register, SETUP_TIME};
use crate::Duration;

/// A [`GpioBus`] or a [`GpioReadBus`] on which each pin may have its own error type.
///
/// On an STM32, for example, a pin that changes direction can fail, and a plain output cannot. The
/// bus's error is a [`PinFault`].
///
/// ```
/// use display_chips::mx82c171::{GpioReadBus, Mx82c171, PixelClock};
/// # use display_chips::mx82c171::DataPin;
/// # use embedded_hal::{delay::DelayNs, digital::OutputPin};
/// # fn start(data: [impl DataPin; 8], rs0: impl OutputPin, rs1: impl OutputPin, not_wr: impl OutputPin, not_rd: impl OutputPin, clock: PixelClock, mut delay: impl DelayNs) {
///
/// let bus = GpioReadBus::new(data, (rs0, rs1), not_wr, not_rd).with_mixed_errors();
/// let mut dac = Mx82c171::new(bus, clock);
/// if let Err(error) = dac.init(&mut delay) {
///     println!("{error}"); // the bus failed: D3(IncorrectMode)
/// }
/// # }
/// ```
#[derive(Debug)]
pub struct MixedErrors<BUS>(BUS);

impl<BUS> MixedErrors<BUS> {
    /// Gives the bus back. Its data pins are a tuple, which `.into()` turns back into an array.
    pub fn release(self) -> BUS {
        self.0
    }
}

impl<DATA, RS, WR> GpioBus<DATA, RS, WR> {
    /// Lets each pin have its own error type. See [`MixedErrors`].
    #[expect(clippy::type_complexity, reason = "a type for each pin")]
    pub fn with_mixed_errors<D0, D1, D2, D3, D4, D5, D6, D7>(
        self,
    ) -> MixedErrors<GpioBus<(D0, D1, D2, D3, D4, D5, D6, D7), RS, WR>>
    where
        DATA: Into<(D0, D1, D2, D3, D4, D5, D6, D7)>,
    {
        MixedErrors(GpioBus {
            data: self.data.into(),
            select: self.select,
            not_wr: self.not_wr,
        })
    }
}

impl<DATA, RS, WR, RD> GpioReadBus<DATA, RS, WR, RD> {
    /// Lets each pin have its own error type. See [`MixedErrors`].
    #[expect(clippy::type_complexity, reason = "a type for each pin")]
    pub fn with_mixed_errors<D0, D1, D2, D3, D4, D5, D6, D7>(
        self,
    ) -> MixedErrors<GpioReadBus<(D0, D1, D2, D3, D4, D5, D6, D7), RS, WR, RD>>
    where
        DATA: Into<(D0, D1, D2, D3, D4, D5, D6, D7)>,
    {
        MixedErrors(GpioReadBus {
            data: self.data.into(),
            select: self.select,
            not_wr: self.not_wr,
            not_rd: self.not_rd,
            shifter_delay: self.shifter_delay,
        })
    }
}

/// Borrows the pins of `$bus` for a plain bus of type `$kind`, on which all fail with a [`PinFault`].
macro_rules! with_one_error {
    ($kind:ident, $bus:expr $(, $not_rd:ident)?) => {
        $kind::new(
            (
                WithFault(&mut $bus.data.0, PinFault::D0),
                WithFault(&mut $bus.data.1, PinFault::D1),
                WithFault(&mut $bus.data.2, PinFault::D2),
                WithFault(&mut $bus.data.3, PinFault::D3),
                WithFault(&mut $bus.data.4, PinFault::D4),
                WithFault(&mut $bus.data.5, PinFault::D5),
                WithFault(&mut $bus.data.6, PinFault::D6),
                WithFault(&mut $bus.data.7, PinFault::D7),
            ),
            (
                WithFault(&mut $bus.select.0, PinFault::Rs0),
                WithFault(&mut $bus.select.1, PinFault::Rs1),
            ),
            WithFault(&mut $bus.not_wr, PinFault::NotWr),
            $(WithFault(&mut $bus.$not_rd, PinFault::NotRd),)?
        )
    };
}

/// Gives each data pin a type parameter. D0 stands apart, as it does in those of [`PinFault`].
macro_rules! for_data_pins {
    (D0, $($D:ident),*) => {
        impl<D0: OutputPin, $($D: OutputPin),*, RS0, RS1, WR> Bus
            for MixedErrors<GpioBus<(D0, $($D),*), (RS0, RS1), WR>>
        where
            RS0: OutputPin,
            RS1: OutputPin,
            WR: OutputPin,
        {
            type Error =
                PinFault<D0::Error, WR::Error, RS0::Error, RS1::Error, WR::Error, $($D::Error),*>;
            const LEAD_TIME: Duration = SETUP_TIME;

            fn write(
                &mut self,
                register: Register,
                value: u8,
                delay: &mut impl DelayNs,
            ) -> Result<(), Self::Error> {
                with_one_error!(GpioBus, self.0).write(register, value, delay)
            }

            fn raise_strobes(&mut self) -> Result<(), Self::Error> {
                with_one_error!(GpioBus, self.0).raise_strobes()
            }
        }

        impl<D0: DataPin, $($D: DataPin),*, RS0, RS1, WR, RD> Bus
            for MixedErrors<GpioReadBus<(D0, $($D),*), (RS0, RS1), WR, RD>>
        where
            RS0: OutputPin,
            RS1: OutputPin,
            WR: OutputPin,
            RD: OutputPin,
        {
            type Error =
                PinFault<D0::Error, WR::Error, RS0::Error, RS1::Error, RD::Error, $($D::Error),*>;
            const LEAD_TIME: Duration = SETUP_TIME;

            fn write(
                &mut self,
                register: Register,
                value: u8,
                delay: &mut impl DelayNs,
            ) -> Result<(), Self::Error> {
                with_one_error!(GpioReadBus, self.0, not_rd).write(register, value, delay)
            }

            fn raise_strobes(&mut self) -> Result<(), Self::Error> {
                with_one_error!(GpioReadBus, self.0, not_rd).raise_strobes()
            }
        }

        impl<D0: DataPin, $($D: DataPin),*, RS0, RS1, WR, RD> ReadBus
            for MixedErrors<GpioReadBus<(D0, $($D),*), (RS0, RS1), WR, RD>>
        where
            RS0: OutputPin,
            RS1: OutputPin,
            WR: OutputPin,
            RD: OutputPin,
        {
            fn read(
                &mut self,
                register: Register,
                delay: &mut impl DelayNs,
            ) -> Result<u8, Self::Error> {
                with_one_error!(GpioReadBus, self.0, not_rd)
                    .with_shifter_delay(self.0.shifter_delay)
                    .read(register, delay)
            }
        }
    };
}

for_data_pins!(D0, D1, D2, D3, D4, D5, D6, D7);
