//! Every operation under tick delays, late wake-ups and restarts of the microcontroller.

use display_chips::Voltage;
use display_chips::gamma::RefreshClock;
use display_chips::sim::{Reading, Restart};

use super::BITS;
use super::rig::{Form, Kind, Op, Rig, kinds};
use crate::common::board::board;
use crate::common::real::{TIMERS, Timer, every_restart, real_delay};
use crate::common::upset::Luck;

fn rig<const N: usize>(form: Form, timer: Timer, seed: u64) -> Rig<N> {
    let board = board(&[Reading::NineteenRefreshSlots], (seed / 2 % 2) as u8);
    let mut rig = Rig::new(board, form);
    rig.delay = real_delay(&rig.board, timer, seed);
    rig.board.advance_ns(seed * 137_000);
    // For the operations that select it, and as fast as the internal one.
    rig.sim.start_ext_osc(47_619, 23_000);
    rig
}

/// Waits for a step across the references, with no margin.
fn wait_settled<const N: usize>(rig: &mut Rig<N>) {
    let (clock, step) = (RefreshClock::INTERNAL, Voltage::from_volts(11));
    call!(super::wait_settled(clock, step, &mut rig.delay));
}

#[track_caller]
fn assert_settled<const N: usize>(rig: &Rig<N>) {
    let volts = |code: u16| 2.0 + f64::from(code) / f64::from(1 << BITS) * 11.0;
    for chip in 0..N {
        let expected = rig.sim.codes(chip).map(|code| code.map(volts));
        assert_eq!(rig.sim.output_volts(chip), expected);
        if_el5625! {
            assert_eq!(rig.sim.vcom_volts(chip), rig.sim.vcom_code(chip).map(volts));
        }
    }
    rig.check();
}

fn under_ticks<const N: usize>(form: Form) {
    for timer in TIMERS {
        for seed in 0..4 {
            let mut rig = rig::<N>(form, timer, seed);
            rig.board.set_interrupts(10, 0..=50_000);
            rig.start_up(3);
            for kind in kinds() {
                rig.run(Op(kind, 1_000 + seed as usize), Luck::GOOD);
                wait_settled(&mut rig);
                assert_settled(&rig);
            }
        }
    }
}

#[test]
fn every_operation_is_right_and_settles_on_any_timer() {
    under_ticks::<1>(Form::Single);
    under_ticks::<2>(Form::Fixed);
    under_ticks::<2>(Form::Variable);
}

/// Returns whether the restart struck.
fn recovers<const N: usize>(form: Form, kind: Kind, timer: Timer, restart: Restart) -> bool {
    let (Restart::AtCall(seed) | Restart::AfterNs(seed)) = restart else {
        unreachable!()
    };
    let mut rig = rig::<N>(form, timer, seed % 16);
    rig.run(Op(Kind::Each, 3), Luck::GOOD);
    let finished = rig.board.clone().run_until_restart(restart, || {
        embassy_futures::block_on(rig.perform(Op(kind, 1_000))).unwrap();
        wait_settled(&mut rig);
    });
    rig.board.clear_violations();

    rig.boot(form);
    rig.start_up(5);
    wait_settled(&mut rig);
    assert_settled(&rig);
    finished.is_none()
}

fn restart_everything<const N: usize>(form: Form) {
    for kind in kinds() {
        for timer in TIMERS {
            every_restart(|restart| recovers::<N>(form, kind, timer, restart));
        }
    }
    // Inside a frame, at each of its bits.
    for bit in 0..16 * N as u64 {
        let restart = Restart::AfterNs(100 + 200 * bit);
        assert!(recovers::<N>(form, Kind::One, 32_768.into(), restart));
    }
}

#[test]
fn one_chip_starts_up_after_a_restart_anywhere() {
    restart_everything::<1>(Form::Single);
}

#[test]
fn a_chain_starts_up_after_a_restart_anywhere() {
    restart_everything::<2>(Form::Fixed);
    restart_everything::<2>(Form::Variable);
}

if_el5625! {
    use std::convert::Infallible;

    use display_chips::sim::Board;
    use embedded_hal::digital::{ErrorType, OutputPin};

    /// A pin that notes when it was last set low, and high.
    struct Stopwatch(Board, [u64; 2]);

    impl ErrorType for Stopwatch {
        type Error = Infallible;
    }

    impl OutputPin for Stopwatch {
        fn set_low(&mut self) -> Result<(), Infallible> {
            self.1[0] = self.0.now_ns();
            Ok(())
        }

        fn set_high(&mut self) -> Result<(), Infallible> {
            self.1[1] = self.0.now_ns();
            Ok(())
        }
    }

    #[test]
    fn reset_has_its_full_times_on_any_timer() {
        for timer in TIMERS {
            for seed in 0..20 {
                let mut rig = rig::<1>(Form::Single, timer, seed);
                let mut pin = Stopwatch(rig.board.clone(), [0; 2]);
                let mut gamma = super::Driver::new(rig.sim.spi_device());
                call!(gamma.reset(&mut pin, &mut rig.delay)).unwrap();
                let [fell, rose] = pin.1;
                assert!(rose - fell >= 1_000_000 && rig.board.now_ns() - rose >= 1_000_000);
            }
        }
    }
}
