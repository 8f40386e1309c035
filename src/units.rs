//! Physical quantities as integers.

mod parse;

use core::fmt;

pub(crate) use parse::Decimal;
pub use parse::ParseError;

use crate::InputError;

/// Declares a quantity counted in its smallest unit, with constructors for the larger ones.
macro_rules! quantity {
    (
        $(#[$doc:meta])*
        $name:ident($int:ty), $from_base:ident, $base:ident, $decimals:literal, $symbol:literal
        $(, $from_larger:ident = $factor:literal)*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        pub struct $name {
            $base: $int,
        }

        impl $name {
            #[doc = concat!("So many ", stringify!($base), ".")]
            #[must_use]
            pub const fn $from_base($base: $int) -> Self {
                Self { $base }
            }

            $(
                #[doc = concat!(
                    "`value` × ", stringify!($factor), " ", stringify!($base),
                    ", saturating at the ends of the type's range."
                )]
                #[must_use]
                pub const fn $from_larger(value: $int) -> Self {
                    // Comparisons, because `saturating_mul` needs a 64-bit product on Cortex-M0.
                    Self::$from_base(match value {
                        _ if value > <$int>::MAX / $factor => <$int>::MAX,
                        _ if value < <$int>::MIN / $factor => <$int>::MIN,
                        _ => value * $factor,
                    })
                }
            )*

            #[doc = concat!("The value in ", stringify!($base), ".")]
            #[must_use]
            pub const fn $base(self) -> $int {
                self.$base
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write_decimal(f, self.$base.into(), $decimals)?;
                f.write_str(concat!(" ", $symbol))
            }
        }
    };
}

quantity! {
    /// A voltage, from 0 to 4.29 kV in microvolts.
    ///
    /// ```
    /// let half_way = display_chips::Voltage::from_millivolts(7_500);
    /// assert_eq!(half_way.microvolts(), 7_500_000);
    /// assert_eq!(half_way.to_string(), "7.5 V");
    /// ```
    Voltage(u32), from_microvolts, microvolts, 6, "V",
    from_millivolts = 1_000, from_volts = 1_000_000
}

quantity! {
    /// A current, from 0 to 4.29 A in nanoamps.
    Current(u32), from_nanoamps, nanoamps, 6, "mA",
    from_microamps = 1_000, from_milliamps = 1_000_000
}

quantity! {
    /// A resistance, from 0 to 4.29 MΩ in milliohms.
    Resistance(u32), from_milliohms, milliohms, 3, "Ω",
    from_ohms = 1_000, from_kilohms = 1_000_000
}

quantity! {
    /// A power, from 0 to 4.29 kW in microwatts.
    Power(u32), from_microwatts, microwatts, 6, "W",
    from_milliwatts = 1_000
}

quantity! {
    /// A temperature, in thousandths of a degree Celsius.
    Temperature(i32), from_millicelsius, millicelsius, 3, "°C",
    from_celsius = 1_000
}

quantity! {
    /// A thermal resistance such as θJA, in thousandths of a degree Celsius per watt.
    ThermalResistance(u32), from_millicelsius_per_watt, millicelsius_per_watt, 3, "°C/W",
    from_celsius_per_watt = 1_000
}

quantity! {
    /// A frequency, from 0 to 4.29 GHz in hertz.
    Frequency(u32), from_hz, hz, 3, "kHz",
    from_khz = 1_000, from_mhz = 1_000_000
}

quantity! {
    /// A span of time, from 0 to 4.29 s in nanoseconds: what one call of
    /// [`DelayNs::delay_ns`](embedded_hal::delay::DelayNs::delay_ns) can wait.
    Duration(u32), from_nanos, nanos, 3, "µs",
    from_micros = 1_000, from_millis = 1_000_000
}

impl Voltage {
    /// A table from millivolts, for a `const`, where `map` cannot be called.
    #[must_use]
    pub const fn from_millivolts_each<const N: usize>(millivolts: [u32; N]) -> [Self; N] {
        let mut table = [Self::from_microvolts(0); N];
        let mut index = 0;
        while index < N {
            table[index] = Self::from_millivolts(millivolts[index]);
            index += 1;
        }
        table
    }

    /// How far apart two voltages are.
    #[must_use]
    pub const fn abs_diff(self, other: Self) -> Self {
        Self::from_microvolts(self.microvolts.abs_diff(other.microvolts))
    }
}

impl Resistance {
    /// Refuses zero, and a value that saturated on its way in.
    pub(crate) const fn check(self) -> Result<(), InputError> {
        match self.milliohms {
            0 => Err(InputError::ZeroResistance),
            u32::MAX => Err(InputError::ResistanceOutOfRange),
            _ => Ok(()),
        }
    }
}

/// Writes `value` / 10^`decimals` exactly, without trailing zeros.
fn write_decimal(f: &mut fmt::Formatter<'_>, value: i64, decimals: u32) -> fmt::Result {
    let magnitude = value.unsigned_abs() as u32;
    let mut place = 10_u32.pow(decimals);
    let sign = if value < 0 { "-" } else { "" };
    write!(f, "{sign}{}", magnitude.checked_div(place).unwrap_or(0))?;

    let mut point = ".";
    while let Some(rest @ 1..) = magnitude.checked_rem(place) {
        place /= 10;
        write!(f, "{point}{}", rest.checked_div(place).unwrap_or(0))?;
        point = "";
    }
    Ok(())
}
