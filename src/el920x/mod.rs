//! EL9200, EL9201 and EL9202: VCOM calibrator with 128 steps and an EEPROM.
//!
//! VCOM is the voltage on an LCD panel's common electrode. If it is off, the picture flickers. With
//! this driver you can set it, find the value with the least flicker, and store that in the chip,
//! which then loads it by itself at every power-up. The three parts differ only in their number of
//! amplifiers.
//!
//! The chip holds a counter from 1 to 128, the [`Setting`]. A higher one gives a **lower** VCOM.
//! There is no bus, and nothing can be read back. While the CE pin is high, each pulse on the CTL pin
//! moves the counter by one step: up for a low pulse, down for a high one. Between pulses CTL rests
//! at half the logic supply. The counter does not wrap, so 1 and 128 are *end stops*.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | VSD, the logic supply | 2.6 to 3.6 V. **VSD and CE take 4 V at most**, so a 5 V microcontroller needs level shifters |
//! | CTL | two pins through 2 kΩ each, with 10 nF to ground: together, the recommended 1 kΩ filter. The pins must swing to VSD |
//! | CE | a pin, with 10 kΩ to ground |
//! | AVDD | the analog supply, at most 20 V |
//! | SET | a resistor to ground, which sets the size of a step: see [`Circuit`] |
//! | OUT, or IOUT in the pinout | a divider from AVDD to ground, and VINA+. **Do not wire OUT to the panel:** it cannot drive a load |
//! | VINA+, VINA−, VOUTA: the first amplifier | VINA− to VOUTA, for a gain of 1. VOUTA goes to the panel's VCOM, and gives up to 60 mA |
//! | VS+, the amplifiers' supply | 4.5 to **16.5 V**, which is less than AVDD takes. It must be on whenever AVDD is, and above OUT |
//! | each unused amplifier | its − input to its output, and its + input to ground |
//!
//! Fit 100 nF from each of the three supplies to ground, and 4.7 µF more on VS+.
//!
//! Storing takes 4.9 to 15.75 V on CTL, from a *programming switch* that a high pin closes:
//!
//! ```text
//!                            12 V ──┬───────┐
//!                                 10 kΩ     │ emitter
//!                                   ├───── PNP
//!                                 4.7 kΩ    │ collector
//!                         collector │     100 Ω
//! pin ──┬── 4.7 kΩ ──────────────  NPN      │
//!     10 kΩ                 emitter │      CTL
//!      GND                         GND
//! ```
//!
//! Each 4.7 kΩ limits a base current, and each 10 kΩ keeps a transistor off while the pin floats.
//! Protect the two CTL pins too, with a Schottky diode from each to VSD, cathode to VSD.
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
//! # Starting up
//!
//! CE must be low when power goes, or a glitch may write the EEPROM. But when CE falls, the chip may
//! go back to its stored setting: see the [traps](#traps). So do not call `disable` straight after
//! `set`. Each of these two ways is right whether the chip goes back or not:
//!
//! | your board | at each start | before power goes |
//! |---|---|---|
//! | gets a warning before it loses power | [`enable`](El920x::enable) and then [`set`](El920x::set). Leave CE high | [`disable`](El920x::disable) |
//! | can lose power at any time | nothing: CE stays low, and the chip loads the setting that you stored | nothing |
//!
//! For the second way, call `enable`, `set` and [`store`](El920x::store) once, such as in production.
//! `store` lowers CE. The EEPROM is good for 1,000 writes, so do not store at each start.
//!
//! `enable` and `set` are exact after a power-up, and after any restart of the microcontroller alone.
//! A restart lowers CE, so VCOM may be at the stored setting until they have run.
//!
//! - **The first `set` swings VCOM to one end of its range.** The driver does not know the setting, so
//!   it sends 128 pulses to the end stop nearer the target, and counts back: up to 191 pulses, or
//!   45 ms. Keep the backlight off until then. [`assume`](El920x::assume) avoids the swing, but is safe
//!   only when you know that the chip itself has just powered up.
//! - **With a programming switch, the first `enable` or `disable` waits 101 ms.** A restart may have
//!   cut into a store, and the chip drops every pulse until its write is over. Firmware that never
//!   stores can hold the switch's pin low and leave it out of the driver.
//! - A restart in the first 1 ms of a store can spoil the EEPROM. Set and store again.
//!
//! Pass your HAL's timer as the delay; [Choosing a delay](crate::manual::delays) has the line for
//! each HAL. It may count slow ticks, which only make moves longer: at 1 kHz a step takes 4 ms.
//!
//! # Recipe: a panel without flicker
//!
//! Show a flicker pattern, and give [`El920x::find_least_flicker`] a function that measures it, as
//! [`flicker::Meter`](crate::flicker::Meter) does from a photodiode. It leaves the chip at the best
//! setting. If the sensor is dead or sees only noise, it fails, and `store` refuses. [`Search`] has the
//! options, and [Calibrating VCOM](crate::manual::vcom) has the whole recipe.
//!
//! ```
//! # use display_chips::el920x::{Ctl, El920x, Search, Setting};
//! # use embedded_hal::{delay::DelayNs, digital::OutputPin};
//! # fn read_sensor() -> Result<u32, std::io::Error> { Ok(0) }
//! # fn recipe<P: OutputPin<Error: 'static>>(mut vcom: El920x<impl Ctl<Error: 'static>, P, P>, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
//! # let background = 0;
//! let search = Search::new()
//!     .within(Setting::new(10)?, Setting::new(90)?)? // the voltages that the panel can take
//!     .refusing_ends()
//!     .with_background(background) // the sensor's reading on a plain picture
//!     .with_max_flicker(50_000); // what a good panel reaches, in ppm
//! vcom.enable(&mut delay)?;
//! vcom.find_least_flicker(search, &mut delay, |_setting, delay| {
//!     delay.delay_ms(50); // let the panel settle
//!     read_sensor()
//! })?;
//! vcom.store(&mut delay)?;
//! # Ok(()) }
//! ```
//!
//! To work in volts, or to choose the resistors, see [`Circuit`]. For a main loop that cannot block,
//! see [`El920x::poll`].
//!
//! # Traps
//!
//! - **The chip ignores its first pulse**, and the datasheet does not say whether that is once per
//!   power-up or after every rise of CE. `set` is exact either way. [`step`](El920x::step) can go one
//!   too far after a second `enable` or a restart, unless a `set` comes first.
//! - The datasheet says that the setting holds while CE is low, but related parts are reported to
//!   reload the EEPROM when it falls. So the driver forgets the setting at `disable` and at
//!   [`store`](El920x::store), and `store` refuses a setting from before an `enable` or `disable`.
//!   After each `enable`, make the first move a `set`, because steps from before it may be lost.
//! - Storing needs VSD of 3 V or more. Keep AVDD at 10.8 V or more too, which the related ISL45042 is
//!   reported to need.
//!
//! # After an error or a cancellation
//!
//! The driver at once opens the programming switch and returns CTL to rest, and does both again
//! before the next operation. CE stays where it was, and the setting is unknown. Repeat the call:
//!
//! | what stopped | what repeating it does |
//! |---|---|
//! | `enable`, `disable`, `set`, a search | starts again, and is exact |
//! | `step` from a known setting | goes to the setting that it was aiming for, by way of an end stop, and is exact |
//! | `step` from an unknown setting | sends the pulses that were left. One step may be gained or lost after a cancellation, or if a pin call takes over 20 µs |
//! | `store` | writes the EEPROM again only if the programming pulse was cut short. Until then its contents are uncertain |
//!
//! `store` refuses after an unfinished move or calibration, until a move has finished. After an
//! unfinished `store`, the next call first waits for the EEPROM's write to end.

mod circuit;
mod ctl;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod engine;
mod error;
mod level;
mod poll;
mod route;
mod search;
mod sequence;
mod setting;
mod switch;
mod timing;

pub use crate::search::{CalibrationError, Minimum, SearchError};
pub use circuit::Circuit;
pub use ctl::{Ctl, TwoPinCtl};
pub use driver::El920x;
#[cfg(feature = "async")]
pub use driver_async::El920xAsync;
pub use error::Error;
pub use level::CtlLevel;
pub use route::FirstPulse;
pub use search::Search;
pub use setting::Setting;
pub use switch::ProgramSwitch;
pub use timing::Timing;

use crate::{Duration, Voltage};

/// How long CE must be high before the first pulse: 1 ms.
pub const ENABLE_TIME: Duration = Duration::from_millis(1);

/// How long the EEPROM takes to write, with power on and no pulses: 100 ms.
pub const STORE_TIME: Duration = Duration::from_millis(100);

/// How many writes the EEPROM is good for.
pub const EEPROM_WRITES: u16 = 1_000;

/// The lowest voltage on CTL that programs the EEPROM: 4.9 V.
pub const MIN_PROGRAM_VOLTAGE: Voltage = Voltage::from_millivolts(4_900);

/// The highest programming voltage: 15.75 V.
pub const MAX_PROGRAM_VOLTAGE: Voltage = Voltage::from_millivolts(15_750);
