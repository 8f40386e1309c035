//! Every operation, upset in every way, against a model of the registers that the user asked for.

use display_chips::sim::{Board, Reading};
use proptest::prelude::*;

use super::IS_ASYNC;
use super::rig::{Form, Op, Rig, kinds};
use crate::common::board::board;
use crate::common::seeded;
use crate::common::upset::{Luck, every_upset};

fn upset_everything<const N: usize>(form: Form) {
    for kind in kinds() {
        every_upset(IS_ASYNC, |upset| {
            let mut rig = Rig::<N>::new(Board::new(), form);
            rig.start_up(3);
            rig.run(Op(kind, 1_000), Luck::repeated(upset))
        });
    }
}

#[test]
fn one_chip_is_right_after_any_upset_and_a_repeat() {
    upset_everything::<1>(Form::Single);
}

#[test]
fn a_chain_is_right_after_any_upset_and_a_repeat() {
    upset_everything::<3>(Form::Fixed);
    upset_everything::<2>(Form::Variable);
}

fn histories() -> impl Strategy<Value = Vec<(Op, Luck)>> {
    let op =
        (prop::sample::select(kinds()), 0..10_000_usize).prop_map(|(kind, seed)| Op(kind, seed));
    prop::collection::vec((op, Luck::strategy(40)), 1..25)
}

fn live_through<const N: usize>(history: &[(Op, Luck)], form: Form, second_reading: bool) {
    let mut rig = Rig::<N>::new(
        board(&[Reading::NineteenRefreshSlots], second_reading.into()),
        form,
    );
    for &(op, luck) in history {
        rig.run(op, luck);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn short_chains_follow_the_model(history in histories(), second_reading: bool) {
        live_through::<1>(&history, Form::Single, second_reading);
        live_through::<1>(&history, Form::Fixed, second_reading);
        live_through::<2>(&history, Form::Fixed, second_reading);
        live_through::<3>(&history, Form::Variable, second_reading);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_chain_of_64_follows_the_model(history in histories(), second_reading: bool) {
        live_through::<64>(&history, Form::Fixed, second_reading);
    }
}
