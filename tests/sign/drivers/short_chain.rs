//! Grey scale on 4 chips, with types that have room for 64.

use display_chips::max6978::ExclusiveBus;
use display_chips::max6978::sign::{Error, Levels, Modulator, Timing};
use display_chips::sim::{self, Board};
use display_chips::{Duration, Frequency};

use super::Driver;
use super::rig::{TIMING, Timer};
use crate::modulator::ramp;

/// 5 bytes take 4 µs, and 65 take 52 µs.
const FAST: Timing = Timing {
    refresh: Frequency::from_hz(435),
    spi_clock: Frequency::from_mhz(10),
    overhead: Duration::from_micros(5),
    ..TIMING
};

#[test]
fn the_schedule_is_that_of_the_chain_that_is_there() {
    let refusal = |bytes| Modulator::<64>::for_length(bytes, FAST, Duration::default()).err();
    let at_most = |hz| {
        Some(Error::PlaneTooShort {
            fastest: Frequency::from_hz(hz),
        })
    };
    assert_eq!([4, 5, 64].map(refusal), [None, at_most(392), at_most(68)]);
    assert_eq!([0, 65].map(refusal), [Some(Error::LengthOutOfRange); 2]);
}

#[test]
fn its_levels_are_exact_at_its_highest_rate() {
    let board = Board::new();
    let chips = sim::Max6978::new(&board, 4);
    chips.tie_oe_low();
    chips.spi_bus().set_clock_hz(FAST.spi_clock.hz());
    let mut leds = Driver::<_, _, 64>::new(ExclusiveBus::new(chips.spi_bus()), chips.le());
    leds.set_length(4).unwrap();
    let modulator = Modulator::<64>::for_length(4, FAST, Duration::default());
    let mut modulator = modulator.unwrap().smooth();
    modulator.show(&ramp());

    let mut timer = Timer::new(&board, FAST.timer, 0..=0);
    timer.deadline = 100;
    // The dark step, a cycle, and the first step of a dark picture.
    for index in 0..14 {
        if index == 2 {
            modulator.show(&Levels::new());
        }
        call!(leds.shift_slice(&modulator.next_frame()[..4])).unwrap();
        timer.sleep();
        call!(leds.latch(&mut board.delay())).unwrap();
        let step = modulator.step(timer.late_ticks());
        assert!(!step.too_late);
        timer.deadline += u64::from(step.ticks);
    }
    let expected = Vec::from_iter((0..32).map(|level| 9_000 * level));
    assert_eq!(chips.light_ns().concat(), expected);
    assert_eq!(chips.byte_count(), 14 * 5);
    board.assert_no_violations();
}
