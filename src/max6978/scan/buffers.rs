//! The working memory of a scan.

use super::open_leds::OpenLeds;
use super::status::Status;

/// The `N` + 1 bytes of one transfer, and for each chip the outputs that may be open.
///
/// Stable Rust cannot write `[u8; N + 1]`. The transfer takes the end of two rows of `N`, and the
/// faults take the rest and one more byte, so that a scan needs no third row.
pub(crate) struct Buffers<const N: usize> {
    rows: [[u8; N]; 2],
    last_faults: u8,
}

impl<const N: usize> Buffers<N> {
    /// A constant, because a constructor would build the rows on the stack and then copy them.
    pub(crate) const EMPTY: Self = Self {
        rows: [[0; N]; 2],
        last_faults: 0,
    };

    /// The transfer for so many `chips`, and their faults, nearest first.
    pub(super) fn split(&mut self, chips: usize) -> (&mut [u8], impl Iterator<Item = &mut u8>) {
        let (faults, wire) = self.rows.as_flattened_mut().split_at_mut(N - 1);
        let faults = faults.iter_mut().chain([&mut self.last_faults]);
        (wire.get_mut(..=chips).unwrap_or_default(), faults)
    }

    pub(crate) fn open_leds(&mut self, outputs: Option<&[u8; N]>) -> OpenLeds<N> {
        let faults = self.gather_faults();
        for (faults, tested) in faults.iter_mut().zip(outputs.into_iter().flatten()) {
            *faults &= tested;
        }
        OpenLeds(*faults)
    }

    pub(crate) fn statuses(&mut self) -> [Status; N] {
        let mut statuses = [Status::NoFault; N];
        for (status, faults) in statuses.iter_mut().zip(self.gather_faults()) {
            if *faults != 0 {
                *status = Status::OpenLed;
            }
        }
        statuses
    }

    /// Once the transfers are over, all the faults fit in the first row.
    fn gather_faults(&mut self) -> &mut [u8; N] {
        self.rows[0][N - 1] = self.last_faults;
        &mut self.rows[0]
    }
}
