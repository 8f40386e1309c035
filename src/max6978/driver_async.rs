//! The async driver.

use embedded_hal::digital::OutputPin;
use embedded_hal::pwm::SetDutyCycle;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::spi::SpiBus;

use super::error::Outcome;
use super::latch::shift_and_latch;
use super::scan::{SETTLE_NANOS, Scan, Step};
use super::state::State;
use super::status::{LINK_BLOCK, link_check};
use super::{Error, Led, Oe, OePin, OePwm, OpenLeds, Part, Status, SwitchedOe};
use crate::{Duration, InputError, Instant, NoPin};

#[cfg(doc)]
use super::Max6978;

/// The async form of [`Max6978`]. See [what a dropped future
/// leaves](super#after-an-error-or-a-cancellation).
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::max6978::Max6978Async;
/// # let board = display_chips::sim::Board::new();
/// # let chips = display_chips::sim::Max6978::new(&board, 2);
/// # chips.tie_oe_low();
/// # let (spi, le, mut delay) = (chips.spi_bus(), chips.le(), board.delay());
///
/// let mut leds = Max6978Async::new(spi, le);
/// leds.write(&[0x01, 0x80], &mut delay).await?;
/// assert!(leds.find_open_leds(&mut delay).await?.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Debug)]
pub struct Max6978Async<SPI, LE, const N: usize, OE = NoPin> {
    spi: SPI,
    le: LE,
    oe: OE,
    state: State<N>,
}

impl<SPI, LE, const N: usize> Max6978Async<SPI, LE, N> {
    /// See [`Max6978::new`].
    pub const fn new(spi: SPI, le: LE) -> Self {
        Self {
            spi,
            le,
            oe: NoPin,
            state: State::new(),
        }
    }

    /// See [`Max6978::with_oe_pin`].
    pub fn with_oe_pin<P: OutputPin>(self, oe: P) -> Max6978Async<SPI, LE, N, OePin<P>> {
        self.with_oe(OePin(oe))
    }

    /// See [`Max6978::with_oe_pwm`].
    pub fn with_oe_pwm<P: SetDutyCycle>(
        self,
        pwm: P,
        period: Duration,
    ) -> Max6978Async<SPI, LE, N, OePwm<P>> {
        self.with_oe(OePwm { pwm, period })
    }

    fn with_oe<OE>(self, oe: OE) -> Max6978Async<SPI, LE, N, OE> {
        Max6978Async {
            spi: self.spi,
            le: self.le,
            oe,
            state: self.state,
        }
    }
}

impl<SPI, LE, const N: usize, OE> Max6978Async<SPI, LE, N, OE> {
    /// See [`Max6978::set_part`].
    pub const fn set_part(&mut self, part: Part) -> Result<(), InputError> {
        self.state.set_part(part)
    }

    /// See [`Max6978::release`].
    pub fn release(self) -> (SPI, LE, OE) {
        (self.spi, self.le, self.oe)
    }

    /// See [`Max6978::frame`].
    #[must_use]
    pub fn frame(&self) -> [u8; N] {
        self.state.frame.get()
    }
}

impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: Oe> Max6978Async<SPI, LE, N, OE> {
    /// Puts the chips right. See [`Max6978::init`].
    pub async fn init(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        self.light(0, delay).await?;
        self.refresh(delay).await?;
        self.apply_brightness()
    }

    /// Shows a frame. See [`Max6978::write`].
    pub async fn write(
        &mut self,
        frame: &[u8; N],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.frame.set(frame);
        self.refresh(delay).await
    }

    /// Changes one LED. See [`Max6978::set_led`].
    pub async fn set_led(
        &mut self,
        led: Led,
        lit: bool,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.state.frame.set_led(self.state.part, led, lit)?;
        self.refresh(delay).await
    }

    /// Sends the frame again. See [`Max6978::refresh`].
    pub async fn refresh(&mut self, delay: &mut impl DelayNs) -> Outcome<(), SPI, LE, OE> {
        shift_and_latch!(self, write(self.state.frame.wire()), delay, await)
    }

    /// Feeds the watchdog when that is due. See [`Max6978::keep_alive`].
    pub async fn keep_alive(
        &mut self,
        now: Instant,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        if self.state.keep_alive_is_due(now) {
            self.refresh(delay).await?;
            self.state.kept_alive = Some(now);
        }
        Ok(())
    }

    /// Each chip's status. See [`Max6978::status`].
    pub async fn status(&mut self, delay: &mut impl DelayNs) -> Outcome<[Status; N], SPI, LE, OE> {
        self.scan(Scan::of_picture(&self.state)?, delay)
            .await
            .map(Scan::statuses)
    }

    /// Names every open LED. See [`Max6978::find_open_leds`].
    pub async fn find_open_leds(
        &mut self,
        delay: &mut impl DelayNs,
    ) -> Outcome<OpenLeds<N>, SPI, LE, OE> {
        self.scan(Scan::of_each_output(&self.state)?, delay)
            .await
            .map(Scan::open_leds)
    }

    /// Checks the link. See [`Max6978::check_link`].
    pub async fn check_link(&mut self) -> Outcome<(), SPI, LE, OE> {
        let mut echo = link_check(N, self.state.part.bytes());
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

    async fn scan(
        &mut self,
        mut scan: Scan<N>,
        delay: &mut impl DelayNs,
    ) -> Outcome<Scan<N>, SPI, LE, OE> {
        let guard = RestoreBrightness(self);
        let leds = &mut *guard.0;
        let mut first_error = None;
        while let Some(step) = scan.next(&leds.state) {
            let done = match step {
                Step::Exchange(bytes) => leds.exchange(bytes, delay).await,
                Step::Light(brightness) => leds.light(brightness, delay).await,
                Step::ExplainBadData => leds.check_link().await.and(Err(Error::BAD_DATA)),
            };
            if let Err(error) = done {
                first_error.get_or_insert(error);
                scan.wind_down();
            }
        }
        // The last steps have restored it.
        core::mem::forget(guard);
        first_error.map_or(Ok(scan), Err)
    }

    async fn exchange(
        &mut self,
        bytes: &mut [u8],
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        shift_and_latch!(self, transfer_in_place(bytes), delay, await)?;
        delay.delay_ns(SETTLE_NANOS).await;
        Ok(())
    }

    async fn light(
        &mut self,
        brightness: u8,
        delay: &mut impl DelayNs,
    ) -> Outcome<(), SPI, LE, OE> {
        self.oe.dim(brightness).map_err(Error::Oe)?;
        delay
            .delay_ns(self.oe.lag().saturating_add(SETTLE_NANOS))
            .await;
        Ok(())
    }

    fn apply_brightness(&mut self) -> Outcome<(), SPI, LE, OE> {
        self.oe.dim(self.state.light()).map_err(Error::Oe)
    }
}

/// With OE on a pin or a PWM output.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, OE: SwitchedOe> Max6978Async<SPI, LE, N, OE> {
    /// Turns all LEDs off or on. See [`Max6978::set_blanked`].
    pub fn set_blanked(&mut self, blanked: bool) -> Outcome<(), SPI, LE, OE> {
        self.state.blanked = blanked;
        self.apply_brightness()
    }
}

/// With OE on a PWM output.
impl<SPI: SpiBus, LE: OutputPin, const N: usize, P: SetDutyCycle>
    Max6978Async<SPI, LE, N, OePwm<P>>
{
    /// Dims the LEDs. See [`Max6978::set_brightness`].
    pub fn set_brightness(&mut self, brightness: u8) -> Outcome<(), SPI, LE, OePwm<P>> {
        self.state.brightness = brightness;
        self.apply_brightness()
    }
}

/// Keeps a dropped scan from leaving the display at full brightness.
struct RestoreBrightness<'a, SPI, LE, const N: usize, OE: Oe>(&'a mut Max6978Async<SPI, LE, N, OE>);

impl<SPI, LE, const N: usize, OE: Oe> Drop for RestoreBrightness<'_, SPI, LE, N, OE> {
    fn drop(&mut self) {
        // Nobody is left to tell.
        let _ = self.0.oe.dim(self.0.state.light());
    }
}
