//! Every operation with tick delays, late wake-ups, interrupts and restarts.

use display_chips::max6978::{Error, Led};
use display_chips::sim::{Board, HalDelay, Max6978 as Sim, Rule};
use display_chips::{CycleDelay, Duration, Frequency};
use embassy_futures::block_on;

use super::Driver;
use super::model::{Op, Rig};
use crate::common::real::{
    EXACT, Timer, every_restart, hasty_delay, real_delay, timers_that_round_up,
};

const PWM_PERIOD: Duration = Duration::from_millis(5);

/// Pin calls take no time, so the driver's waits alone must make LE's pulse. But a delay that counts
/// from the last tick can end a wait of 20 ns at once, and the code's own time then makes the pulse:
/// under three cycles at 125 MHz, for reading the timer twice and setting the pin.
fn pin_call_ns(timer: Timer) -> u64 {
    if timer.can_end_early() { 20 } else { 0 }
}

fn rig(timer: Timer, seed: u64) -> Rig<2> {
    let mut rig = Rig::new(seed as u8 / 2 % 4, PWM_PERIOD);
    rig.delay = real_delay(&rig.board, timer, seed);
    rig.board.set_pin_call_ns(pin_call_ns(timer));
    rig.board.set_interrupts(10, 0..=50_000);
    rig
}

/// Runs `op`, and checks that the chips are as the driver says.
fn check(rig: &mut Rig<2>, op: Op) {
    rig.ask(op);
    let result = block_on(rig.perform(op));
    if op == Op::Status && rig.light() < 255 {
        return assert_eq!(result, Err(Error::NotFullyLit));
    }
    result.unwrap();
    assert!(!op.latches() || rig.sim.latched() == rig.frame, "{op:?}");
    rig.board.assert_no_violations();
}

#[test]
fn every_operation_is_exact_straight_after_a_change_of_brightness() {
    for timer in timers_that_round_up() {
        for seed in 0..8 {
            let mut rig = rig(timer, seed);
            check(&mut rig, Op::Init);
            for op in Op::EACH {
                for (before, after) in [(0, 255), (255, 40)] {
                    check(&mut rig, Op::Blank(false));
                    check(&mut rig, Op::Brightness(before));
                    check(&mut rig, Op::Write(0xFF));
                    rig.assert_light();
                    check(&mut rig, Op::Brightness(after));
                    check(&mut rig, op);
                    rig.assert_light();
                }
            }
            assert_eq!(rig.sim.watchdog_blanks(), 0);
        }
    }
}

#[test]
fn a_frame_written_after_blanking_never_shows() {
    for timer in timers_that_round_up() {
        for seed in 0..40 {
            let mut rig = rig(timer, seed);
            check(&mut rig, Op::Init);
            // The PWM's next period is anything up to a whole one away.
            rig.board.advance_to_ns(20_000_000 + seed * seed * 3_000);
            check(&mut rig, Op::Blank(true));
            check(&mut rig, Op::Write(0xFF));
            rig.assert_light();
            assert_eq!(rig.sim.light_ns(), [[0; 8]; 2], "{timer:?}, seed {seed}");
        }
    }
}

/// So the sweeps can see a short pulse on LE.
#[test]
fn a_delay_that_rounds_down_to_cycles_makes_the_pulse_too_short() {
    let mut rig = Rig::<2>::new(0, PWM_PERIOD);
    rig.board.set_pin_call_ns(pin_call_ns(EXACT));
    rig.delay = (rig.board.delay().like(HalDelay::NrfSysTick)).with_tick_hz(64_000_000);
    block_on(rig.perform(Op::Write(0xFF))).unwrap();
    let violations = rig.board.violations();
    assert!(
        violations.iter().any(|it| it.rule() == Rule::LeWidth),
        "{violations:?}"
    );
}

/// Elsewhere a frame follows the wait, and its own waits make up for a tick that was lost.
#[test]
fn a_call_that_ends_by_waiting_for_the_pwm_waits_a_whole_period() {
    // Just under whole ticks at 1 kHz, so that rounding up adds no margin.
    let period = Duration::from_micros(1_990);
    for timer in timers_that_round_up() {
        for seed in 0..40 {
            let mut rig = Rig::<2>::new(0, period);
            rig.board.set_pin_call_ns(pin_call_ns(timer));
            rig.board.advance_ns(seed * 1_000_000);
            rig.delay = hasty_delay(&rig.board, timer, seed);
            for op in [Op::Init, Op::CheckLatch] {
                check(&mut rig, op);
                assert_eq!(rig.sim.brightness(), 1.0, "{op:?}, {timer:?}, {seed}");
            }
        }
    }
}

#[test]
fn init_mends_a_restart_at_any_call_and_shows_nothing_stale() {
    let mut seed = 0;
    for timer in timers_that_round_up() {
        for op in Op::EACH {
            every_restart(|restart| {
                seed += 1;
                let mut rig = rig(timer, seed);
                check(&mut rig, Op::Init);
                check(
                    &mut rig,
                    if op == Op::Latch {
                        Op::Shift(0xFF)
                    } else {
                        Op::Write(0xFF)
                    },
                );
                rig.ask(op);
                let board = rig.board.clone();
                let ended = board.run_until_restart(restart, || block_on(rig.perform(op)).unwrap());
                if ended.is_some() {
                    return false;
                }
                board.clear_violations();
                rig.sim.clear_light();
                board.advance_ns(100_000);

                let mut rig = rig.reboot();
                check(&mut rig, Op::Init);
                rig.assert_light();
                assert_eq!(rig.sim.light_ns(), [[0; 8]; 2], "{op:?}, {restart:?}");
                check(&mut rig, Op::Write(0x0B));
                check(&mut rig, Op::Status);
                true
            });
        }
    }
}

#[test]
fn with_oe_on_a_pin_or_on_ground_a_scan_is_right_after_any_restart() {
    for (timer, grounded) in
        timers_that_round_up().flat_map(|timer| [(timer, false), (timer, true)])
    {
        every_restart(|restart| {
            let board = Board::new();
            board.set_pin_call_ns(pin_call_ns(timer));
            let sim = Sim::new(&board, 1);
            sim.spi_bus().set_clock_hz(10_000_000);
            sim.set_open(0, 0, true);
            if grounded {
                sim.tie_oe_low();
            }
            let mut delay = real_delay(&board, timer, grounded.into());
            let mut firmware = || {
                let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
                call!(leds.init(&mut delay)).unwrap();
                call!(leds.write(&[0x3C], &mut delay)).unwrap();
                call!(leds.find_open_leds(&mut delay)).unwrap()
            };
            let struck = board.run_until_restart(restart, &mut firmware).is_none();
            board.clear_violations();
            board.advance_ns(100_000);
            assert!(firmware().iter().eq([Led::new(0, 0)]));
            assert_eq!(sim.lit(), [0x3C]);
            board.assert_no_violations();
            struck
        });
    }
}

#[test]
fn a_cycle_delay_adds_only_five_cycles_to_a_frame() {
    let board = Board::new();
    let sim = Sim::new(&board, 4);
    sim.spi_bus().set_clock_hz(10_000_000);
    let spin = |cycles| board.advance_ns(8 * u64::from(cycles));
    let mut delay = CycleDelay::new(Frequency::from_mhz(125), spin);
    call!(Driver::new(sim.spi_bus(), sim.le()).write(&[1; 4], &mut delay)).unwrap();
    // 40 bits on the wire, and 15 ns and 20 ns in whole cycles.
    assert_eq!(board.now_ns(), 40 * 100 + (2 + 3) * 8);
    board.assert_no_violations();
}
