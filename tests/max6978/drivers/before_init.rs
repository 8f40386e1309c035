//! A driver with OE on a pin or a PWM output, before `init` has lowered OE.

use display_chips::Duration;
use display_chips::max6978::{Error, Led, Status, SwitchedOe};
use display_chips::sim::{Board, Max6978 as Sim, Pin, Reading, SpiBus};

use super::{Driver, IS_ASYNC};
use crate::common::board::silently;
use crate::common::upset::every_upset;

const PERIOD_NS: u64 = 100_000;
const PERIOD: Duration = Duration::from_micros(100);
const PICTURE: [u8; 2] = [0x0F, 0xF0];

/// Runs `$test` with OE on a pin, and then on a PWM output.
macro_rules! with_each_oe {
    ($readings:expr, $test:expr) => {{
        let (board, sim, leds) = chain($readings);
        $test(&board, &sim, leds.with_oe_pin(sim.oe()));
        let (board, sim, leds) = chain($readings);
        let pwm = sim.oe_pwm(PERIOD_NS, 255);
        $test(&board, &sim, leds.with_oe_pwm(pwm, PERIOD));
    }};
}

fn chain(readings: &[Reading]) -> (Board, Sim, Driver<SpiBus, Pin, 2>) {
    let board = Board::with_readings(readings);
    let sim = Sim::new(&board, 2);
    sim.set_open(1, 4, true);
    let leds = Driver::new(sim.spi_bus(), sim.le());
    (board, sim, leds)
}

fn settled_brightness(board: &Board, sim: &Sim) -> f64 {
    board.advance_ns(PERIOD_NS);
    sim.brightness()
}

#[test]
fn each_check_is_right_or_refuses_and_leaves_the_sign_dark() {
    fn test(board: &Board, sim: &Sim, mut leds: Driver<SpiBus, Pin, 2, impl SwitchedOe>) {
        let delay = &mut board.delay();
        call!(leds.write(&PICTURE, delay)).unwrap();
        // LE low, the bytes, the flush, and the pulse on LE: OE is not touched.
        assert_eq!(board.call_count(), 5);

        let status = silently(board, || call!(leds.status(delay)));
        assert!(matches!(status, Err(Error::NotFullyLit)));
        call!(leds.check_link()).unwrap();
        call!(leds.check_latch(delay)).unwrap();
        assert_eq!(settled_brightness(board, sim), 0.0);
        assert_eq!(sim.light_ns(), [[0; 8]; 2]);

        let open = call!(leds.find_open_leds_among(&[0xF0; 2], delay)).unwrap();
        assert!(open.iter().eq([Led::new(1, 4)]));
        assert_eq!(settled_brightness(board, sim), 0.0);
        assert_eq!(sim.light_ns()[0][..4], [0; 4]);
        let open = call!(leds.find_open_leds(delay)).unwrap();
        assert!(open.iter().eq([Led::new(1, 4)]));
        assert_eq!(settled_brightness(board, sim), 0.0);

        call!(leds.init(delay)).unwrap();
        let status = call!(leds.status(delay)).unwrap();
        assert_eq!(status, [Status::NoFault, Status::OpenLed]);
        assert_eq!((sim.lit(), sim.brightness()), (vec![0x0F, 0xE0], 1.0));
        board.assert_no_violations();
    }
    for readings in [&[], Reading::ALL] {
        with_each_oe!(readings, test);
    }
}

#[test]
fn a_scan_that_fails_or_is_dropped_leaves_the_sign_dark_too() {
    every_upset(IS_ASYNC, |upset| {
        let (board, sim, leds) = chain(&[]);
        let mut leds = leds.with_oe_pwm(sim.oe_pwm(PERIOD_NS, 255), PERIOD);
        let scan = async { io!(leds.find_open_leds(&mut board.delay())) };
        let struck = upset.strike(&board, scan).is_none();
        assert_eq!(settled_brightness(&board, &sim), 0.0, "{upset:?}");
        struck
    });
}

#[test]
fn a_call_that_lowers_oe_serves_in_place_of_init() {
    let (board, sim, leds) = chain(&[]);
    let mut leds = leds.with_oe_pin(sim.oe());
    leds.set_blanked(false).unwrap();
    assert_eq!(
        call!(leds.status(&mut board.delay())),
        Ok([Status::NoFault; 2])
    );
    assert_eq!(sim.brightness(), 1.0);

    let (board, sim, leds) = chain(&[]);
    let mut leds = leds.with_oe_pwm(sim.oe_pwm(PERIOD_NS, 255), PERIOD);
    leds.set_brightness(51).unwrap();
    let open = call!(leds.find_open_leds(&mut board.delay())).unwrap();
    assert!(open.iter().eq([Led::new(1, 4)]));
    assert_eq!(settled_brightness(&board, &sim), 0.2);
}

/// The advice of docs/other-parts.md, for a board on which a 0 lights an LED.
#[test]
fn a_frame_written_before_init_is_the_first_that_oe_lets_through() {
    fn test(board: &Board, sim: &Sim, mut leds: Driver<SpiBus, Pin, 2, impl SwitchedOe>) {
        call!(leds.write(&[0xFF; 2], &mut board.delay())).unwrap();
        assert_eq!(settled_brightness(board, sim), 0.0);
        call!(leds.init(&mut board.delay())).unwrap();
        assert_eq!(sim.latch_history(), [[0; 2], [0xFF; 2]]);
        assert_eq!(sim.brightness(), 1.0);
    }
    with_each_oe!(&[], test);
}
