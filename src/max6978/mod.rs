//! MAX6978: eight constant-current LED outputs, with open-LED detection and a watchdog.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | CLK, DIN | SCK and MOSI of an `SpiBus`: mode 0, MSB first. There is no chip select |
//! | LE | a pin that starts low, with a pull-down, shared by the chain |
//! | DOUT | the next chip's DIN; from the last chip to MISO, for status and link checks only |
//! | OE | ground, or a pin or PWM output with a pull-up; active low |
//! | SET | [`rset`] to ground |
//!
//! At V+ = 5 V the inputs need 3.5 V and DOUT gives 5 V, so a 3.3 V microcontroller needs level
//! shifters. At V+ = 3.3 V it needs none, and the LEDs may still run from 5 V.
//!
//! # Example
//!
//! ```
//! use display_chips::max6978::{Led, Max6978};
//! # use embedded_hal_mock::eh1::{delay::NoopDelay, digital, spi};
//! # let frame = |bytes: [u8; 4]| [spi::Transaction::write_vec(bytes.to_vec()), spi::Transaction::flush()];
//! # let spi = spi::Mock::new(&[[0xA5, 0xFF, 0x80, 0x01], [0xA5, 0xFF, 0x88, 0x01]].map(frame).concat());
//! # let le = digital::Mock::new(&[0, 1, 0, 0, 1, 0].map(|high| digital::Transaction::set([digital::State::Low, digital::State::High][high])));
//! # let mut delay = NoopDelay;
//!
//! let mut leds = Max6978::new(spi, le);
//! leds.write(&[0x01, 0x80, 0xFF], &mut delay)?; // chip 0 is nearest; bit n is OUTn
//! leds.set_led(Led::new(1, 3), true, &mut delay)?;
//! # let (mut spi, mut le, _) = leds.release();
//! # spi.done();
//! # le.done();
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The chain's length is inferred from the frame. To state it: `Max6978::<_, _, 3>::new(spi, le)`.
//!
//! On the wire a frame is the [`MARKER`] and then the chips' bytes, farthest first, in one transfer.
//! LE is driven low before it, and pulsed once after a flush.
//!
//! # Recipe: a sign that reports its dead LEDs
//!
//! The `led_diagnostics` example runs this against open LEDs and broken links.
//!
//! ```
//! # use display_chips::{Instant, max6978::Max6978};
//! # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
//! # fn millis() -> u32 { 0 }
//! # fn recipe<P: OutputPin<Error: 'static>>(spi: impl SpiBus<Error: 'static>, le: P, oe: P, mut delay: impl DelayNs) -> Result<(), Box<dyn std::error::Error>> {
//! let mut leds = Max6978::new(spi, le).with_oe_pin(oe);
//! leds.init(&mut delay)?;
//! leds.write(&[0xFF; 4], &mut delay)?;
//!
//! for led in leds.find_open_leds(&mut delay)?.iter() {
//!     println!("{led} is open");
//! }
//! loop {
//!     leds.keep_alive(Instant::from_millis(millis()), &mut delay)?;
//! }
//! # }
//! ```
//!
//! To share the bus with other devices see [`SharedBus`], and for the family's other 11 parts see
//! [`Part`].
//!
//! # Traps
//!
//! - **The watchdog blanks the outputs** after about a second without traffic. Write, or call
//!   [`keep_alive`](Max6978::keep_alive). It may need each of CLK, DIN and LE to move, which an
//!   all-on frame alone would not do; the marker sees to that.
//! - A pulse on LE puts the status into bits 5 and 6 of the shift register. A second pulse with no
//!   new frame would show it on those LEDs, so keep LE away from other code.
//! - Only lit outputs are checked, and only while OE is low (**inferred**). So
//!   [`status`](Max6978::status) refuses while the display is blanked or dimmed.
//! - Some faults cannot be seen through DOUT. With OE stuck high no LED is checked, and all read as
//!   sound. A dead LE line can pass `status` and `check_link`, though never a scan. And a stall of a
//!   second inside a scan lets the watchdog blank a pattern, whose LEDs then read as sound.
//! - Reading DOUT needs a slower clock than writing: see [`MAX_SPI_CLOCK_READING`].
//!
//! # After an error or a cancellation
//!
//! LE rises only after a whole frame has been sent and flushed, so the LEDs show a whole old frame
//! or a whole new one. An error or a dropped future during the pulse lowers LE, and the next call
//! lowers it again before it shifts.
//!
//! The driver keeps the frame and brightness that were last asked for, whether or not they arrived.
//! Repeat the call, or call [`init`](Max6978::init), which sends both. A scan that fails tries to
//! restore both. A scan that is dropped restores the brightness, but leaves a test pattern lit
//! until the next frame.

mod bus;
mod design;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod error;
mod frame;
mod latch;
mod oe;
mod oe_pwm;
mod open_leds;
mod part;
mod phase;
mod scan;
mod shared_bus;
mod state;
mod status;

pub use bus::{ExclusiveBus, NoBus};
pub use design::{
    Load, MAX_OUTPUT_CURRENT, MAX_RSET, MIN_OUTPUT_CURRENT, MIN_RSET, Package, dissipation,
    led_current, rset,
};
pub use driver::Max6978;
#[cfg(feature = "async")]
pub use driver_async::Max6978Async;
pub use error::Error;
pub use frame::{Led, MARKER};
pub use oe::{Oe, OePin, SwitchedOe};
pub use oe_pwm::OePwm;
pub use open_leds::OpenLeds;
pub use part::Part;
pub use shared_bus::{SharedBus, SharedBusError};
pub use state::State;
pub use status::Status;

use crate::{Duration, Frequency};

/// The SPI mode. Bits go MSB first.
pub const SPI_MODE: embedded_hal::spi::Mode = embedded_hal::spi::MODE_0;

/// The fastest clock for writing at V+ = 4.5 V or more.
pub const MAX_SPI_CLOCK_5V: Frequency = Frequency::from_mhz(25);

/// The fastest clock for writing at any supply.
pub const MAX_SPI_CLOCK: Frequency = Frequency::from_mhz(19);

/// The fastest clock that reads DOUT with margin, given its delay of up to 48 ns.
pub const MAX_SPI_CLOCK_READING: Frequency = Frequency::from_mhz(10);

/// How long after the last clock LE may rise.
pub const LE_SETUP_TIME: Duration = Duration::from_nanos(15);

/// How long LE must stay high.
pub const LE_PULSE_TIME: Duration = Duration::from_nanos(20);

/// How long an output may take to start conducting.
pub const TURN_ON_TIME: Duration = Duration::from_nanos(330);

/// The typical time without traffic after which the outputs are cleared. No limits are given.
pub const WATCHDOG_TIME: Duration = Duration::from_millis(1_000);

/// How often [`Max6978::keep_alive`] sends the frame. Polled at least this often, it leaves no gap
/// over half the [`WATCHDOG_TIME`].
pub const KEEP_ALIVE_INTERVAL: Duration = Duration::from_millis(250);
