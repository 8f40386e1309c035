//! The longest silence that `keep_alive` leaves, whatever else is called.

use display_chips::Instant;
use display_chips::max6978::ExclusiveBus;
use display_chips::sim::{Board, Max6978 as Sim};
use proptest::prelude::*;

use super::Driver;
use crate::common::seeded;

#[derive(Clone, Copy, Debug)]
enum Call {
    Shift,
    Latch,
    Write,
    CheckLink,
    Poll,
}

/// Makes each call at its time in milliseconds, and gives the times at which LE pulsed. Every
/// pulse but that of `latch` follows a frame, so CLK and DIN move at least as often.
fn pulses(calls: impl IntoIterator<Item = (u32, Call)>) -> Vec<u32> {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
    let mut leds = Driver::new(ExclusiveBus::new(sim.spi_bus()), sim.le());
    let mut times = Vec::new();
    for (millis, call) in calls {
        // The clock wraps after a second.
        let now = Instant::from_micros((1_000 * millis).wrapping_sub(1_000_000));
        match call {
            Call::Shift => call!(leds.shift(&[0xFF])),
            Call::Latch => call!(leds.latch(&mut delay)),
            Call::Write => call!(leds.write(&[0xFF], &mut delay)),
            Call::CheckLink => call!(leds.check_link()),
            Call::Poll => call!(leds.keep_alive(now, &mut delay)),
        }
        .unwrap();
        times.resize(sim.latch_count() as usize, millis);
    }
    times
}

fn longest_gap(times: &[u32]) -> u32 {
    let gaps = times.windows(2).map(|pair| pair[1] - pair[0]);
    gaps.max().unwrap()
}

#[test]
fn a_waiting_frame_leaves_500_ms_at_most_at_every_rate_of_polling() {
    let gap = |period: u32| {
        let polls = (1..=1_000 / period).map(|poll| (poll * period, Call::Poll));
        let start = [(0, Call::Latch), (0, Call::Shift)];
        longest_gap(&pulses(start.into_iter().chain(polls)))
    };
    assert_eq!((gap(249), (1..=250).map(gap).max()), (498, Some(500)));
}

#[test]
fn a_waiting_frame_is_left_alone_for_250_ms_from_the_poll_before_the_latch() {
    let start = [(0, Call::Poll), (5, Call::Latch), (5, Call::Shift)];
    let polls = (10..300).map(|millis| (millis, Call::Poll));
    assert_eq!(pulses(start.into_iter().chain(polls)), [0, 5, 250]);
}

#[test]
fn a_poll_that_follows_a_latch_never_shows_the_waiting_frame() {
    let round = |at| [Call::Latch, Call::Shift, Call::Poll].map(|call| (at, call));
    let times = [0, 250, 500, 900];
    assert_eq!(pulses(times.into_iter().flat_map(round)), times);
}

/// The milliseconds from one poll to the next, and the calls between them, with their place in %.
fn rounds() -> impl Strategy<Value = Vec<(u32, u32, Vec<Call>)>> {
    use Call::*;
    let period = prop_oneof![0..=250_u32, 248..=250_u32, 0..=2_u32];
    let call = prop::sample::select(vec![Shift, Shift, Shift, Latch, Latch, Write, CheckLink]);
    let calls = prop_oneof![Just(vec![]), prop::collection::vec(call, 1..4)];
    prop::collection::vec((period, prop_oneof![Just(0), 0..=100_u32], calls), 1..12)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_mix_of_calls_leaves_more_than_500_ms(rounds in rounds()) {
        let (mut calls, mut now) = (vec![(0, Call::Write)], 0);
        for (period, percent, between) in rounds {
            calls.extend(between.into_iter().map(|call| (now + period * percent / 100, call)));
            now += period;
            calls.push((now, Call::Poll));
        }
        let mut times = pulses(calls);
        times.push(now + 250); // The next poll can be as late as this.
        prop_assert!(longest_gap(&times) <= 500, "{times:?}");
    }
}
