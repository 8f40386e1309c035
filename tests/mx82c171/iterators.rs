//! Colours from an iterator.

use display_chips::mx82c171::{Color, Error, Palette};
use display_chips::sim::Board;

use crate::color;
use crate::on_chip::{initialised, levels};

fn mix(from: u8, to: u8, amount: u8) -> u8 {
    let share = f64::from(amount) / 255.0;
    (f64::from(from) * (1.0 - share) + f64::from(to) * share).round() as u8
}

#[test]
fn every_blend_of_two_levels_is_rounded_to_nearest() {
    for (from, to) in (0..64).flat_map(|from| (0..64).map(move |to| (from, to))) {
        for amount in 0..=255 {
            let [red, ..] = color(from, 0, 0).blend(color(to, 0, 0), amount).levels();
            assert_eq!(red, mix(from, to, amount), "{from} to {to} at {amount}");
        }
    }
}

#[test]
fn a_fade_and_a_blend_reach_the_chip() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    let expected = |from: &Palette, amount| -> [_; 256] {
        std::array::from_fn(|index| {
            let [from, to] = [from, &Palette::VGA].map(|palette| palette.colors()[index].levels());
            Some([0, 1, 2].map(|n| mix(from[n], to[n], amount)))
        })
    };
    dac.write_iter(0, Palette::VGA.faded(77), &mut delay)
        .unwrap();
    assert_eq!(sim.palette(), expected(&Palette::BLACK, 77));
    dac.write_iter(0, Palette::RGB332.blended(&Palette::VGA, 200), &mut delay)
        .unwrap();
    assert_eq!(sim.palette(), expected(&Palette::RGB332, 200));
    board.assert_no_violations();
}

#[test]
fn an_iterator_of_unknown_length_stops_at_entry_255() {
    for (count, result) in [
        (2, Ok(())),
        (3, Err(Error::TooManyColors)),
        (usize::MAX, Err(Error::TooManyColors)),
    ] {
        let board = Board::new();
        let (sim, mut dac) = initialised(&board);
        (0..=255).for_each(|index| sim.set_entry(index, [0; 3]));
        let whites = std::iter::from_fn(|| Some(Color::WHITE)).take(count);

        assert_eq!(dac.write_iter(254, whites, &mut board.delay()), result);

        let mut expected = Palette::BLACK;
        (expected[254], expected[255]) = (Color::WHITE, Color::WHITE);
        assert_eq!(sim.palette(), levels(&expected));
        board.assert_no_violations();
    }
}
