//! The words on the wire.

use super::{Channel, Code, Control, Oscillator, Trim};
use crate::InputError;
use crate::gamma::Part;
use crate::gamma::part::{Layout, encode, encode_channel};

const VCOM_ADDRESS: u8 = 18;
const CONTROL_ADDRESS: u8 = 19;

bitfield::bitfield! {
    struct Fields(u16);
    u8, mask ADDRESS_MASK(u16), address, _: 15, 11;
    u16, mask CODE_MASK(u16), code, _: 10, 0;
    // In a control word:
    mask EXTERNAL_MASK(u16), external, _: 7;
    u8, trim, _: 4, 0;
}

/// Stands for the EL5625 in the generic types of [`gamma`](crate::gamma).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Chip {}

impl Part for Chip {}

impl Layout for Chip {
    const ADDRESS_MASK: u16 = Fields::ADDRESS_MASK;
    const CODE_MASK: u16 = Fields::CODE_MASK;
    type Control = Control;
    const DEFAULT_CONTROL: Control = Control::DEFAULT;
}

/// What one word on the wire means.
///
/// ```
/// use display_chips::el5625::{Code, Control, Word};
///
/// assert_eq!(Word::Vcom(Code::new(1024)?).encode(), [0x94, 0x00]);
/// assert_eq!(Word::decode([0x98, 0x00])?, Word::Control(Control::DEFAULT));
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Word {
    /// Sets a gamma channel.
    Gamma(Channel, Code),
    /// Sets VCOM.
    Vcom(Code),
    /// Sets the oscillator and the trim.
    Control(Control),
}

impl Word {
    /// The two bytes, in the order in which they are sent.
    #[must_use]
    #[inline]
    pub const fn encode(self) -> [u8; 2] {
        match self {
            Self::Gamma(channel, code) => encode_channel(channel, code),
            Self::Vcom(code) => encode::<Chip>(VCOM_ADDRESS, code.get()),
            Self::Control(Control { oscillator, trim }) => {
                let external = match oscillator {
                    Oscillator::Internal => 0,
                    Oscillator::External => Fields::EXTERNAL_MASK,
                };
                encode::<Chip>(CONTROL_ADDRESS, external | trim.bits() as u16)
            }
        }
    }

    /// Reads two bytes back, for a test or a bus monitor.
    ///
    /// # Errors
    /// [`InputError::UndefinedWord`] if the address is above 19, or a control word has a bit set
    /// that the datasheet shows as zero.
    pub fn decode(bytes: [u8; 2]) -> Result<Self, InputError> {
        let fields = Fields(u16::from_be_bytes(bytes));
        let code = Code::new(fields.code())?;
        let word = match fields.address() {
            VCOM_ADDRESS => Ok(Self::Vcom(code)),
            CONTROL_ADDRESS => {
                let external = fields.external();
                let oscillator = if external {
                    Oscillator::External
                } else {
                    Oscillator::Internal
                };
                Trim::from_bits(fields.trim())
                    .map(|trim| Self::Control(Control { oscillator, trim }))
            }
            address => {
                Channel::from_index(address.into()).map(|channel| Self::Gamma(channel, code))
            }
        };
        word.ok()
            .filter(|word| word.encode() == bytes)
            .ok_or(InputError::UndefinedWord)
    }
}
