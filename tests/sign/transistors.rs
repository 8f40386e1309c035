//! The simulator's multiplexed rows, against times worked out by hand.

use display_chips::max6978::Max6978;
use display_chips::sim::{self, Board};
use embedded_hal::digital::{OutputPin, PinState};

/// The light of one row, whose transistor takes 300 ns to turn on and 1,000 ns to turn off. Its pin
/// is on for the first of `times_ns`, off for the second, and so on.
fn light(on: PinState, times_ns: &[u64], blanked_from: usize, watched: bool) -> u64 {
    let board = Board::new();
    let chips = sim::Max6978::new(&board, 2);
    let [_, mut pin] = chips.multiplex(on, 300, 1_000);
    let mut leds = Max6978::new(chips.spi_bus(), chips.le());
    leds.write(&[0x00, 0x0C], &mut board.delay()).unwrap();
    chips.set_open(1, 3, true);
    for (index, &ns) in times_ns.iter().enumerate() {
        chips
            .oe()
            .set_state((index >= blanked_from).into())
            .unwrap();
        pin.set_state(if index % 2 == 0 { on } else { !on })
            .unwrap();
        board.advance_ns(ns);
        if watched {
            let _ = chips.row_light_ns();
        }
    }
    let mut light = chips.row_light_ns();
    let lit = std::mem::take(&mut light[1][1][2]);
    assert_eq!(light, [[[0; 8]; 2]; 2]);
    chips.clear_light();
    assert_eq!(chips.row_light_ns(), light);
    lit
}

#[test]
fn a_row_is_lit_from_its_turn_on_to_its_turn_off_while_oe_is_low() {
    for (times_ns, blanked_from, expected) in [
        (&[200][..], 9, 0),
        (&[5_000], 9, 4_700),
        (&[5_000, 400], 9, 5_100),
        (&[5_000, 9_000], 9, 5_700),
        (&[5_000, 9_000], 1, 4_700),
        (&[5_000, 2_000, 5_000, 9_000], 9, 11_400),
        // Off for so short a time that the power never stops.
        (&[5_000, 100, 5_000, 9_000], 9, 10_800),
    ] {
        for (on, watched) in [(PinState::Low, false), (PinState::High, true)] {
            let found = light(on, times_ns, blanked_from, watched);
            assert_eq!(found, expected, "{times_ns:?}");
        }
    }
}
