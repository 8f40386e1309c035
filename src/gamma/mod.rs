//! What the [EL5525](crate::el5525) and the [EL5625](crate::el5625) share.
//!
//! Start at the chip's own module, which names the generic types here with the part filled in.
//! Come here for code that serves both parts, and for these helpers:
//!
//! | for | use |
//! |---|---|
//! | the codes for a measured panel and a target gamma | [`Panel`] |
//! | a table that is stored in each unit, and checked at every start | [`Record`] |
//! | how long outputs take to settle, and how far they sag | [`RefreshClock`] |
//! | how hot the chip may run | [`max_ambient`], [`max_dissipation`] |
//!
//! # What the chips do
//!
//! An LCD's *column driver* turns each pixel's grey level into a voltage, on a ladder of resistors.
//! A few grey levels, the *taps*, take their voltage from outside, and the ladder fills in those
//! between. Pixels are driven above and below a *centre* voltage in turn, so each tap needs two
//! references. These chips make 18, which is nine taps.
//!
//! # Recipe: a correct grey scale
//!
//! 1. Measure a *sweep*: the light through the panel at each of many voltages across a pixel.
//! 2. Look up the taps' grey levels in the column driver's datasheet.
//! 3. Fit the sweep, and load the table.
//!
//! ```
//! use display_chips::Voltage;
//! use display_chips::el5525::{El5525, References};
//! use display_chips::gamma::{DEFAULT_TAPS, Gamma, Panel, RefreshClock};
//!
//! # fn load(spi: impl embedded_hal::spi::SpiDevice<Error: 'static>, mut delay: impl embedded_hal::delay::DelayNs, mut measure: impl FnMut(Voltage) -> u32) -> Result<(), Box<dyn std::error::Error>> {
//! let mut sweep: [(Voltage, u32); 100] = core::array::from_fn(|step| {
//!     let drive = Voltage::from_millivolts(50 * step as u32);
//!     (drive, measure(drive)) // your light sensor
//! });
//! let panel = Panel::fit(&mut sweep, 255)?; // 255 is white on an 8-bit column driver
//!
//! let refs = References::new(Voltage::from_volts(2), Voltage::from_volts(13))?;
//! let (gamma, centre) = (Gamma::from_thousandths(2_200)?, Voltage::from_millivolts(7_500));
//! let table = panel.table(&DEFAULT_TAPS, gamma, &[centre], &refs)?;
//! assert!(table.worst_shade().error_ppm() < 40_000); // every grey within 4 %
//!
//! El5525::new(spi).set_all(&table.codes())?;
//! RefreshClock::INTERNAL.wait_settled(refs.high(), &mut delay); // from 0 V, at worst
//! # Ok(()) }
//! # #[cfg(feature = "sim")] {
//! # let board = display_chips::sim::Board::new();
//! # let chip = display_chips::sim::El5525::new(&board, 1);
//! # let light = |drive: Voltage| { let uv = drive.microvolts(); 4_000 - uv.clamp(1_000_000, 4_000_000) / 1_000 + uv % 7 };
//! # load(chip.spi_device(), board.delay(), light).unwrap();
//! # assert!(chip.output_volts(0)[0].is_some_and(|volts| (volts - 11.5).abs() < 0.1));
//! # }
//! ```
//!
//! The `gamma_curve` example plots a complete case, and the `display-chips fit` command prints a
//! table from a CSV file. From a clean table of points, the compiler can do all the work, and only
//! the codes reach the flash. This panel is synthetic:
//!
//! ```
//! use display_chips::el5525::{Code, References};
//! use display_chips::gamma::{DEFAULT_TAPS, Gamma, Panel};
//! use display_chips::{Voltage, constant};
//!
//! const POINTS: [(Voltage, u32); 4] = [
//!     (Voltage::from_millivolts(500), 10_000), // normally white
//!     (Voltage::from_millivolts(2_000), 8_000),
//!     (Voltage::from_millivolts(3_000), 1_000),
//!     (Voltage::from_millivolts(5_000), 0),
//! ];
//! const REFS: References = constant!(References::new(Voltage::from_volts(2), Voltage::from_volts(13)));
//! const PANEL: Panel = constant!(Panel::new(&POINTS, 255));
//! const GAMMA: Gamma = constant!(Gamma::from_thousandths(2_200));
//! const CENTRE: Voltage = Voltage::from_millivolts(7_500);
//! const TABLE: [Code; 18] = constant!(PANEL.table(&DEFAULT_TAPS, GAMMA, &[CENTRE], &REFS)).codes();
//! assert_eq!((TABLE[0].get(), TABLE[17].get()), (977, 47)); // 12.5 V and 2.5 V
//! ```
//!
//! # Start-up
//!
//! No register can be read, and a restart of the microcontroller may have cut a transfer short. So
//! after every start, cold or warm, write them all:
//!
//! 1. Make ENA an output that starts high.
//! 2. If SDO is wired, repeat `check_link` until it passes. It is the only call that notices a chip
//!    without power.
//! 3. On the EL5625, `set_control`.
//! 4. `set_all`, and on the EL5625 `set_vcom`.
//! 5. [`RefreshClock::wait_settled`], for a step of REFH.
//!
//! # After an error or a cancellation
//!
//! The chip acts on its last 16 bits whenever ENA rises. So what matters is whether a *frame*, the
//! bits sent while ENA is low, was cut short.
//!
//! - **Between frames**, or if a frame went out whole or not at all, each channel has its old code
//!   or its new one. Repeat the call.
//! - **Inside a frame**, the chip gets a word made of old and new bits, and the chips of a chain
//!   may get each other's words. That happens if a future is dropped during a transfer, or a HAL
//!   gives up half way. Any one register of each chip can then be wrong, so repeat the
//!   [start-up](#start-up).
//!
//! Such a torn word can also have an undocumented address, or on the EL5525 set bit 15, which the
//! datasheet calls "Test" and does not explain. If outputs stay wrong after the start-up, turn the
//! chip off and on.
//!
//! Some `SpiDevice`s leave ENA low when their future is dropped. The next frame then pushes the torn
//! word out, and no harm is done. Do not use another device on that bus before it.
//!
//! If a chain's frame fails, the driver does not know the last word of the chips that it was
//! changing. Setting another chip alone gives [`Error::NoWordToRepeat`] until those are written again.

mod channel;
mod code;
mod curve;
mod driver;
mod error;
mod frame;
mod oscillator;
pub(crate) mod part;
mod record;
mod references;
mod stage;
pub(crate) mod thermal;

pub use channel::Channel;
pub use code::Code;
pub use curve::{Curve, CurveError, DEFAULT_TAPS, Gamma, Panel, Shade, Table, TableOutput};
pub use driver::{Chain, Driver, RefreshClock, VarChain};
#[cfg(feature = "async")]
pub use driver::{ChainAsync, DriverAsync, VarChainAsync};
pub use error::Error;
pub(crate) use frame::Length;
pub use oscillator::Oscillator;
pub use part::Part;
pub use record::{Record, RecordError};
pub use references::References;
pub(crate) use stage::Stage;
pub use thermal::{Load, max_ambient, max_dissipation};

use crate::{Frequency, Voltage};

/// The only SPI mode that works: SCLK must be low when ENA falls. Bits go MSB first.
pub const SPI_MODE: embedded_hal::spi::Mode = embedded_hal::spi::MODE_0;

/// The fastest SPI clock: 5 MHz.
pub const MAX_SPI_CLOCK: Frequency = Frequency::from_mhz(5);

/// The highest analog supply, and so the highest reference: 16.5 V.
pub const MAX_SUPPLY: Voltage = Voltage::from_millivolts(16_500);
