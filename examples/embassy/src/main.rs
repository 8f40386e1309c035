//! Two tasks on the async drivers: a light runs along two MAX6978s while an EL920x sets VCOM.
#![no_std]
#![no_main]

use defmt::{info, unwrap};
use display_chips::constant;
use display_chips::el920x::{El920xAsync, Setting, TwoPinCtl};
use display_chips::max6978::{Max6978Async, OePin};
use embassy_executor::Spawner;
use embassy_rp::gpio::{Input, Level, Output, Pull};
use embassy_rp::peripherals::{DMA_CH0, SPI0};
use embassy_rp::spi::{self, Spi};
use embassy_rp::{bind_interrupts, dma};
use embassy_time::{Delay, Duration, Ticker, Timer};
use {defmt_rtt as _, panic_probe as _};

const VCOM: Setting = constant!(Setting::new(42));

/// Each step also feeds the chips' watchdog, so keep it under 500 ms.
const STEP: Duration = Duration::from_millis(40);

type Pin = Output<'static>;
type Leds = Max6978Async<Spi<'static, SPI0, spi::Async>, Pin, 2, OePin<Pin>>;
type Vcom = El920xAsync<TwoPinCtl<Pin>, Pin>;

bind_interrupts!(struct Irqs {
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

#[embassy_executor::main]
async fn main(spawner: Spawner) {
    let p = embassy_rp::init(Default::default());

    // The default is mode 0 at 1 MHz.
    let spi = Spi::new_txonly(
        p.SPI0,
        p.PIN_18,
        p.PIN_19,
        p.DMA_CH0,
        Irqs,
        spi::Config::default(),
    );
    let le = Output::new(p.PIN_17, Level::Low);
    let oe = Output::new(p.PIN_20, Level::High);
    spawner.spawn(unwrap!(run_light(
        Max6978Async::new(spi, le).with_oe_pin(oe)
    )));

    // One high and one low hold CTL at rest, half-way up.
    let ctl = TwoPinCtl::new(
        Output::new(p.PIN_10, Level::High),
        Output::new(p.PIN_11, Level::Low),
    );
    let ce = Output::new(p.PIN_12, Level::Low);
    let power_warning = Input::new(p.PIN_14, Pull::Up);
    spawner.spawn(unwrap!(hold_vcom(El920xAsync::new(ctl, ce), power_warning)));
}

#[embassy_executor::task]
async fn run_light(mut leds: Leds) {
    unwrap!(leds.init(&mut Delay).await);
    let mut ticker = Ticker::every(STEP);
    let mut pattern = 1_u16;
    loop {
        unwrap!(leds.write(&pattern.to_le_bytes(), &mut Delay).await);
        pattern = pattern.rotate_left(1);
        ticker.next().await;
    }
}

#[embassy_executor::task]
async fn hold_vcom(mut vcom: Vcom, power_warning: Input<'static>) {
    unwrap!(vcom.enable(&mut Delay).await);
    // About 40 ms of pulses, during which the light keeps running.
    unwrap!(vcom.set(VCOM, &mut Delay).await);
    info!("VCOM is at setting {}", VCOM.get());

    // CE stays high until then, because the chip may go back to its stored setting when CE falls.
    info!("press the button before you switch off");
    while power_warning.is_high() {
        Timer::after_millis(1).await;
    }
    // With CE high, a glitch as power goes could write the EEPROM.
    unwrap!(vcom.disable(&mut Delay).await);
    info!("power may go now");

    // Embassy releases a pin that is dropped, and CTL and CE should not float.
    core::future::pending().await
}
