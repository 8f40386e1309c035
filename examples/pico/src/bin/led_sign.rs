//! Scrolling text, a counter and a grey ramp, on 8 × 8 LEDs and four digits.
//!
//! A timer interrupt shows the picture. The main loop only draws, and sleeps.
#![no_std]
#![no_main]

use core::cell::RefCell;

use critical_section::Mutex;
use defmt::{error, unwrap, warn};
use display_chips::max6978::sign::{
    DigitWiring, Digits, GreySign, Layout, Levels, Modulator, Sign, Timing,
};
use display_chips::max6978::{ExclusiveBus, Max6978, OePin, SPI_MODE};
use display_chips::{Duration, Frequency, constant};
use display_chips_pico::{CycleDelay, Pico, halt};
use embedded_graphics::mono_font::{MonoTextStyle, ascii::FONT_5X8};
use embedded_graphics::pixelcolor::BinaryColor;
use embedded_graphics::prelude::*;
use embedded_graphics::text::{Baseline, Text};
use embedded_hal::digital::{OutputPin, PinState};
use rp2040_hal::fugit::{HertzU32, MicrosDurationU32};
use rp2040_hal::gpio::bank0::{Gpio16, Gpio17, Gpio18, Gpio19, Gpio20};
use rp2040_hal::gpio::{FunctionSioOutput, FunctionSpi, Pin, PullDown};
use rp2040_hal::pac::{self, interrupt};
use rp2040_hal::timer::{Alarm, Alarm0, Instant, Timer};
use rp2040_hal::{Spi, spi};

const MESSAGE: &str = "Fog";
const SCROLL_STEP: MicrosDurationU32 = MicrosDurationU32::millis(60);
const RAMP_TIME: MicrosDurationU32 = MicrosDurationU32::secs(2);
/// Two cycles of the modulator.
const WARM_UP_TIME: MicrosDurationU32 = MicrosDurationU32::millis(20);

/// The first eight chips have a column each, and the rest a digit each.
const COLUMNS: usize = 8;
const DIGITS: usize = 4;
const CHIPS: usize = COLUMNS + DIGITS;
const LAYOUT: Layout = Layout::columns(COLUMNS as u16, 8);

/// The shortest plane is 39 µs.
const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(100),
    bits: 8,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_hz(125_000_000 / 16),
    overhead: Duration::from_micros(25),
};

type SpiPin<Id> = Pin<Id, FunctionSpi, PullDown>;
type Output<Id> = Pin<Id, FunctionSioOutput, PullDown>;
type Bus = Spi<spi::Enabled, pac::SPI0, (SpiPin<Gpio19>, SpiPin<Gpio16>, SpiPin<Gpio18>)>;

/// All that the interrupt uses.
struct Display {
    leds: Max6978<ExclusiveBus<Bus>, Output<Gpio17>, CHIPS, OePin<Output<Gpio20>>>,
    modulator: Modulator<CHIPS>,
    delay: CycleDelay,
    alarm: Alarm0,
    timer: Timer,
    deadline: Instant,
    late_steps: u32,
}

static DISPLAY: Mutex<RefCell<Option<Display>>> = Mutex::new(RefCell::new(None));

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut delay, mut timer) = (pico.pins, pico.delay, pico.timer);
    let mut warning = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    let oe = pins.gpio20.into_push_pull_output_in_state(PinState::High);
    let le = pins.gpio17.into_push_pull_output_in_state(PinState::Low);
    let dout = pins.gpio16.into_function();
    let clk = pins.gpio18.into_function();
    let din = pins.gpio19.into_function();
    let clock = HertzU32::Hz(TIMING.spi_clock.hz());
    let bus = pico.spi0.start_at((din, dout, clk), SPI_MODE, clock);

    let mut leds = Max6978::new(ExclusiveBus::new(bus), le).with_oe_pin(oe);
    unwrap!(leds.init(&mut delay));
    let open = leds.find_open_leds(&mut delay).unwrap_or_else(|fault| {
        error!("check the chain's wiring: {}", fault);
        halt()
    });
    let Ok(()) = warning.set_state((!open.is_empty()).into());
    let mut sign = constant!(Sign::new(LAYOUT));
    for led in open.iter() {
        match sign.pixel_of(led) {
            Some(pixel) => warn!("pixel {} is open", pixel),
            None => warn!("a segment is open: {}", led),
        }
    }

    let modulator = constant!(Modulator::new(TIMING)).smooth();
    unwrap!(leds.shift(modulator.next_frame()));
    let mut alarm = unwrap!(timer.alarm_0());
    let deadline = timer.get_counter() + MicrosDurationU32::millis(1);
    alarm.enable_interrupt();
    unwrap!(alarm.schedule_at(deadline).ok());
    let display = Display {
        leds,
        modulator,
        delay,
        alarm,
        timer,
        deadline,
        late_steps: 0,
    };
    critical_section::with(|lock| DISPLAY.replace(lock, Some(display)));
    // SAFETY: no critical section relies on this interrupt being masked.
    unsafe { pac::NVIC::unmask(pac::Interrupt::TIMER_IRQ_0) };

    // Code is slow until it is in the flash's cache, so the first steps may come late. They show
    // a dark picture, which lateness cannot spoil.
    let _late_steps = hold(&Levels::new(), WARM_UP_TIME, timer);

    loop {
        scroll(&mut sign, timer);
        show(ramp().levels(), RAMP_TIME, timer);
    }
}

#[interrupt]
fn TIMER_IRQ_0() {
    with_display(|display| {
        unwrap!(display.leds.latch(&mut display.delay));
        let now = display.timer.get_counter_low();
        let late_ticks = now.wrapping_sub(display.deadline.ticks() as u32);
        let step = display.modulator.step(late_ticks);
        display.deadline += MicrosDurationU32::micros(step.ticks);
        display.late_steps += u32::from(step.too_late);
        display.alarm.clear_interrupt();
        unwrap!(display.alarm.schedule_at(display.deadline).ok());
        unwrap!(display.leds.shift(display.modulator.next_frame()));
    });
}

/// Moves the message across the pixels, while the digits show the time in seconds.
fn scroll(sign: &mut Sign<COLUMNS>, timer: Timer) {
    let mut digits = constant!(Digits::<DIGITS>::new(DigitWiring::IN_ORDER));
    let style = MonoTextStyle::new(&FONT_5X8, BinaryColor::On);
    let text = Text::with_baseline(MESSAGE, Point::zero(), style, Baseline::Top);
    let length = text.bounding_box().size.width as i32;

    for left in (-length..COLUMNS as i32).rev() {
        sign.fill(false);
        let Ok(_) = text.translate(Point::new(left, 0)).draw(sign);
        let tenths = timer.get_counter().duration_since_epoch().to_millis() / 100;
        unwrap!(digits.set_fixed((tenths % 10_000) as i32, 1));

        let mut frame = [0; CHIPS];
        frame[..COLUMNS].copy_from_slice(sign.frame());
        frame[COLUMNS..].copy_from_slice(digits.frame());
        let mut levels = Levels::new();
        unwrap!(levels.set_frame(0, &frame, u8::MAX));
        show(&levels, SCROLL_STEP, timer);
    }
}

/// 64 greys that look evenly spaced, down each column in turn.
fn ramp() -> GreySign<CHIPS> {
    let mut sign = constant!(GreySign::new(LAYOUT)).with_perceptual_curve();
    for step in 0..64 {
        sign.set_pixel(step / 8, step % 8, (step * 255 / 63) as u8);
    }
    sign
}

fn show(levels: &Levels<CHIPS>, time: MicrosDurationU32, timer: Timer) {
    let late_steps = hold(levels, time, timer);
    if late_steps > 0 {
        warn!("{} steps came too late", late_steps);
    }
}

/// Shows `levels` for `time`, and returns how many steps came too late since the last call.
#[inline(never)] // One copy, so that the warm-up brings the code of later calls into the cache.
fn hold(levels: &Levels<CHIPS>, time: MicrosDurationU32, timer: Timer) -> u32 {
    with_display(|display| display.modulator.show(levels));
    let end = timer.get_counter() + time;
    while timer.get_counter() < end {
        // The next step's interrupt ends this.
        cortex_m::asm::wfi();
    }
    let mut late_steps = 0;
    with_display(|display| late_steps = core::mem::take(&mut display.late_steps));
    late_steps
}

fn with_display(work: impl FnOnce(&mut Display)) {
    critical_section::with(|lock| DISPLAY.borrow_ref_mut(lock).as_mut().map(work));
}
