//! What the programs share: the Pico's start-up, its SPI port, a delay and the MX82C171's bus.
#![no_std]

mod delay;
mod port_bus;
mod port_pins;

pub use delay::CycleDelay;
pub use port_bus::PortBus;

use defmt::unwrap;
use embedded_hal::spi::{Mode, SpiBus};
use rp2040_hal::dma::{self, DMAExt};
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::Pins;
use rp2040_hal::pio::{PIO, PIO0SM0, PIOExt, UninitStateMachine};
use rp2040_hal::spi::{Enabled, ValidSpiPinout};
use rp2040_hal::{Clock, Sio, Spi, Timer, Watchdog, clocks, pac};
use {defmt_rtt as _, panic_probe as _};

const CRYSTAL_HZ: u32 = 12_000_000;

/// Slow enough for jumper wires.
const SPI_CLOCK: HertzU32 = HertzU32::MHz(1);

/// The second-stage boot loader, for the Pico's flash chip.
#[unsafe(link_section = ".boot2")]
#[unsafe(no_mangle)]
static BOOT2: [u8; 256] = rp2040_boot2::BOOT_LOADER_W25Q080;

/// A Pico that runs at 125 MHz, with no pin driven yet.
pub struct Pico {
    pub pins: Pins,
    pub spi0: Spi0,
    pub delay: CycleDelay,
    pub timer: Timer,
    pub dma: dma::Channels,
    pub pio0: Pio0,
}

impl Pico {
    /// Starts the clocks. Call it once.
    pub fn start() -> Self {
        let core = unwrap!(pac::CorePeripherals::take());
        let mut pac = unwrap!(pac::Peripherals::take());
        let clocks = clocks::init_clocks_and_plls(
            CRYSTAL_HZ,
            pac.XOSC,
            pac.CLOCKS,
            pac.PLL_SYS,
            pac.PLL_USB,
            &mut pac.RESETS,
            &mut Watchdog::new(pac.WATCHDOG),
        );
        let clocks = unwrap!(clocks.ok(), "the clocks did not start");
        let bank = Sio::new(pac.SIO).gpio_bank0;
        let (block, machine, ..) = pac.PIO0.split(&mut pac.RESETS);
        Self {
            timer: Timer::new(pac.TIMER, &mut pac.RESETS, &clocks),
            dma: pac.DMA.split(&mut pac.RESETS),
            pio0: Pio0 { block, machine },
            pins: Pins::new(pac.IO_BANK0, pac.PADS_BANK0, bank, &mut pac.RESETS),
            spi0: Spi0 {
                device: pac.SPI0,
                resets: pac.RESETS,
                source: clocks.peripheral_clock.freq(),
            },
            delay: CycleDelay::new(core.SYST, clocks.system_clock.freq()),
        }
    }
}

/// The first block of programmable I/O, and its first state machine.
pub struct Pio0 {
    pub block: PIO<pac::PIO0>,
    pub machine: UninitStateMachine<PIO0SM0>,
}

/// The first SPI port, not yet running.
pub struct Spi0 {
    device: pac::SPI0,
    resets: pac::RESETS,
    source: HertzU32,
}

impl Spi0 {
    /// Starts the port on `(mosi, miso, sck)` or on `(mosi, sck)`.
    pub fn start(self, pins: impl ValidSpiPinout<pac::SPI0>, mode: Mode) -> impl SpiBus {
        self.start_at(pins, mode, SPI_CLOCK)
    }

    /// As [`start`](Self::start), with a clock of your choice and a type that a `static` can name.
    pub fn start_at<P: ValidSpiPinout<pac::SPI0>>(
        mut self,
        pins: P,
        mode: Mode,
        clock: HertzU32,
    ) -> Spi<Enabled, pac::SPI0, P> {
        Spi::new(self.device, pins).init(&mut self.resets, self.source, clock, mode)
    }
}

/// Sleeps until the next reset. The pins keep their levels.
pub fn halt() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}
