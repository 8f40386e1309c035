//! MX82C171: VGA palette DAC with 256 colours of 18 bits.
//!
//! Your video source gives the chip one 8-bit value for each pixel. The chip looks that value up in
//! its *palette*, a table of 256 *entries*, and puts the colour out as three voltages for a monitor.
//! Each entry has a red, a green and a blue *level* from 0 to 63. This driver writes the palette, and
//! can read it back, fade it and make colours flash. It does not make the pixels or the sync signals.
//!
//! # Wiring
//!
//! | chip | goes to |
//! |---|---|
//! | D0 to D7, RS0, RS1, notWR | pins or a port. The inputs take 3.3 V levels. Pull notWR up, so that it is high while the microcontroller restarts |
//! | notRD | VCC on a write-only board. Otherwise a pin with a pull-up; the chip then drives **5 V** onto D0 to D7 |
//! | P0 to P7 | the pixel values from your video source |
//! | notBLANK | the video timing, or a pin for [`set_blanked`]. Low turns the outputs black |
//! | PCLK | the pixel clock, 100 kHz to 35 MHz. It must run whenever the driver is used |
//! | RED, GREEN, BLUE | the monitor, and 75 Ω each to ground |
//! | IREF | an 8.88 mA current sink, and 100 nF **to VCC**. For other loads, see [`Circuit`] |
//! | VCC | 5 V, with 100 nF and 22 to 47 µF to ground. No input may be high while it is off |
//!
//! | your wiring | the bus |
//! |---|---|
//! | single pins, write-only | [`GpioBus`] |
//! | single pins, with reads | [`GpioReadBus`] |
//! | either, on pins with different error types | add `.with_mixed_errors()`: see [`MixedErrors`] |
//! | a whole port, or a memory controller | a few lines of your own: see [`Bus`] |
//!
//! # Start-up
//!
//! Run this whenever your firmware starts, whether or not the chip has kept its power. If the bus can
//! read, add [`check_link`](Mx82c171::check_link) after `init`.
//!
//! ```
//! use display_chips::mx82c171::{Color, GpioBus, Mx82c171, Palette, PixelClock};
//! use display_chips::{CycleDelay, Frequency};
//! # use embedded_hal::digital::{ErrorType, OutputPin};
//! # #[derive(Clone, Copy)] struct Pin;
//! # impl ErrorType for Pin { type Error = core::convert::Infallible; }
//! # impl OutputPin for Pin {
//! #     fn set_low(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! #     fn set_high(&mut self) -> Result<(), Self::Error> { Ok(()) }
//! # }
//! # let [d0, d1, d2, d3, d4, d5, d6, d7, rs0, rs1, not_wr] = [Pin; 11];
//! # mod cortex_m { pub mod asm { pub fn delay(_: u32) {} } }
//!
//! // The waits are nanoseconds, so count cycles. On a Cortex-M7, see `CycleDelay::new` first.
//! let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
//! let bus = GpioBus::new((d0, d1, d2, d3, d4, d5, d6, d7), (rs0, rs1), not_wr);
//! let mut dac = Mx82c171::new(bus, PixelClock::from_hz(25_175_000)?);
//! dac.init(&mut delay)?;
//! dac.write_colors(0, Palette::VGA.colors(), &mut delay)?;
//!
//! dac.write_color(16, Color::new(63, 0, 21)?, &mut delay)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Recipe: a fade without snow
//!
//! While the chip reads or writes an entry, it cannot look up a pixel, and that pixel shows as a
//! speck. Such specks are called *snow*. To avoid them, write during the *vertical blank*: the pause
//! between two frames, which lasts 1.43 ms at 640 × 480.
//!
//! [`write_iter`](Mx82c171::write_iter) works out each colour as it sends it, so a fade needs no copy
//! of the palette. [`Palette::blended`] fades from one palette to another in the same way.
//!
//! ```
//! use display_chips::{CycleDelay, Frequency, mx82c171::Palette};
//! # use display_chips::mx82c171::{Bus, Error, Mx82c171};
//! # mod cortex_m { pub mod asm { pub fn delay(_: u32) {} } }
//! # fn wait_for_vertical_blank() {}
//! # fn recipe<B: Bus>(mut dac: Mx82c171<B>) -> Result<(), Error<B::Error>> {
//!
//! let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
//! for brightness in (0..=255).rev().step_by(15) {
//!     wait_for_vertical_blank();
//!     dac.write_iter(0, Palette::VGA.faded(brightness), &mut delay)?;
//! }
//! # Ok(()) }
//! ```
//!
//! A slow microcontroller cannot write 256 entries in one blank. Write a part in each, as many as you
//! have timed to fit. On an ATmega328P, which has 2,048 bytes of RAM, the only static data is then
//! the palette's 768 bytes.
//!
//! ```
//! # use display_chips::mx82c171::{Bus, Error, Mx82c171, Palette};
//! # fn wait_for_vertical_blank() {}
//! # fn recipe<B: Bus>(mut dac: Mx82c171<B>, brightness: u8, mut delay: impl embedded_hal::delay::DelayNs) -> Result<(), Error<B::Error>> {
//! const PER_BLANK: usize = 16;
//! let parts = Palette::VGA.colors().chunks(PER_BLANK);
//! for (first, part) in (0..=255).step_by(PER_BLANK).zip(parts) {
//!     wait_for_vertical_blank();
//!     dac.write_iter(first, part.iter().map(|color| color.fade(brightness)), &mut delay)?;
//! }
//! # Ok(()) }
//! ```
//!
//! # Recipe: send only what changed
//!
//! With 769 bytes of RAM to spare, let a [`Shadow`] remember what the chip holds.
//! [`update`](Mx82c171::update) then skips the entries that are right already, and a [`Budget`]
//! stops it before the blank ends.
//!
//! ```
//! use display_chips::mx82c171::{Budget, Palette, Progress, Shadow};
//! use display_chips::{CycleDelay, Duration, Frequency};
//! # use display_chips::mx82c171::{Bus, Mx82c171};
//! # mod cortex_m { pub mod asm { pub fn delay(_: u32) {} } }
//! # fn wait_for_vertical_blank() {}
//! # fn recipe(mut dac: Mx82c171<impl Bus<Error: 'static>>) -> Result<(), Box<dyn std::error::Error>> {
//!
//! let mut delay = CycleDelay::new(Frequency::from_mhz(125), cortex_m::asm::delay);
//! // Of the blank's 1,430 µs, allow 200 for a late start and 100 for comparing entries. Suppose
//! // that a write takes 2 µs.
//! let budget = Budget::from_time(Duration::from_micros(1_130), Duration::from_micros(2))?;
//! let (mut shadow, mut palette) = (Shadow::new(), Palette::VGA);
//! for _ in 0..24 {
//!     palette.rotate(32..=55, 1)?;
//!     loop {
//!         wait_for_vertical_blank();
//!         if dac.update(&mut shadow, &palette, budget, &mut delay)? == Progress::Done {
//!             break;
//!         }
//!     }
//! }
//! # Ok(()) }
//! ```
//!
//! With the `async` feature, `update_in_vblank` does the inner loop. [`Flash`] blinks colours with
//! one write, and [`Mx82c171::verify_colors`] reads a palette back. The `palette_fade` example draws
//! the frames of these effects.
//!
//! # Traps
//!
//! - Levels have six bits. [`Color::new`] refuses more; for 8-bit data use [`Color::from_rgb8`] or
//!   state the [`Depth`]. For a paint program's palette file, use [`Palette::parse`].
//! - The chip ANDs each pixel's value with its *pixel mask*, which is undefined until
//!   [`init`](Mx82c171::init).
//! - Pass a [`CycleDelay`](crate::CycleDelay), and read [which `spin` is safe](crate::CycleDelay::new).
//!   On a timer, each of a palette's 2,307 waits takes two ticks or more. That is 4.6 ms at 1 MHz and
//!   141 ms at 32,768 Hz, far longer than a blank. nrf-hal's `Timer` stalls on them.
//! - The chip needs a pause of 3 or 6 pixel clocks between accesses, and the datasheet's table is
//!   unclear about which applies when. **Inferred:** 6 after setting the address for a read, and
//!   after reading a colour. The driver also waits 6 after every other read, and between writing a
//!   colour and any read.
//!
//! # After an error or a cancellation
//!
//! Repeating the call is always enough. Until then, each entry that was to be written has its old
//! colour or its new one, and no other entry has changed. The next call first raises notWR and
//! notRD, and a colour that was half sent is discarded. A [`Shadow`] forgets the entry that was being
//! written. `update_in_vblank` awaits only between whole entries, so dropping it is harmless.
//!
//! A restart of the microcontroller can cut a write short, and spoil one entry or the mask. The
//! [start-up](#start-up) above repairs both.

mod bus;
mod design;
mod driver;
mod error;
mod palette;

pub use bus::{
    Bus, DataPin, DataPins, GpioBus, GpioReadBus, HOLD_TIME, MixedErrors, OutputPins, PinFault,
    ReadBus, Register, SETUP_TIME, STROBE_TIME,
};
pub use design::{Circuit, PixelClock};
pub use driver::{Budget, Mx82c171, Progress, set_blanked};
pub use error::Error;
pub use palette::{Color, Depth, Flash, Palette, ParseError, ParseErrorKind, Shadow};
