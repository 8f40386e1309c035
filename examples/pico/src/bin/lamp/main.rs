//! Smooth grey scale on IKEA's OBEGRÄNSAD lamp. README.md, beside this file, has the circuit.
//!
//! A line moves across and another down, which shows whether the pixels are in order. Then waves
//! of grey drift by.
#![no_std]
#![no_main]

use core::cell::RefCell;

use critical_section::Mutex;
use defmt::unwrap;
use display_chips::max6978::sign::{GreySign, Layout, Modulator, Orientation, Tiling, Timing};
use display_chips::max6978::{ExclusiveBus, Max6978, SPI_MODE};
use display_chips::{Duration, Frequency, constant};
use display_chips_pico::{CycleDelay, Pico};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};
use rp2040_hal::fugit::{HertzU32, MicrosDurationU32};
use rp2040_hal::gpio::bank0::{Gpio17, Gpio18, Gpio19, Gpio25};
use rp2040_hal::gpio::{FunctionSioOutput, FunctionSpi, Pin, PullDown};
use rp2040_hal::pac::{self, interrupt};
use rp2040_hal::timer::{Alarm, Alarm0, Instant, Timer};
use rp2040_hal::{Spi, spi};

/// Each of the 16 chips takes two bytes, and lights two rows of eight LEDs.
const BYTES: usize = 32;
const LAYOUT: Layout = Layout::rows(8, 2)
    .with_serpentine()
    .with_tiles(2, 8, Tiling::Serpentine)
    .with_orientation(Orientation::Rotate180);

/// The shortest plane is 132 µs, and a frame takes 68 µs.
const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(120),
    bits: 6,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_hz(125_000_000 / 32),
    overhead: Duration::from_micros(60),
};

const PICTURE_TIME: MicrosDurationU32 = MicrosDurationU32::millis(40);

/// Stretches the driver's waits around the latch to 2 µs, a hundred times the MAX6978's pulse,
/// because the timing of the lamp's chips is not known.
struct GenerousDelay(CycleDelay);

impl DelayNs for GenerousDelay {
    fn delay_ns(&mut self, ns: u32) {
        self.0.delay_ns(ns.max(2_000));
    }
}

type SpiPin<Id> = Pin<Id, FunctionSpi, PullDown>;
type Output<Id> = Pin<Id, FunctionSioOutput, PullDown>;
type Bus = Spi<spi::Enabled, pac::SPI0, (SpiPin<Gpio19>, SpiPin<Gpio18>)>;

/// All that the interrupt uses.
struct Lamp {
    leds: Max6978<ExclusiveBus<Bus>, Output<Gpio17>, BYTES>,
    modulator: Modulator<BYTES>,
    delay: GenerousDelay,
    warning: Output<Gpio25>,
    alarm: Alarm0,
    timer: Timer,
    deadline: Instant,
}

static LAMP: Mutex<RefCell<Option<Lamp>>> = Mutex::new(RefCell::new(None));

#[rp2040_hal::entry]
fn main() -> ! {
    let pico = Pico::start();
    let (pins, mut timer) = (pico.pins, pico.timer);
    // A transistor inverts this pin, so that the lamp is dark while the Pico is off.
    let mut enable = pins.gpio20.into_push_pull_output_in_state(PinState::Low);
    let latch = pins.gpio17.into_push_pull_output_in_state(PinState::Low);
    let spi_pins = (pins.gpio19.into_function(), pins.gpio18.into_function());
    let clock = HertzU32::Hz(TIMING.spi_clock.hz());
    let bus = pico.spi0.start_at(spi_pins, SPI_MODE, clock);

    let mut lamp = Lamp {
        leds: Max6978::new(ExclusiveBus::new(bus), latch),
        modulator: constant!(Modulator::new(TIMING)).smooth(),
        delay: GenerousDelay(pico.delay),
        warning: pins.gpio25.into_push_pull_output_in_state(PinState::Low),
        alarm: unwrap!(timer.alarm_0()),
        timer,
        deadline: timer.get_counter() + MicrosDurationU32::millis(1),
    };
    unwrap!(lamp.leds.init(&mut lamp.delay));
    let Ok(()) = enable.set_high();
    unwrap!(lamp.leds.shift(lamp.modulator.next_frame()));
    lamp.alarm.enable_interrupt();
    unwrap!(lamp.alarm.schedule_at(lamp.deadline).ok());
    critical_section::with(|lock| LAMP.replace(lock, Some(lamp)));
    // SAFETY: no critical section relies on this interrupt being masked.
    unsafe { pac::NVIC::unmask(pac::Interrupt::TIMER_IRQ_0) };

    for column in 0..16 {
        show(timer, |x, _| if x == column { 255 } else { 0 });
    }
    for row in 0..16 {
        show(timer, |_, y| if y == row { 255 } else { 0 });
    }
    loop {
        for drift in (0..510).step_by(3) {
            show(timer, |x, y| {
                ((16 * (x + y) + drift) % 510 - 255).unsigned_abs() as u8
            });
        }
    }
}

#[interrupt]
fn TIMER_IRQ_0() {
    with_lamp(|lamp| {
        unwrap!(lamp.leds.latch(&mut lamp.delay));
        let now = lamp.timer.get_counter_low();
        let step = lamp
            .modulator
            .step(now.wrapping_sub(lamp.deadline.ticks() as u32));
        // An `Instant` has 64 bits, so this sum outlasts the wrap of the low 32.
        lamp.deadline += MicrosDurationU32::micros(step.ticks);
        lamp.alarm.clear_interrupt();
        unwrap!(lamp.alarm.schedule_at(lamp.deadline).ok());
        unwrap!(lamp.leds.shift(lamp.modulator.next_frame()));
        if step.too_late {
            let Ok(()) = lamp.warning.set_high();
        }
    });
}

/// Shows the picture that has `grey(x, y)` at each pixel, and sleeps until the next is due.
fn show(timer: Timer, grey: impl Fn(i32, i32) -> u8) {
    let end = timer.get_counter() + PICTURE_TIME;
    let mut sign = constant!(GreySign::new(LAYOUT)).with_perceptual_curve();
    for (x, y) in (0..256).map(|pixel| (pixel % 16, pixel / 16)) {
        sign.set_pixel(x, y, grey(x, y));
    }
    with_lamp(|lamp| lamp.modulator.show(sign.levels()));
    while timer.get_counter() < end {
        // The next step's interrupt ends this.
        cortex_m::asm::wfi();
    }
}

fn with_lamp(work: impl FnOnce(&mut Lamp)) {
    critical_section::with(|lock| LAMP.borrow_ref_mut(lock).as_mut().map(work));
}
