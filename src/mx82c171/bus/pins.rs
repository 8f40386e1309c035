//! The eight data lines as single pins.

use core::fmt::Debug;

use embedded_hal::digital::{ErrorType, OutputPin, PinState};

/// One line of the data bus, on a board that reads the DAC through GPIO pins.
///
/// embedded-hal has no trait for a pin that changes direction. Implement this on a wrapper around
/// your HAL's flexible pin. This is the one for embassy-rp, from `examples/embassy/src/bin/palette.rs`:
///
/// ```
/// use core::convert::Infallible;
/// use display_chips::mx82c171::DataPin;
/// use embedded_hal::digital::{ErrorType, PinState};
/// # struct Flex<'a>(&'a ());
/// # impl Flex<'_> {
/// #     fn set_level(&mut self, _: bool) {}
/// #     fn set_as_output(&mut self) {}
/// #     fn set_as_input(&mut self) {}
/// #     fn is_high(&self) -> bool { false }
/// # }
///
/// struct DataLine(Flex<'static>);
///
/// impl ErrorType for DataLine {
///     type Error = Infallible;
/// }
///
/// impl DataPin for DataLine {
///     fn drive(&mut self, state: PinState) -> Result<(), Infallible> {
///         self.0.set_level(bool::from(state).into());
///         self.0.set_as_output();
///         Ok(())
///     }
///
///     fn float(&mut self) -> Result<(), Infallible> {
///         self.0.set_as_input();
///         Ok(())
///     }
///
///     fn sample(&mut self) -> Result<PinState, Infallible> {
///         Ok(self.0.is_high().into())
///     }
/// }
/// ```
pub trait DataPin: ErrorType {
    /// Makes the pin an output at `state`.
    fn drive(&mut self, state: PinState) -> Result<(), Self::Error>;

    /// Makes the pin an input, so that the DAC may drive the line.
    fn float(&mut self) -> Result<(), Self::Error>;

    /// Reads the line. It is only called after [`float`](Self::float).
    fn sample(&mut self) -> Result<PinState, Self::Error>;
}

impl<T: DataPin + ?Sized> DataPin for &mut T {
    fn drive(&mut self, state: PinState) -> Result<(), Self::Error> {
        T::drive(self, state)
    }

    fn float(&mut self) -> Result<(), Self::Error> {
        T::float(self)
    }

    fn sample(&mut self) -> Result<PinState, Self::Error> {
        T::sample(self)
    }
}

/// D0 to D7 as an array or a tuple of eight [`OutputPin`]s with one error type. Sealed.
pub trait OutputPins: Sealed {
    /// The pins' error.
    type Error: Debug;

    /// Puts bit n of `value` on Dn.
    #[doc(hidden)]
    fn put(&mut self, value: u8) -> Result<(), Self::Error>;
}

/// D0 to D7 as an array or a tuple of eight [`DataPin`]s with one error type. Sealed.
pub trait DataPins: Sealed {
    /// The pins' error.
    type Error: Debug;

    /// Calls `action` with each pin and its bit's mask.
    #[doc(hidden)]
    fn visit(
        &mut self,
        action: impl FnMut(&mut dyn DataPin<Error = Self::Error>, u8) -> Result<(), Self::Error>,
    ) -> Result<(), Self::Error>;
}

#[expect(unnameable_types, reason = "sealed")]
pub trait Sealed {}

/// Says again what a bound of `Error = E` says, so that its name appears in the compiler's message.
/// When a method's bounds fail, the compiler lists them, and prints no `on_unimplemented` note.
#[expect(unnameable_types, reason = "only for the compiler's message")]
#[expect(non_camel_case_types, reason = "it spells the method to call")]
pub trait SameError_or_call_with_mixed_errors<E> {}

impl<E> SameError_or_call_with_mixed_errors<E> for E {}

impl<P> Sealed for [P; 8] {}

impl<P: OutputPin> OutputPins for [P; 8] {
    type Error = P::Error;

    #[inline]
    fn put(&mut self, value: u8) -> Result<(), P::Error> {
        let mut pins = self.iter_mut().zip(0..8);
        pins.try_for_each(|(pin, bit)| pin.set_state((value >> bit & 1 == 1).into()))
    }
}

impl<P: DataPin> DataPins for [P; 8] {
    type Error = P::Error;

    fn visit(
        &mut self,
        mut action: impl FnMut(&mut dyn DataPin<Error = P::Error>, u8) -> Result<(), P::Error>,
    ) -> Result<(), P::Error> {
        self.iter_mut()
            .zip(0..8)
            .try_for_each(|(pin, bit)| action(pin, 1 << bit))
    }
}

/// The same for a tuple, since many HALs give each pin a type of its own.
macro_rules! pin_tuple {
    ($($pin:ident $bit:tt),*) => {
        impl<$($pin),*> Sealed for ($($pin),*) {}

        impl<E: Debug, $($pin: OutputPin<Error = E>),*> OutputPins for ($($pin),*)
        where
            $($pin::Error: SameError_or_call_with_mixed_errors<E>),*
        {
            type Error = E;

            #[inline]
            fn put(&mut self, value: u8) -> Result<(), E> {
                $(self.$bit.set_state((value >> $bit & 1 == 1).into())?;)*
                Ok(())
            }
        }

        impl<E: Debug, $($pin: DataPin<Error = E>),*> DataPins for ($($pin),*)
        where
            $($pin::Error: SameError_or_call_with_mixed_errors<E>),*
        {
            type Error = E;

            fn visit(
                &mut self,
                mut action: impl FnMut(&mut dyn DataPin<Error = E>, u8) -> Result<(), E>,
            ) -> Result<(), E> {
                $(action(&mut self.$bit, 1 << $bit)?;)*
                Ok(())
            }
        }
    };
}

pin_tuple!(D0 0, D1 1, D2 2, D3 3, D4 4, D5 5, D6 6, D7 7);
