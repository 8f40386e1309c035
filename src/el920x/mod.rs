//! EL9200, EL9201 and EL9202: VCOM calibrator with 128 steps and an EEPROM.
//!
//! The three parts differ only in their number of amplifiers. The chip counts pulses on CTL, and
//! nothing can be read back. A higher [`Setting`] gives a **lower** VCOM.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | VSD | 2.6 to 3.6 V. **VSD and CE take 4 V at most**, so a 5 V microcontroller needs level shifters |
//! | CTL | two pins through 2 kΩ each, with 10 nF to ground: together, the recommended 1 kΩ filter. The pins must swing to VSD |
//! | CE | a pin, with a pull-down |
//! | CTL, to store | 4.9 to 15.75 V through a switch that a high pin closes. Protect the two CTL pins from that voltage |
//!
//! # Example
//!
//! ```
//! use display_chips::el920x::{El920x, Setting, TwoPinCtl};
//! # use embedded_hal::digital::{ErrorType, OutputPin};
//! # struct Pin;
//! # impl ErrorType for Pin { type Error = core::convert::Infallible; }
//! # impl OutputPin for Pin {
//! #     fn set_low(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! #     fn set_high(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # let (pin_a, pin_b, ce, switch) = (Pin, Pin, Pin, Pin);
//! # let mut delay = embedded_hal_mock::eh1::delay::NoopDelay;
//!
//! let mut vcom = El920x::new(TwoPinCtl::new(pin_a, pin_b), ce).with_program_switch(switch);
//! vcom.enable(&mut delay)?;
//! vcom.set(Setting::new(64)?, &mut delay)?;
//! vcom.step(-2, &mut delay)?;
//! assert_eq!(vcom.setting(), Some(Setting::new(62)?));
//! vcom.store(&mut delay)?; // one of 1,000 writes
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: a panel without flicker
//!
//! Show a flicker pattern, and give [`El920x::calibrate`] a function that reads your sensor. It
//! leaves the chip at the best setting; storing is up to you. [`Search`] says how to cope with
//! noise, and the `vcom_calibration` example plots a search.
//!
//! ```
//! # use display_chips::el920x::{Ctl, El920x, Search};
//! # use embedded_hal::{delay::DelayNs, digital::OutputPin};
//! # fn read_sensor() -> Result<u32, std::io::Error> { Ok(0) }
//! # fn recipe<P: OutputPin<Error: 'static>>(mut vcom: El920x<impl Ctl<Error: 'static>, P, P>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
//! vcom.enable(&mut delay)?;
//! vcom.calibrate(Search::new(), &mut delay, |_setting, delay| {
//!     delay.delay_ms(50); // let the panel settle
//!     read_sensor()
//! })?;
//! vcom.store(&mut delay)?;
//! # Ok(()) }
//! ```
//!
//! To work in volts, or to choose RSET, see [`Circuit`]. For a main loop that cannot block, see
//! [`El920x::poll`].
//!
//! # Traps
//!
//! - **The first [`set`](El920x::set) sweeps VCOM.** The setting starts unknown, so the driver sends
//!   128 pulses to the end stop nearer the target and counts back: up to 191 pulses, or 45 ms. If
//!   you know the setting, say so with [`assume`](El920x::assume).
//! - **The chip ignores its first pulse**, and the datasheet does not say whether that is once per
//!   power-up or after every rise of CE. `set` is exact either way. For [`step`](El920x::step), see
//!   its rule.
//! - Lowering CE may reload the counter from the EEPROM; the datasheet does not say. The setting is
//!   unknown again after [`disable`](El920x::disable) and after [`store`](El920x::store).
//! - Call `disable` before power goes away, or a glitch may write the EEPROM.
//! - Storing needs VSD of 3 V or more. Keep AVDD at 10.8 V or more too, which the related ISL45042 is
//!   reported to need.
//!
//! # After an error or a cancellation
//!
//! The driver at once opens the programming switch and returns CTL to rest, and does both again
//! before the next operation. CE stays where it was, and the setting is unknown.
//!
//! | what stopped | what repeating it does |
//! |---|---|
//! | `enable`, `disable`, `set`, `calibrate` | all of it again, exactly |
//! | `step` from a known setting | goes by the end stop to that setting plus the steps, exactly |
//! | `step` from an unknown setting | sends the pulses that were left: exact after an error if a pin call takes under 20 µs, and otherwise within one step |
//! | `store` | writes the EEPROM again only if the switch was not closed for its full time. Until then its contents are uncertain |
//!
//! `store` refuses after an unfinished move or calibration, until a move has finished. After an
//! unfinished `store`, whatever comes next first waits out the 100 ms.

mod circuit;
mod ctl;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod engine;
mod error;
mod poll;
mod route;
mod search;
mod sequence;
mod setting;
mod switch;
mod timing;

pub use circuit::Circuit;
pub use ctl::{Ctl, CtlLevel, TwoPinCtl};
pub use driver::El920x;
#[cfg(feature = "async")]
pub use driver_async::El920xAsync;
pub use error::{CalibrationError, Error};
pub use route::FirstPulse;
pub use search::Search;
pub use setting::Setting;
pub use switch::ProgramSwitch;
pub use timing::Timing;

use crate::{Duration, Voltage};

/// How long CE must be high before the first pulse.
pub const ENABLE_TIME: Duration = Duration::from_millis(1);

/// How long the EEPROM takes to write, with power on and no pulses.
pub const STORE_TIME: Duration = Duration::from_millis(100);

/// How many writes the EEPROM is good for.
pub const EEPROM_WRITES: u16 = 1_000;

/// The lowest voltage on CTL that programs the EEPROM.
pub const MIN_PROGRAM_VOLTAGE: Voltage = Voltage::from_millivolts(4_900);

/// The highest programming voltage.
pub const MAX_PROGRAM_VOLTAGE: Voltage = Voltage::from_millivolts(15_750);
