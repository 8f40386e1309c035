//! The photodiode. The ADC's own clock spaces the samples, and its interrupt feeds them to the meter.

use core::cell::RefCell;

use critical_section::Mutex;
use defmt::{Format, unwrap};
use display_chips::flicker::{self, Meter};
use display_chips::{Frequency, constant};
use rp2040_hal::adc::{Adc, AdcFifo, AdcPin};
use rp2040_hal::gpio::{FunctionSioInput, Pin, PullNone, bank0::Gpio26};
use rp2040_hal::pac::{self, interrupt};

const FRAME_RATE: Frequency = Frequency::from_hz(60);
const SAMPLE_RATE: Frequency = Frequency::from_khz(4);
const METER: Meter =
    constant!(Meter::new(SAMPLE_RATE, FRAME_RATE)).with_full_scale(CLIPPING_COUNTS);

/// The time that the panel takes to follow a new VCOM.
const SETTLING_MS: u32 = 100;

/// The ADC counts to 4,095, but the amplifier stops short of its supply.
const CLIPPING_COUNTS: u16 = 4_000;

const ADC_CLOCK_HZ: u32 = 48_000_000;

#[derive(Clone, Copy, Debug, Format)]
pub enum Error {
    Meter(flicker::Error),
    /// A conversion failed, or the interrupt came too late for one.
    LostSample,
}

/// All that the interrupt uses.
struct Sampler {
    fifo: AdcFifo<'static, u16>,
    samples_to_skip: u32,
    meter: Result<Meter, Error>,
}

static SAMPLER: Mutex<RefCell<Option<Sampler>>> = Mutex::new(RefCell::new(None));

pub struct Sensor {
    _pin: AdcPin<Pin<Gpio26, FunctionSioInput, PullNone>>,
}

impl Sensor {
    /// Starts the ADC. Call it once.
    pub fn start(pin: Pin<Gpio26, FunctionSioInput, PullNone>) -> Self {
        // SAFETY: nothing else uses the ADC, and no interrupt touches RESETS.
        let (device, mut resets) = unsafe { (pac::ADC::steal(), pac::RESETS::steal()) };
        let adc = unwrap!(cortex_m::singleton!(: Adc = Adc::new(device, &mut resets)));
        let mut pin = unwrap!(AdcPin::new(pin).ok());
        let fifo = adc
            .build_fifo()
            .clock_divider((ADC_CLOCK_HZ / SAMPLE_RATE.hz() - 1) as u16, 0)
            .set_channel(&mut pin)
            .enable_interrupt(1)
            .start();
        let sampler = Sampler {
            fifo,
            samples_to_skip: 0,
            meter: Ok(METER),
        };
        critical_section::with(|lock| SAMPLER.replace(lock, Some(sampler)));
        // SAFETY: no critical section relies on this interrupt being masked.
        unsafe { pac::NVIC::unmask(pac::Interrupt::ADC_IRQ_FIFO) };
        Self { _pin: pin }
    }

    /// Sleeps while the ADC takes so many milliseconds of samples, and drops them.
    pub fn sleep_ms(&mut self, ms: u32) {
        with_sampler(|sampler| sampler.samples_to_skip = ms * SAMPLE_RATE.hz() / 1_000);
        while with_sampler(|sampler| sampler.samples_to_skip > 0) {
            cortex_m::asm::wfi();
        }
    }

    /// Lets the panel settle, and then measures its flicker in ppm. That takes half a second.
    pub fn read_flicker(&mut self) -> Result<u32, Error> {
        self.sleep_ms(SETTLING_MS);
        with_sampler(|sampler| sampler.meter = Ok(METER));
        loop {
            // The next sample's interrupt ends this.
            cortex_m::asm::wfi();
            let meter = with_sampler(|sampler| sampler.meter)?;
            if meter.is_done() {
                return meter.result().map_err(Error::Meter);
            }
        }
    }
}

#[interrupt]
fn ADC_IRQ_FIFO() {
    with_sampler(|sampler| {
        while sampler.fifo.len() > 0 {
            let sample = sampler.next_sample();
            if sampler.samples_to_skip > 0 {
                sampler.samples_to_skip -= 1;
            } else if let Ok(meter) = &mut sampler.meter {
                match sample {
                    Ok(sample) => meter.push(sample),
                    Err(error) => sampler.meter = Err(error),
                }
            }
        }
    });
}

impl Sampler {
    fn next_sample(&mut self) -> Result<u16, Error> {
        match (self.fifo.read(), self.fifo.is_over()) {
            (Err(_), _) | (_, true) => Err(Error::LostSample),
            (Ok(sample), _) => Ok(sample),
        }
    }
}

fn with_sampler<T>(action: impl FnOnce(&mut Sampler) -> T) -> T {
    critical_section::with(|lock| action(unwrap!(SAMPLER.borrow_ref_mut(lock).as_mut())))
}
