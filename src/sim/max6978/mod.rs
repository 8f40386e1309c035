//! The MAX6978 and its family.

mod chain;
mod latches;
mod light;
mod part;
mod replay;
mod rows;
mod status;
mod timing;
mod watcher;

use std::vec::Vec;

use embedded_hal::digital::PinState;

use super::engine::{Handle, Signal};
use super::{Board, Pin, Pwm, SpiBus};
use crate::max6978::Part;
use chain::Chain;
use part::Features;
use rows::Transistors;

/// A chain of MAX6978 LED drivers, or of another [`Part`].
///
/// ```
/// use display_chips::sim::{Board, Max6978};
/// use embedded_hal::{digital::OutputPin, spi::SpiBus};
///
/// let board = Board::new();
/// let leds = Max6978::new(&board, 2);
/// leds.tie_oe_low();
/// leds.spi_bus().write(&[0x80, 0x01])?;
/// leds.spi_bus().flush()?;
/// leds.le().set_high()?;
/// board.advance_ns(20);
/// leds.le().set_low()?;
/// assert_eq!(leds.lit(), [0x01, 0x80]);
///
/// board.advance_ns(1_000_000_000);
/// assert_eq!(leds.lit(), [0, 0]); // The watchdog has fired.
/// assert_eq!(leds.watchdog_blanks(), 1);
/// board.assert_no_violations();
/// # Ok::<(), display_chips::sim::HalError>(())
/// ```
///
/// A pattern has a byte for each chip, nearest first, and bit n is OUTn. A part with 16 outputs has
/// two bytes, OUT0 to OUT7 first.
///
/// When LE rises, each chip copies its shift register to its output latches. It then overwrites bits
/// 6 and 5 of the shift register with its fault status: 11 if an LED is open, and 00 if none is.
/// While LE stays high, each clock changes the outputs at once. It is inferred that an open LED is only
/// found if it is lit and OE has been low for the turn-on time, 330 ns (310 ns at 5 V).
///
/// # Not modelled
///
/// Currents, heat, the outputs' delays other than in the status, and the watchdog's tolerance: it
/// takes exactly 1 s. The other parts get the MAX6978's timing. Its datasheet does not say where
/// those with 16 outputs put their status, so LE leaves their whole shift register undefined.
#[derive(Clone, Debug)]
pub struct Max6978 {
    chain: Handle<Chain>,
    bus: SpiBus,
}

impl Max6978 {
    /// A chain of `chips`, just powered up at 3.3 V, and blanked by a pull-up on OE.
    ///
    /// # Panics
    ///
    /// If `chips` is 0.
    #[must_use]
    pub fn new(board: &Board, chips: usize) -> Self {
        Self::of_part(board, chips, Part::Max6978)
    }

    /// As [`new`](Self::new), with another part of the family.
    ///
    /// # Panics
    ///
    /// If `chips` is 0.
    #[must_use]
    pub fn of_part(board: &Board, chips: usize, part: Part) -> Self {
        Self::of_parts(board, &std::vec![part; chips])
    }

    /// As [`new`](Self::new), with a part for each chip, nearest first. Violations carry the name of
    /// the nearest.
    ///
    /// # Panics
    ///
    /// If `parts` is empty.
    #[must_use]
    pub fn of_parts(board: &Board, parts: &[Part]) -> Self {
        assert!(!parts.is_empty(), "a chain needs at least one chip");
        let parts: Vec<Features> = parts.iter().copied().map(Features::of).collect();
        let name = parts[0].name;
        let chain = Handle::new(board, name, |world, _| Chain::new(world, name, parts));
        let bus = SpiBus::new(board, name, chain.get(|chain| chain.port.nets));
        Self { chain, bus }
    }

    /// The bus on CLK, DIN and DOUT.
    #[must_use]
    pub fn spi_bus(&self) -> SpiBus {
        self.bus.clone()
    }

    /// CLK of all chips. It idles low.
    #[must_use]
    pub fn clk(&self) -> Pin {
        self.chain.pin(|chain| chain.port.nets.clock)
    }

    /// DIN of the nearest chip. It idles low.
    #[must_use]
    pub fn din(&self) -> Pin {
        self.chain.pin(|chain| chain.port.nets.input)
    }

    /// DOUT of the farthest chip.
    #[must_use]
    pub fn dout(&self) -> Pin {
        self.chain.pin(|chain| chain.port.nets.output)
    }

    /// LE of all chips. It idles low.
    #[must_use]
    pub fn le(&self) -> Pin {
        self.chain.pin(|chain| chain.le)
    }

    /// OE of all chips. It idles high, which blanks the LEDs.
    #[must_use]
    pub fn oe(&self) -> Pin {
        self.chain.pin(|chain| chain.oe)
    }

    /// Puts a PWM output on OE, whose first period starts now.
    ///
    /// # Panics
    ///
    /// If `period_ns` or `max_duty` is 0.
    #[must_use]
    pub fn oe_pwm(&self, period_ns: u64, max_duty: u16) -> Pwm {
        Pwm::new(&self.oe(), period_ns, max_duty)
    }

    /// Wires OE to ground, as on a board that never blanks. It overrides [`oe`](Self::oe) and
    /// [`oe_pwm`](Self::oe_pwm), so leave it out if your firmware drives OE.
    pub fn tie_oe_low(&self) {
        self.oe().set_stuck(Some(PinState::Low));
    }

    /// Sets V+. From 4.5 V up, the faster timing table applies.
    ///
    /// # Panics
    ///
    /// Unless `volts` is from 3 to 5.5.
    pub fn set_supply_volts(&self, volts: f64) {
        assert!(
            (3.0..=5.5).contains(&volts),
            "a supply of {volts} V is not 3 to 5.5 V"
        );
        let timing = if volts >= 4.5 {
            timing::AT_5V
        } else {
            timing::AT_3V3
        };
        self.chain.with(|chain, _| chain.set_timing(timing));
    }

    /// Breaks or mends the LED on one output.
    ///
    /// # Panics
    ///
    /// If the chain has no such chip, or the chip no such output.
    pub fn set_open(&self, chip: usize, output: usize, open: bool) {
        self.chain.with(|chain, world| {
            chain.latches(world);
            let chips = chain.parts.len();
            assert!(
                chip < chips,
                "there is no chip {chip} in a chain of {chips}"
            );
            let outputs = chain.parts[chip].outputs;
            assert!(
                output < outputs,
                "there is no output {output} among {outputs}"
            );
            let nearer: usize = chain.parts[..chip].iter().map(|part| part.outputs).sum();
            let (byte, bit) = (&mut chain.open[(nearer + output) / 8], output % 8);
            *byte = (*byte & !(1 << bit)) | (u8::from(open) << bit);
        });
    }

    /// The pattern in the output latches.
    #[must_use]
    pub fn latched(&self) -> Vec<u8> {
        self.chain
            .with(|chain, world| chain.latches(world).pattern().to_vec())
    }

    /// Every pattern that the latches have held, however briefly, from the dark one at power-up. A
    /// pattern latched twice in a row is listed once.
    #[must_use]
    pub fn latch_history(&self) -> Vec<Vec<u8>> {
        self.chain
            .with(|chain, world| chain.latches(world).history())
    }

    /// The LEDs that an eye would see lit: latched, not open, and at a brightness above 0.
    ///
    /// This and [`light_ns`](Self::light_ns) ignore the power to [multiplexed](Self::multiplex) rows.
    /// For those, use [`row_light_ns`](Self::row_light_ns).
    #[must_use]
    pub fn lit(&self) -> Vec<u8> {
        let (latched, enabled) = (self.latched(), self.brightness() > 0.0);
        let light = |(latched, open): (u8, &u8)| if enabled { latched & !open } else { 0 };
        self.chain
            .get(|chain| latched.into_iter().zip(&chain.open).map(light).collect())
    }

    /// The share of the time that OE is low, from 0 to 1.
    #[must_use]
    pub fn brightness(&self) -> f64 {
        self.chain
            .with(|chain, world| match world.nets[chain.oe].signal {
                Signal::Low => 1.0,
                Signal::Wave(wave) => (wave.period - wave.high) as f64 / wave.period as f64,
                _ => 0.0,
            })
    }

    /// For how many nanoseconds each LED has been lit, as `[chip][output]`, since the chain was made
    /// or [`clear_light`](Self::clear_light) was called.
    ///
    /// An LED is lit while it is latched on, is not open, and OE is low. This catches what
    /// [`lit`](Self::lit) misses: a short flash, or the grey level that modulation gives.
    #[must_use]
    pub fn light_ns(&self) -> Vec<Vec<u64>> {
        self.chain.with(|chain, world| {
            chain.latches(world);
            chain.by_chip(&chain.light.ns)
        })
    }

    /// Puts `ROWS` multiplexed rows of LEDs on the outputs, and gives the pin of each row's
    /// transistor. The rows start off. Each gets power `turn_on_ns` after its pin goes to the level
    /// `on`, and keeps it for `turn_off_ns` after the pin leaves that level.
    ///
    /// ```
    /// use display_chips::{max6978::Max6978, sim};
    /// use embedded_hal::digital::{OutputPin, PinState};
    ///
    /// let board = sim::Board::new();
    /// let chips = sim::Max6978::new(&board, 1);
    /// chips.tie_oe_low();
    /// let [mut first, mut second] = chips.multiplex(PinState::Low, 1_000, 10_000);
    /// Max6978::new(chips.spi_bus(), chips.le()).write(&[0x01], &mut board.delay())?;
    ///
    /// first.set_low()?;
    /// board.advance_ns(100_000);
    /// chips.clear_light();
    /// first.set_high()?;
    /// second.set_low()?; // too soon, so the first row shows a ghost
    /// board.advance_ns(100_000);
    /// let light = chips.row_light_ns();
    /// assert_eq!((light[0][0][0], light[1][0][0]), (10_000, 99_000));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// Rows that have power together are each fully lit, where real ones share the current. An
    /// [open](Self::set_open) output is open in every row, and the fault status ignores the rows.
    ///
    /// # Panics
    ///
    /// If the chain already has rows.
    #[must_use]
    pub fn multiplex<const ROWS: usize>(
        &self,
        on: PinState,
        turn_on_ns: u64,
        turn_off_ns: u64,
    ) -> [Pin; ROWS] {
        let rows = self.chain.with(|chain, _| chain.light.add_rows(ROWS));
        let transistors = Handle::new(&self.chain.board, "rows", |world, _| {
            Transistors::new(world, rows, on, turn_on_ns, turn_off_ns)
        });
        core::array::from_fn(|row| transistors.pin(|transistors| transistors.nets[row]))
    }

    /// As [`light_ns`](Self::light_ns), for the LEDs of each [multiplexed](Self::multiplex) row, as
    /// `[row][chip][output]`. An LED is lit only while its row has power.
    #[must_use]
    pub fn row_light_ns(&self) -> Vec<Vec<Vec<u64>>> {
        self.chain.with(|chain, world| {
            chain.latches(world);
            let rows = chain.light.rows.borrow();
            rows.iter()
                .map(|row| chain.by_chip(&row.light_ns))
                .collect()
        })
    }

    /// Starts a new span of time for [`light_ns`](Self::light_ns) and
    /// [`row_light_ns`](Self::row_light_ns).
    pub fn clear_light(&self) {
        self.chain.with(|chain, world| {
            chain.latches(world);
            chain.light.clear();
        });
    }

    /// How many times the watchdog has turned off outputs that were latched on.
    ///
    /// That breaks no [`Rule`](super::Rule), because it is the chip's fail-safe at work. Assert
    /// that it is 0, to catch firmware that forgets `keep_alive`.
    #[must_use]
    pub fn watchdog_blanks(&self) -> u64 {
        self.chain.with(|chain, world| {
            chain.latches(world);
            chain.watchdog_blanks
        })
    }

    /// How many times LE has risen.
    #[must_use]
    pub fn latch_count(&self) -> u64 {
        self.chain.get(|chain| chain.latch_count)
    }

    /// How many whole bytes were clocked in.
    #[must_use]
    pub fn byte_count(&self) -> u64 {
        self.chain.get(|chain| chain.port.clock_count / 8)
    }

    /// Turns the chain off and on, in no time. The shift registers and the latches are cleared.
    pub fn power_cycle(&self) {
        self.chain.with(Chain::power_cycle);
    }
}
