//! `update_in_vblank` in a task that wakes late.

use display_chips::Duration;
use display_chips::mx82c171::{Budget, Error, Palette, Shadow};
use display_chips::sim::{self, Board, HalError, VerticalBlank};
use embassy_futures::{block_on, yield_now};
use embedded_hal::digital::{ErrorType, PinState};
use embedded_hal_async::digital::Wait;

use crate::on_chip::{initialised, levels};

const FRAME_NS: u64 = 16_683_000;
const BLANK_NS: u64 = 1_430_000;

/// Loads the VGA palette, with the simulator's blanking signal passed through `wire`.
fn load<W: Wait<Error = HalError>>(
    board: &Board,
    budget: Budget,
    active: PinState,
    wire: impl FnOnce(VerticalBlank) -> W,
) -> (sim::Mx82c171, Result<(), Error<HalError, HalError>>) {
    let (sim, mut dac) = initialised(board);
    let vblank = &mut wire(sim.start_video(FRAME_NS, BLANK_NS));
    let (shadow, delay) = (&mut Shadow::new(), &mut board.delay());
    let result =
        block_on(dac.update_in_vblank(shadow, &Palette::VGA, budget, vblank, active, delay));
    board.assert_no_violations();
    (sim, result)
}

/// The signal upside down, from a HAL that wakes late after each of `late_ns` in turn.
struct Inverted {
    board: Board,
    signal: VerticalBlank,
    late_ns: std::vec::IntoIter<u64>,
    always_yields: bool,
}

impl Inverted {
    async fn level(&mut self, high: bool) -> Result<(), HalError> {
        if self.always_yields {
            yield_now().await;
        }
        match high {
            true => self.signal.wait_for_low().await,
            false => self.signal.wait_for_high().await,
        }
    }
}

impl ErrorType for Inverted {
    type Error = HalError;
}

impl Wait for Inverted {
    async fn wait_for_high(&mut self) -> Result<(), HalError> {
        self.level(true).await
    }

    async fn wait_for_low(&mut self) -> Result<(), HalError> {
        self.level(false).await
    }

    async fn wait_for_falling_edge(&mut self) -> Result<(), HalError> {
        self.signal.wait_for_rising_edge().await?;
        self.board.advance_ns(self.late_ns.next().unwrap_or(0));
        Ok(())
    }

    async fn wait_for_rising_edge(&mut self) -> Result<(), HalError> {
        unreachable!("that is the end of a blank")
    }

    async fn wait_for_any_edge(&mut self) -> Result<(), HalError> {
        unreachable!("that may be the end of a blank")
    }
}

#[test]
fn a_blank_that_is_over_is_skipped() {
    for always_yields in [false, true] {
        let board = Board::new();
        let (sim, result) = load(&board, Budget::UNLIMITED, PinState::Low, |signal| {
            Inverted {
                board: board.clone(),
                signal,
                late_ns: vec![1_500_000].into_iter(),
                always_yields,
            }
        });
        assert_eq!((result, sim.snow_count()), (Ok(()), 0));
        assert_eq!(sim.palette(), levels(&Palette::VGA));
        assert_eq!(board.now_ns() / FRAME_NS, 1, "it wrote in the second blank");
    }
}

#[test]
fn a_task_that_is_always_late_writes_nothing_and_is_told() {
    let board = Board::new();
    let (sim, result) = load(&board, Budget::UNLIMITED, PinState::High, |signal| {
        signal.with_lateness_ns(1_500_000..=1_500_000)
    });
    assert_eq!(
        (result, sim.palette()),
        (Err(Error::BlanksMissed), [None; 256])
    );
    assert_eq!(board.now_ns() / FRAME_NS, 60);
}

#[test]
fn with_the_latency_taken_off_the_budget_there_is_no_snow() {
    // Twelve pin calls of 250 ns, and 170 ns of waits.
    let per_write = Duration::from_nanos(3_170);
    let budget = Budget::from_time(Duration::from_micros(1_430 - 900), per_write).unwrap();
    for seed in 0..4 {
        let board = Board::new();
        board.set_seed(seed);
        board.set_pin_call_ns(250);
        let (sim, result) = load(&board, budget, PinState::High, |signal| {
            signal.with_lateness_ns(0..=899_000)
        });
        assert_eq!((result, sim.snow_count()), (Ok(()), 0));
        assert_eq!(sim.palette(), levels(&Palette::VGA));
    }
}
