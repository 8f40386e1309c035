//! One chip's codes for a panel, and the grey scale that they give.

use super::exponent::FRACTION_BITS;
use super::tap::{Side, Tap, set_centres};
use super::{CurveError, Gamma, Panel};
use crate::Voltage;
use crate::gamma::{Channel, Code, Part, References};
use crate::input::{const_try, require};
use crate::math::div_nearest;

/// The grey levels of nine taps on an 8-bit column driver, as the recipe has them. Your driver's
/// datasheet gives its own.
pub const DEFAULT_TAPS: [u16; 9] = [0, 16, 32, 64, 128, 192, 224, 240, 255];

const CHANNELS: usize = Channel::ALL.len();
const MAX_TAPS: usize = CHANNELS / 2;
const WHITE_PPM: u32 = 1_000_000;

/// What one channel of a [`Table`] carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct TableOutput<P> {
    /// The chip's output.
    pub channel: Channel,
    /// The grey level of the tap that it feeds.
    pub grey: u16,
    /// The voltage that is wanted.
    pub voltage: Voltage,
    /// The code nearest to that voltage.
    pub code: Code<P>,
}

/// How one grey level comes out. Black is 0 parts per million (ppm), and white is 1,000,000.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Shade {
    /// The grey level.
    pub grey: u16,
    /// What the panel shows.
    pub brightness_ppm: u32,
    /// What the target gamma asks for.
    pub target_ppm: u32,
}

impl Shade {
    /// How far the brightness is from its target. 10,000 ppm is 1 % of full scale.
    #[must_use]
    pub const fn error_ppm(self) -> u32 {
        self.brightness_ppm.abs_diff(self.target_ppm)
    }
}

/// One chip's codes for a panel, from [`Panel::table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Table<'a, P> {
    panel: Panel<'a>,
    gamma: Gamma,
    references: References<P>,
    outputs: [TableOutput<P>; CHANNELS],
    used: usize,
}

impl<'a> Panel<'a> {
    /// One chip's table for a column driver with 2 to 9 taps, which is 4 to 18 references.
    ///
    /// `greys` holds the taps' grey levels, rising. `centres` holds one voltage for all the taps,
    /// or [one for each](super::Curve::with_centres). Channel A gets the highest voltage, B the
    /// next, and so on: seven taps use A to N.
    ///
    /// ```
    /// use display_chips::gamma::{Channel, Panel};
    /// use display_chips::{Voltage, el5525::References};
    ///
    /// let volts = Voltage::from_volts;
    /// let points = [(volts(1), 0), (volts(5), 1_000)];
    /// let refs = References::new(volts(2), volts(13))?;
    /// let taps = [0, 32, 128, 224, 255];
    /// let table = Panel::new(&points, 255)?.table(&taps, "2.2".parse()?, &[volts(7)], &refs)?;
    ///
    /// let lowest = table.outputs()[9];
    /// assert_eq!((lowest.channel, lowest.grey, lowest.voltage), (Channel::J, 255, volts(2)));
    /// assert!(table.worst_shade().error_ppm() < 50_000); // 5 %
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`CurveError::TapCount`] or [`CurveError::CentreCount`], or at the first bad tap
    /// [`CurveError::GreyOutOfOrder`], [`CurveError::Crossed`] or [`CurveError::OutOfReach`].
    pub const fn table<P: Part>(
        &self,
        greys: &[u16],
        gamma: Gamma,
        centres: &[Voltage],
        references: &References<P>,
    ) -> Result<Table<'a, P>, CurveError> {
        let count = greys.len();
        require!(matches!(count, 2..=MAX_TAPS), CurveError::TapCount);
        let mut room = [Tap::around(references.low()); MAX_TAPS];
        let taps = room.split_at_mut(count).0;
        const_try!(self.set_drives(greys, gamma, taps));
        const_try!(set_centres(taps, centres));

        let mut outputs = [TableOutput {
            channel: Channel::A,
            grey: 0,
            voltage: references.low(),
            code: Code::MIN,
        }; CHANNELS];
        let mut tap = 0;
        while tap < count {
            // The tap with the greatest drive has the outermost pair of channels.
            let above = if self.is_normally_white() {
                tap
            } else {
                count - 1 - tap
            };
            let mut sides: &[_] = &[(above, Side::Above), (2 * count - 1 - above, Side::Below)];
            while let &[(index, side), ref rest @ ..] = sides {
                require!(index < CHANNELS, CurveError::TapCount);
                outputs[index] = TableOutput {
                    channel: Channel::ALL[index],
                    grey: greys[tap],
                    voltage: const_try!(taps[tap].voltage(side, tap)),
                    code: const_try!(taps[tap].code(side, tap, references)),
                };
                sides = rest;
            }
            tap += 1;
        }
        Ok(Table {
            panel: *self,
            gamma,
            references: *references,
            outputs,
            used: 2 * count,
        })
    }
}

impl<P: Part> Table<'_, P> {
    /// The channels in use, from A on: two for each tap.
    #[must_use]
    pub const fn outputs(&self) -> &[TableOutput<P>] {
        match self.outputs.split_at_checked(self.used) {
            Some((used, _spare)) => used,
            None => &self.outputs,
        }
    }

    /// The codes for `set_all`. Spare channels repeat the last code. If they have another job on
    /// your board, set each of the [`outputs`](Self::outputs) instead.
    #[must_use]
    pub const fn codes(&self) -> [Code<P>; 18] {
        let mut codes = [Code::MIN; CHANNELS];
        let mut code = Code::MIN;
        let mut index = 0;
        while index < CHANNELS {
            if index < self.used {
                code = self.outputs[index].code;
            }
            codes[index] = code;
            index += 1;
        }
        codes
    }

    /// Each grey level from the first tap's to the last's, as these codes show it on the panel.
    ///
    /// Between two taps the column driver is taken to divide the voltage evenly, and VCOM is taken
    /// to be right. A driver whose own ladder is curved for your panel does better.
    pub fn grey_scale(&self) -> impl Iterator<Item = Shade> + Clone {
        let greys = self.outputs().iter().map(|output| output.grey);
        let (darkest, brightest) = (greys.clone().min(), greys.max());
        (darkest.unwrap_or(0)..=brightest.unwrap_or(0)).map(|grey| {
            let target = self.gamma.brightness(grey, self.panel.white);
            Shade {
                grey,
                brightness_ppm: self.panel.brightness(self.drive(grey), WHITE_PPM),
                target_ppm: div_nearest(
                    u128::from(target) * u128::from(WHITE_PPM),
                    1 << FRACTION_BITS,
                ),
            }
        })
    }

    /// The shade of the [`grey_scale`](Self::grey_scale) that is farthest from its target.
    #[must_use]
    pub fn worst_shade(&self) -> Shade {
        let worst = self.grey_scale().max_by_key(|shade| shade.error_ppm());
        worst.unwrap_or_default()
    }

    /// The drive that the column driver makes for `grey`.
    fn drive(&self, grey: u16) -> Voltage {
        let outputs = self.outputs();
        // Each tap's grey level, and the microvolts between its two references.
        let taps = outputs.iter().zip(outputs.iter().rev()).map(|(a, b)| {
            let [high, low] = [a, b].map(|output| self.references.voltage(output.code));
            (a.grey, u128::from(high.abs_diff(low).microvolts()))
        });
        let below = taps.clone().filter(|tap| tap.0 <= grey).max();
        let above = taps.filter(|tap| tap.0 > grey).min();
        let below = below.unwrap_or_default();
        let above = above.unwrap_or((grey, below.1));

        let (past, to_go) = (u128::from(grey - below.0), u128::from(above.0 - grey));
        Voltage::from_microvolts(match past {
            0 => div_nearest(below.1, 2),
            _ => div_nearest(below.1 * to_go + above.1 * past, 2 * (past + to_go)),
        })
    }
}
