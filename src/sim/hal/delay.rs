//! Waiting on the virtual clock.

use crate::sim::Board;

/// A delay that moves the board's clock by exactly the time asked for. From [`Board::delay`].
#[derive(Clone, Debug)]
pub struct Delay {
    board: Board,
}

impl Delay {
    pub(in crate::sim) fn new(board: &Board) -> Self {
        Self {
            board: board.clone(),
        }
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, ns: u32) {
        self.board.advance_ns(ns.into());
    }
}

#[cfg(feature = "async")]
impl embedded_hal_async::delay::DelayNs for Delay {
    async fn delay_ns(&mut self, ns: u32) {
        use super::pending::yield_now;

        yield_now().await;
        for part in [ns / 2, ns - ns / 2] {
            self.board.advance_ns(part.into());
            yield_now().await;
        }
    }
}
