//! The EL5525 and the EL5625.

use display_chips::sim::{Board, El5525, El5625, Reading, Rule};

use crate::bench::{MS, US, assert_volts, broken, frame, hold, pulse, set};

#[test]
fn el5525_takes_the_datasheet_words_at_5_mhz() {
    let board = Board::new();
    let gamma = El5525::new(&board, 1);
    gamma.spi_bus().set_clock_hz(5_000_000);
    let vectors = [
        (0x0000, 0, 0),
        (0x03FF, 0, 1023),
        (0x0200, 0, 512),
        (0x0A01, 2, 513),
        (0x1C1F, 7, 31),
        (0x441F, 17, 31),
    ];
    for (word, channel, code) in vectors {
        frame(gamma.spi_device(), &[word]);
        assert_eq!(gamma.codes(0)[channel], Some(code));
    }
    assert_eq!(gamma.codes(0).iter().flatten().count(), 4);
    assert_eq!(
        (gamma.frame_count(), gamma.byte_count(), broken(&board)),
        (6, 12, vec![])
    );

    gamma.spi_bus().set_clock_hz(5_000_001);
    frame(gamma.spi_device(), &[0]);
    assert_eq!(broken(&board), [Rule::ClockPeriod, Rule::ClockWidth]);
}

#[test]
fn el5625_takes_gamma_vcom_and_control_words() {
    let board = Board::new();
    let gamma = El5625::new(&board, 1);
    assert_eq!((gamma.control(0), gamma.band_gap_volts(0)), (None, None));
    for word in [0x8000, 0x8FFF, 0x9400] {
        frame(gamma.spi_device(), &[word]);
    }
    board.advance_ns(8 * MS);
    assert_eq!(
        (&gamma.codes(0)[16..], gamma.vcom_code(0)),
        (&[Some(0), Some(2047)][..], Some(1024))
    );
    assert_volts(gamma.output_volts(0)[17], 12.994_629);
    assert_volts(gamma.vcom_volts(0), 7.5);
    for (data, millivolts) in [
        (0x80, 0.0),
        (1, 13.5),
        (2, -24.3),
        (4, 43.74),
        (8, -78.73),
        (16, 141.7),
        (3, -10.8),
    ] {
        frame(gamma.spi_device(), &[0x9800 | data]);
        assert_eq!(gamma.control(0), Some(data));
        assert_volts(gamma.band_gap_volts(0), 1.242 + millivolts / 1e3);
    }
}

#[test]
fn the_first_word_goes_farthest_and_each_chip_has_its_references() {
    let board = Board::new();
    let gamma = El5525::new(&board, 2);
    gamma.set_references(1, 0.0, 4.0);
    frame(gamma.spi_device(), &[0x0200, 0x03FF]);
    assert_eq!(gamma.output_volts(0)[0], None);
    board.advance_ns(8 * MS);
    assert_volts(gamma.output_volts(0)[0], 12.989_258);
    assert_volts(gamma.output_volts(1)[0], 2.0);
    assert_eq!(gamma.output_volts(0)[1], None);
}

#[test]
fn words_sent_twice_come_back_from_a_long_chain() {
    let board = Board::new();
    let gamma = El5525::new(&board, 400);
    let words: Vec<u16> = (0..400).collect();
    assert_eq!(frame(gamma.spi_device(), &words.repeat(2))[400..], words);
    assert_eq!(
        (gamma.codes(0)[0], gamma.codes(399)[0]),
        (Some(399), Some(0))
    );
    assert_eq!(broken(&board), []);
}

/// Settles channel A at 0 V, then asks for 16 V less one step.
fn start_full_swing(board: &Board) -> El5525 {
    let gamma = El5525::new(board, 1);
    gamma.set_references(0, 0.0, 16.0);
    frame(gamma.spi_device(), &[0x0000]);
    board.advance_ns(8 * MS);
    frame(gamma.spi_device(), &[0x03FF]);
    gamma
}

#[test]
fn outputs_move_2_volts_in_each_round() {
    for (readings, round) in [
        (&[][..], 857_143),
        (&[Reading::NineteenRefreshSlots], 904_762),
    ] {
        let board = Board::with_readings(readings);
        let gamma = start_full_swing(&board);
        for volts in [2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 14.0, 15.984_375, 15.984_375] {
            board.advance_ns(round);
            assert_volts(gamma.output_volts(0)[0], volts);
        }
    }
}

#[test]
fn the_external_oscillator_alone_refreshes_once_selected() {
    let board = Board::new();
    let gamma = start_full_swing(&board);
    hold(&board, gamma.osc_select(), true, 100 * MS);
    assert_volts(gamma.output_volts(0)[0], 0.0);
    for _ in 0..18 {
        hold(&board, gamma.ext_osc(), true, 10 * US);
        hold(&board, gamma.ext_osc(), false, 10 * US);
    }
    assert_volts(gamma.output_volts(0)[0], 2.0);
    gamma.start_ext_osc(20 * US, 10 * US);
    board.advance_ns(2 * 18 * 20 * US);
    assert_volts(gamma.output_volts(0)[0], 6.0);
    assert_eq!(broken(&board), []);
}

#[test]
fn each_el5625_picks_its_own_oscillator() {
    let board = Board::new();
    let gamma = El5625::new(&board, 2);
    frame(gamma.spi_device(), &[0x9880, 0x9800]);
    frame(gamma.spi_device(), &[0x9400, 0x9400]);
    board.advance_ns(8 * MS);
    assert_eq!(
        [gamma.vcom_volts(0), gamma.vcom_volts(1)],
        [Some(7.5), None]
    );
}

#[test]
fn reset_power_loss_and_an_undefined_word_leave_nothing_known() {
    let upsets: [fn(&Board, &El5625); 3] = [
        |board, gamma| pulse(board, gamma.reset(), false, US),
        |_, gamma| gamma.power_cycle(),
        |_, gamma| drop(frame(gamma.spi_device(), &[0xFFFF])),
    ];
    for upset in upsets {
        let board = Board::new();
        let gamma = El5625::new(&board, 1);
        frame(gamma.spi_device(), &[0x0001]);
        frame(gamma.spi_device(), &[0x9800]);
        board.advance_ns(8 * MS);
        upset(&board, &gamma);
        assert_eq!(
            (
                gamma.codes(0)[0],
                gamma.output_volts(0)[0],
                gamma.control(0)
            ),
            (None, None, None)
        );
    }
}

#[test]
fn a_frame_in_read_mode_is_lost() {
    let gamma = El5625::new(&Board::new(), 1);
    set(gamma.rd_wrbar(), true);
    frame(gamma.spi_device(), &[0x0001]);
    assert_eq!(gamma.codes(0)[0], None);
}

#[test]
#[should_panic = "there is no chip 2 in a chain of 2"]
fn a_chip_past_the_end_panics() {
    let _ = El5525::new(&Board::new(), 2).codes(2);
}
