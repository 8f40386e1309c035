//! EL5625: 18 gamma references and VCOM, of 11 bits, on SPI.
//!
//! Everything that the [EL5525](crate::el5525) does works the same way here, with twice the codes.
//! [`Channel`] and [`Error`] are the same types in both modules. This page covers what is added:
//!
//! - **VCOM**, the voltage on the panel's common electrode. A wrong one makes the panel flicker.
//!   [`calibrate_vcom`](gamma::Driver::calibrate_vcom) finds the best code; see [`VcomSearch`].
//! - A **control register**. It selects the oscillator, and holds a [`Trim`] of the *band gap*,
//!   which is the chip's own 1.242 V reference.
//! - A **RESET** pin.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | VS, VSD | as on the [EL5525](crate::el5525#power): **VSD never above VS**, so VS comes up first and goes down last. The datasheet gives VS as both 7 to 16 V and 4.5 to 16.5 V, so keep to the first |
//! | ENA, SCLK, SDI, REFL, REFH, the gamma outputs | as on the [EL5525](crate::el5525#wiring) |
//! | SDO | the same. If anything else drives MISO, SDO needs a [three-state buffer](crate::el5525#a-shared-bus) |
//! | RD_WRBAR | ground, or a pin for [`enable_writes`] |
//! | RESET | VSD, or a pin for [`reset`](gamma::Driver::reset); active low |
//! | INNCOM, the VCOM amplifier's feedback | OUTCOM, its output, for a gain of 1 |
//! | LDO_OUT, LDO_IN, LDO_COMP | the built-in low-dropout regulator (LDO): its outside transistor, its feedback and its capacitor. It can make VS, and has no register |
//!
//! # Example
//!
//! ```
//! use display_chips::el5625::{Channel, Code, El5625, Oscillator, Trim};
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let window = |word: u16| [T::transaction_start(), T::write_vec(word.to_be_bytes().to_vec()), T::transaction_end()];
//! # let spi = Mock::new(&[0x8FFF, 0x9400, 0x9880, 0x9881].map(window).concat());
//!
//! let mut gamma = El5625::new(spi);
//! gamma.set(Channel::R, Code::MAX)?;
//! gamma.set_vcom(Code::new(1024)?)?;
//! gamma.set_oscillator(Oscillator::External)?;
//! gamma.set_trim(Trim::nearest(13_000))?; // in microvolts; the oscillator stays external
//! # gamma.release().done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: a chain
//!
//! ```
//! use display_chips::el5625::{Chain, Code, Oscillator};
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let window = |words: u32| [T::transaction_start(), T::write_vec(words.to_be_bytes().to_vec()), T::transaction_end()];
//! # let spi = Mock::new(&[0x9400_9400, 0x9880_9400].map(window).concat());
//!
//! let mut chain = Chain::new(spi);
//! chain.set_vcom_each(&[Code::new(1024)?; 2])?;
//! chain.set_oscillator(1, Oscillator::External)?; // chip 1 runs from chip 0's EXT_OSC
//! # chain.release().done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Traps
//!
//! - The [EL5525's traps](crate::el5525#traps) apply, except the one about its test bit.
//! - The oscillator and the trim share a register that cannot be read, so setting one writes both.
//!   For the other, the driver uses what it was last given, or else [`Control::DEFAULT`]. Begin every
//!   [start-up](gamma#start-up) with [`set_control`](gamma::Driver::set_control).
//! - **A trim can move the LDO's output too**, and so VS and any reference taken from it: by −8 to
//!   +16 %. That the LDO follows the band gap is **inferred**. Leave room for it, or do not trim.
//! - No read protocol is published for RD_WRBAR high, so the driver offers none.
//! - The registers' values after RESET are not published. Write all of them afterwards.
//! - **Inferred**, not stated by the datasheet: that chips chain like the EL5525, that VCOM follows
//!   the gamma outputs' transfer function at unity gain, and that trim bits add up.
//! - [What holds after an error](gamma#after-an-error-or-a-cancellation).

mod control;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod stage;
mod vcom_search;
mod word;

pub use crate::gamma::{Channel, Error, MAX_SPI_CLOCK, Oscillator, RecordError, SPI_MODE};
pub use control::{Control, Trim};
pub use driver::enable_writes;
pub use vcom_search::{CalibrationError, Minimum, SearchError, VcomSearch};
pub use word::{Chip, Word};

use crate::gamma::{self, Load, thermal::Dissipation};
use crate::input::const_try;
use crate::{Current, Duration, InputError, Power, Voltage};

/// The driver for one chip. Its methods are those of [`gamma::Driver`].
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](gamma::Driver::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](gamma::Driver::check_link) |
/// | begin every start-up, by choosing the oscillator and the trim | [`set_control`](gamma::Driver::set_control) |
/// | load a table | [`set_all`](gamma::Driver::set_all) |
/// | change one channel | [`set`](gamma::Driver::set) or [`set_voltage`](gamma::Driver::set_voltage) |
/// | set VCOM | [`set_vcom`](gamma::Driver::set_vcom) |
pub type El5625<SPI> = gamma::Driver<Chip, SPI>;

/// The driver for `N` chips in a daisy chain. Its methods are those of [`gamma::Chain`].
///
/// Make it with [`new`](gamma::Chain::new), and load a table into each chip with
/// [`set_all`](gamma::Chain::set_all). At start-up, also call
/// [`set_control_each`](gamma::Chain::set_control_each) and
/// [`set_vcom_each`](gamma::Chain::set_vcom_each). Then [`set`](gamma::Chain::set) changes one channel
/// of one chip.
pub type Chain<SPI, const N: usize> = gamma::Chain<Chip, SPI, N>;

/// The driver for a chain whose length is known only at run time. Its methods are those of
/// [`gamma::VarChain`].
///
/// Make it with [`new`](gamma::VarChain::new), count the chips with
/// [`detect_length`](gamma::VarChain::detect_length), and load a table into each chip with
/// [`set_all`](gamma::VarChain::set_all). At start-up, also call
/// [`set_control_each`](gamma::VarChain::set_control_each) and
/// [`set_vcom_each`](gamma::VarChain::set_vcom_each). Then [`set`](gamma::VarChain::set) changes one
/// channel of one chip.
pub type VarChain<SPI, const CAPACITY: usize> = gamma::VarChain<Chip, SPI, CAPACITY>;

/// The async form of [`El5625`].
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](gamma::DriverAsync::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](gamma::DriverAsync::check_link) |
/// | begin every start-up, by choosing the oscillator and the trim | [`set_control`](gamma::DriverAsync::set_control) |
/// | load a table | [`set_all`](gamma::DriverAsync::set_all) |
/// | change one channel | [`set`](gamma::DriverAsync::set) or [`set_voltage`](gamma::DriverAsync::set_voltage) |
/// | set VCOM | [`set_vcom`](gamma::DriverAsync::set_vcom) |
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::el5625::{Channel, Code, El5625Async};
/// # let board = display_chips::sim::Board::new();
/// # let chip = display_chips::sim::El5625::new(&board, 1);
/// # let spi = chip.spi_device();
///
/// El5625Async::new(spi).set(Channel::C, Code::new(513)?).await?;
/// # assert_eq!(chip.codes(0)[2], Some(513));
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[cfg(feature = "async")]
pub type El5625Async<SPI> = gamma::DriverAsync<Chip, SPI>;

/// The async form of [`Chain`].
///
/// Make it with [`new`](gamma::ChainAsync::new), and load a table into each chip with
/// [`set_all`](gamma::ChainAsync::set_all). At start-up, also call
/// [`set_control_each`](gamma::ChainAsync::set_control_each) and
/// [`set_vcom_each`](gamma::ChainAsync::set_vcom_each). Then [`set`](gamma::ChainAsync::set) changes
/// one channel of one chip.
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::el5625::{ChainAsync, Code};
/// # let board = display_chips::sim::Board::new();
/// # let chips = display_chips::sim::El5625::new(&board, 2);
/// # let spi = chips.spi_device();
///
/// ChainAsync::new(spi).set_all(&[[Code::MAX; 18], [Code::MIN; 18]]).await?;
/// # assert_eq!(chips.codes(1), [Some(0); 18]);
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[cfg(feature = "async")]
pub type ChainAsync<SPI, const N: usize> = gamma::ChainAsync<Chip, SPI, N>;

/// The async form of [`VarChain`].
///
/// Make it with [`new`](gamma::VarChainAsync::new), count the chips with
/// [`detect_length`](gamma::VarChainAsync::detect_length), and load a table into each chip with
/// [`set_all`](gamma::VarChainAsync::set_all). At start-up, also call
/// [`set_control_each`](gamma::VarChainAsync::set_control_each) and
/// [`set_vcom_each`](gamma::VarChainAsync::set_vcom_each). Then [`set`](gamma::VarChainAsync::set)
/// changes one channel of one chip.
#[cfg(feature = "async")]
pub type VarChainAsync<SPI, const CAPACITY: usize> = gamma::VarChainAsync<Chip, SPI, CAPACITY>;

/// A DAC value from 0 to 2047.
pub type Code = gamma::Code<Chip>;

/// REFL and REFH, for converting between [`Code`]s and voltages.
pub type References = gamma::References<Chip>;

/// One unit's table and VCOM, in a form to store. Its methods are those of [`gamma::Record`].
pub type Record = gamma::Record<Chip>;

/// On the EL5625 only.
impl Record {
    /// The code for `set_vcom`, if the record has one.
    #[must_use]
    pub const fn vcom(&self) -> Option<Code> {
        self.vcom
    }

    /// The same record with this VCOM, such as the code that `calibrate_vcom` found.
    #[must_use]
    pub const fn with_vcom(mut self, code: Code) -> Self {
        self.vcom = Some(code);
        self
    }
}

/// The most that one gamma output may carry continuously: 15 mA.
pub const MAX_OUTPUT_CURRENT: Current = Current::from_milliamps(15);

/// The most that the VCOM output may carry continuously: 100 mA.
pub const MAX_VCOM_CURRENT: Current = Current::from_milliamps(100);

/// How long `reset` holds RESET low, and then waits: 1 ms. The datasheet gives no figure.
pub const RESET_TIME: Duration = Duration::from_millis(1);

/// The power lost in the chip, for [`gamma::max_ambient`]. `quiescent` is the supply current with no
/// load, which is 15 mA at most.
///
/// # Errors
/// A supply outside 4.5 to 16.5 V, over 18 gamma loads, an output above the supply, or a current
/// above [`MAX_OUTPUT_CURRENT`] or [`MAX_VCOM_CURRENT`].
pub const fn dissipation(
    supply: Voltage,
    quiescent: Current,
    loads: &[Load],
    vcom: Load,
) -> Result<Power, InputError> {
    let gamma = const_try!(Dissipation::new(
        supply,
        quiescent,
        loads,
        MAX_OUTPUT_CURRENT
    ));
    Ok(const_try!(gamma.plus(vcom, MAX_VCOM_CURRENT)).total())
}
