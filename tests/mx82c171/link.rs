//! `check_link`, on sound and on faulty boards.

use display_chips::mx82c171::{Bus, Error, Mx82c171, Palette, ReadBus, Register};
use display_chips::sim::{Board, HalError};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::PinState::{High, Low};

use crate::common::board::boards;
use crate::on_chip::{READINGS, ReadWrite, initialised};
use crate::{VGA_HZ, clock};

#[test]
fn a_sound_board_passes_and_its_picture_is_untouched() {
    for board in boards(&READINGS) {
        let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
        (0..=255).for_each(|index| sim.set_entry(index, Palette::VGA[index].levels()));
        dac.write_mask(0x3E, &mut delay).unwrap();
        let before = sim.palette();
        sim.start_video(16_683_000, 1_430_000);

        assert_eq!(dac.check_link(&mut delay), Ok(()));

        assert_eq!(
            (sim.palette(), sim.mask(), sim.snow_count()),
            (before, Some(0x3E), 0)
        );
        board.assert_no_violations();
    }
}

#[test]
fn a_missing_chip_fails_although_the_lines_keep_their_charge() {
    let board = Board::new();
    let ((sim, mut dac), mut delay) = (initialised(&board), board.delay());
    sim.set_fitted(false);
    dac.write_mask(0x55, &mut delay).unwrap();
    assert_eq!(dac.read_mask(&mut delay), Ok(0x55));
    assert_eq!(dac.check_link(&mut delay), Err(Error::NoAnswer));
}

#[test]
fn a_stuck_data_line_is_named() {
    for (line, high) in (0..8).flat_map(|line| [(line, false), (line, true)]) {
        let board = Board::new();
        let (sim, mut dac) = initialised(&board);
        sim.data()[usize::from(line)].set_stuck(Some(high.into()));
        assert_eq!(
            dac.check_link(&mut board.delay()),
            Err(Error::StuckLine { line, high })
        );
    }
}

#[test]
fn a_stuck_control_line_fails() {
    for (line, level) in (0..4).flat_map(|line| [(line, Low), (line, High)]) {
        let board = Board::new();
        let (sim, mut dac) = initialised(&board);
        [sim.rs0(), sim.rs1(), sim.not_wr(), sim.not_rd()][line].set_stuck(Some(level));
        let expected = if line == 1 {
            Error::SelectLine
        } else {
            Error::NoAnswer
        };
        assert_eq!(
            dac.check_link(&mut board.delay()),
            Err(expected),
            "{line} {level:?}"
        );
    }
}

/// Wiring that turns each byte read into `fault(byte, the byte last written)`.
struct Miswired<F> {
    bus: ReadWrite,
    written: u8,
    fault: F,
}

impl<F> Bus for Miswired<F> {
    type Error = HalError;

    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), HalError> {
        self.written = value;
        self.bus.write(register, value, delay)
    }
}

impl<F: Fn(u8, u8) -> u8> ReadBus for Miswired<F> {
    fn read(&mut self, register: Register, delay: &mut impl DelayNs) -> Result<u8, HalError> {
        Ok((self.fault)(self.bus.read(register, delay)?, self.written))
    }
}

fn check_with(fault: impl Fn(u8, u8) -> u8) -> Result<(), Error<HalError>> {
    let board = Board::new();
    let bus = initialised(&board).1.release();
    Mx82c171::new(
        Miswired {
            bus,
            written: 0,
            fault,
        },
        clock(VGA_HZ),
    )
    .check_link(&mut board.delay())
}

#[test]
fn a_cut_line_and_any_two_joined_lines_are_named() {
    for line in 0..8 {
        let (bit, broken) = (1 << line, Err(Error::BrokenLine { line }));
        assert_eq!(
            check_with(|byte, charge| byte & !bit | charge & bit),
            broken
        );
        for both in (line + 1..8).map(|other| bit | 1 << other) {
            let low_wins = |byte, _| {
                if byte & both == both {
                    byte
                } else {
                    byte & !both
                }
            };
            let high_wins = |byte, _| if byte & both == 0 { byte } else { byte | both };
            assert_eq!([check_with(low_wins), check_with(high_wins)], [broken; 2]);
        }
    }
}

#[test]
fn each_error_says_what_to_look_at() {
    for (error, text) in [
        (
            Error::<()>::NoAnswer,
            "no chip answers: check it, notWR, notRD and RS0",
        ),
        (
            Error::StuckLine {
                line: 3,
                high: true,
            },
            "D3 is stuck high",
        ),
        (
            Error::StuckLine {
                line: 0,
                high: false,
            },
            "D0 is stuck low",
        ),
        (
            Error::BrokenLine { line: 7 },
            "D7 is cut, or shorted to another line",
        ),
        (
            Error::SelectLine,
            "the wrong register answers: check RS0 and RS1",
        ),
    ] {
        assert_eq!(error.to_string(), text);
    }
}
