//! Waiting on the virtual clock.

use core::ops::RangeInclusive;

use crate::sim::Board;
use crate::sim::engine::NS_PER_SECOND;

/// A delay that moves the board's clock. From [`Board::delay`].
///
/// At first it waits exactly the time asked for, which no HAL's delay does. Make it like yours:
///
/// ```
/// use display_chips::sim::Board;
/// use embedded_hal::delay::DelayNs;
///
/// let board = Board::new();
/// let mut delay = board.delay().with_tick_hz(1_000);
/// board.advance_ns(900_000);
/// delay.delay_us(220); // One tick, of which only 100 µs are left.
/// assert_eq!(board.now_ns(), 1_000_000);
/// ```
#[derive(Clone, Debug)]
pub struct Delay {
    board: Board,
    grain_ns: u64,
    tick_hz: u64,
    lateness_ns: RangeInclusive<u64>,
}

impl Delay {
    pub(in crate::sim) fn new(board: &Board) -> Self {
        Self {
            board: board.clone(),
            grain_ns: 1,
            tick_hz: NS_PER_SECOND,
            lateness_ns: 0..=0,
        }
    }

    /// Rounds each wait up to a multiple of `ns`, as a HAL that counts whole microseconds does.
    ///
    /// # Panics
    ///
    /// If `ns` is 0.
    #[must_use]
    pub fn with_grain_ns(self, ns: u64) -> Self {
        assert!(ns > 0, "a grain of 0 ns");
        Self {
            grain_ns: ns,
            ..self
        }
    }

    /// Rounds each wait up to whole ticks of a free-running timer, and counts them from the last
    /// tick, as embassy-time does. A wait can therefore be nearly a tick too short.
    ///
    /// # Panics
    ///
    /// Unless `hz` is from 1 Hz to 1 GHz.
    #[must_use]
    pub fn with_tick_hz(self, hz: u32) -> Self {
        let tick_hz = u64::from(hz);
        assert!(
            (1..=NS_PER_SECOND).contains(&tick_hz),
            "a tick of {hz} Hz is not 1 Hz to 1 GHz"
        );
        Self { tick_hz, ..self }
    }

    /// Ends each wait late, as when other tasks run first. The time is drawn from `ns`, by
    /// [`Board::set_seed`].
    ///
    /// # Panics
    ///
    /// If the range is empty.
    #[must_use]
    pub fn with_lateness_ns(self, ns: RangeInclusive<u64>) -> Self {
        assert!(!ns.is_empty(), "{ns:?} is empty");
        Self {
            lateness_ns: ns,
            ..self
        }
    }

    /// When a wait of `ns` that starts now is due to end.
    fn due(&self, ns: u32) -> u64 {
        let (hz, second) = (u128::from(self.tick_hz), u128::from(NS_PER_SECOND));
        let ns = u128::from(ns).next_multiple_of(self.grain_ns.into());
        let now = self.board.now_ns();
        let tick = u128::from(now) * hz / second + (ns * hz).div_ceil(second);
        now.max((tick * second).div_ceil(hz) as u64)
    }

    fn wake_at(&self, due: u64) {
        let mut world = self.board.world();
        world.advance_to(due);
        world.wake(&self.lateness_ns);
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wake_at(self.due(ns));
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        use super::pending::yield_now;

        yield_now().await;
        let (start, due) = (self.board.now_ns(), self.due(ns));
        self.board.advance_ns((due - start) / 2);
        yield_now().await;
        self.wake_at(due);
        yield_now().await;
    }
}
