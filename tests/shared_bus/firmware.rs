use display_chips::el920x::{self, El920xAsync, Setting, TwoPinCtl};
use display_chips::el5625::{self, Channel, Code, Control, El5625Async};
use display_chips::gamma::RefreshClock;
use display_chips::max6978::{self, Max6978Async, NoBus, OePwm, OpenLeds};
use display_chips::{Duration, Voltage};
use embassy_embedded_hal::shared_bus::{SpiDeviceError, asynch::spi::SpiDevice};
use embassy_sync::{blocking_mutex::raw::NoopRawMutex, mutex::Mutex};
use embedded_hal::{digital, pwm, spi};
use embedded_hal_async::delay::DelayNs;

// On the board, these three are your HAL's types.
use display_chips::sim::{Pin, Pwm, SpiBus as Spi};

const REFH: Voltage = Voltage::from_volts(13);
const PWM_PERIOD: Duration = Duration::from_millis(1);

pub type Bus = Mutex<NoopRawMutex, Spi>;
type SpiError = <Spi as spi::ErrorType>::Error;
type PinError = <Pin as digital::ErrorType>::Error;
type PwmError = <Pwm as pwm::ErrorType>::Error;

#[derive(Debug, PartialEq)]
pub enum Fault {
    Gamma(el5625::Error<SpiDeviceError<SpiError, PinError>>),
    Vcom(el920x::Error<PinError, PinError>),
    Leds(max6978::Error<SpiError, PinError, PwmError>),
}

pub struct Display<'a> {
    bus: &'a Bus,
    gamma: El5625Async<SpiDevice<'a, NoopRawMutex, Spi, Pin>>,
    vcom: El920xAsync<TwoPinCtl<Pin>, Pin>,
    leds: Max6978Async<NoBus, Pin, 3, OePwm<Pwm>>,
}

impl<'a> Display<'a> {
    pub fn new(bus: &'a Bus, [ena, ctl_a, ctl_b, ce, le]: [Pin; 5], oe: Pwm) -> Self {
        Self {
            bus,
            gamma: El5625Async::new(SpiDevice::new(bus, ena)),
            vcom: El920xAsync::new(TwoPinCtl::new(ctl_a, ctl_b), ce),
            leds: Max6978Async::without_bus(le).with_oe_pwm(oe, PWM_PERIOD),
        }
    }

    /// Starts all the chips, and returns the LEDs that are dead.
    pub async fn start(
        &mut self,
        table: &[Code; 18],
        setting: Setting,
        timer: &mut impl DelayNs,
    ) -> Result<OpenLeds<3>, Fault> {
        let gamma = async {
            self.gamma.check_link(Channel::A, table[0]).await?;
            self.gamma.set_control(Control::DEFAULT).await?;
            self.gamma.set_vcom(Code::MIN).await?; // This board does not use that output.
            self.gamma.set_all(table).await
        };
        gamma.await.map_err(Fault::Gamma)?;
        RefreshClock::INTERNAL.wait_settled_async(REFH, timer).await;

        // CE stays high from here on, so that the setting holds.
        self.vcom.enable(timer).await.map_err(Fault::Vcom)?;
        self.vcom.set(setting, timer).await.map_err(Fault::Vcom)?;

        let mut bus = self.bus.lock().await;
        let mut leds = self.leds.on(&mut *bus);
        leds.init(timer).await.map_err(Fault::Leds)?;
        leds.find_open_leds(timer).await.map_err(Fault::Leds)
    }

    /// Call this at least every 500 ms, or the LED chips' watchdog may turn the LEDs off.
    pub async fn show(
        &mut self,
        frame: &[u8; 3],
        brightness: u8,
        timer: &mut impl DelayNs,
    ) -> Result<(), Fault> {
        let mut bus = self.bus.lock().await;
        let mut leds = self.leds.on(&mut *bus);
        leds.set_brightness(brightness).map_err(Fault::Leds)?;
        leds.write(frame, timer).await.map_err(Fault::Leds)
    }

    /// Call this when power is about to go.
    pub async fn stop(&mut self, timer: &mut impl DelayNs) -> Result<(), Fault> {
        self.vcom.disable(timer).await.map_err(Fault::Vcom)
    }
}
