//! The bus with a chip select.

use embedded_hal::spi::{self, ErrorType, Operation};

use super::SpiBus;
use crate::sim::engine::Signal;
use crate::sim::{HalError, Pin};

/// An [`SpiBus`] with ENA as its chip select. Half a clock passes on each side of ENA's edges.
///
/// If an async transaction is dropped in mid-transfer, the bytes already queued go out and ENA
/// rises at once. The chips then take words that were cut short, which is the worst that a real HAL
/// can do.
#[derive(Clone, Debug)]
pub struct SpiDevice {
    pub(super) bus: SpiBus,
    select: Pin,
}

/// Keeps the chip selected while it lives.
pub(super) struct Selection<'a>(&'a SpiDevice);

impl SpiDevice {
    pub(in crate::sim) fn new(bus: SpiBus, select: Pin) -> Self {
        Self { bus, select }
    }

    pub(super) fn select(&self) -> Selection<'_> {
        self.move_select(Signal::Low);
        Selection(self)
    }

    fn move_select(&self, level: Signal) {
        self.bus.drain();
        let margin = self.bus.controller().get(|spi| spi.period / 2);
        let mut world = self.bus.board().world();
        world.advance(margin);
        world.drive(self.select.net, Some(level));
        world.advance(margin);
    }
}

impl Drop for Selection<'_> {
    fn drop(&mut self) {
        self.0.move_select(Signal::High);
    }
}

impl ErrorType for SpiDevice {
    type Error = HalError;
}

impl spi::SpiDevice for SpiDevice {
    fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), HalError> {
        self.bus.board().call(|| {
            let _selection = self.select();
            operations
                .iter_mut()
                .for_each(|operation| self.bus.run(operation));
        })
    }
}
