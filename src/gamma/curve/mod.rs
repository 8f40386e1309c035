//! The mathematics of a grey scale: from a panel's response to the voltages at each tap of a column
//! driver.

mod error;
mod exponent;
mod fit;
mod panel;
mod table;
mod tap;

pub use error::CurveError;
pub use exponent::Gamma;
pub use panel::Panel;
pub use table::{DEFAULT_TAPS, Shade, Table, TableOutput};

use super::{Code, Part, References};
use crate::Voltage;
use crate::input::const_try;
use tap::{Side, Tap, set_centres};

impl Panel<'_> {
    /// The voltages that give `gamma` at each of the column driver's taps, on both sides of
    /// `centre`. `greys` holds the taps' grey levels, rising.
    ///
    /// For one chip, [`table`](Self::table) goes straight to the codes.
    ///
    /// # Errors
    /// [`CurveError::GreyOutOfOrder`] at the first bad tap.
    pub const fn curve<const TAPS: usize>(
        &self,
        greys: &[u16; TAPS],
        gamma: Gamma,
        centre: Voltage,
    ) -> Result<Curve<TAPS>, CurveError> {
        let mut taps = [Tap::around(centre); TAPS];
        const_try!(self.set_drives(greys, gamma, &mut taps));
        Ok(Curve { taps })
    }
}

/// The voltage of each tap in both polarities, from [`Panel::curve`].
///
/// Up to 18 taps fit two chips: load [`positive`](Self::positive) into one and
/// [`negative`](Self::negative) into the other. Each chip may have references of its own.
///
/// ```
/// use display_chips::Voltage;
/// use display_chips::gamma::{Gamma, Panel};
///
/// let mv = Voltage::from_millivolts;
/// let points = [(mv(1_000), 0), (mv(5_000), 1_000)];
/// let curve = Panel::new(&points, 255)?.curve(&[0, 255], "2.2".parse::<Gamma>()?, mv(7_000))?;
/// assert_eq!(curve.drives(), [mv(1_000), mv(5_000)]);
///
/// let curve = curve.with_centres(&[mv(7_040), mv(7_000)])?;
/// assert_eq!(curve.voltages()?, [(mv(8_040), mv(6_040)), (mv(12_000), mv(2_000))]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Curve<const TAPS: usize> {
    taps: [Tap; TAPS],
}

impl<const TAPS: usize> Curve<TAPS> {
    /// The same drives, each around a centre of its own.
    ///
    /// A pixel's voltage drops a little when its transistor turns off. This *kickback* varies with
    /// the grey level, so the centre that stops flicker does too.
    ///
    /// # Errors
    /// [`CurveError::Crossed`] at the first tap whose voltages would pass those of the tap before.
    pub const fn with_centres(mut self, centres: &[Voltage; TAPS]) -> Result<Self, CurveError> {
        const_try!(set_centres(&mut self.taps, centres));
        Ok(self)
    }

    /// The voltage across a pixel at each tap.
    #[must_use]
    pub const fn drives(&self) -> [Voltage; TAPS] {
        let mut drives = [Voltage::from_microvolts(0); TAPS];
        let mut tap = 0;
        while tap < TAPS {
            drives[tap] = self.taps[tap].drive;
            tap += 1;
        }
        drives
    }

    /// Each tap's two references: the one above its centre, and the one below.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap that would need a negative voltage.
    pub const fn voltages(&self) -> Result<[(Voltage, Voltage); TAPS], CurveError> {
        let zero = Voltage::from_microvolts(0);
        let mut pairs = [(zero, zero); TAPS];
        let mut tap = 0;
        while tap < TAPS {
            pairs[tap].0 = const_try!(self.taps[tap].voltage(Side::Above, tap));
            pairs[tap].1 = const_try!(self.taps[tap].voltage(Side::Below, tap));
            tap += 1;
        }
        Ok(pairs)
    }

    /// The codes above the centre, in the order of the taps.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn positive<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        self.codes(references, Side::Above)
    }

    /// The codes below the centre, in the order of the taps.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn negative<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        self.codes(references, Side::Below)
    }

    const fn codes<P: Part>(
        &self,
        references: &References<P>,
        side: Side,
    ) -> Result<[Code<P>; TAPS], CurveError> {
        let mut codes = [Code::MIN; TAPS];
        let mut tap = 0;
        while tap < TAPS {
            codes[tap] = const_try!(self.taps[tap].code(side, tap, references));
            tap += 1;
        }
        Ok(codes)
    }
}

impl Curve<9> {
    /// Both polarities as one chip's table, from the highest voltage on A to the lowest on R.
    /// [`Panel::table`] does this for any number of taps up to nine.
    ///
    /// # Errors
    /// [`CurveError::OutOfReach`] at the first tap outside the references.
    pub const fn table<P: Part>(
        &self,
        references: &References<P>,
    ) -> Result<[Code<P>; 18], CurveError> {
        let positive = const_try!(self.positive(references));
        let negative = const_try!(self.negative(references));
        let normally_white = self.taps[0].drive.microvolts() > self.taps[8].drive.microvolts();
        let mut table = [Code::MIN; 18];
        let mut from_outside = 0;
        while from_outside < 9 {
            let tap = if normally_white {
                from_outside
            } else {
                8 - from_outside
            };
            table[from_outside] = positive[tap];
            table[17 - from_outside] = negative[tap];
            from_outside += 1;
        }
        Ok(table)
    }
}
