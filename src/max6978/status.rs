//! What comes out of DOUT.

use super::frame::{Frame, MARKER};
use crate::link::{Echo, EchoBytes};
use crate::{LinkError, input::require};

bitfield::bitfield! {
    struct Returned(u8);
    u8, mask FAULT_MASK(u8), fault, _: 6, 5;
}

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
    /// Reads the byte that a chip `returned` after it had `latched` another.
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

/// Each chip's status, nearest first, from the bytes that a transfer pushed out after `latched`.
pub(super) fn decode_chain<const N: usize>(
    latched: &Frame<N>,
    returned: &Frame<N>,
) -> Result<[Status; N], LinkError> {
    let mut returned = returned.wire().iter().rev();
    require!(returned.next() == Some(&MARKER), LinkError::Corrupted);
    let mut statuses = [Status::NoFault; N];
    let bytes = latched.wire().iter().rev().zip(returned);
    for (status, (&latched, &returned)) in statuses.iter_mut().zip(bytes) {
        *status = Status::decode(latched, returned)?;
    }
    Ok(statuses)
}

/// Bytes in each transfer of a link check.
pub(super) const LINK_BLOCK: usize = 16;

/// By how many bytes a chain may be too long and still be measured.
const LINK_REACH: usize = 512;

/// A link check that needs no latch: a 14-bit count, with the high byte marked by its top bit.
pub(super) fn link_check(chain_bytes: usize, chip_bytes: usize) -> Echo<impl Fn(usize) -> u8> {
    let count = |position: usize| match position % 2 {
        0 => (position >> 8) as u8 | 0x80,
        _ => (position >> 1) as u8 & 0x7F,
    };
    let bytes = EchoBytes {
        stream: chain_bytes + LINK_REACH + LINK_BLOCK,
        chain: chain_bytes,
        chip: chip_bytes,
    };
    Echo::new(count, bytes)
}
