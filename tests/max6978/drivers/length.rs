//! A chain whose length is set at run time.

use display_chips::max6978::{Error, Led, Part, Status};
use display_chips::sim::{Board, Max6978 as Sim, Reading};
use display_chips::{InputError, LinkError};

use super::Driver;
use crate::common::board::{boards, silently};

#[test]
fn every_length_up_to_the_capacity_is_measured_written_and_scanned() {
    for chips in 1..=5 {
        for board in boards(&[Reading::StatusOfNewPattern]) {
            let (sim, mut delay) = (Sim::new(&board, chips), board.delay());
            sim.tie_oe_low();
            sim.set_open(chips - 1, 0, true);
            let mut leds = Driver::<_, _, 5>::new(sim.spi_bus(), sim.le());
            let wrong = (chips < 5).then_some(Error::Link(LinkError::WrongLength { found: chips }));
            assert_eq!(call!(leds.check_link()).err(), wrong);

            leds.set_length(chips).unwrap();
            call!(leds.check_link()).unwrap();
            let (picture, bytes) = ([0xFF, 0x01, 0x23, 0x45, 0x67], sim.byte_count());
            call!(leds.write_slice(&picture[..chips], &mut delay)).unwrap();
            assert_eq!(sim.byte_count() - bytes, chips as u64 + 1);
            assert_eq!(sim.latched(), picture[..chips]);

            let mut statuses = [Status::NoFault; 5];
            statuses[chips - 1] = Status::OpenLed;
            assert_eq!(call!(leds.status(&mut delay)), Ok(statuses));
            let open = call!(leds.find_open_leds(&mut delay)).unwrap();
            assert!(open.iter().eq([Led::new(chips - 1, 0)]));
            call!(leds.check_latch(&mut delay)).unwrap();
            assert_eq!(sim.latched(), picture[..chips]);

            call!(leds.write(&[1, 2, 3, 4, 5], &mut delay)).unwrap();
            assert_eq!(sim.latched(), [1, 2, 3, 4, 5][..chips]);
            board.assert_no_violations();
        }
    }
}

#[test]
fn chips_that_are_added_start_dark() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 3), board.delay());
    let mut leds = Driver::new(sim.spi_bus(), sim.le());
    call!(leds.write(&[1, 2, 3], &mut delay)).unwrap();
    leds.set_length(1).unwrap();
    call!(leds.refresh(&mut delay)).unwrap();
    assert_eq!(leds.frame(), [1, 0, 0]);
    leds.set_length(3).unwrap();
    call!(leds.refresh(&mut delay)).unwrap();
    assert_eq!(sim.latched(), [1, 0, 0]);
}

#[test]
fn what_does_not_fit_is_refused_and_changes_nothing() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 3), board.delay());
    let mut leds = Driver::<_, _, 5>::new(sim.spi_bus(), sim.le());
    leds.set_length(3).unwrap();
    silently(&board, || {
        for chips in [0, 6, usize::MAX] {
            assert_eq!(leds.set_length(chips), Err(InputError::ChainLength));
        }
        assert_eq!(leds.set_part(Part::Max6969), Err(InputError::ChainLength));
        for frame in [&[1; 2][..], &[1; 4], &[]] {
            let error = Error::Input(InputError::FrameLength);
            assert_eq!(call!(leds.write_slice(frame, &mut delay)), Err(error));
        }
        let error = Error::Input(InputError::NoSuchChip);
        assert_eq!(
            call!(leds.set_led(Led::new(3, 0), true, &mut delay)),
            Err(error)
        );
        assert_eq!(leds.is_lit(Led::new(3, 0)), Err(InputError::NoSuchChip));
    });
    assert_eq!((leds.length(), leds.frame()), (3, [0; 5]));
}

#[test]
fn a_length_counts_chips_and_not_bytes() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::of_part(&board, 2, Part::Max6969), board.delay());
    let mut leds = Driver::<_, _, 7>::new(sim.spi_bus(), sim.le());
    leds.set_length(2).unwrap();
    leds.set_part(Part::Max6969).unwrap();
    call!(leds.check_link()).unwrap();
    call!(leds.set_led(Led::new(1, 15), true, &mut delay)).unwrap();
    assert_eq!((leds.length(), sim.latched()), (2, vec![0, 0, 0, 0x80]));
    assert_eq!(
        [15, 7].map(|output| leds.is_lit(Led::new(1, output))),
        [Ok(true), Ok(false)]
    );
}
