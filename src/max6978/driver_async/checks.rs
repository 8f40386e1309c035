//! The calls that read DOUT.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiBus;

use super::Max6978Async;
use crate::max6978::bus::latch::{pulse_le, shift};
use crate::max6978::driver::Outcome;
use crate::max6978::oe::SETTLE_NANOS;
use crate::max6978::scan::buffers::Buffers;
use crate::max6978::scan::plan::Plan;
use crate::max6978::scan::status::{LINK_BLOCK, link_check};
use crate::max6978::scan::{Scan, Step};
use crate::max6978::{DriverState, Error, Oe, OpenLeds, Status};

#[cfg(doc)]
use crate::max6978::Max6978;

/// Finding faults. These need DOUT on MISO, and a clock of at most
/// [`MAX_SPI_CLOCK_READING`](crate::max6978::MAX_SPI_CLOCK_READING).
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Asks each chip whether an LED that is lit now is open. It refuses unless the sign is at full
    /// brightness. See [`Max6978::status`].
    pub async fn status(&mut self, delay: &mut impl DelayNs) -> Outcome<[Status; N], SPI, LE, OE> {
        let mut buffers = Buffers::EMPTY;
        self.run(Plan::Status, None, &mut buffers, delay).await?;
        Ok(buffers.statuses())
    }

    /// Names every open LED. It lights each output in turn, and then restores the picture and the
    /// brightness. See [`Max6978::find_open_leds`].
    pub async fn find_open_leds(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.0.scan_plan(None);
        let mut buffers = Buffers::EMPTY;
        self.run(plan, None, &mut buffers, delay).await?;
        Ok(buffers.open_leds(None))
    }

    /// Names the open LEDs among `outputs`, and never turns the other outputs on. See
    /// [`Max6978::find_open_leds_among`].
    pub async fn find_open_leds_among(
        &mut self,
        outputs: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.0.scan_plan(Some(outputs));
        let mut buffers = Buffers::EMPTY;
        self.run(plan, Some(outputs), &mut buffers, delay).await?;
        Ok(buffers.open_leds(Some(outputs)))
    }

    /// Proves that LE reaches every chip, and that each has fault detection. See
    /// [`Max6978::check_latch`].
    pub async fn check_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        let mut buffers = Buffers::EMPTY;
        self.run(Plan::LatchCheck, None, &mut buffers, delay).await
    }

    /// Proves that data passes through a chain of the expected length. The LEDs do not change. See
    /// [`Max6978::check_link`].
    pub async fn check_link(&mut self) -> Outcome<(), SPI, LE, OE> {
        let mut echo = link_check(self.0.state.borrow_mut());
        let mut block = [0; LINK_BLOCK];
        self.0.le.set_low().map_err(Error::Le)?;
        let outcome = loop {
            if let Err(cause) = self.0.spi.transfer_in_place(echo.fill(&mut block)).await {
                break Err(Error::Spi(cause));
            }
            if let Some(verdict) = echo.judge(&block) {
                break verdict.map_err(Error::Link);
            }
        };
        outcome.and(self.0.spi.flush().await.map_err(Error::Spi))
    }

    async fn run(
        &mut self,
        plan: Plan,
        outputs: Option<&[u8; N]>,
        buffers: &mut Buffers<N>,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        let mut scan = Scan::start(plan, outputs, buffers, self.0.state.borrow_mut())?;
        let guard = Unfinished(self);
        let leds = &mut *guard.0;
        let mut outcome = Ok(());
        while let Some(step) = scan.next(leds.0.state.borrow()) {
            let done = match step {
                Step::Exchange(bytes) => leds.exchange(bytes, delay).await,
                Step::Light(brightness) => leds.light(brightness, delay).await,
            };
            if done.is_err() {
                scan.skip_to_restore();
            }
            outcome = outcome.and(done);
        }
        core::mem::forget(guard);
        outcome?;
        if scan.saw_bad_data() {
            // The picture is back by now, so no test pattern stays lit through this.
            self.check_link().await?;
            return Err(Error::BAD_DATA);
        }
        Ok(())
    }

    async fn exchange(
        &mut self,
        bytes: &mut [u8],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        shift!(self.0, transfer_in_place(bytes), await);
        pulse_le!(self.0, delay, await)?;
        delay.delay_ns(SETTLE_NANOS).await;
        Ok(())
    }
}

/// Tidies up after a sequence whose future is dropped.
struct Unfinished<'a, SPI, LE, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>(
    &'a mut Max6978Async<SPI, LE, N, OE, S>,
);

impl<SPI, LE, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>> Drop
    for Unfinished<'_, SPI, LE, N, OE, S>
{
    fn drop(&mut self) {
        let Self(Max6978Async(leds)) = self;
        // A test pattern may be latched, which the next keep-alive should replace at once.
        leds.state.borrow_mut().silence.make_refresh_due();
        // Nobody is left to tell of an error.
        let _ = leds.oe.dim(leds.state.borrow().light());
    }
}
