//! The MX82C171.

use display_chips::mx82c171::DataPin;
use display_chips::sim::{Board, Reading, Rule};
use embedded_hal::digital::{InputPin, PinState};

use crate::bench::{
    COLOR, Dac, MASK, MS, READ_ADDRESS, WRITE_ADDRESS, assert_volts, broken, hold, set,
};

#[test]
fn colours_take_six_bits_and_the_address_wraps() {
    let dac = Dac::new(&Board::new());
    dac.write(WRITE_ADDRESS, &[255]);
    dac.write(COLOR, &[1, 2]);
    dac.write(MASK, &[0x0F]);
    dac.write(COLOR, &[0xC3, 4, 5, 6]);
    assert_eq!(
        (dac.chip.palette()[255], dac.chip.palette()[0]),
        (Some([1, 2, 3]), Some([4, 5, 6]))
    );
    assert_eq!((dac.read(WRITE_ADDRESS), dac.read(MASK)), (1, 0x0F));
    dac.write(READ_ADDRESS, &[255]);
    assert_eq!([(); 6].map(|()| dac.read(COLOR)), [1, 2, 3, 4, 5, 6]);
    assert_eq!(
        (
            dac.chip.write_count(),
            dac.chip.read_count(),
            broken(&dac.board)
        ),
        (9, 8, vec![])
    );
}

#[test]
fn an_address_aborts_a_half_done_colour() {
    let dac = Dac::new(&Board::new());
    for (address, levels) in [(7, &[9, 9][..]), (8, &[1, 2, 3])] {
        dac.write(WRITE_ADDRESS, &[address]);
        dac.write(COLOR, levels);
    }
    assert_eq!(dac.chip.palette()[7..10], [None, Some([1, 2, 3]), None]);
}

#[test]
fn the_read_address_is_read_back_in_two_ways() {
    for (readings, address) in [(&[][..], 40), (&[Reading::AddressReadsAhead], 41)] {
        let dac = Dac::new(&Board::with_readings(readings));
        dac.chip.set_entry(40, [7, 8, 9]);
        dac.write(READ_ADDRESS, &[40]);
        assert_eq!(
            (dac.read(READ_ADDRESS), dac.chip.address()),
            (address, Some(address))
        );
        assert_eq!(dac.read(COLOR), 7);
    }
}

#[test]
fn a_mask_read_needs_six_clocks_under_one_reading() {
    for (readings, expected) in [
        (&[][..], vec![]),
        (
            &[Reading::SixClocksAfterEveryRead],
            vec![Rule::AccessInterval],
        ),
    ] {
        let dac = Dac::new(&Board::with_readings(readings));
        dac.select(MASK, 15);
        for _ in 0..2 {
            dac.not_rd(false, 50);
            dac.not_rd(true, 300);
        }
        assert_eq!(broken(&dac.board), expected);
    }
}

#[test]
fn a_read_after_a_colour_write_needs_six_clocks_under_one_reading() {
    let slow = &[Reading::SixClocksFromColorWriteToRead][..];
    // Three clocks are 300 ns.
    for (readings, gap, expected) in [
        (&[][..], 300, vec![]),
        (slow, 599, vec![Rule::AccessInterval]),
        (slow, 600, vec![]),
    ] {
        let dac = Dac::new(&Board::with_readings(readings));
        dac.write(WRITE_ADDRESS, &[0]);
        dac.select(COLOR, 15);
        for rest in [300, 15] {
            dac.not_wr(false, 50);
            dac.not_wr(true, rest);
        }
        dac.chip
            .data()
            .iter_mut()
            .for_each(|line| line.float().unwrap());
        dac.select(MASK, gap - 15);
        dac.not_rd(false, 50);
        assert_eq!(broken(&dac.board), expected, "{gap} ns");
    }
}

#[test]
fn an_undefined_access_spoils_the_entry() {
    let dac = Dac::new(&Board::new());
    (0..3).for_each(|index| dac.chip.set_entry(index, [1; 3]));
    dac.write(WRITE_ADDRESS, &[1]);
    dac.read(COLOR);
    assert_eq!(dac.chip.palette()[..3], [Some([1; 3]), None, Some([1; 3])]);
}

#[test]
fn video_follows_the_mask_and_the_circuit() {
    let dac = Dac::new(&Board::new());
    dac.chip.set_entry(0x03, [63, 0, 30]);
    assert_eq!(dac.chip.pixel_volts(0x03), None);
    dac.write(MASK, &[0x0F]);
    assert_volts(dac.chip.pixel_volts(0xF3).map(|volts| volts[0]), 0.6993);
    dac.chip.set_circuit(8e-3, 37.5);
    assert_volts(dac.chip.pixel_volts(0x03).map(|volts| volts[2]), 0.3);
}

#[test]
fn pixels_and_blanking_show_three_edges_after_they_are_sampled() {
    let dac = Dac::new(&Board::new());
    dac.write(MASK, &[0xFF]);
    dac.chip.set_circuit(30.0, 1.0);
    (0..8).for_each(|index| dac.chip.set_entry(index, [index + 10; 3]));
    let shown = [1, 2, 3, 4, 5, 6, 7].map(|index| {
        dac.chip.set_pixel(index);
        hold(&dac.board, dac.chip.not_blank(), index != 3, 100);
        dac.chip.output_volts().unwrap()[1]
    });
    assert_eq!(shown, [10.0, 10.0, 10.0, 11.0, 12.0, 0.0, 14.0]);
}

#[test]
fn only_table_accesses_in_the_picture_are_snow() {
    let dac = Dac::new(&Board::new());
    let snow_after_a_colour = || {
        dac.write(WRITE_ADDRESS, &[0]);
        dac.write(COLOR, &[1, 2, 3]);
        dac.chip.snow_count()
    };
    assert_eq!(snow_after_a_colour(), 0);
    let mut blank = dac.chip.start_video(10 * MS, MS);
    assert_eq!((blank.is_high(), snow_after_a_colour()), (Ok(false), 1));
    dac.board.advance_ns(9 * MS);
    assert_eq!((blank.is_high(), snow_after_a_colour()), (Ok(true), 1));
    dac.board.advance_ns(MS);
    dac.write(READ_ADDRESS, &[0]);
    set(dac.chip.not_blank(), false);
    assert_eq!(snow_after_a_colour(), 2);
}

#[test]
fn a_stuck_line_spoils_writes_and_reads() {
    let dac = Dac::new(&Board::new());
    dac.write(MASK, &[0xFF]);
    dac.chip.data()[2].set_stuck(Some(PinState::Low));
    assert_eq!(dac.read(MASK), 0xFB);
    dac.write(MASK, &[0x0F]);
    assert_eq!((dac.chip.mask(), broken(&dac.board)), (Some(0x0B), vec![]));
}

#[test]
fn power_up_leaves_everything_undefined() {
    let dac = Dac::new(&Board::new());
    dac.chip.set_entry(0, [0; 3]);
    dac.write(MASK, &[1]);
    dac.write(WRITE_ADDRESS, &[1]);
    dac.chip.power_cycle();
    assert_eq!(
        (dac.chip.palette()[0], dac.chip.mask(), dac.chip.address()),
        (None, None, None)
    );
    dac.read(MASK);
    assert_eq!(broken(&dac.board), [Rule::PixelClockSettling]);
}
