//! What comes out of DOUT.

use crate::link::{Echo, EchoBytes};
use crate::max6978::DriverState;
use crate::{LinkError, input::require};

bitfield::bitfield! {
    struct Returned(u8);
    u8, mask FAULT_MASK(u8), fault, _: 6, 5;
}

/// The bits of OUT5 and OUT6, which a chip replaces with its status.
pub(super) const STATUS_BITS: u8 = Returned::FAULT_MASK;

/// One chip's report on the LEDs that were lit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[must_use]
pub enum Status {
    /// Every lit LED conducts. Dark ones were not checked.
    NoFault,
    /// At least one lit LED is open.
    OpenLed,
}

impl Status {
    /// Reads the byte that a chip `returned` on DOUT after it had `latched` another. The chip sets
    /// bits 6 and 5 for an open LED, or else clears them, and leaves the other bits as they were.
    ///
    /// ```
    /// use display_chips::max6978::Status;
    ///
    /// assert_eq!(Status::decode(0xFF, 0b1001_1111), Ok(Status::NoFault));
    /// assert_eq!(Status::decode(0x01, 0b0110_0001), Ok(Status::OpenLed));
    /// assert!(Status::decode(0x01, 0b0100_0001).is_err());
    /// ```
    ///
    /// # Errors
    /// [`LinkError::Corrupted`] if bits 6 and 5 differ, or any other bit has changed.
    pub fn decode(latched: u8, returned: u8) -> Result<Self, LinkError> {
        require!(
            (latched ^ returned) & !Returned::FAULT_MASK == 0,
            LinkError::Corrupted
        );
        match Returned(returned).fault() {
            0b00 => Ok(Self::NoFault),
            0b11 => Ok(Self::OpenLed),
            _ => Err(LinkError::Corrupted),
        }
    }
}

/// Bytes in each transfer of a link check.
pub(crate) const LINK_BLOCK: usize = 16;

/// By how many bytes a chain may be too long and still be measured.
const LINK_REACH: usize = 512;

/// A link check that needs no latch: a 14-bit count, with the high byte marked by its top bit.
pub(crate) fn link_check<const N: usize>(
    state: &mut DriverState<N>,
) -> Echo<impl Fn(usize) -> u8 + use<N>> {
    state.shifted = false;
    let count = |position: usize| match position % 2 {
        0 => (position >> 8) as u8 | 0x80,
        _ => (position >> 1) as u8 & 0x7F,
    };
    let bytes = EchoBytes {
        stream: state.bytes().saturating_add(LINK_REACH + LINK_BLOCK),
        chain: state.bytes(),
        chip: state.part.bytes(),
    };
    Echo::new(count, bytes)
}
