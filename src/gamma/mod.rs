//! What the [EL5525](crate::el5525) and the [EL5625](crate::el5625) share.
//!
//! Start at the chip's own module, which names the generic types here with the part filled in.
//! Come here for code that serves both parts, and for these helpers:
//!
//! | to find | use |
//! |---|---|
//! | the codes for a panel and a target gamma | [`Panel`] |
//! | how long outputs take to settle, and how far they droop | [`RefreshClock`] |
//! | how hot the chip may run | [`max_ambient`], [`max_dissipation`] |
//!
//! # Recipe: a correct grey scale
//!
//! Measure the panel's transmission against the voltage across a cell, and look up which grey level
//! each tap of the column driver stands for. All of this can run in a `const`, as here, or on the
//! target. The panel below is synthetic. The `gamma_curve` example plots a complete case.
//!
//! ```
//! use display_chips::el5525::{Code, El5525, References};
//! use display_chips::gamma::{Curve, Gamma, Panel, RefreshClock};
//! use display_chips::{Voltage, constant};
//!
//! const MEASURED: [(Voltage, u32); 4] = [
//!     (Voltage::from_millivolts(500), 10_000), // normally white
//!     (Voltage::from_millivolts(2_000), 8_000),
//!     (Voltage::from_millivolts(3_000), 1_000),
//!     (Voltage::from_millivolts(5_000), 0),
//! ];
//! const TAPS: [u16; 9] = [0, 16, 32, 64, 128, 192, 224, 240, 255];
//! const REFS: References = constant!(References::new(Voltage::from_volts(2), Voltage::from_volts(13)));
//! const PANEL: Panel = constant!(Panel::new(&MEASURED, 255));
//! const GAMMA: Gamma = constant!(Gamma::from_thousandths(2_200));
//! const CURVE: Curve<9> = constant!(PANEL.curve(&TAPS, GAMMA, Voltage::from_millivolts(7_500)));
//! const TABLE: [Code; 18] = constant!(CURVE.table(&REFS));
//! assert_eq!((TABLE[0].get(), TABLE[17].get()), (977, 47)); // 12.5 V and 2.5 V
//!
//! # fn load(spi: impl embedded_hal::spi::SpiDevice<Error: 'static>, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), Box<dyn std::error::Error>> {
//! El5525::new(spi).set_all(&TABLE)?;
//! RefreshClock::INTERNAL.wait_settled(REFS.high(), &mut delay); // from 0 V, at worst
//! # Ok(()) }
//! ```
//!
//! # After an error or a cancellation
//!
//! ENA rising commits whatever the shift register holds, so what matters is where the transfer
//! stopped.
//!
//! - **Between frames**, or in a frame that went out whole or not at all: each channel has its old
//!   code or its new one. Repeat the call.
//! - **Inside a frame**, as when a future is dropped during an `SpiDevice` transfer, or a HAL gives
//!   up half way: the chip commits a word made of old and new bits, and a chain may commit words
//!   meant for its neighbours. Any one register of each chip can then be wrong, the EL5625's VCOM
//!   and control registers included. Write them all again: `set_all`, then on the EL5625 VCOM and
//!   the control register. Some `SpiDevice`s leave ENA low when dropped. The next frame then pushes
//!   the torn word out and no harm is done, but other devices on the bus must not be used before it.
//!
//! A [`Chain`] forgets the word of each chip that a failed frame was changing, and refuses to repeat
//! it for that chip until a call has written the chip again.

mod chain;
#[cfg(feature = "async")]
mod chain_async;
mod channel;
mod code;
mod curve;
mod curve_error;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod error;
mod exponent;
mod fit;
mod frame;
mod panel;
pub(crate) mod part;
mod references;
mod refresh;
mod table;
mod tap;
pub(crate) mod thermal;

pub use chain::Chain;
#[cfg(feature = "async")]
pub use chain_async::ChainAsync;
pub use channel::Channel;
pub use code::Code;
pub use curve::Curve;
pub use curve_error::CurveError;
pub use driver::Driver;
#[cfg(feature = "async")]
pub use driver_async::DriverAsync;
pub use error::Error;
pub use exponent::Gamma;
pub(crate) use frame::Frame;
pub use panel::Panel;
pub use part::Part;
pub use references::References;
pub use refresh::{Oscillator, RefreshClock};
pub use table::{DEFAULT_TAPS, Output, Shade, Table};
pub use thermal::{Load, max_ambient, max_dissipation};

use crate::{Frequency, Voltage};

/// The only SPI mode that works: SCLK must be low when ENA falls. Bits go MSB first.
pub const SPI_MODE: embedded_hal::spi::Mode = embedded_hal::spi::MODE_0;

/// The fastest SPI clock.
pub const MAX_SPI_CLOCK: Frequency = Frequency::from_mhz(5);

/// The highest analog supply, and so the highest reference.
pub const MAX_SUPPLY: Voltage = Voltage::from_millivolts(16_500);
