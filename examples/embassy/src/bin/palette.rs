//! Drives an MX82C171 through single pins that change direction, and cycles its colours during the
//! vertical blank.
#![no_std]
#![no_main]

use core::convert::Infallible;

use defmt::unwrap;
use display_chips::mx82c171::{
    Budget, DataPin, GpioReadBus, Mx82c171, Palette, PixelClock, Shadow,
};
use display_chips::{CycleDelay, Duration, Frequency, constant};
use embassy_executor::Spawner;
use embassy_rp::clocks::clk_sys_freq;
use embassy_rp::gpio::{Flex, Input, Level, Output, Pull};
use embedded_hal::digital::{ErrorType, PinState};
use {defmt_rtt as _, panic_probe as _};

/// The oscillator on PCLK.
const PIXEL_CLOCK: PixelClock = constant!(PixelClock::from_hz(25_175_000));

/// For the level shifter, and the two cycles that the RP2040 takes to synchronise an input.
const INPUT_LAG: Duration = Duration::from_nanos(30);

/// Enough for the 24 entries that move. Time it on your board before you raise it.
const BUDGET: Budget = constant!(Budget::from_writes(1 + 3 * 24));

struct DataLine(Flex<'static>);

impl ErrorType for DataLine {
    type Error = Infallible;
}

impl DataPin for DataLine {
    fn drive(&mut self, state: PinState) -> Result<(), Infallible> {
        self.0.set_level(bool::from(state).into());
        self.0.set_as_output();
        Ok(())
    }

    fn float(&mut self) -> Result<(), Infallible> {
        self.0.set_as_input();
        Ok(())
    }

    fn sample(&mut self) -> Result<PinState, Infallible> {
        Ok(self.0.is_high().into())
    }
}

#[embassy_executor::main]
async fn main(_spawner: Spawner) {
    let p = embassy_rp::init(Default::default());
    let data = [
        Flex::new(p.PIN_0),
        Flex::new(p.PIN_1),
        Flex::new(p.PIN_2),
        Flex::new(p.PIN_3),
        Flex::new(p.PIN_4),
        Flex::new(p.PIN_5),
        Flex::new(p.PIN_6),
        Flex::new(p.PIN_7),
    ];
    let bus = GpioReadBus::new(
        data.map(DataLine),
        (
            Output::new(p.PIN_8, Level::Low),
            Output::new(p.PIN_9, Level::Low),
        ),
        Output::new(p.PIN_10, Level::High),
        Output::new(p.PIN_11, Level::High),
    );
    let mut dac = Mx82c171::new(bus.with_shifter_delay(INPUT_LAG), PIXEL_CLOCK);
    let mut vblank = Input::new(p.PIN_12, Pull::Down);
    // Embassy's own delay would round each wait of nanoseconds up to microseconds.
    let mut delay = CycleDelay::new(Frequency::from_hz(clk_sys_freq()), cortex_m::asm::delay);

    embassy_time::Timer::after_millis(10).await; // The oscillator on PCLK starts with the Pico.
    unwrap!(dac.init(&mut delay));
    unwrap!(dac.check_link(&mut delay));

    let (mut shadow, mut palette) = (Shadow::new(), Palette::VGA);
    loop {
        let update = dac.update_in_vblank(
            &mut shadow,
            &palette,
            BUDGET,
            &mut vblank,
            PinState::High,
            &mut delay,
        );
        unwrap!(update.await);
        // The brightest ring of hues.
        unwrap!(palette.rotate(32..=55, 1));
    }
}
