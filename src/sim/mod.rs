//! The chips, simulated pin by pin on a virtual clock, for testing firmware on a host.
//!
//! Make a [`Board`], put chips on it, and give their pins and buses to the code under test. Then
//! ask each chip what it shows, and the board which [`Rule`]s were broken.
//!
//! ```
//! use display_chips::sim::{Board, Max6978, Rule};
//! use embedded_hal::{digital::OutputPin, spi::SpiBus};
//!
//! let board = Board::new();
//! let leds = Max6978::new(&board, 1);
//! leds.spi_bus().write(&[0x81])?;
//! leds.le().set_high()?; // The byte is still in the FIFO.
//! assert_eq!(board.violations()[0].rule(), Rule::BusNotFlushed);
//! # Ok::<(), display_chips::sim::HalError>(())
//! ```
//!
//! | simulator | shows |
//! |---|---|
//! | [`El5525`], [`El5625`] | codes, and output volts as they settle |
//! | [`El920x`] | the setting, VCOM, the EEPROM and its wear |
//! | [`Mx82c171`] | the palette, the registers, video volts, snow |
//! | [`Max6978`] | lit LEDs, brightness, the light of each LED, watchdog blanks, every pattern ever latched |
//!
//! - Times are nanoseconds and voltages are volts. Only waits, interrupts and SPI traffic move the
//!   clock.
//! - What a datasheet leaves undefined is `None`, and reads as noise on a pin.
//! - Where a datasheet can be read in two ways, a [`Reading`] selects the second.
//! - Boards, chips, pins and buses are handles: a clone is the same thing again. They stay on the
//!   thread that made them.
//! - In a chain, chip 0 is nearest the microcontroller.
//!
//! The simulators are written from the datasheets, and share no logic with the drivers. They have
//! not been compared with real chips.
//!
//! # A real board
//!
//! At first the board is ideal. These calls add what a real one has:
//!
//! | condition | call |
//! |---|---|
//! | a delay that counts ticks, or rounds up | [`Delay::with_tick_hz`], [`Delay::with_grain_ns`] |
//! | a task that wakes late | [`Delay::with_lateness_ns`], [`VerticalBlank::with_lateness_ns`] |
//! | interrupts | [`Board::set_interrupts`], [`Board::set_seed`] |
//! | a restart of the microcontroller alone | [`Board::restart`], [`Board::run_until_restart`] |
//! | a HAL call that fails | [`Board::fail_call`] |
//! | a palette DAC that is missing | [`Mx82c171::set_fitted`] |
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
mod restart;
mod rule;
mod serial;
mod summary;
mod violation;

pub use board::Board;
pub use el920x::{CtlPin, El920x};
pub use fault::{Fail, HalError};
pub use gamma::{El5525, El5625};
pub use hal::{Delay, Pin, Pwm, SpiBus, SpiDevice, VerticalBlank};
pub use max6978::Max6978;
pub use mx82c171::Mx82c171;
pub use reading::Reading;
pub use restart::Restart;
pub use rule::Rule;
pub use summary::Summary;
pub use violation::Violation;
