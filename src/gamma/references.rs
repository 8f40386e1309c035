//! The transfer function between codes and volts.

use core::marker::PhantomData;

use super::{Code, MAX_SUPPLY, Part};
use crate::input::{const_try, require};
use crate::{InputError, Voltage};

/// The voltages at REFL and REFH, which fix what each [`Code`] means.
///
/// Vout = REFL + code / 2^bits × (REFH − REFL). Both directions are exact, and round to nearest.
///
/// ```
/// use display_chips::{Voltage, el5525::{Code, References}};
///
/// let refs = References::new(Voltage::from_volts(2), Voltage::from_volts(13))?;
/// assert_eq!(refs.code(Voltage::from_millivolts(7_500))?.get(), 512);
/// assert_eq!(refs.voltage(Code::MAX).microvolts(), 12_989_258);
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct References<P> {
    low: Voltage,
    span: Voltage,
    part: PhantomData<P>,
}

impl<P: Part> References<P> {
    /// From REFL and REFH.
    ///
    /// # Errors
    /// [`InputError::ReferencesSwapped`] unless `low` is below `high`, and
    /// [`InputError::ReferenceTooHigh`] above 16.5 V.
    pub const fn new(low: Voltage, high: Voltage) -> Result<Self, InputError> {
        require!(
            low.microvolts() < high.microvolts(),
            InputError::ReferencesSwapped
        );
        require!(
            high.microvolts() <= MAX_SUPPLY.microvolts(),
            InputError::ReferenceTooHigh
        );
        Ok(Self {
            low,
            span: high.abs_diff(low),
            part: PhantomData,
        })
    }

    /// REFL.
    #[must_use]
    pub const fn low(&self) -> Voltage {
        self.low
    }

    /// REFH.
    #[must_use]
    pub const fn high(&self) -> Voltage {
        Voltage::from_microvolts(self.low.microvolts() + self.span.microvolts())
    }

    /// The code nearest to `voltage`. The top code is one step below REFH, and REFH itself gives
    /// that code.
    ///
    /// # Errors
    /// [`InputError::OutsideReferences`] below REFL or above REFH.
    pub const fn code(&self, voltage: Voltage) -> Result<Code<P>, InputError> {
        let span = self.span.microvolts();
        // A voltage below REFL wraps to far more than any span.
        let mut remainder = voltage.microvolts().wrapping_sub(self.low.microvolts());
        require!(remainder <= span, InputError::OutsideReferences);

        // Long division with one more bit to round on. The product would need 36 bits, and a
        // 64-bit division routine is ten times this size.
        let mut half_steps = 0;
        let mut bits_left = Code::<P>::BITS + 1;
        while bits_left > 0 {
            remainder *= 2;
            half_steps *= 2;
            if remainder >= span {
                remainder -= span;
                half_steps += 1;
            }
            bits_left -= 1;
        }
        Ok(Code::clamped((half_steps + 1) >> 1))
    }

    /// [`code`](Self::code) for a whole table. In a `const`, only the codes reach the flash.
    ///
    /// # Errors
    /// [`InputError::OutsideReferences`] if any voltage is.
    pub const fn codes<const N: usize>(
        &self,
        voltages: &[Voltage; N],
    ) -> Result<[Code<P>; N], InputError> {
        let mut codes = [Code::MIN; N];
        let mut index = 0;
        while index < N {
            codes[index] = const_try!(self.code(voltages[index]));
            index += 1;
        }
        Ok(codes)
    }

    /// The ideal output for `code`, to the nearest microvolt.
    #[must_use]
    pub const fn voltage(&self, code: Code<P>) -> Voltage {
        let scaled = code.get() as u64 * self.span.microvolts() as u64;
        let above_low = ((scaled >> (Code::<P>::BITS - 1)) + 1) >> 1;
        Voltage::from_microvolts(self.low.microvolts() + above_low as u32)
    }
}
