//! The points at which a test can drop a future.

use core::task::Poll;

use crate::sim::{Board, HalError};

pub(super) async fn yield_now() {
    let mut yielded = false;
    core::future::poll_fn(|context| {
        if core::mem::replace(&mut yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

/// Runs `effect` as one fallible HAL call, which is pending before it and after it.
pub(super) async fn call(board: &Board, effect: impl Future<Output = ()>) -> Result<(), HalError> {
    yield_now().await;
    let outcome = board.world().begin_call()?;
    effect.await;
    yield_now().await;
    outcome
}
