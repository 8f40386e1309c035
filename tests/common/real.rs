//! The conditions of a real board: tick delays, late wake-ups and restarts.

use display_chips::sim::{Board, Delay, HalDelay, Restart};

pub const TICK_RATES: [u32; 3] = [1_000_000, 32_768, 1_000];

/// A HAL's delay. With no `hal` it counts from the last tick, as embassy-time's does.
#[derive(Clone, Copy, Debug)]
pub struct Timer {
    pub tick_hz: u32,
    hal: Option<HalDelay>,
}

const fn timer(tick_hz: u32, hal: Option<HalDelay>) -> Timer {
    Timer { tick_hz, hal }
}

impl From<u32> for Timer {
    fn from(tick_hz: u32) -> Self {
        timer(tick_hz, None)
    }
}

/// As a `CycleDelay` at its fastest.
pub const EXACT: Timer = timer(1_000_000_000, None);

/// Every kind of delay in docs/delays.md.
pub const TIMERS: [Timer; 9] = [
    EXACT,
    timer(1_000_000, None),
    timer(32_768, None),
    timer(1_000, None),
    timer(1_000, Some(HalDelay::RticMonotonic)),
    timer(1_000_000, Some(HalDelay::Stm32Timer)),
    timer(1_000, Some(HalDelay::Stm32Timer)),
    timer(1_000_000, Some(HalDelay::NrfTimer)),
    timer(64_000_000, Some(HalDelay::NrfSysTick)),
];

/// Those that can serve the MX82C171 and the MAX6978, which wait for nanoseconds.
pub fn timers_that_round_up() -> impl Iterator<Item = Timer> {
    let rounds_down = |hal| matches!(hal, Some(HalDelay::NrfTimer | HalDelay::NrfSysTick));
    TIMERS
        .into_iter()
        .filter(move |timer| !rounds_down(timer.hal))
}

impl Timer {
    pub fn can_end_early(self) -> bool {
        self.hal.is_none() && self.tick_ns() > 1
    }

    fn delay(self, board: &Board) -> Delay {
        let delay = board.delay().with_tick_hz(self.tick_hz);
        self.hal.into_iter().fold(delay, Delay::like)
    }

    fn tick_ns(self) -> u64 {
        1_000_000_000 / u64::from(self.tick_hz)
    }
}

/// A delay that wakes up to 40 µs late, or at every other seed up to a whole tick late, so that a
/// wait can start anywhere inside a tick.
pub fn real_delay(board: &Board, timer: impl Into<Timer>, seed: u64) -> Delay {
    let timer = timer.into();
    board.set_seed(seed);
    let latest = if seed % 2 == 0 {
        40_000
    } else {
        timer.tick_ns()
    };
    timer.delay(board).with_lateness_ns(0..=latest)
}

/// A tick delay at its worst: many waits start just before a tick, and end on one with no lateness.
/// It sets the board's interrupts to bring that about.
///
/// [`real_delay`] seldom gives this, because lateness at the end of a wait makes up for its start.
pub fn hasty_delay(board: &Board, timer: Timer, seed: u64) -> Delay {
    board.set_seed(seed);
    // The rest of the tick is for a pin call between the interrupt and the wait.
    let nearly_a_tick = timer.tick_ns() * 999 / 1_000;
    board.set_interrupts(3, nearly_a_tick..=nearly_a_tick);
    timer.delay(board)
}

/// Runs `trial` with a restart at each HAL call, until it says that one came too late to strike.
pub fn every_restart(mut trial: impl FnMut(Restart) -> bool) {
    let struck = (0..)
        .take_while(|&call| trial(Restart::AtCall(call)))
        .count();
    assert!(struck > 0, "the operation made no HAL call");
}
