//! Every operation, upset in every way, against a model of what the user asked for.

use display_chips::mx82c171::Mx82c171;
use proptest::prelude::*;

use crate::common::board::assert_clean;
use crate::common::seeded;
use crate::common::upset::{Luck, every_failure};
use crate::on_chip::{levels, write_only};
use crate::rig::{Op, Rig, ops};
use crate::{VGA_HZ, clock, color};

#[test]
fn any_upset_spares_the_other_entries_and_is_mended_by_a_repeat() {
    for readings in [0b00, 0b11] {
        for op in ops(254, 90) {
            every_failure(|upset| {
                let mut rig = Rig::new(readings);
                rig.run(Op::Write(7, 1), Luck::GOOD);
                rig.run(op, Luck::repeated(upset))
            });
        }
    }
}

#[test]
fn a_write_only_bus_recovers_as_well() {
    every_failure(|upset| {
        let Rig {
            board,
            sim,
            mut wanted,
            ..
        } = Rig::new(0);
        let mut dac = Mx82c171::new(write_only(&sim), clock(VGA_HZ));
        wanted[9] = color(1, 2, 3);
        let struck = upset
            .strike(&board, async {
                dac.write_color(9, wanted[9], &mut board.delay())
            })
            .is_none();
        dac.write_color(9, wanted[9], &mut board.delay()).unwrap();
        assert_eq!(sim.palette(), levels(&wanted));
        assert_clean(&board);
        struck
    });
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn random_histories_follow_the_model(
        history in prop::collection::vec((
            (prop_oneof![0..4_u8, 0..255_u8], any::<u8>()).prop_flat_map(|(first, seed)| prop::sample::select(ops(first, seed))),
            Luck::strategy(100),
        ), 1..25),
        readings in 0..8_u8,
    ) {
        let mut rig = Rig::new(readings);
        for (op, luck) in history {
            rig.run(op, luck);
        }
    }
}
