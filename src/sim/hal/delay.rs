//! Waiting on the virtual clock.

use core::ops::RangeInclusive;

use crate::sim::Board;
use crate::sim::engine::NS_PER_SECOND;

/// The delays of HALs that do more than count a timer's ticks, as their source code has them. For
/// [`Delay::like`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HalDelay {
    /// nrf-hal 0.19's `Timer`. It rounds **down** to microseconds, and for 0 it waits until its 32
    /// bits wrap, which takes 71.6 minutes.
    NrfTimer,
    /// nrf-hal 0.19's `Delay`. It rounds down to cycles of 64 MHz.
    NrfSysTick,
    /// `Delay<TIM>` of stm32f4xx-hal 0.23 and stm32f1xx-hal 0.11. Its `delay_ns` takes the argument
    /// for **microseconds**. It restarts its timer for each wait, and runs it for two ticks or more.
    Stm32Timer,
    /// A monotonic of rtic-monotonics 2. It adds a tick to each wait, and so never ends early.
    RticMonotonic,
}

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
    hal: Option<HalDelay>,
}

impl Delay {
    pub(in crate::sim) fn new(board: &Board) -> Self {
        Self {
            board: board.clone(),
            grain_ns: 1,
            tick_hz: NS_PER_SECOND,
            lateness_ns: 0..=0,
            hal: None,
        }
    }

    /// Behaves as this HAL's delay does. For [`Stm32Timer`](HalDelay::Stm32Timer) and
    /// [`RticMonotonic`](HalDelay::RticMonotonic), add your timer's rate with
    /// [`with_tick_hz`](Self::with_tick_hz).
    #[must_use]
    pub fn like(self, hal: HalDelay) -> Self {
        Self {
            hal: Some(hal),
            ..self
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

    /// The nanoseconds for which the HAL takes the argument of `delay_ns`.
    fn understood_ns(&self, ns: u32) -> u64 {
        match self.hal {
            Some(HalDelay::Stm32Timer) => u64::from(ns) * 1_000,
            _ => ns.into(),
        }
    }

    /// When a wait of `ns` that starts now is due to end.
    fn due(&self, ns: u64) -> u64 {
        const NRF_CPU_HZ: u64 = 64_000_000;
        let (now, hz) = (self.board.now_ns(), self.tick_hz);
        let ns = ns.next_multiple_of(self.grain_ns);
        let ticks = (u128::from(ns) * u128::from(hz)).div_ceil(NS_PER_SECOND.into()) as u64;
        let from_last_tick = |ticks| now.max(ticks_to_ns(whole_ticks(now, hz) + ticks, hz));
        match self.hal {
            Some(HalDelay::NrfTimer) if ns < 1_000 => now + (1_000 << 32),
            _ if ns == 0 => now,
            Some(HalDelay::NrfTimer) => now + ns / 1_000 * 1_000,
            Some(HalDelay::NrfSysTick) => {
                now + ticks_to_ns(whole_ticks(ns, NRF_CPU_HZ), NRF_CPU_HZ)
            }
            Some(HalDelay::Stm32Timer) => now + ticks_to_ns(ticks.max(2), hz),
            Some(HalDelay::RticMonotonic) => from_last_tick(ticks + 1),
            None => from_last_tick(ticks),
        }
    }

    fn wake_at(&self, due: u64) {
        let mut world = self.board.world();
        world.advance_to(due);
        world.wake(&self.lateness_ns);
    }

    #[cfg(feature = "async")]
    async fn sleep(&self, ns: u64) {
        use super::pending::yield_now;

        yield_now().await;
        let (start, due) = (self.board.now_ns(), self.due(ns));
        self.board.advance_ns((due - start) / 2);
        yield_now().await;
        self.wake_at(due);
        yield_now().await;
    }
}

fn whole_ticks(ns: u64, hz: u64) -> u64 {
    (u128::from(ns) * u128::from(hz) / u128::from(NS_PER_SECOND)) as u64
}

fn ticks_to_ns(ticks: u64, hz: u64) -> u64 {
    (u128::from(ticks) * u128::from(NS_PER_SECOND)).div_ceil(hz.into()) as u64
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.wake_at(self.due(self.understood_ns(ns)));
    }

    fn delay_us(&mut self, us: u32) {
        self.wake_at(self.due(u64::from(us) * 1_000));
    }

    fn delay_ms(&mut self, ms: u32) {
        self.wake_at(self.due(u64::from(ms) * 1_000_000));
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        self.sleep(self.understood_ns(ns)).await;
    }

    async fn delay_us(&mut self, us: u32) {
        self.sleep(u64::from(us) * 1_000).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        self.sleep(u64::from(ms) * 1_000_000).await;
    }
}
