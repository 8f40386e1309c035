//! The conditions of a real board: tick delays, late wake-ups and restarts.

use display_chips::sim::{Board, Delay, Restart};

pub const TICK_RATES: [u32; 3] = [1_000_000, 32_768, 1_000];

/// A delay that counts ticks and wakes up to 40 µs late, or at every other seed up to a whole tick
/// late, so that a wait can start anywhere inside a tick.
pub fn real_delay(board: &Board, tick_hz: u32, seed: u64) -> Delay {
    board.set_seed(seed);
    let tick_ns = 1_000_000_000 / u64::from(tick_hz);
    let latest = if seed % 2 == 0 { 40_000 } else { tick_ns };
    board
        .delay()
        .with_tick_hz(tick_hz)
        .with_lateness_ns(0..=latest)
}

/// A tick delay at its worst: many waits start just before a tick, and end on one with no lateness.
/// It sets the board's interrupts to bring that about.
///
/// [`real_delay`] seldom gives this, because lateness at the end of a wait makes up for its start.
pub fn hasty_delay(board: &Board, tick_hz: u32, seed: u64) -> Delay {
    board.set_seed(seed);
    // The rest of the tick is for a pin call between the interrupt and the wait.
    let nearly_a_tick = 1_000_000_000 / u64::from(tick_hz) * 999 / 1_000;
    board.set_interrupts(3, nearly_a_tick..=nearly_a_tick);
    board.delay().with_tick_hz(tick_hz)
}

/// Runs `trial` with a restart at each HAL call, until it says that one came too late to strike.
pub fn every_restart(mut trial: impl FnMut(Restart) -> bool) {
    let struck = (0..)
        .take_while(|&call| trial(Restart::AtCall(call)))
        .count();
    assert!(struck > 0, "the operation made no HAL call");
}
