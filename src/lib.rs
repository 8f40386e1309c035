//! [embedded-hal](embedded_hal) drivers for the support chips of a display. With them you can:
//!
//! - fit a gamma table to a measured panel and load it, into one chip or a chain;
//! - find the VCOM at which a panel stops flickering, and store it;
//! - load a VGA palette from a paint program's file, and fade it with no specks on the screen;
//! - show text, digits and grey scale on an LED sign that names its dead LEDs;
//! - test all of that on a host, against simulators that check every edge.
//!
//! | module | chip | interface |
//! |---|---|---|
//! | [`el5525`] | 18 gamma references of 10 bits | `SpiDevice` |
//! | [`el5625`] | 18 gamma references and VCOM, of 11 bits | `SpiDevice` |
//! | [`el920x`] | EL9200, EL9201 and EL9202 VCOM calibrators | three pins |
//! | [`mx82c171`] | VGA palette DAC | an 8-bit parallel bus |
//! | [`max6978`] | LED driver with fault detection, and 11 relatives | `SpiBus` and a pin |
//!
//! [`flicker`] turns a light sensor's samples into the number that the VCOM searches need.
//!
//! Each module's page has the wiring, an example and traps. The [`manual`] has the longer recipes.
//! The crate has run on its own simulators and on an emulated Raspberry Pi Pico, and
//! **not on the chips themselves**.
//!
//! # What all drivers have in common
//!
//! - `new` moves no pin and cannot fail, and `release` gives everything back.
//! - The delay is borrowed for each call that waits. Give the gamma chips and the EL920x your HAL's
//!   timer, and the other two a [`CycleDelay`]. [Choosing a delay](crate::manual::delays) has each
//!   HAL's traps.
//! - Each chip's start-up is also right after a restart of the microcontroller alone.
//! - Values such as codes and colours are valid by type. Bad input is an [`InputError`], before any
//!   pin moves; with [`constant!`] it fails the build instead.
//! - A bus or pin error comes back with its cause. Each chip's page says what holds afterwards.
//! - In a chain, chip 0 is nearest the microcontroller.
//! - There is no float, panic, allocation or `unsafe`. Quantities such as [`Voltage`] are integers.
//!
//! # In your firmware's own types
//!
//! An optional pin is a type parameter of its driver, and its error is the third parameter of that
//! driver's error. Without the pin, leave both out.
//!
//! ```
//! use display_chips::{el920x, el5525, gamma, max6978, mx82c171};
//! # use embedded_hal_mock::eh1::{MockError as PinFault, delay::NoopDelay as Delay, digital::Mock as Pin};
//! # use embedded_hal::spi::ErrorKind as SpiFault;
//! # type Spi = embedded_hal_mock::eh1::spi::Mock<u8>;
//!
//! struct Display {
//!     gamma: el5525::Chain<Spi, 2>,
//!     vcom: el920x::El920x<el920x::TwoPinCtl<Pin>, Pin, Pin>,
//!     palette: mx82c171::Mx82c171<mx82c171::GpioBus<[Pin; 8], (Pin, Pin), Pin>>,
//!     leds: max6978::Max6978<Spi, Pin, 4, max6978::OePin<Pin>>,
//! }
//!
//! enum Fault {
//!     Gamma(gamma::Error<SpiFault>), // of the EL5525 and the EL5625 alike
//!     Vcom(el920x::Error<PinFault, PinFault, PinFault>),
//!     Palette(mx82c171::Error<PinFault>),
//!     Leds(max6978::Error<SpiFault, PinFault, PinFault>),
//! }
//!
//! fn start(display: &mut Display, delay: &mut Delay) -> Result<(), Fault> {
//!     display.gamma.set_all(&[[el5525::Code::MIN; 18]; 2]).map_err(Fault::Gamma)?;
//!     display.vcom.enable(delay).map_err(Fault::Vcom)?;
//!     display.palette.init(delay).map_err(Fault::Palette)?;
//!     display.leds.init(delay).map_err(Fault::Leds)
//! }
//! ```
//!
//! # Features
//!
//! None is on by default, and each only adds.
//!
//! | feature | adds |
//! |---|---|
//! | `async` | an `…Async` driver beside each blocking one; for the MX82C171, an update that awaits the vertical blank |
//! | `defmt` | `defmt::Format` on every value and error |
//! | `embedded-graphics` | LED [signs](max6978::sign) as `DrawTarget`s, and conversions for [`mx82c171::Color`] |
//! | `sim` | the `sim` module, which needs `std` |
#![no_std]
#![forbid(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg))]
#![warn(
    missing_debug_implementations,
    missing_docs,
    unnameable_types,
    unreachable_pub
)]
#![warn(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::panic,
    clippy::unwrap_used
)]

#[cfg(feature = "sim")]
extern crate std;

mod clock;
mod input;
mod link;
mod math;
mod pin;
mod search;
mod thermal;
mod units;
mod wait;

// First, because the reference lists methods in the order of their modules.
pub mod gamma;

pub mod el5525;
pub mod el5625;
pub mod el920x;
pub mod flicker;
pub mod max6978;
pub mod mx82c171;
#[cfg(feature = "sim")]
#[allow(
    clippy::expect_used,
    clippy::float_arithmetic,
    clippy::panic,
    clippy::unwrap_used,
    reason = "the simulators run on a host"
)]
pub mod sim;

pub use clock::Instant;
pub use input::InputError;
pub use link::LinkError;
/// The crate whose `Result` the polled calls return.
pub use nb;
pub use pin::{NoPin, PinError};
pub use units::{
    Current, Duration, Frequency, ParseError, Power, Resistance, Temperature, ThermalResistance,
    Voltage,
};
pub use wait::CycleDelay;

#[cfg(all(doc, not(doctest)))]
pub mod manual;
// The manual's examples are tests, which need these features.
#[cfg(all(
    doctest,
    feature = "async",
    feature = "embedded-graphics",
    feature = "sim"
))]
#[doc = include_str!("../README.md")]
mod manual;
