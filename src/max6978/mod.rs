//! MAX6978: eight constant-current LED outputs, with open-LED detection and a watchdog.
//!
//! Chips form a chain, in which each passes data on to the next. A **frame** is one byte for each
//! chip. It is first **shifted** along the chain, which leaves the LEDs alone. A pulse on LE then
//! **latches** it, and all LEDs change at once. The family's other 11 parts work too: see [`Part`].
//!
//! For pixels, digits, single LEDs as pins, and grey scale, see [`sign`].
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | CLK, DIN | SCK and MOSI of an `SpiBus`: mode 0, MSB first, at most [`MAX_SPI_CLOCK`], or [`MAX_SPI_CLOCK_READING`] to find faults. There is no chip select |
//! | LE (latch enable) | a pin that starts low, with a pull-down, shared by the chain |
//! | DOUT | the next chip's DIN; from the last chip to MISO, if you want to find faults |
//! | OE (output enable) | ground, or a pin or PWM output with a pull-up. High **blanks** all LEDs. With a pin or a PWM, they stay dark until [`init`](Max6978::init) |
//! | SET | a resistor to ground, which sets the LED current: see [`rset`] |
//! | V+, the chips' supply | 100 nF to ground at each chip, as on the LEDs' supply. With a PWM on OE, grey scale or multiplexed rows, add 4.7 µF or more to both supplies for every 4 to 16 chips |
//!
//! With 5 V on V+, the inputs need 3.5 V and DOUT gives 5 V, so a 3.3 V
//! microcontroller needs level shifters. At 3.3 V it needs none, and the LEDs may still run from 5 V.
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
//! # Which bus to give it
//!
//! | if | make the driver with |
//! |---|---|
//! | the chain has a bus to itself | `Max6978::new(spi, le)` |
//! | it has, and frames must appear at exact moments, as for grey scale | `Max6978::new(ExclusiveBus::new(spi), le)`, which adds `shift` and `latch`: see [`ExclusiveBus`] |
//! | other devices share the bus | `Max6978::without_bus(le)`, and [lend it the bus](#recipe-a-bus-that-other-devices-share) for each call |
//! | they do, in one thread, and the driver must hold the bus, as for an [`LedPin`](sign::LedPin) | `Max6978::new(SharedBus::new(&bus), le)`: see [`SharedBus`] |
//!
//! # Recipe: a sign that reports its dead LEDs
//!
//! A **scan** lights each output in turn, and asks the chips whether its LED conducts. A frame waits
//! for only 35 ns, which a timer would round up to two ticks, so this uses a
//! [`CycleDelay`](crate::CycleDelay). The `led_diagnostics` example tries it on open LEDs and broken
//! wires.
//!
//! ```
//! use display_chips::{CycleDelay, Frequency, Instant, max6978::Max6978};
//! # use embedded_hal::{digital::OutputPin, spi::SpiBus};
//! # mod cortex_m { pub mod asm { pub fn delay(_: u32) {} } }
//! # fn millis() -> u32 { 0 }
//! # fn recipe<P: OutputPin<Error: 'static>>(spi: impl SpiBus<Error: 'static>, le: P, oe: P) -> Result<(), Box<dyn std::error::Error>> {
//!
//! let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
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
//! # Recipe: a bus that other devices share
//!
//! With interrupts, threads or async tasks, the bus must stay locked for a whole call. Make the driver
//! [without a bus](Max6978::without_bus), and lend it the locked one each time. It keeps its frame
//! and its brightness in between.
//!
//! ```
//! use display_chips::{Instant, max6978::Max6978};
//! # use embedded_hal::{delay::DelayNs, digital::OutputPin, spi::SpiBus};
//! # fn recipe<P: OutputPin<Error: 'static>>(bus: std::sync::Mutex<impl SpiBus<Error: 'static>>, le: P, oe: P, mut delay: impl DelayNs, now: Instant) -> Result<(), Box<dyn std::error::Error>> {
//!
//! let mut leds = Max6978::without_bus(le).with_oe_pin(oe);
//! leds.on(&mut *bus.lock().unwrap()).init(&mut delay)?;
//! leds.on(&mut *bus.lock().unwrap()).write(&[0x0F, 0xF0], &mut delay)?;
//! leds.set_blanked(true)?; // This needs no bus. `Error::widen` gives its error the others' type.
//! leds.on(&mut *bus.lock().unwrap()).keep_alive(now, &mut delay)?;
//! # Ok(()) }
//! ```
//!
//! | where | the call |
//! |---|---|
//! | RTIC, with both as shared resources | `(cx.shared.leds, cx.shared.spi).lock(\|leds, spi\| leds.on(spi).refresh(&mut delay))` |
//! | Embassy, with `Max6978Async` | `leds.on(&mut *bus.lock().await).refresh(&mut delay).await` |
//! | one thread, with the bus in a `RefCell` | `leds.on(&mut *bus.borrow_mut()).refresh(&mut delay)` |
//!
//! - **Other traffic can defeat the watchdog.** The chain has no chip select, so it sees every clock.
//!   If the task that feeds the sign hangs while another uses the bus, the sign may stay lit for good.
//!   Where it must go dark, give the chain its own bus, or gate its CLK and DIN.
//! - That traffic never reaches the LEDs, because every latch follows a whole frame from the driver.
//! - DOUT never lets go of MISO. Join it through about 1 kΩ, so that a selected device overrides it.
//!   Only one output on the bus can be joined in that way. Any other that does not let go, such as a
//!   gamma chip's SDO or a second chain's DOUT, needs a three-state buffer.
//! - If you drop the future of a call, flush the bus before you unlock it.
//!
//! [Several chips on one SPI bus](crate::manual::shared_bus) has a whole board, with its circuit,
//! async firmware and test.
//!
//! # Recipe: a chain of unknown length
//!
//! Make the driver as long as the longest chain, and let the link check count the chips.
//!
//! ```
//! use display_chips::LinkError::WrongLength;
//! use display_chips::max6978::{Error, Max6978};
//! # #[cfg(feature = "sim")] {
//! # let board = display_chips::sim::Board::new();
//! # let chips = display_chips::sim::Max6978::new(&board, 3);
//! # chips.tie_oe_low();
//! # let (spi, le, mut delay) = (chips.spi_bus(), chips.le(), board.delay());
//!
//! let mut leds = Max6978::<_, _, 64>::new(spi, le);
//! match leds.check_link() {
//!     Err(Error::Link(WrongLength { found })) => leds.set_length(found)?,
//!     other => other?,
//! }
//! assert_eq!(leds.length(), 3);
//! leds.write_slice(&[0x01, 0x02, 0x03], &mut delay)?;
//! assert!(leds.find_open_leds(&mut delay)?.is_empty());
//! # assert_eq!(chips.lit(), [0x01, 0x02, 0x03]);
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! For digits on such a chain, call [`set_width`](sign::Digits::set_width). For grey scale, see
//! [`Modulator::for_length`](sign::Modulator::for_length).
//!
//! # Traps
//!
//! - **The watchdog turns the LEDs off** after about a second without traffic. Write often, or poll
//!   [`keep_alive`](Max6978::keep_alive). The watchdog may need activity on all three inputs. An
//!   all-on frame keeps DIN high, so the driver sends an extra byte, the [`MARKER`], that toggles it.
//! - **With OE on a PWM output, some calls wait for whole periods:** `init`, a scan, and the first
//!   frame after dimming. Give the async driver a timer then. A `CycleDelay` would stop all other tasks.
//! - Keep other code away from LE. After a latch, each chip holds its fault report in the bits for
//!   OUT5 and OUT6, and a second pulse would show it on those LEDs.
//! - A chip checks only the LEDs that are lit, and only while OE is low (**inferred**). So
//!   [`status`](Max6978::status) refuses while the sign is blanked or dimmed. A scan works at any time.
//! - `status` can miss a broken LE wire on a chip whose OUT5 and OUT6 are both dark.
//!   [`check_latch`](Max6978::check_latch) and a full scan always find it.
//! - If OE is stuck high, no LED is checked, and all read as sound. So does an output whose turn in a
//!   scan is held up for a second, because the watchdog turns it off.
//! - Reading DOUT needs a slower clock than writing: see [`MAX_SPI_CLOCK_READING`].
//!
//! # After an error or a cancellation
//!
//! LE rises only after a whole frame has been sent, so the LEDs show a whole old frame or a whole new
//! one. An error or a dropped future during the pulse lowers LE, and the next call lowers it again
//! before it shifts.
//!
//! The driver keeps the frame and brightness that were last asked for, whether or not they arrived.
//! Repeat the call, or call [`init`](Max6978::init), which sends both. A scan, status or latch check
//! that fails tries to restore both. One that is dropped restores the brightness, but its test
//! pattern may show until the next frame, which the next `keep_alive` sends.
//!
//! If the microcontroller restarts alone, the chips keep their last frame. `init` replaces it.

mod bus;
mod circuit;
mod driver;
#[cfg(feature = "async")]
mod driver_async;
mod error;
mod frame;
mod oe;
mod part;
mod scan;
pub mod sign;
mod silence;
mod state;

pub use bus::shared::{SharedBus, SharedBusError};
pub use bus::{ExclusiveBus, NoBus};
pub use circuit::current::{
    MAX_OUTPUT_CURRENT, MAX_RSET, MIN_OUTPUT_CURRENT, MIN_RSET, led_current, rset,
};
pub use circuit::heat::{Load, Package, dissipation};
pub use driver::Max6978;
#[cfg(feature = "async")]
pub use driver_async::Max6978Async;
pub use error::Error;
pub use frame::{Led, MARKER};
pub use oe::pwm::OePwm;
pub use oe::{DimmableOe, Oe, OePin, SwitchedOe};
pub use part::Part;
pub use scan::open_leds::OpenLeds;
pub use scan::status::Status;
pub use state::DriverState;

use crate::{Duration, Frequency};

/// The SPI mode. Bits go MSB first.
pub const SPI_MODE: embedded_hal::spi::Mode = embedded_hal::spi::MODE_0;

/// The fastest clock for writing at V+ = 4.5 V or more: 25 MHz.
pub const MAX_SPI_CLOCK_5V: Frequency = Frequency::from_mhz(25);

/// The fastest clock for writing at any supply: 19 MHz.
pub const MAX_SPI_CLOCK: Frequency = Frequency::from_mhz(19);

/// The fastest clock that reads DOUT with margin, given its delay of up to 48 ns: 10 MHz.
pub const MAX_SPI_CLOCK_READING: Frequency = Frequency::from_mhz(10);

/// How long after the last clock LE may rise: 15 ns.
pub const LE_SETUP_TIME: Duration = Duration::from_nanos(15);

/// How long LE must stay high: 20 ns.
pub const LE_PULSE_TIME: Duration = Duration::from_nanos(20);

/// How long an output may take to start conducting: 330 ns.
pub const TURN_ON_TIME: Duration = Duration::from_nanos(330);

/// The typical time without traffic after which the outputs are cleared: 1 s. No limits are given.
pub const WATCHDOG_TIME: Duration = Duration::from_millis(1_000);

/// How often [`Max6978::keep_alive`] sends the frame: 250 ms. Polled at least this often, it
/// leaves no gap over half the [`WATCHDOG_TIME`].
pub const KEEP_ALIVE_INTERVAL: Duration = Duration::from_millis(250);
