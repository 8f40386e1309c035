//! Every operation, upset in every way, against a model of what the user asked for.

use display_chips::Duration;
use display_chips::max6978::Error;
use display_chips::sim::Rule;
use embedded_hal::digital::PinState;
use proptest::prelude::*;

use super::IS_ASYNC;
use super::model::{Op, Rig};
use crate::common::board::forgive;
use crate::common::seeded;
use crate::common::upset::{Luck, Upset, every_upset};

const PWM_PERIOD: Duration = Duration::from_micros(50);

/// One try at `op`, with everything that must hold however it ends. Returns whether it was upset.
fn attempt<const N: usize>(rig: &mut Rig<N>, op: Op, upset: Upset) -> bool {
    let latched_before = rig.sim.latch_history().len();
    let result = upset.strike(&rig.board.clone(), rig.perform(op));
    rig.board.advance_ns(PWM_PERIOD.nanos().into());

    for shown in &rig.sim.latch_history()[latched_before..] {
        let mut bytes = shown.iter().zip(rig.frame);
        assert!(
            op.latches() && bytes.all(|(&shown, picture)| op.may_latch(shown, picture)),
            "{op:?}, {upset:?}: latched {shown:02X?}"
        );
    }
    assert_eq!(
        (rig.sim.le().level(), rig.leds.frame()),
        (Some(PinState::Low), rig.frame)
    );
    let dropped = upset.is_drop() && result.is_none();
    forgive(&rig.board, if dropped { &[Rule::LeWidth] } else { &[] });

    let (frame_is_sent, light_is_set) = match result {
        Some(Err(Error::NotFullyLit)) if rig.light() < 255 => (false, false),
        Some(Err(error)) => panic!("{op:?}: {error}"),
        Some(Ok(())) => (op.latches(), op.sets_light()),
        None => (op.restores() && !dropped, op.restores()),
    };
    assert!(
        !frame_is_sent || rig.sim.latched() == rig.frame,
        "{op:?}, {upset:?}"
    );
    if light_is_set {
        rig.assert_light();
    }
    result.is_none()
}

fn run<const N: usize>(rig: &mut Rig<N>, op: Op, luck: Luck) -> bool {
    if luck.power_cycle_first {
        // No driver can know that the chips lost a shifted frame, so none is left waiting.
        run(rig, Op::Refresh, Luck::GOOD);
        rig.sim.power_cycle();
    }
    rig.ask(op);
    let struck = attempt(rig, op, luck.upset);
    if struck && luck.repeat {
        assert!(!attempt(rig, op, Luck::GOOD.upset));
    }
    struck
}

#[test]
fn any_upset_leaves_whole_frames_and_is_mended_by_a_repeat() {
    use Op::*;
    for (readings, brightness) in [(0b00, 100), (0b11, 255)] {
        for op in Op::EACH {
            every_upset(IS_ASYNC && !op.only_sets_oe(), |upset| {
                let mut rig = Rig::<2>::new(readings, PWM_PERIOD);
                let brightness = if op == Status { 255 } else { brightness };
                run(&mut rig, Brightness(brightness), Luck::GOOD);
                // The far chip gets FD, so a status needs its probe.
                run(
                    &mut rig,
                    if op == Latch {
                        Shift(0xFF)
                    } else {
                        Write(0xFF)
                    },
                    Luck::GOOD,
                );
                if matches!(op, Init | Refresh | KeepAlive) {
                    rig.sim.power_cycle();
                }
                run(&mut rig, op, Luck::repeated(upset))
            });
        }
    }
}

#[test]
fn a_latch_shows_the_frame_whatever_came_after_the_shift() {
    for op in Op::EACH
        .into_iter()
        .filter(|op| !matches!(op, Op::Scan | Op::ScanAmong(_)))
    {
        every_upset(IS_ASYNC && !op.only_sets_oe(), |upset| {
            let mut rig = Rig::<2>::new(0, PWM_PERIOD);
            run(&mut rig, Op::Init, Luck::GOOD);
            run(&mut rig, Op::Shift(0x35), Luck::GOOD);
            rig.ask(op);
            let struck = attempt(&mut rig, op, upset);
            run(&mut rig, Op::Latch, Luck::GOOD);
            struck
        });
    }
}

#[test]
fn the_next_keep_alive_replaces_the_pattern_of_a_dropped_scan() {
    let mut rig = Rig::<2>::new(0, PWM_PERIOD);
    run(&mut rig, Op::Write(0x35), Luck::GOOD);
    run(&mut rig, Op::KeepAlive, Luck::GOOD);
    attempt(&mut rig, Op::Scan, Upset::Drop(60));
    // The clock has not moved, so it would not be due otherwise.
    attempt(&mut rig, Op::KeepAlive, Luck::GOOD.upset);
    assert_eq!(rig.sim.latched(), rig.frame);
}

fn histories() -> impl Strategy<Value = Vec<(Op, Luck)>> {
    use Op::*;
    let op = prop_oneof![
        8 => prop::sample::select(vec![Init, Latch, Refresh, KeepAlive, Status, Scan, CheckLatch, CheckLink]),
        1 => any::<u8>().prop_map(Write),
        1 => any::<u8>().prop_map(WriteSlice),
        2 => any::<u8>().prop_map(Shift),
        1 => any::<u8>().prop_map(ScanAmong),
        2 => (0..512_usize, any::<bool>()).prop_map(|(led, lit)| SetLed(led, lit)),
        1 => prop::bool::weighted(0.3).prop_map(Blank),
        1 => prop_oneof![Just(255), any::<u8>()].prop_map(Brightness),
    ];
    prop::collection::vec((op, Luck::strategy(90)), 1..25)
}

fn live_through<const N: usize>(history: &[(Op, Luck)], readings: u8) {
    let mut rig = Rig::<N>::new(readings, PWM_PERIOD);
    for &(op, luck) in history {
        run(&mut rig, op, luck);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn short_chains_follow_the_model(history in histories(), readings in 0..4_u8) {
        live_through::<1>(&history, readings);
        live_through::<2>(&history, readings);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_chain_of_64_follows_the_model(history in histories(), readings in 0..4_u8) {
        live_through::<64>(&history, readings);
    }
}
