//! EL5525: 18 gamma references of 10 bits, on SPI.
//!
//! Its outputs, OUTA to OUTR, are the voltages that shape an LCD's grey scale. Each is set by a
//! [`Code`], on a scale between the voltages at the REFL and REFH pins. [`gamma`] explains how a
//! panel uses them, and computes them from measurements.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | VS | the analog supply, 4.5 to 16.5 V |
//! | VSD | the logic supply, 3.3 to 5 V, and **never above VS**: see [power](#power) |
//! | ENA | the chip select of an `SpiDevice`, with a pull-up |
//! | SCLK, SDI | SCK and MOSI: mode 0, MSB first, up to 5 MHz |
//! | SDO | the next chip's SDI; from the last chip to MISO, for `check_link` only. It swings to VSD. If MISO is shared, see [below](#a-shared-bus) |
//! | OSC_SELECT | ground, or a pin for [`select_oscillator`] |
//! | REFL, REFH | the ends of the output range, 0 ≤ REFL < REFH ≤ VS. They have about 32 kΩ between them |
//! | OUTA to OUTR | the reference inputs of the panel's column drivers. Put 5 to 50 Ω in series with a large capacitive load |
//!
//! Fit 100 nF to ground at VS, REFH, REFL and CAP, and 4.7 µF more at the first three.
//!
//! # Power
//!
//! VSD above VS breaks an absolute maximum rating. **VS must come up first and go down last.** So
//! do not take VSD from a microcontroller board that USB can power while VS is off. This circuit
//! is safe in any order. It follows the datasheet, and has not been built.
//!
//! | part | wiring | why |
//! |---|---|---|
//! | a 3.3 V regulator rated for VS | from VS to VSD | VSD cannot come up first |
//! | a Schottky diode | anode on VSD, cathode on VS | VSD's capacitors empty as VS falls |
//! | a divider | from VS to REFH, REFL and ground | REFH cannot be above VS, as it could with a supply of its own |
//! | a 74LVC126A buffer, powered from VSD | in each line to the chip; its enables on the microcontroller's supply | a high pin cannot feed VSD through the chip's inputs |
//! | 10 kΩ on each of the buffer's outputs | to VSD for ENA and the EL5625's RESET; to ground for SCLK and SDI | the lines rest while the microcontroller is off |
//! | a 74LVC1G34 buffer, powered with the microcontroller | between SDO and MISO, with 100 kΩ from SDO to ground | SDO cannot drive a microcontroller that is off |
//!
//! Keep ENA's pull-up on the microcontroller's side of the buffer too, to that side's supply. Words
//! sent before VS is on are lost without an error: see the [start-up](gamma#start-up).
//!
//! # A shared bus
//!
//! The datasheet does not say that SDO lets go of MISO while ENA is high. So if anything else drives
//! MISO, make SDO's buffer a three-state one, such as the 74LVC1G125, and join its enable to the
//! microcontroller's pin for ENA. A resistor in its place cannot work beside a MAX6978, whose output
//! needs one too. [Several chips on one SPI bus](crate::manual::shared_bus) has the circuit and the
//! firmware for such a board.
//!
//! # Example
//!
//! ```
//! use display_chips::Voltage;
//! use display_chips::el5525::{Channel, Code, El5525, References};
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let window = |bytes: &[u8]| [T::transaction_start(), T::write_vec(bytes.to_vec()), T::transaction_end()];
//! # let spi = Mock::new(&[window(&[0x0A, 0x01]), window(&[0x02, 0x00])].concat());
//!
//! let refs = References::new(Voltage::from_volts(2), Voltage::from_volts(13))?;
//! let mut gamma = El5525::new(spi);
//! gamma.set(Channel::C, Code::new(513)?)?;
//! gamma.set_voltage(Channel::A, Voltage::from_millivolts(7_500), &refs)?;
//! # gamma.release().done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipes
//!
//! A table of voltages, converted and checked at compile time. For one computed from a panel's
//! measurements, see [`gamma`].
//!
//! ```
//! use display_chips::el5525::{Code, References};
//! use display_chips::{Voltage, constant};
//!
//! const REFS: References = constant!(References::new(Voltage::from_volts(2), Voltage::from_volts(13)));
//! const TABLE: [Code; 2] = constant!(REFS.codes(&Voltage::from_millivolts_each([13_000, 2_000])));
//! assert_eq!(TABLE, [Code::MAX, Code::MIN]);
//! ```
//!
//! A chain of two. Write to both chips once; after that, either can be set alone. If the number of
//! chips is known only at run time, use [`VarChain`].
//!
//! ```
//! use display_chips::el5525::{Chain, Channel, Code};
//! # use embedded_hal_mock::eh1::spi::{Mock, Transaction as T};
//! # let window = |bytes: &[u8]| [T::transaction_start(), T::write_vec(bytes.to_vec()), T::transaction_end()];
//! # let spi = Mock::new(&[window(&[0x03, 0xFF, 0, 0]), window(&[0x44, 0x1F, 0, 0])].concat());
//!
//! let mut chain = Chain::new(spi);
//! chain.set_each(&[(Channel::A, Code::MIN), (Channel::A, Code::MAX)])?;
//! chain.set(1, Channel::R, Code::new(31)?)?;
//! # chain.release().done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Traps
//!
//! - Whenever ENA rises, the chip acts on the last 16 bits that it holds, even if none was sent.
//!   Make the chip select an output that starts high, not one that starts low and is then raised.
//! - A transfer that is cut short can set bit 15, an undocumented test bit.
//! - An output takes up to 7.2 ms to follow its code: see [`gamma::RefreshClock`].
//! - An output stops 50 to 200 mV short of ground and of VS, whatever its code asks for.
//! - Column drivers limit their references, and the driver cannot check that. Some want them strictly
//!   in order, and 0.2 V inside their own supply.
//! - The chip shuts down at about 150 °C, and starts again at about 120 °C.
//! - [What holds after an error](gamma#after-an-error-or-a-cancellation).

use embedded_hal::digital::OutputPin;

use crate::gamma::part::{Layout, encode_channel};
use crate::gamma::thermal::Dissipation;
use crate::gamma::{self, Load};
use crate::input::const_try;
use crate::{Current, InputError, PinError, Power, Voltage};

pub use crate::gamma::{Channel, Error, MAX_SPI_CLOCK, Oscillator, RecordError, SPI_MODE};

/// The driver for one chip. Its methods are those of [`gamma::Driver`].
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](gamma::Driver::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](gamma::Driver::check_link) |
/// | load a table | [`set_all`](gamma::Driver::set_all) |
/// | change one channel | [`set`](gamma::Driver::set) or [`set_voltage`](gamma::Driver::set_voltage) |
pub type El5525<SPI> = gamma::Driver<Chip, SPI>;

/// The driver for `N` chips in a daisy chain. Its methods are those of [`gamma::Chain`].
///
/// Make it with [`new`](gamma::Chain::new), and load a table into each chip with
/// [`set_all`](gamma::Chain::set_all). Then [`set`](gamma::Chain::set) changes one channel of one chip.
pub type Chain<SPI, const N: usize> = gamma::Chain<Chip, SPI, N>;

/// The driver for a chain whose length is known only at run time. Its methods are those of
/// [`gamma::VarChain`].
///
/// Make it with [`new`](gamma::VarChain::new), count the chips with
/// [`detect_length`](gamma::VarChain::detect_length), and load a table into each chip with
/// [`set_all`](gamma::VarChain::set_all). Then [`set`](gamma::VarChain::set) changes one channel of one
/// chip.
pub type VarChain<SPI, const CAPACITY: usize> = gamma::VarChain<Chip, SPI, CAPACITY>;

/// The async form of [`El5525`].
///
/// | to | call |
/// |---|---|
/// | make the driver | [`new`](gamma::DriverAsync::new) |
/// | check the wiring, if SDO reaches MISO | [`check_link`](gamma::DriverAsync::check_link) |
/// | load a table | [`set_all`](gamma::DriverAsync::set_all) |
/// | change one channel | [`set`](gamma::DriverAsync::set) or [`set_voltage`](gamma::DriverAsync::set_voltage) |
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::el5525::{Channel, Code, El5525Async};
/// # let board = display_chips::sim::Board::new();
/// # let chip = display_chips::sim::El5525::new(&board, 1);
/// # let spi = chip.spi_device();
///
/// El5525Async::new(spi).set(Channel::C, Code::new(513)?).await?;
/// # assert_eq!(chip.codes(0)[2], Some(513));
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[cfg(feature = "async")]
pub type El5525Async<SPI> = gamma::DriverAsync<Chip, SPI>;

/// The async form of [`Chain`].
///
/// Make it with [`new`](gamma::ChainAsync::new), and load a table into each chip with
/// [`set_all`](gamma::ChainAsync::set_all). Then [`set`](gamma::ChainAsync::set) changes one channel of
/// one chip.
///
/// ```
/// # #[cfg(feature = "sim")] embassy_futures::block_on(async {
/// use display_chips::el5525::{ChainAsync, Code};
/// # let board = display_chips::sim::Board::new();
/// # let chips = display_chips::sim::El5525::new(&board, 2);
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
/// [`set_all`](gamma::VarChainAsync::set_all). Then [`set`](gamma::VarChainAsync::set) changes one
/// channel of one chip.
#[cfg(feature = "async")]
pub type VarChainAsync<SPI, const CAPACITY: usize> = gamma::VarChainAsync<Chip, SPI, CAPACITY>;

/// A DAC value from 0 to 1023.
pub type Code = gamma::Code<Chip>;

/// REFL and REFH, for converting between [`Code`]s and voltages.
pub type References = gamma::References<Chip>;

/// One unit's table, in a form to store. Its methods are those of [`gamma::Record`].
pub type Record = gamma::Record<Chip>;

/// The most that one output may carry continuously: 30 mA.
pub const MAX_OUTPUT_CURRENT: Current = Current::from_milliamps(30);

/// Stands for the EL5525 in the generic types of [`gamma`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Chip {}

impl gamma::Part for Chip {}

impl Layout for Chip {
    const ADDRESS_MASK: u16 = Fields::ADDRESS_MASK;
    const CODE_MASK: u16 = Fields::CODE_MASK;
    type Control = ();
    const DEFAULT_CONTROL: () = ();
}

bitfield::bitfield! {
    struct Fields(u16);
    test, _: 15;
    u8, mask ADDRESS_MASK(u16), address, _: 14, 10;
    u16, mask CODE_MASK(u16), code, _: 9, 0;
}

/// What one word on the wire means.
///
/// ```
/// use display_chips::el5525::{Channel, Code, Word};
///
/// let word = Word::Gamma(Channel::C, Code::new(513)?);
/// assert_eq!(word.encode(), [0x0A, 0x01]);
/// assert_eq!(Word::decode([0x0A, 0x01])?, word);
/// # Ok::<(), display_chips::InputError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Word {
    /// Sets a gamma channel.
    Gamma(Channel, Code),
}

impl Word {
    /// The two bytes, in the order in which they are sent.
    #[must_use]
    pub const fn encode(self) -> [u8; 2] {
        let Self::Gamma(channel, code) = self;
        encode_channel(channel, code)
    }

    /// Reads two bytes back, for a test or a bus monitor.
    ///
    /// # Errors
    /// [`InputError::UndefinedWord`] if bit 15 is set or the address is above 17.
    pub fn decode(bytes: [u8; 2]) -> Result<Self, InputError> {
        let fields = Fields(u16::from_be_bytes(bytes));
        match Channel::from_index(fields.address().into()) {
            Ok(channel) if !fields.test() => Ok(Self::Gamma(channel, Code::new(fields.code())?)),
            _ => Err(InputError::UndefinedWord),
        }
    }
}

/// Drives OSC_SELECT: high for a clock on EXT_OSC, low for the internal one.
///
/// The driver does not need to own this pin, so the call borrows it. With the internal oscillator
/// EXT_OSC is an output: do not drive it then.
pub fn select_oscillator<P: OutputPin>(
    osc_select: &mut P,
    oscillator: Oscillator,
) -> Result<(), PinError<P::Error>> {
    let external = oscillator == Oscillator::External;
    osc_select.set_state(external.into()).map_err(PinError)
}

/// The power lost in the chip, for [`gamma::max_ambient`]. `quiescent` is the supply current with no
/// load, which is 18 mA at most.
///
/// # Errors
/// A supply outside 4.5 to 16.5 V, over 18 loads, an output above the supply, or a current above
/// [`MAX_OUTPUT_CURRENT`].
pub const fn dissipation(
    supply: Voltage,
    quiescent: Current,
    loads: &[Load],
) -> Result<Power, InputError> {
    Ok(const_try!(Dissipation::new(
        supply,
        quiescent,
        loads,
        MAX_OUTPUT_CURRENT
    ))
    .total())
}
