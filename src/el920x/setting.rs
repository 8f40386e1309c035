//! A position of the chip's counter.

use core::fmt;
use core::num::NonZeroU8;

use crate::InputError;

/// A position of the counter, from 1 to 128. A higher one sinks more current, and lowers VCOM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Setting(NonZeroU8);

impl Setting {
    /// 1: the highest VCOM.
    pub const MIN: Self = Self(NonZeroU8::MIN);

    /// 128: the lowest VCOM.
    pub const MAX: Self = Self(NonZeroU8::MIN.saturating_add(127));

    /// Checks `setting`.
    ///
    /// # Errors
    /// [`InputError::SettingOutOfRange`] outside 1 to 128.
    pub const fn new(setting: u8) -> Result<Self, InputError> {
        match NonZeroU8::new(setting) {
            Some(number) if setting <= Self::MAX.get() => Ok(Self(number)),
            _ => Err(InputError::SettingOutOfRange),
        }
    }

    /// The number.
    #[must_use]
    pub const fn get(self) -> u8 {
        self.0.get()
    }

    /// Where the counter is after `steps`: it stops at both ends.
    pub(super) fn after(self, steps: i8) -> Self {
        let end = if steps < 0 { Self::MIN } else { Self::MAX };
        Self::new(self.get().saturating_add_signed(steps)).unwrap_or(end)
    }

    pub(super) fn steps_to(self, target: Self) -> i16 {
        i16::from(target.get()) - i16::from(self.get())
    }
}

impl TryFrom<u8> for Setting {
    type Error = InputError;

    fn try_from(setting: u8) -> Result<Self, InputError> {
        Self::new(setting)
    }
}

impl From<Setting> for u8 {
    fn from(setting: Setting) -> Self {
        setting.get()
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}
