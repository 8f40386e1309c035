//! Updates that send only what changed.

use display_chips::mx82c171::{Budget, Color, Palette, Progress, Shadow};
use display_chips::sim::Board;
use proptest::prelude::*;

use crate::common::board::assert_clean;
use crate::common::seeded;
use crate::on_chip::{initialised, levels};

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn only_changes_are_sent_and_within_the_budget(
        changed in prop::collection::vec(prop::bool::weighted(0.4), 256),
        budget in prop_oneof![Just(u16::MAX), 4..60_u16],
    ) {
        let board = Board::new();
        let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
        let (mut shadow, mut palette) = (Shadow::default(), Palette::BLACK);
        assert_eq!(dac.update(&mut shadow, &palette, Budget::from_writes(769).unwrap(), &mut delay), Ok(Progress::Done));

        (0..=255).filter(|&index| changed[usize::from(index)]).for_each(|index| palette[index] = Color::WHITE);
        let entries = changed.iter().filter(|&&changed| changed).count() as u64;
        let runs = changed.split(|changed| !changed).filter(|run| !run.is_empty()).count() as u64;

        let (start, mut pauses) = (sim.write_count(), 0);
        loop {
            let before = sim.write_count();
            let progress = dac.update(&mut shadow, &palette, Budget::from_writes(budget).unwrap(), &mut delay).unwrap();
            let unused = u64::from(budget).checked_sub(sim.write_count() - before).unwrap();
            assert_eq!(progress == Progress::Done, shadow.matches(&palette));
            if progress == Progress::Done {
                break;
            }
            assert!(unused < 4, "it stopped early");
            pauses += 1;
        }
        // A run that is cut in two needs its address again.
        assert!((0..=pauses).contains(&(sim.write_count() - start - 3 * entries - runs)));
        assert_eq!(sim.palette(), levels(&palette));
        assert_clean(&board);
    }
}

#[test]
fn a_palette_that_keeps_changing_starves_no_entry() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    let mut shadow = Shadow::new();
    for level in 0..4 {
        let palette = Palette::new([Color::new(level, 0, 0).unwrap(); 256]);
        let progress = dac.update(
            &mut shadow,
            &palette,
            Budget::from_writes(1 + 3 * 64).unwrap(),
            &mut delay,
        );
        assert_eq!(progress, Ok(Progress::Pending));
    }
    assert_eq!(
        sim.palette(),
        std::array::from_fn(|index| Some([index as u8 / 64, 0, 0]))
    );
}

#[test]
fn an_update_that_wraps_sends_the_address_again() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    let mut shadow = Shadow::new();
    let one_entry = Budget::from_writes(4).unwrap();
    assert_eq!(
        dac.update(&mut shadow, &Palette::BLACK, one_entry, &mut delay),
        Ok(Progress::Pending)
    );

    assert_eq!(
        [shadow.color(0), shadow.color(1)],
        [Some(Color::BLACK), None]
    );

    let white = Palette::new([Color::WHITE; 256]);
    for (palette, writes) in [(&white, 770), (&Palette::BLACK, 769), (&Palette::BLACK, 0)] {
        let before = sim.write_count();
        assert_eq!(
            dac.update(&mut shadow, palette, Budget::UNLIMITED, &mut delay),
            Ok(Progress::Done)
        );
        assert_eq!(
            (sim.write_count() - before, sim.palette()),
            (writes, levels(palette))
        );
    }
}

#[cfg(feature = "async")]
#[test]
fn an_update_in_vblank_makes_no_snow() {
    use embedded_hal::digital::PinState;

    // With the low level taken as blanking, the same update lands in the picture.
    for (active, snow) in [(PinState::High, 0), (PinState::Low, 256)] {
        let board = Board::new();
        let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
        let mut vblank = sim.start_video(1_000_000, 40_000);
        board.advance_ns(990_000);

        let (mut shadow, budget) = (Shadow::new(), Budget::from_writes(200).unwrap());
        for _ in 0..2 {
            let update = dac.update_in_vblank(
                &mut shadow,
                &Palette::VGA,
                budget,
                &mut vblank,
                active,
                &mut delay,
            );
            embassy_futures::block_on(update).unwrap();
            assert_eq!(
                (sim.palette(), sim.snow_count()),
                (levels(&Palette::VGA), snow)
            );
            assert!(
                (4_000_000..5_100_000).contains(&board.now_ns()),
                "four blanks, and none for no change"
            );
        }
        assert_clean(&board);
    }
}
