//! Checking a chain of shift registers by what comes out of its far end.

use core::fmt;

/// What is wrong with the path from the microcontroller through a chain and back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum LinkError {
    /// Only zeros came back. Look for an unpowered chip, or an open or grounded data or clock line.
    StuckLow,
    /// Only ones came back. Look for a data line that is open and pulled up, or shorted to a supply.
    StuckHigh,
    /// The data came back whole, but from a chain of another length.
    WrongLength {
        /// How many chips it passed through. Zero means that MISO is joined to MOSI.
        found: usize,
    },
    /// The data came back changed. Lower the clock, and check the SPI mode and the wiring. From a
    /// MAX6978 it can also mean that LE does not reach the chips.
    Corrupted,
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::StuckLow => f.write_str("the chain's output is stuck low"),
            Self::StuckHigh => f.write_str("the chain's output is stuck high"),
            Self::WrongLength { found } => write!(f, "the chain's real length is {found}"),
            Self::Corrupted => f.write_str("data came back changed from the chain"),
        }
    }
}

impl core::error::Error for LinkError {}

/// The sizes of a link check, in bytes.
#[derive(Clone, Copy)]
pub(crate) struct EchoBytes {
    /// All that is sent.
    pub(crate) stream: usize,
    /// What the whole chain should hold.
    pub(crate) chain: usize,
    /// What one chip holds.
    pub(crate) chip: usize,
}

/// Sends a known stream through a chain, a block at a time, and measures how late it returns.
///
/// No two blocks of the stream may be alike at any offset, or two lengths would look the same.
pub(crate) struct Echo<S> {
    /// The byte at each position.
    stream: S,
    bytes: EchoBytes,
    /// Whether the chain is sure to keep its contents from one block to the next.
    continuous: bool,
    sent: usize,
    intact: bool,
}

impl<S: Fn(usize) -> u8> Echo<S> {
    pub(crate) fn new(stream: S, bytes: EchoBytes) -> Self {
        Self {
            stream,
            bytes,
            continuous: true,
            sent: 0,
            intact: true,
        }
    }

    /// For a chain that may lose its contents when chip select rises between two blocks. Only bytes
    /// that were sent and came back within one block decide whether the link is sound.
    pub(crate) fn in_windows(self) -> Self {
        Self {
            continuous: false,
            ..self
        }
    }

    /// Puts the next bytes to send in `block`.
    pub(crate) fn fill<'a>(&self, block: &'a mut [u8]) -> &'a mut [u8] {
        for (byte, position) in block.iter_mut().zip(self.sent..) {
            *byte = (self.stream)(position);
        }
        block
    }

    /// Takes what came back during that block. The last block gives the verdict.
    pub(crate) fn judge(&mut self, block: &[u8]) -> Option<Result<(), LinkError>> {
        let unsure = if self.continuous { 0 } else { self.bytes.chain };
        self.intact &= self.is_echo(block, unsure, self.bytes.chain);
        if self.sent + block.len() < self.bytes.stream {
            self.sent += block.len();
            None
        } else if self.intact {
            Some(Ok(()))
        } else {
            Some(Err(self.diagnose(block)))
        }
    }

    /// Whether `block`, from byte `first` on, is the stream `delay` bytes late. What the chain held
    /// before the stream began is unknown.
    fn is_echo(&self, block: &[u8], first: usize, delay: usize) -> bool {
        block
            .iter()
            .zip(self.sent..)
            .skip(first)
            .all(|(&byte, position)| position < delay || byte == (self.stream)(position - delay))
    }

    fn diagnose(&self, block: &[u8]) -> LinkError {
        if block.iter().all(|&byte| byte == 0x00) {
            return LinkError::StuckLow;
        }
        if block.iter().all(|&byte| byte == 0xFF) {
            return LinkError::StuckHigh;
        }
        (0..=self.sent)
            .map(|chips| (chips, chips.saturating_mul(self.bytes.chip)))
            .take_while(|&(_, delay)| delay <= self.sent)
            .find(|&(_, delay)| delay != self.bytes.chain && self.is_echo(block, 0, delay))
            .map_or(LinkError::Corrupted, |(found, _)| LinkError::WrongLength {
                found,
            })
    }
}
