//! The blocking driver.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal::spi::SpiBus;

use super::error::Outcome;
use super::latch::shift_and_latch;
use super::scan::{SETTLE_NANOS, Scan, Step};
use super::state::State;
use super::status::{LINK_BLOCK, link_check};
use super::{Error, Led, Oe, OePin, OePwm, OpenLeds, Part, Status, SwitchedOe};
use crate::{Duration, InputError, Instant, NoPin};

/// A chain of `N` MAX6978s. The [module's page](super) has the wiring and examples.
///
/// Chip 0 is nearest the microcontroller. The driver keeps the frame, in 2 × `N` bytes, so that it
/// can send it again. `OE` is [`OePin`] or [`OePwm`] around your pin, or [`NoPin`].
#[derive(Debug)]
pub struct Max6978<SPI, LE, const N: usize, OE = NoPin> {
    spi: SPI,
    le: LE,
    oe: OE,
    state: State<N>,
}

impl<SPI, LE, const N: usize> Max6978<SPI, LE, N> {
    /// Takes the bus and LE, and moves no pin. The frame starts dark. Set the bus to
    /// [`SPI_MODE`](super::SPI_MODE). A chain of no chips fails the build.
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self {
            spi,
            le,
            oe: NoPin,
            state: State::new(),
        }
    }

    /// Adds OE as a pin, which should start high. [`init`](Max6978::init) lowers it.
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978<SPI, LE, N, OePin<P>> {
        self.with_oe(OePin(oe))
    }

    /// Adds OE as a PWM output whose duty is its **high** time, and which should start fully on.
    /// The driver waits one `period` wherever it needs a new duty to have taken effect.
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm { pwm, period })
    }

    fn with_oe<OE>(self, oe: OE) -> Max6978<SPI, LE, N, OE> {
        Max6978 {
            spi: self.spi,
            le: self.le,
            oe,
            state: self.state,
        }
    }
}

impl<SPI, LE, const N: usize, OE> Max6978<SPI, LE, N, OE> {
    /// Drives another [`Part`] of the family. `N` counts bytes, so two for each 16-output chip.
    ///
    /// # Errors
    /// [`InputError::HalfAChip`] for a 16-output part if `N` is odd.
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.state.set_part(part)
    }

    /// Gives back the bus, LE and OE.
    pub fn release(self) -> (SPI, LE, OE) {
        (self.spi, self.le, self.oe)
    }

    /// The frame that was last asked for.
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        self.state.frame.get()
    }
}

impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> Max6978<SPI, LE, N, OE> {
    /// Blanks, sends the frame, and goes to the wanted brightness, so that nothing stale is seen.
    /// Call it at start-up, and at any time to put the chips right.
    pub fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.light(0, delay)?;
        self.refresh(delay)?;
        self.apply_brightness()
    }

    /// Shows a frame: one byte per chip, with bit n lighting OUTn. It does not need DOUT.
    #[inline]
    pub fn write(&mut self, frame: &[u8; N], delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.state.frame.set(frame);
        self.refresh(delay)
    }

    /// Changes one LED, and sends the frame.
    ///
    /// # Errors
    /// [`Error::Input`] if the chain has no such LED.
    pub fn set_led(
        &mut self,
        led: Led,
        lit: bool,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.frame.set_led(self.state.part, led, lit)?;
        self.refresh(delay)
    }

    /// Sends the frame again, which feeds the watchdog or undoes its work.
    #[inline]
    pub fn refresh(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        shift_and_latch!(self, write(self.state.frame.wire()), delay)
    }

    /// Calls [`refresh`](Self::refresh) once every
    /// [`KEEP_ALIVE_INTERVAL`](super::KEEP_ALIVE_INTERVAL), and otherwise does nothing. Poll it at
    /// least that often. The clock may wrap.
    pub fn keep_alive(
        &mut self,
        now: Instant,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        if self.state.keep_alive_is_due(now) {
            self.refresh(delay)?;
            self.state.kept_alive = Some(now);
        }
        Ok(())
    }

    /// Each chip's status for the LEDs that are lit now. It sends the frame three times, and the
    /// picture does not change.
    ///
    /// # Errors
    /// [`Error::NotFullyLit`], [`Error::NoFaultStatus`], or [`Error::Link`] with the finding of
    /// [`check_link`](Self::check_link).
    pub fn status(&mut self, delay: &mut impl DelayNs) -> Outcome<[Status; N], SPI, LE, OE> {
        self.scan(Scan::of_picture(&self.state)?, delay)
            .map(Scan::statuses)
    }

    /// Names every open LED, in 17 frames for a chain of any length. It lights each output in turn
    /// at full brightness, even while blanked, and then restores the picture and the brightness.
    ///
    /// # Errors
    /// [`Error::NoFaultStatus`], or [`Error::Link`] with the finding of
    /// [`check_link`](Self::check_link).
    pub fn find_open_leds(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        self.scan(Scan::of_each_output(&self.state)?, delay)
            .map(Scan::open_leds)
    }

    /// Proves that data passes through exactly `N` bytes of chain, without a latch: the LEDs do not
    /// change. It shifts about `N` + 530 bytes, which measures a chain of up to 512 bytes too many.
    /// A still longer one may be reported as stuck low.
    ///
    /// # Errors
    /// [`Error::Link`] says what came back instead.
    pub fn check_link(&mut self) -> Outcome<(), SPI, LE, OE> {
        let mut echo = link_check(N, self.state.part.bytes());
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

    fn scan(
        &mut self,
        mut scan: Scan<N>,
        delay: &mut impl DelayNs,
    ) -> Outcome<Scan<N>, SPI, LE, OE> {
        let mut first_error = None;
        while let Some(step) = scan.next(&self.state) {
            let done = match step {
                Step::Exchange(bytes) => self.exchange(bytes, delay),
                Step::Light(brightness) => self.light(brightness, delay),
                Step::ExplainBadData => self.check_link().and(Err(Error::BAD_DATA)),
            };
            if let Err(error) = done {
                first_error.get_or_insert(error);
                scan.wind_down();
            }
        }
        first_error.map_or(Ok(scan), Err)
    }

    fn exchange(&mut self, bytes: &mut [u8], delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        shift_and_latch!(self, transfer_in_place(bytes), delay)?;
        delay.delay_ns(SETTLE_NANOS);
        Ok(())
    }

    fn light(&mut self, brightness: u8, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.oe.dim(brightness).map_err(Error::Oe)?;
        delay.delay_ns(self.oe.lag().saturating_add(SETTLE_NANOS));
        Ok(())
    }

    fn apply_brightness(&mut self) -> Outcome<(), SPI, LE, OE> {
        self.oe.dim(self.state.light()).map_err(Error::Oe)
    }
}

/// With OE on a pin or a PWM output.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: SwitchedOe> Max6978<SPI, LE, N, OE> {
    /// Turns all LEDs off, or back on at the brightness that they had. The frame is kept.
    pub fn set_blanked(&mut self, blanked: bool) -> Outcome<(), SPI, LE, OE> {
        self.state.blanked = blanked;
        self.apply_brightness()
    }
}

/// With OE on a PWM output.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, P: SetDutyCycle> Max6978<SPI, LE, N, OePwm<P>> {
    /// Lights the LEDs for `brightness` / 255 of the time. It starts at 255. A blanked display stays
    /// blanked.
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OePwm<P>> {
        self.state.brightness = brightness;
        self.apply_brightness()
    }
}
