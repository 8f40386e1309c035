//! The calls that read DOUT.

use core::borrow::BorrowMut;

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::spi::SpiBus;

use super::Max6978;
use crate::max6978::bus::latch::{pulse_le, shift};
use crate::max6978::driver::Outcome;
use crate::max6978::oe::SETTLE_NANOS;
use crate::max6978::scan::buffers::Buffers;
use crate::max6978::scan::plan::Plan;
use crate::max6978::scan::status::{LINK_BLOCK, link_check};
use crate::max6978::scan::{Scan, Step};
use crate::max6978::{DriverState, Error, Oe, OpenLeds, Status};

/// Finding faults. These need DOUT on MISO, and a clock of at most
/// [`MAX_SPI_CLOCK_READING`](crate::max6978::MAX_SPI_CLOCK_READING).
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe, S: BorrowMut<DriverState<N>>>
    Max6978<SPI, LE, N, OE, S>
{
    /// Asks each chip whether an LED that is lit now is open. It sends the frame three times, and
    /// never lights an LED that is dark.
    ///
    /// Entries past the end of a shorter chain are [`Status::NoFault`].
    ///
    /// A chip reports in the bits of OUT5 and OUT6. If both are lit, an open LED looks the same as
    /// a chip that LE does not reach. Two more frames then tell which it is, and OUT6 of that chip
    /// is dark for one. If both are dark, such a chip reads as sound: only
    /// [`check_latch`](Self::check_latch) or a scan can find it.
    ///
    /// With a PWM on OE, the first call after a change of brightness waits one period.
    ///
    /// # Errors
    /// [`Error::NotFullyLit`] while the sign is dimmed or blanked, which includes the time before
    /// `init` lowers OE. Also [`Error::NoFaultStatus`], or [`Error::Link`] with the finding of
    /// [`check_link`](Self::check_link).
    pub fn status(&mut self, delay: &mut impl DelayNs) -> Outcome<[Status; N], SPI, LE, OE> {
        let mut buffers = Buffers::EMPTY;
        self.run(Plan::Status, None, &mut buffers, delay)?;
        Ok(buffers.statuses())
    }

    /// Scans for open LEDs, in 17 frames for a chain of any length. It lights each output in turn
    /// for two frames, at full brightness even while blanked. Then it restores the picture and the
    /// brightness, so a sign that was dark ends dark.
    ///
    /// If a PWM on OE has to change, the sign is dark for one period before the scan and one after
    /// it, which takes two more frames.
    ///
    /// **If OE is not really low during the scan, every LED reads as sound.** That happens with a cut
    /// wire to OE, or a PWM output that is inverted or slower than the driver was told.
    ///
    /// # Errors
    /// [`Error::NoFaultStatus`], or [`Error::Link`] with the finding of
    /// [`check_link`](Self::check_link).
    pub fn find_open_leds(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.scan_plan(None);
        let mut buffers = Buffers::EMPTY;
        self.run(plan, None, &mut buffers, delay)?;
        Ok(buffers.open_leds(None))
    }

    /// As [`find_open_leds`](Self::find_open_leds), for the outputs whose bits are set in
    /// `outputs`. It never turns the others on, and never reports them.
    ///
    /// At full brightness, those that are lit stay lit, which takes three more frames. They go dark
    /// for the scan if the sign is dimmed, or if one of them on the same chip is open.
    ///
    /// If it leaves out both OUT5 and OUT6 of a chip, it cannot tell whether LE reaches that chip.
    ///
    /// ```
    /// # use display_chips::max6978::Max6978;
    /// # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
    /// # fn recipe(spi: impl SpiBus<Error: 'static>, le: impl OutputPin<Error: 'static>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
    /// # let mut leds = Max6978::new(spi, le);
    /// // OUT7 of the second chip is a lamp that must not flash.
    /// let open = leds.find_open_leds_among(&[0xFF, 0x7F], &mut delay)?;
    /// # Ok(()) }
    /// ```
    pub fn find_open_leds_among(
        &mut self,
        outputs: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        let plan = self.scan_plan(Some(outputs));
        let mut buffers = Buffers::EMPTY;
        self.run(plan, Some(outputs), &mut buffers, delay)?;
        Ok(buffers.open_leds(Some(outputs)))
    }

    /// Proves that LE reaches every chip, and that each has fault detection, whatever the picture.
    ///
    /// It blanks the sign, latches a frame with only one of OUT5 and OUT6 on, and restores the
    /// picture. With OE on ground, that frame shows: OUT5 may flash.
    ///
    /// # Errors
    /// [`Error::NoFaultStatus`], or [`Error::Link`] with the finding of
    /// [`check_link`](Self::check_link), which is [`Corrupted`](crate::LinkError::Corrupted) if
    /// the data itself passes.
    pub fn check_latch(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        let mut buffers = Buffers::EMPTY;
        self.run(Plan::LatchCheck, None, &mut buffers, delay)
    }

    /// Proves that data passes through a chain of exactly the expected [`length`](Self::length).
    /// It does not latch, so the LEDs do not change, and LE is not tested.
    ///
    /// It shifts about 530 bytes more than the chain should hold, and so can measure a chain that
    /// is up to 512 bytes too long. A still longer one may be reported as stuck low.
    ///
    /// # Errors
    /// [`Error::Link`] says what came back instead.
    pub fn check_link(&mut self) -> Outcome<(), SPI, LE, OE> {
        let mut echo = link_check(self.state.borrow_mut());
        let mut block = [0; LINK_BLOCK];
        self.le.set_low().map_err(Error::Le)?;
        let outcome = loop {
            if let Err(cause) = self.spi.transfer_in_place(echo.fill(&mut block)) {
                break Err(Error::Spi(cause));
            }
            if let Some(verdict) = echo.judge(&block) {
                break verdict.map_err(Error::Link);
            }
        };
        outcome.and(self.spi.flush().map_err(Error::Spi))
    }

    fn run(
        &mut self,
        plan: Plan,
        outputs: Option<&[u8; N]>,
        buffers: &mut Buffers<N>,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        let mut scan = Scan::start(plan, outputs, buffers, self.state.borrow_mut())?;
        let mut outcome = Ok(());
        while let Some(step) = scan.next(self.state.borrow()) {
            let done = match step {
                Step::Exchange(bytes) => self.exchange(bytes, delay),
                Step::Light(brightness) => self.light(brightness, delay),
            };
            if done.is_err() {
                scan.skip_to_restore();
            }
            outcome = outcome.and(done);
        }
        outcome?;
        if scan.saw_bad_data() {
            // The picture is back by now, so no test pattern stays lit through this.
            self.check_link()?;
            return Err(Error::BAD_DATA);
        }
        Ok(())
    }

    fn exchange(&mut self, bytes: &mut [u8], delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        shift!(self, transfer_in_place(bytes));
        pulse_le!(self, delay)?;
        delay.delay_ns(SETTLE_NANOS);
        Ok(())
    }
}
