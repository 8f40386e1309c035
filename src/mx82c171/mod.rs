//! MX82C171: VGA palette DAC with 256 colours of 18 bits.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | D0 to D7, RS0, RS1, notWR | pins or a port. The inputs take 3.3 V levels. notWR starts high |
//! | notRD | VCC on a write-only board. Otherwise a pin that starts high; the chip then drives **5 V** onto D0 to D7 |
//! | notBLANK | the video timing, or a pin for [`set_blanked`] |
//! | PCLK | a clock of 100 kHz to 35 MHz, running before the first access |
//!
//! | your wiring | the bus |
//! |---|---|
//! | single pins, write-only | [`GpioBus`] |
//! | single pins, with reads | [`GpioReadBus`] |
//! | a whole port, or a memory controller | a few lines of your own: see [`Bus`] |
//!
//! # Example
//!
//! ```
//! use display_chips::mx82c171::{Color, GpioBus, Mx82c171, Palette, PixelClock};
//! # use embedded_hal::digital::{ErrorType, OutputPin};
//! # #[derive(Clone, Copy)] struct Pin;
//! # impl ErrorType for Pin { type Error = core::convert::Infallible; }
//! # impl OutputPin for Pin {
//! #     fn set_low(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! #     fn set_high(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # let [d0, d1, d2, d3, d4, d5, d6, d7, rs0, rs1, not_wr] = [Pin; 11];
//! # let mut delay = embedded_hal_mock::eh1::delay::NoopDelay;
//!
//! let bus = GpioBus::new((d0, d1, d2, d3, d4, d5, d6, d7), (rs0, rs1), not_wr);
//! let mut dac = Mx82c171::new(bus, PixelClock::from_hz(25_175_000)?);
//! dac.init(&mut delay)?;
//! dac.write_colors(0, Palette::VGA.colors(), &mut delay)?;
//! dac.write_color(16, Color::new(63, 0, 21)?, &mut delay)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: a fade without snow
//!
//! Each access to the table steals one pixel's lookup, which shows as a speck. So write only during
//! blanking, and only what changed. A [`Shadow`] remembers what the chip holds, and a [`Budget`]
//! ends the work before the blanking does. The `palette_fade` example renders the frames.
//!
//! ```
//! use display_chips::mx82c171::{Budget, Palette, Progress, Shadow};
//! # use display_chips::{Duration, mx82c171::{Bus, Mx82c171}};
//! # fn wait_for_vertical_blank() {}
//! # fn recipe(mut dac: Mx82c171<impl Bus<Error: 'static>>, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), Box<dyn std::error::Error>> {
//!
//! // 640 × 480 blanks for 1.43 ms, and suppose that a write takes 2 µs.
//! let budget = Budget::from_time(Duration::from_micros(1_400), Duration::from_micros(2))?;
//! let mut shadow = Shadow::new();
//! for brightness in (0..=255).rev().step_by(15) {
//!     let faded = Palette::VGA.fade(brightness);
//!     loop {
//!         wait_for_vertical_blank();
//!         if dac.update(&mut shadow, &faded, budget, &mut delay)? == Progress::Done {
//!             break;
//!         }
//!     }
//! }
//! # Ok(()) }
//! ```
//!
//! With the `async` feature, `update_in_vblank` is the inner loop. [`Flash`] blinks colours with one
//! write, and [`Mx82c171::verify_colors`] reads a palette back.
//!
//! # Traps
//!
//! - Levels have six bits. [`Color::new`] refuses more; for 8-bit data use [`Color::from_rgb8`] or
//!   state the [`Depth`].
//! - The pixel mask is undefined until [`init`](Mx82c171::init).
//! - The waits are tens of nanoseconds. A delay that counts microseconds makes a palette take over
//!   2 ms, and if it can return early, at its timer's next tick, it breaks them. Count cycles.
//! - **Inferred:** that 6 pixel clocks, not 3, are needed after setting a read address and after
//!   reading a colour. The driver waits 6 after those and after every other read.
//!
//! # After an error or a cancellation
//!
//! Each entry in the range being written has its old colour or its new one, and no other entry has
//! changed. The next call first raises both strobes, and every call that touches the table begins
//! with an address, which discards a half-sent colour. So repeating the call is always enough. A
//! [`Shadow`] forgets the entry that was being written. `update_in_vblank` waits only between
//! whole entries, so dropping it is harmless.

mod accesses;
mod bus;
mod circuit;
mod color;

mod driver;
mod error;
mod flash;
mod gpio;
#[cfg(feature = "embedded-graphics")]
mod graphics;
mod palette;
mod pins;
mod pixel_clock;
mod presets;
mod shadow;
mod update;

pub use bus::{Bus, HOLD_TIME, ReadBus, Register, SETUP_TIME, STROBE_TIME};
pub use circuit::Circuit;
pub use color::{Color, Depth};
pub use driver::{Mx82c171, set_blanked};
pub use error::Error;
pub use flash::Flash;
pub use gpio::{GpioBus, GpioReadBus};
pub use palette::Palette;
pub use pins::{DataPin, DataPins, OutputPins};
pub use pixel_clock::PixelClock;
pub use shadow::Shadow;
pub use update::{Budget, Progress};
