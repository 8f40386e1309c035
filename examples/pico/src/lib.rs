//! What the five programs share: the Pico's start-up, its SPI port and a delay.
#![no_std]

mod delay;

pub use delay::CycleDelay;

use defmt::unwrap;
use embedded_hal::spi::{Mode, SpiBus};
use rp2040_hal::fugit::HertzU32;
use rp2040_hal::gpio::Pins;
use rp2040_hal::spi::ValidSpiPinout;
use rp2040_hal::{Clock, Sio, Spi, Watchdog, clocks, pac};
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
        Self {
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

/// The first SPI port, not yet running.
pub struct Spi0 {
    device: pac::SPI0,
    resets: pac::RESETS,
    source: HertzU32,
}

impl Spi0 {
    /// Starts the port on `(mosi, miso, sck)` or on `(mosi, sck)`.
    pub fn start(mut self, pins: impl ValidSpiPinout<pac::SPI0>, mode: Mode) -> impl SpiBus {
        Spi::<_, _, _, 8>::new(self.device, pins).init(
            &mut self.resets,
            self.source,
            SPI_CLOCK,
            mode,
        )
    }
}

/// Sleeps until the next reset. The pins keep their levels.
pub fn halt() -> ! {
    loop {
        cortex_m::asm::wfi();
    }
}
