//! The driver on the simulated chip.

use display_chips::mx82c171::{
    Color, Error, Flash, GpioBus, GpioReadBus, Mx82c171, Palette, set_blanked,
};
use display_chips::sim::{self, Board, Pin, Reading};
use embedded_hal::digital::PinState;

use crate::common::assert_near;
use crate::common::board::{assert_clean, boards};
use crate::{VGA_HZ, clock, color};

pub const READINGS: [Reading; 3] = [
    Reading::AddressReadsAhead,
    Reading::SixClocksAfterEveryRead,
    Reading::SixClocksFromColorWriteToRead,
];

pub type ReadWrite = GpioReadBus<[Pin; 8], (Pin, Pin), Pin>;

pub fn read_write(sim: &sim::Mx82c171) -> ReadWrite {
    GpioReadBus::new(
        sim.data(),
        (sim.rs0(), sim.rs1()),
        sim.not_wr(),
        sim.not_rd(),
    )
}

pub fn write_only(sim: &sim::Mx82c171) -> GpioBus<[Pin; 8], (Pin, Pin), Pin> {
    GpioBus::new(sim.data(), (sim.rs0(), sim.rs1()), sim.not_wr())
}

pub fn levels(palette: &Palette) -> [Option<[u8; 3]>; 256] {
    palette.colors().map(|color| Some(color.levels()))
}

pub fn initialised(board: &Board) -> (sim::Mx82c171, Mx82c171<ReadWrite>) {
    let sim = sim::Mx82c171::new(board, VGA_HZ);
    let mut dac = Mx82c171::new(read_write(&sim), clock(VGA_HZ));
    dac.init(&mut board.delay()).unwrap();
    (sim, dac)
}

#[test]
fn a_whole_palette_takes_the_datasheets_floor() {
    let board = Board::new();
    let (sim, mut delay) = (sim::Mx82c171::new(&board, VGA_HZ), board.delay());
    let mut dac = Mx82c171::new(write_only(&sim), clock(VGA_HZ));
    dac.init(&mut delay).unwrap();
    let start = board.now_ns();
    dac.write_colors(0, Palette::VGA.colors(), &mut delay)
        .unwrap();
    // 769 × (50 ns + 3 clocks), the clocks rounded up to 120 ns.
    assert_eq!(board.now_ns() - start, 769 * 170);
    assert_eq!(
        (sim.palette(), sim.mask()),
        (levels(&Palette::VGA), Some(0xFF))
    );
    assert_clean(&board);
}

#[test]
fn everything_reads_back_at_every_clock() {
    for board in boards(&READINGS) {
        let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
        for (hz, palette) in [
            (35_000_000, Palette::VGA),
            (100_000, Palette::RGB332),
            (VGA_HZ, Palette::GREYSCALE),
        ] {
            sim.set_pixel_clock_hz(hz);
            dac.set_pixel_clock(clock(hz), &mut delay);
            dac.write_colors(0, palette.colors(), &mut delay).unwrap();
            let mut found = Palette::BLACK;
            dac.read_colors(0, found.colors_mut(), &mut delay).unwrap();
            assert_eq!(found, palette);

            dac.write_color(9, Color::WHITE, &mut delay).unwrap();
            assert_eq!(dac.read_address(&mut delay), Ok(10));
            dac.write_mask(0xC5, &mut delay).unwrap();
            assert_eq!(
                (dac.read_mask(&mut delay), dac.read_color(9, &mut delay)),
                (Ok(0xC5), Ok(Color::WHITE))
            );
        }
        assert_clean(&board);
    }
}

#[test]
fn verification_names_the_first_entry_that_differs() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    dac.write_colors(0, Palette::VGA.colors(), &mut delay)
        .unwrap();
    dac.verify_colors(0, Palette::VGA.colors(), &mut delay)
        .unwrap();

    for index in [255, 6] {
        sim.set_entry(index, [1, 2, 3]);
        let error = dac
            .verify_colors(2, &Palette::VGA.colors()[2..], &mut delay)
            .unwrap_err();
        assert_eq!(
            error,
            Error::Mismatch {
                index,
                expected: Palette::VGA[index],
                found: color(1, 2, 3)
            }
        );
    }
    sim.data()[7].set_stuck(Some(PinState::High));
    assert_eq!(
        dac.read_color(200, &mut delay),
        Err(Error::BadRead { index: 200 })
    );
}

#[test]
fn the_mask_flashes_and_not_blank_blanks() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    let (flash, mut palette) = (Flash::on_bit(7).unwrap(), Palette::BLACK);
    palette[4] = color(21, 0, 0);
    sim.set_pixel(flash.define(&mut palette, 4, Color::WHITE));
    dac.write_colors(0, palette.colors(), &mut delay).unwrap();

    let snow = sim.snow_count();
    for (lit, blanked, red_volts) in [
        (true, false, 0.6993),
        (false, false, 0.2331),
        (true, true, 0.0),
    ] {
        dac.write_mask(flash.mask(lit), &mut delay).unwrap();
        set_blanked(&mut sim.not_blank(), blanked).unwrap();
        board.advance_ns(200);
        assert_near(sim.output_volts().unwrap()[0], red_volts, 1e-9);
    }
    assert_eq!(sim.snow_count(), snow);
    assert_clean(&board);
}
