//! A 200 Hz PWM on OE, which takes each new duty up to 5 ms late.

use display_chips::max6978::{Error, OePwm, Status};
use display_chips::sim::{Board, Max6978 as Sim, Pin, Pwm, SpiBus};
use display_chips::{Duration, LinkError};
use embedded_hal::digital::PinState;
use embedded_hal_mock::eh1::pwm::{Mock, Transaction};

use super::Driver;

const PERIOD_NS: u64 = 5_000_000;
const PERIOD: Duration = Duration::from_millis(5);

/// Three bytes at 1 MHz, and under 1 µs of waits.
const FRAME_NS: u64 = 25_000;

/// A dark sign at full brightness, just after a period of the PWM has started.
fn sign(board: &Board, max_duty: u16) -> (Sim, Driver<SpiBus, Pin, 2, OePwm<Pwm>>) {
    let sim = Sim::new(board, 2);
    sim.spi_bus().set_clock_hz(1_000_000);
    let pwm = sim.oe_pwm(PERIOD_NS, max_duty);
    let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pwm(pwm, PERIOD);
    call!(leds.init(&mut board.delay())).unwrap();
    board.advance_to_ns(3 * PERIOD_NS + 1);
    (sim, leds)
}

fn time_of(board: &Board, work: impl FnOnce()) -> u64 {
    let start = board.now_ns();
    work();
    board.now_ns() - start
}

#[test]
fn a_scan_of_a_blanked_sign_lights_each_output_for_two_frames() {
    for dout in [None, Some(PinState::Low)] {
        let board = Board::new();
        let ((sim, mut leds), mut delay) = (sign(&board, 255), board.delay());
        leds.set_blanked(true).unwrap();
        call!(leds.write(&[0xFF; 2], &mut delay)).unwrap();
        sim.dout().set_stuck(dout);

        let error = call!(leds.find_open_leds(&mut delay)).err();
        board.advance_ns(PERIOD_NS);

        assert_eq!(error, dout.map(|_| Error::Link(LinkError::StuckLow)));
        for ns in sim.light_ns().concat() {
            assert!(
                ns <= 2 * FRAME_NS && (ns > FRAME_NS || dout.is_some()),
                "lit for {ns} ns"
            );
        }
        assert_eq!((sim.latched(), sim.brightness()), (vec![0xFF; 2], 0.0));
    }
}

#[test]
fn at_full_brightness_nothing_waits_for_the_pwm() {
    let board = Board::new();
    let ((_, mut leds), mut delay) = (sign(&board, 255), board.delay());
    leds.set_brightness(255).unwrap();
    let write = time_of(&board, || call!(leds.write(&[1, 2], &mut delay)).unwrap());
    let status = time_of(&board, || {
        assert_eq!(call!(leds.status(&mut delay)), Ok([Status::NoFault; 2]));
    });
    let scan = time_of(&board, || {
        assert!(call!(leds.find_open_leds(&mut delay)).unwrap().is_empty());
    });
    assert_eq!(
        [write, status, scan].map(|ns| ns.div_ceil(FRAME_NS)),
        [1, 3, 17]
    );
}

#[test]
fn a_frame_never_shows_brighter_than_was_asked_and_waits_only_once() {
    for brightness in [0, 51] {
        let board = Board::new();
        let ((sim, mut leds), mut delay) = (sign(&board, 255), board.delay());
        leds.set_brightness(brightness).unwrap();
        call!(leds.write(&[0xFF; 2], &mut delay)).unwrap();
        assert_eq!(sim.brightness(), f64::from(brightness) / 255.0);
        assert_eq!(sim.light_ns(), [[0; 8]; 2]);

        for brightness in [brightness, 200] {
            leds.set_brightness(brightness).unwrap();
            assert!(time_of(&board, || call!(leds.refresh(&mut delay)).unwrap()) <= FRAME_NS);
        }
    }
}

#[test]
fn only_brightness_0_is_dark_on_a_coarse_timer() {
    for max_duty in [1, 2, 100, 127] {
        let board = Board::new();
        let (sim, mut leds) = sign(&board, max_duty);
        for brightness in [0, 1, 2, 254, 255] {
            leds.set_brightness(brightness).unwrap();
            board.advance_ns(PERIOD_NS);
            assert_eq!(
                sim.brightness() > 0.0,
                brightness > 0,
                "{brightness} of {max_duty}"
            );
        }
    }
}

#[test]
fn a_maximum_duty_of_0_is_an_error_before_any_frame() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
    let mut pwm = Mock::new(&vec![Transaction::max_duty_cycle(0); 4]);
    let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pwm(pwm.clone(), PERIOD);
    assert_eq!(call!(leds.init(&mut delay)), Err(Error::ZeroMaxDuty));
    assert_eq!(leds.set_brightness(9), Err(Error::ZeroMaxDuty));
    assert_eq!(leds.set_blanked(true), Err(Error::ZeroMaxDuty));
    assert_eq!(
        call!(leds.write(&[0xFF], &mut delay)),
        Err(Error::ZeroMaxDuty)
    );
    assert_eq!(sim.latch_count(), 0);
    pwm.done();
}

#[test]
fn the_duty_of_an_inverted_pwm_is_the_lit_share() {
    let sim = Sim::new(&Board::new(), 1);
    let duties = [(0, 0), (1, 1), (51, 20), (255, 100)];
    let calls = duties.map(|(_, duty)| {
        [
            Transaction::max_duty_cycle(100),
            Transaction::set_duty_cycle(duty),
        ]
    });
    let mut leds = Driver::<_, _, 1>::new(sim.spi_bus(), sim.le())
        .with_inverted_oe_pwm(Mock::new(&calls.concat()), PERIOD);
    for (brightness, _) in duties {
        leds.set_brightness(brightness).unwrap();
    }
    leds.release().2.release().done();
}
