//! The async traits of the bus and the device.

use embedded_hal_async::spi::{self, Operation};

use super::bus::byte_count;
use super::{SpiBus, SpiDevice};
use crate::sim::HalError;
use crate::sim::hal::pending;

impl SpiBus {
    /// Sets whether an async transfer of two bytes or more is also pending near its middle, as it
    /// is by default. It stops after an odd number of bytes, and so inside a 16-bit word.
    ///
    /// This also holds for an [`SpiDevice`] on this bus.
    pub fn set_mid_transfer_yield(&self, on: bool) {
        self.controller()
            .with(|spi, _| spi.yields_mid_transfer = on);
    }

    async fn run_async(&self, operation: &mut Operation<'_, u8>) {
        let end = byte_count(operation);
        let middle = (end / 2) | 1;
        if middle < end && self.controller().get(|spi| spi.yields_mid_transfer) {
            self.run_part(operation, 0..middle);
            pending::yield_now().await;
            self.run_part(operation, middle..end);
        } else {
            self.run(operation);
        }
    }

    async fn call_async(&self, mut operation: Operation<'_, u8>) -> Result<(), HalError> {
        pending::call(self.board(), self.run_async(&mut operation)).await
    }
}

impl spi::SpiBus for SpiBus {
    async fn read(&mut self, words: &mut [u8]) -> Result<(), HalError> {
        self.call_async(Operation::Read(words)).await
    }

    async fn write(&mut self, words: &[u8]) -> Result<(), HalError> {
        self.call_async(Operation::Write(words)).await
    }

    async fn transfer(&mut self, read: &mut [u8], write: &[u8]) -> Result<(), HalError> {
        self.call_async(Operation::Transfer(read, write)).await
    }

    async fn transfer_in_place(&mut self, words: &mut [u8]) -> Result<(), HalError> {
        self.call_async(Operation::TransferInPlace(words)).await
    }

    async fn flush(&mut self) -> Result<(), HalError> {
        pending::call(self.board(), async { self.drain() }).await
    }
}

impl spi::SpiDevice for SpiDevice {
    async fn transaction(&mut self, operations: &mut [Operation<'_, u8>]) -> Result<(), HalError> {
        pending::call(self.bus.board(), async {
            let _selection = self.select();
            for operation in operations {
                self.bus.run_async(operation).await;
            }
        })
        .await
    }
}
