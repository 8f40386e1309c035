//! A modulator, a driver and a timer, on the simulator.

use std::ops::RangeInclusive;

use display_chips::max6978::sign::{Modulator, Step, Timing};
use display_chips::max6978::{Error, ExclusiveBus};
use display_chips::sim::{self, Board, HalError, Reading};
use display_chips::{Duration, Frequency};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{OutputPin, PinState};

use super::Driver;

const SECOND: u64 = 1_000_000_000;

pub const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(200),
    bits: 8,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_mhz(25),
    overhead: Duration::from_micros(3),
};

/// The steps of a row's planes, with 1 to 8 bits.
pub const SMOOTH_STEPS: [usize; 8] = [1, 3, 7, 8, 9, 10, 11, 12];

/// A timer whose alarms come at a tick, and then late.
pub struct Timer {
    board: Board,
    delay: sim::Delay,
    hz: u64,
    pub deadline: u64,
}

impl Timer {
    pub fn new(board: &Board, rate: Frequency, late_ns: RangeInclusive<u64>) -> Self {
        Self {
            board: board.clone(),
            delay: board
                .delay()
                .with_tick_hz(rate.hz())
                .with_lateness_ns(late_ns),
            hz: rate.hz().into(),
            deadline: 0,
        }
    }

    pub fn now(&self) -> u64 {
        self.board.now_ns() * self.hz / SECOND
    }

    pub fn be_late(&mut self, late_ns: RangeInclusive<u64>) {
        self.delay = self.delay.clone().with_lateness_ns(late_ns);
    }

    pub fn late_ticks(&self) -> u32 {
        self.now().saturating_sub(self.deadline) as u32
    }

    pub fn sleep(&mut self) {
        let ticks = self.deadline.saturating_sub(self.now());
        self.delay.delay_ns((ticks * SECOND / self.hz) as u32);
    }
}

pub struct Rig<const N: usize, const ROWS: usize = 1> {
    pub board: Board,
    pub chips: sim::Max6978,
    pub leds: Driver<ExclusiveBus<sim::SpiBus>, sim::Pin, N>,
    pub modulator: Modulator<N, ROWS>,
    pub timer: Timer,
    pub latch_delay: sim::Delay,
    rows: Option<[sim::Pin; ROWS]>,
}

impl<const N: usize, const ROWS: usize> Rig<N, ROWS> {
    pub fn new(timing: Timing, row_switching: Duration, late_ns: RangeInclusive<u64>) -> Self {
        let board = Board::with_readings(&[Reading::WatchdogOnEachInput]);
        let chips = sim::Max6978::new(&board, N);
        chips.set_supply_volts(5.0);
        chips.tie_oe_low();
        chips.spi_bus().set_clock_hz(timing.spi_clock.hz());
        let mut rig = Self {
            leds: Driver::new(ExclusiveBus::new(chips.spi_bus()), chips.le()),
            modulator: Modulator::multiplexed(timing, row_switching).unwrap(),
            timer: Timer::new(&board, timing.timer, late_ns),
            latch_delay: board.delay(),
            rows: None,
            board,
            chips,
        };
        rig.start();
        rig
    }

    pub fn smooth(mut self) -> Self {
        self.modulator = self.modulator.smooth();
        self
    }

    /// Adds a transistor for each row, which the steps then switch.
    pub fn with_transistors(mut self, turn_off_ns: u64) -> Self {
        self.rows = Some(self.chips.multiplex(PinState::Low, 1_000, turn_off_ns));
        self
    }

    /// What comes before the first step.
    pub fn start(&mut self) {
        call!(self.leds.shift(self.modulator.next_frame())).unwrap();
        self.timer.deadline = self.timer.now() + 1;
    }

    /// The documented loop, once. `latched` runs just before the rows are switched.
    pub async fn step(
        &mut self,
        latched: impl FnOnce(Step),
    ) -> Result<(), Error<HalError, HalError>> {
        self.timer.sleep();
        io!(self.leds.latch(&mut self.latch_delay))?;
        let step = self.modulator.step(self.timer.late_ticks());
        self.timer.deadline += u64::from(step.ticks);
        latched(step);
        if let (Some(row), Some(rows)) = (step.new_row, &mut self.rows) {
            rows.iter_mut().try_for_each(OutputPin::set_high).unwrap();
            rows[row].set_low().unwrap();
        }
        io!(self.leds.shift(self.modulator.next_frame()))
    }

    pub fn run(&mut self, steps: usize, mut latched: impl FnMut(Step)) {
        for _ in 0..steps {
            embassy_futures::block_on(self.step(&mut latched)).unwrap();
        }
    }
}
