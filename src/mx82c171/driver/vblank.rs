//! Waiting for a vertical blank that is still under way when the task wakes.

use core::{future::poll_fn, pin::pin, task::Poll};

use embedded_hal::digital::PinState;
use embedded_hal_async::digital::Wait;

use crate::mx82c171::Error;

/// About a second of video. A task that is always late gets an error, and does not wait for ever.
const MAX_MISSED_BLANKS: u8 = 60;

/// Returns inside a blank that began after the call. `vblank` is at `active` during blanking.
pub(super) async fn next_blank<B, W: Wait>(
    vblank: &mut W,
    active: PinState,
) -> Result<(), Error<B, W::Error>> {
    for _ in 0..MAX_MISSED_BLANKS {
        if woke_in_time(vblank, active).await.map_err(Error::Vblank)? {
            return Ok(());
        }
    }
    Err(Error::BlanksMissed)
}

async fn woke_in_time<W: Wait>(vblank: &mut W, active: PinState) -> Result<bool, W::Error> {
    match active {
        PinState::High => vblank.wait_for_rising_edge().await?,
        PinState::Low => vblank.wait_for_falling_edge().await?,
    }
    if is_at(vblank, active).await? {
        return Ok(true);
    }
    if is_at(vblank, !active).await? {
        return Ok(false);
    }
    // This pin yields even for the level that it is at, so awaiting the level is the best check left.
    wait_for(vblank, active).await.map(|()| true)
}

/// `Wait` cannot read a pin, but a wait for the level that the pin is at ends at once.
async fn is_at<W: Wait>(vblank: &mut W, level: PinState) -> Result<bool, W::Error> {
    let mut wait = pin!(wait_for(vblank, level));
    poll_fn(|context| Poll::Ready(Ok(wait.as_mut().poll(context)?.is_ready()))).await
}

async fn wait_for<W: Wait>(vblank: &mut W, level: PinState) -> Result<(), W::Error> {
    match level {
        PinState::High => vblank.wait_for_high().await,
        PinState::Low => vblank.wait_for_low().await,
    }
}
