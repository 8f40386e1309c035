//! A NOR flash whose power can fail in the middle of any byte.

use embedded_storage_async::nor_flash::{ErrorType, NorFlash, NorFlashErrorKind, ReadNorFlash};

/// Small pages, so that a few records fill one and make the map erase it.
pub const PAGE: usize = 512;

/// Writes words of `WORD` bytes.
#[derive(Clone)]
pub struct Flash<const WORD: usize> {
    pub bytes: Vec<u8>,
    /// How many more bytes can be written or erased before the power fails.
    pub power_left: usize,
    /// The bits that still change in the byte at which the power fails.
    pub last_bits: u8,
    /// Bits that no write can clear any more.
    pub worn_bits: u8,
}

impl<const WORD: usize> Flash<WORD> {
    pub fn blank() -> Self {
        Self {
            bytes: vec![0xFF; 2 * PAGE],
            power_left: usize::MAX,
            last_bits: 0,
            worn_bits: 0,
        }
    }

    fn change(&mut self, at: usize, new: u8) -> Result<(), NorFlashErrorKind> {
        let byte = &mut self.bytes[at];
        if self.power_left == 0 {
            *byte ^= (*byte ^ new) & std::mem::take(&mut self.last_bits);
            return Err(NorFlashErrorKind::Other);
        }
        self.power_left -= 1;
        *byte = new;
        Ok(())
    }
}

impl<const WORD: usize> ErrorType for Flash<WORD> {
    type Error = NorFlashErrorKind;
}

impl<const WORD: usize> ReadNorFlash for Flash<WORD> {
    const READ_SIZE: usize = 1;

    async fn read(&mut self, offset: u32, bytes: &mut [u8]) -> Result<(), Self::Error> {
        bytes.copy_from_slice(&self.bytes[offset as usize..][..bytes.len()]);
        Ok(())
    }

    fn capacity(&self) -> usize {
        self.bytes.len()
    }
}

impl<const WORD: usize> NorFlash for Flash<WORD> {
    const WRITE_SIZE: usize = WORD;
    const ERASE_SIZE: usize = PAGE;

    async fn erase(&mut self, from: u32, to: u32) -> Result<(), Self::Error> {
        (from..to).try_for_each(|at| self.change(at as usize, 0xFF))
    }

    async fn write(&mut self, offset: u32, bytes: &[u8]) -> Result<(), Self::Error> {
        assert_eq!((offset as usize % WORD, bytes.len() % WORD), (0, 0));
        let mut places = (offset as usize..).zip(bytes);
        places.try_for_each(|(at, byte)| self.change(at, self.bytes[at] & (byte | self.worn_bits)))
    }
}
