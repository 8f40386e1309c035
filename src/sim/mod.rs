//! The chips, simulated pin by pin on a virtual clock, for testing firmware on a host.
//!
//! Make a [`Board`], put chips on it, and give their pins and buses to the code under test. Then
//! ask each chip for its state, and ask the board for the violations: the [`Rule`]s of a datasheet
//! that the code broke.
//!
//! ```
//! use display_chips::sim::{Board, Max6978, Rule};
//! use embedded_hal::{digital::OutputPin, spi::SpiBus};
//!
//! let board = Board::new();
//! let leds = Max6978::new(&board, 1);
//! leds.spi_bus().write(&[0x81])?;
//! leds.le().set_high()?; // Too early: without a `flush`, the byte has not been sent.
//! assert_eq!(board.violations()[0].rule(), Rule::BusNotFlushed);
//! # Ok::<(), display_chips::sim::HalError>(())
//! ```
//!
//! | simulator | shows |
//! |---|---|
//! | [`El5525`], [`El5625`] | codes, and output volts as they settle |
//! | [`El920x`] | the setting, the VCOM voltage, the EEPROM and how often it was written |
//! | [`Mx82c171`] | the palette, the registers, video voltages, pixels that an access disturbed |
//! | [`Max6978`] | lit LEDs, brightness, how long each LED was lit, how often the watchdog fired, every pattern ever latched |
//!
//! - Times are nanoseconds and voltages are volts. Only waits, interrupts and SPI traffic move the
//!   clock.
//! - A value that the datasheet does not define, such as a register after power-up, is `None`. If
//!   the firmware reads it from a pin, it gets random bits.
//! - Some points of a datasheet have two interpretations. The simulators follow the first, unless
//!   the board is given the [`Reading`] that names the second.
//! - Boards, chips, pins and buses are handles: a clone refers to the same object, so a test can keep
//!   one and give one away. They cannot be sent to another thread.
//! - In a chain, chip 0 is nearest the microcontroller.
//!
//! The simulators are written from the datasheets, and share no logic with the drivers. They have
//! not been compared with real chips.
//!
//! # Real conditions
//!
//! A new board is ideal: delays are exact, and nothing fails. These calls make it more like a real
//! one:
//!
//! | condition | call |
//! |---|---|
//! | a delay that counts ticks, or rounds up | [`Delay::with_tick_hz`], [`Delay::with_grain_ns`] |
//! | the delay of nrf-hal, an STM32 HAL or RTIC | [`Delay::like`] |
//! | `asm::delay` on a fast core | [`Board::asm_delay`] |
//! | a task that wakes late | [`Delay::with_lateness_ns`], [`VerticalBlank::with_lateness_ns`] |
//! | interrupts | [`Board::set_interrupts`], [`Board::set_seed`] |
//! | a restart of the microcontroller alone | [`Board::restart`], [`Board::run_until_restart`] |
//! | a HAL call that fails | [`Board::fail_call`] |
//! | a palette DAC that is missing | [`Mx82c171::set_fitted`] |
//!
//! # Several chips on one bus
//!
//! Each chain comes with an SPI bus of its own. [`Board::share_spi`] joins those buses into one, and
//! [`SpiBus::add_stand_in`] adds a device that this crate does not simulate.
//!
//! # Captures of a real board
//!
//! [`Replay`] runs a logic analyser's capture through the same rules.
//!
//! # Async
//!
//! With the `async` feature, [`SpiBus`], [`SpiDevice`], [`Delay`] and [`VerticalBlank`] implement
//! the traits of embedded-hal-async. Each call returns `Pending`, and wakes itself, once before it
//! takes effect and once after. A delay also does so half-way through its time, and a transfer
//! between two of its bytes. A test can therefore drop a future at every point that matters.

mod board;
mod el920x;
mod engine;
mod fault;
mod gamma;
mod hal;
mod max6978;
mod mx82c171;
mod reading;
mod replay;
mod restart;
mod rule;
mod serial;
mod summary;
mod violation;

pub use board::Board;
pub use el920x::{CtlPin, El920x};
pub use fault::{Fail, HalError};
pub use gamma::{El5525, El5625};
pub use hal::{Delay, HalDelay, Miso, Pin, Pwm, SpiBus, SpiDevice, VerticalBlank};
pub use max6978::Max6978;
pub use mx82c171::Mx82c171;
pub use reading::Reading;
pub use replay::{Replay, Report, Verdict};
pub use restart::Restart;
pub use rule::Rule;
pub use summary::Summary;
pub use violation::Violation;
