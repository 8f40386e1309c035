//! The calls that read DOUT.

use core::borrow::BorrowMut;

use embedded_hal::digital::OutputPin;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiBus;

use super::Max6978Async;
use crate::max6978::error::Outcome;
use crate::max6978::latch::{pulse_le, shift};
use crate::max6978::oe::{Light, SETTLE_NANOS};
use crate::max6978::phase::Plan;
use crate::max6978::room::Room;
use crate::max6978::scan::{Scan, Step};
use crate::max6978::status::{LINK_BLOCK, link_check};
use crate::max6978::{DriverState, Error, Oe, OpenLeds, Status};

#[cfg(doc)]
use crate::max6978::Max6978;

/// Finding faults. These need DOUT on MISO, and a clock of at most
/// [`MAX_SPI_CLOCK_READING`](crate::max6978::MAX_SPI_CLOCK_READING).
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978Async<SPI, LE, N, OE, S>
{
    /// Each chip's status. See [`Max6978::status`].
    pub async fn status(&mut self, delay: &mut impl DelayNs) -> Outcome<[Status; N], SPI, LE, OE> {
        let mut room = Room::EMPTY;
        self.run(Plan::Status, None, &mut room, delay).await?;
        Ok(room.statuses())
    }

    /// Names every open LED. See [`Max6978::find_open_leds`].
    pub async fn find_open_leds(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.scan_plan(None);
        let mut room = Room::EMPTY;
        self.run(plan, None, &mut room, delay).await?;
        Ok(room.open_leds(None))
    }

    /// Scans chosen outputs. See [`Max6978::find_open_leds_among`].
    pub async fn find_open_leds_among(
        &mut self,
        outputs: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.scan_plan(Some(outputs));
        let mut room = Room::EMPTY;
        self.run(plan, Some(outputs), &mut room, delay).await?;
        Ok(room.open_leds(Some(outputs)))
    }

    /// Checks LE. See [`Max6978::check_latch`].
    pub async fn check_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        let mut room = Room::EMPTY;
        self.run(Plan::LatchCheck, None, &mut room, delay).await
    }

    /// Checks the link. See [`Max6978::check_link`].
    pub async fn check_link(&mut self) -> Outcome<(), SPI, LE, OE> {
        let state = self.state.borrow_mut();
        state.shifted = false;
        let mut echo = link_check(state.bytes(), state.part.bytes());
        let mut block = [0; LINK_BLOCK];
        self.le.set_low().map_err(Error::Le)?;
        let outcome = loop {
            if let Err(cause) = self.spi.transfer_in_place(echo.fill(&mut block)).await {
                break Err(Error::Spi(cause));
            }
            if let Some(verdict) = echo.judge(&block) {
                break verdict.map_err(Error::Link);
            }
        };
        outcome.and(self.spi.flush().await.map_err(Error::Spi))
    }

    fn scan_plan(&mut self, outputs: Option<&[u8; N]>) -> Plan {
        let state = self.state.borrow();
        Plan::for_scan(state, outputs, self.oe.is_slow_to_scan(state.light()))
    }

    async fn run(
        &mut self,
        plan: Plan,
        outputs: Option<&[u8; N]>,
        room: &mut Room<N>,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        let mut scan = Scan::start(plan, outputs, room, self.state.borrow_mut())?;
        let guard = Unfinished(self);
        let leds = &mut *guard.0;
        let mut outcome = Ok(());
        while let Some(step) = scan.next(leds.state.borrow()) {
            let done = match step {
                Step::Exchange(bytes) => leds.exchange(bytes, delay).await,
                Step::Light(brightness) => leds.light(brightness, delay).await,
            };
            if done.is_err() {
                scan.wind_down();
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
        shift!(self, transfer_in_place(bytes), await);
        pulse_le!(self, delay, await)?;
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
        let state = self.0.state.borrow_mut();
        // A test pattern may be latched, which the next keep-alive should replace at once.
        state.silence = Some(u32::MAX);
        // Nobody is left to tell of an error.
        let _ = self.0.oe.dim(state.light());
    }
}
