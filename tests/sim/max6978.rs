//! The MAX6978 and its family.

use display_chips::max6978::Part;
use display_chips::sim::{Board, Max6978, Reading};
use embedded_hal::pwm::SetDutyCycle;

use crate::bench::{MS, US, broken, hold, pulse, set, show};

fn enabled(board: &Board, chips: usize, part: Part) -> Max6978 {
    let leds = Max6978::of_part(board, chips, part);
    hold(board, leds.oe(), false, US);
    leds
}

/// One enabled chip, whose LED 0 is open.
fn faulty(readings: &[Reading]) -> (Board, Max6978) {
    let board = Board::with_readings(readings);
    let leds = enabled(&board, 1, Part::Max6978);
    leds.set_open(0, 0, true);
    (board, leds)
}

#[test]
fn the_first_byte_goes_farthest_in_a_long_chain() {
    let board = Board::new();
    let leds = enabled(&board, 400, Part::Max6978);
    let mut bytes: Vec<u8> = (0..=255).cycle().take(400).collect();
    assert_eq!(show(&board, &leds, &bytes), [0; 400]);
    bytes.reverse();
    assert_eq!(leds.latch_history(), [vec![0; 400], bytes.clone()]);
    assert_eq!(
        (
            leds.lit(),
            leds.latch_count(),
            leds.byte_count(),
            broken(&board)
        ),
        (bytes, 1, 400, vec![])
    );
}

#[test]
fn the_latch_is_transparent_while_le_is_high() {
    let (board, leds) = faulty(&[]);
    set(leds.le(), true);
    show(&board, &leds, &[0x05]);
    assert_eq!(leds.latch_history(), [[0], [1], [2], [5]]);
}

#[test]
fn the_status_replaces_d6_and_d5_of_its_own_chip() {
    let board = Board::new();
    let leds = enabled(&board, 2, Part::Max6978);
    leds.set_open(1, 7, true);
    let answers = [(); 3].map(|()| show(&board, &leds, &[0x81, 0xFF]));
    assert_eq!(
        (&answers[2][..], leds.lit()),
        (&[0xE1, 0x9F][..], vec![0xFF, 0x01])
    );
    pulse(&board, leds.le(), true, 20);
    assert_eq!(leds.latched(), [0x9F, 0xE1]);
}

#[test]
fn the_status_sees_the_old_or_the_new_pattern() {
    for (readings, expected) in [
        (&[][..], [0, 0x01, 0x62, 0x02]),
        (&[Reading::StatusOfNewPattern], [0, 0x61, 0x02, 0x02]),
    ] {
        let (board, leds) = faulty(readings);
        assert_eq!(
            [1, 2, 2, 2].map(|byte| show(&board, &leds, &[byte])[0]),
            expected
        );
    }
}

#[test]
fn the_status_needs_oe_low_for_the_turn_on_time() {
    for (blanked, ns, status) in [(true, US, 0), (false, 329, 0), (false, 330, 0x60)] {
        let (board, leds) = faulty(&[]);
        hold(&board, leds.oe(), true, US);
        show(&board, &leds, &[1]);
        hold(&board, leds.oe(), blanked, ns);
        pulse(&board, leds.le(), true, 20);
        assert_eq!(show(&board, &leds, &[1]), [status | 1]);
    }
}

#[test]
fn the_status_misses_an_output_that_is_still_turning_on() {
    for (ns, status) in [(329, 0), (330, 0x60)] {
        let (board, leds) = faulty(&[]);
        show(&board, &leds, &[1]);
        board.advance_ns(ns - 20);
        pulse(&board, leds.le(), true, 20);
        assert_eq!(show(&board, &leds, &[1]), [status | 1]);
    }
}

#[test]
fn under_pwm_the_status_depends_on_the_phase() {
    for (phase, status) in [(400 * US, 0), (500 * US + 329, 0), (500 * US + 330, 0x60)] {
        let (board, leds) = faulty(&[]);
        let start = board.now_ns();
        leds.oe_pwm(MS, 2).set_duty_cycle(1).unwrap();
        show(&board, &leds, &[1]);
        board.advance_to_ns(start + 7 * MS + phase);
        pulse(&board, leds.le(), true, 20);
        assert_eq!(show(&board, &leds, &[1]), [status | 1]);
    }
}

#[test]
fn a_duty_takes_effect_with_the_next_period() {
    let board = Board::new();
    let leds = Max6978::new(&board, 1);
    let mut pwm = leds.oe_pwm(MS, 100);
    show(&board, &leds, &[0x0F]);
    for (period, duty, brightness, lit) in
        [(1, 75, 0.25, 0x0F), (2, 0, 1.0, 0x0F), (3, 100, 0.0, 0)]
    {
        let before = leds.brightness();
        pwm.set_duty_cycle(duty).unwrap();
        board.advance_to_ns(period * MS - 1);
        assert_eq!(leds.brightness(), before);
        board.advance_ns(1);
        assert_eq!((leds.brightness(), leds.lit()), (brightness, vec![lit]));
    }
}

#[test]
fn the_watchdog_clears_the_latches_and_spares_the_shift_register() {
    let (board, leds) = faulty(&[]);
    show(&board, &leds, &[0x82]);
    board.advance_ns(1_000 * MS - 1);
    assert_eq!(leds.latched(), [0x82]);
    board.advance_ns(1);
    assert_eq!(show(&board, &leds, &[0x04]), [0x82]);
    assert_eq!(leds.latch_history(), [[0], [0x82], [0], [0x04]]);
}

#[test]
fn the_strict_watchdog_needs_din_to_move() {
    let strict = &[Reading::WatchdogOnEachInput][..];
    for (readings, marker, stays_lit) in [
        (&[][..], 0xFF, true),
        (strict, 0xFF, false),
        (strict, 0xA5, true),
    ] {
        let (board, leds) = faulty(readings);
        leds.oe_pwm(10 * US, 2).set_duty_cycle(1).unwrap();
        for _ in 0..120 {
            show(&board, &leds, &[marker, 0xFF]);
            board.advance_ns(500 * MS);
        }
        assert_eq!(leds.latch_history().len(), if stays_lit { 2 } else { 3 });
    }
}

#[test]
fn power_up_clears_both_registers() {
    let (board, leds) = faulty(&[]);
    show(&board, &leds, &[0xFF]);
    leds.power_cycle();
    assert_eq!(
        (leds.latched(), show(&board, &leds, &[0])),
        (vec![0], vec![0])
    );
}

#[test]
fn siblings_lack_what_the_selector_guide_says() {
    use Part::*;
    let guide = [
        ([Max6968, Max6977, Max6978], 1),
        ([Max6970, Max6981, Max6980], 1),
        ([Max6969, Max6984, Max6979], 2),
        ([Max6971, Max6982, Max6983], 2),
    ];
    for (parts, bytes) in guide {
        for (part, detection, watchdog) in [
            (parts[0], false, false),
            (parts[1], true, false),
            (parts[2], true, true),
        ] {
            let board = Board::new();
            let (leds, on) = (enabled(&board, 2, part), vec![0xFF; 2 * bytes]);
            show(&board, &leds, &on);
            assert_eq!(show(&board, &leds, &on) != on, detection, "{part:?}");
            board.advance_ns(2_000 * MS);
            assert_eq!(
                (leds.lit() != on, broken(&board)),
                (watchdog, vec![]),
                "{part:?}"
            );
        }
    }
}

#[test]
fn sixteen_outputs_are_two_bytes_low_first() {
    let board = Board::new();
    let leds = enabled(&board, 2, Part::Max6969);
    leds.set_open(1, 8, true);
    show(&board, &leds, &[0x81, 3, 2, 1]);
    assert_eq!(leds.lit(), [1, 2, 3, 0x80]);
}

#[test]
fn each_chip_of_a_mixed_chain_is_its_own_part() {
    let board = Board::new();
    let leds = Max6978::of_parts(&board, &[Part::Max6969, Part::Max6978]);
    hold(&board, leds.oe(), false, US);
    leds.set_open(1, 0, true);
    show(&board, &leds, &[0x01, 0x20, 0x40]);
    show(&board, &leds, &[0x01, 0x20, 0x40]);
    assert_eq!(show(&board, &leds, &[0x01, 0x20, 0x40]), [0x61, 0x20, 0x40]);
    assert_eq!(
        leds.light_ns().iter().map(Vec::len).collect::<Vec<_>>(),
        [16, 8]
    );

    board.advance_ns(2_000 * MS);
    assert_eq!(
        (leds.latched(), leds.watchdog_blanks()),
        (vec![0x40, 0x20, 0], 1)
    );
}
