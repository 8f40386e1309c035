//! Where a future can be dropped, and what it leaves behind.

use core::pin::pin;
use core::task::{Context, Waker};

use display_chips::sim::{Board, El5525, Fail, Max6978, Rule};
use embassy_futures::block_on;
use embedded_hal::digital::PinState;
use embedded_hal_async::delay::DelayNs;
use embedded_hal_async::digital::Wait;
use embedded_hal_async::spi::{SpiBus, SpiDevice};

use crate::bench::{Dac, broken, frame};

/// Polls a future `polls` times at most, drops it, and returns whether it had finished.
fn finishes_in(polls: usize, future: impl Future) -> bool {
    let mut future = pin!(future);
    (0..polls).any(|_| {
        future
            .as_mut()
            .poll(&mut Context::from_waker(Waker::noop()))
            .is_ready()
    })
}

#[test]
fn a_delay_is_pending_before_half_way_and_after() {
    let outcomes = [1, 2, 3, 4].map(|polls| {
        let board = Board::new();
        (
            finishes_in(polls, board.delay().delay_ns(101)),
            board.now_ns(),
        )
    });
    assert_eq!(
        outcomes,
        [(false, 0), (false, 50), (false, 101), (true, 101)]
    );
}

#[test]
fn a_dropped_transaction_commits_a_word_cut_short() {
    let cases = [
        (true, 1, 0x100, vec![]),
        (true, 2, 0x002, vec![Rule::ShortFrame]),
        (true, 3, 0x203, vec![]),
        (false, 2, 0x203, vec![]),
    ];
    for (mid_transfer, polls, code, expected) in cases {
        let board = Board::new();
        let gamma = El5525::new(&board, 1);
        frame(gamma.spi_device(), &[0x0100]);
        gamma.spi_bus().set_mid_transfer_yield(mid_transfer);
        assert!(!finishes_in(polls, gamma.spi_device().write(&[0x02, 0x03])));
        assert_eq!((gamma.codes(0)[0], broken(&board)), (Some(code), expected));
        assert_eq!(gamma.ena().level(), Some(PinState::High));
    }
}

#[test]
fn a_transfer_is_whole_across_its_yield_and_can_fail() {
    let board = Board::new();
    let (mut bus, mut bytes) = (Max6978::new(&board, 1).spi_bus(), [1, 2, 3, 4]);
    let fault = board.fail_call(3, Fail::AfterEffect);
    block_on(async {
        bus.write(&[8, 9]).await.unwrap();
        bus.transfer_in_place(&mut bytes).await.unwrap();
        bus.read(&mut bytes[3..]).await.unwrap();
        assert_eq!(bus.flush().await, Err(fault));
    });
    assert_eq!((bytes, board.now_ns()), ([9, 1, 2, 4], 56_000));
}

#[test]
fn waiting_for_the_blank_moves_the_clock() {
    let Dac { board, chip } = Dac::new(&Board::new());
    let (mut blank, start) = (chip.start_video(1_000, 100), board.now_ns());
    let elapsed = |result: Result<(), _>| result.map(|()| board.now_ns() - start);
    assert_eq!(elapsed(block_on(blank.wait_for_low())), Ok(0));
    assert_eq!(elapsed(block_on(blank.wait_for_high())), Ok(900));
    assert_eq!(elapsed(block_on(blank.wait_for_high())), Ok(900));
    assert_eq!(elapsed(block_on(blank.wait_for_rising_edge())), Ok(1_900));
    assert_eq!(elapsed(block_on(blank.wait_for_any_edge())), Ok(2_000));
    assert_eq!(elapsed(block_on(blank.wait_for_falling_edge())), Ok(3_000));
}
