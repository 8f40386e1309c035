//! The exact edges and waits of each operation.

use display_chips::el920x::{FirstPulse, Timing, TwoPinCtl};
use display_chips::{Duration, Voltage};
use embedded_hal_mock::eh1::delay::{self, CheckedDelay};
use embedded_hal_mock::eh1::digital::{Mock, State, State::*, Transaction};

use super::Driver;
use crate::{circuit, setting};

/// What pins A and B, CE, the switch and the delay are to be asked.
#[derive(Default)]
struct Script {
    pins: [Vec<Transaction>; 4],
    waits: Vec<delay::Transaction>,
}

impl Script {
    fn pin(mut self, pin: usize, state: State) -> Self {
        self.pins[pin].push(Transaction::set(state));
        self
    }

    /// The first wait ends on a tick, so that the second cannot be cut short.
    fn wait(mut self, micros: u32) -> Self {
        self.waits
            .extend([1, micros].map(delay::Transaction::delay_us));
        self
    }

    fn rest(self, micros: u32) -> Self {
        self.pin(0, High).pin(1, Low).wait(micros)
    }

    /// The first one, which waits out a write that a restart may have left running.
    fn enable(self, pulse: u32, rest: u32) -> Self {
        self.pin(3, Low)
            .wait(100_800 + pulse)
            .rest(rest)
            .pin(2, High)
            .wait(1_000)
    }

    fn pulses(self, count: usize, level: State) -> Self {
        (0..count).fold(self, |script, _| {
            script.pin(0, level).pin(1, level).wait(215).rest(22)
        })
    }

    fn play(self, run: impl FnOnce(Driver<TwoPinCtl<Mock>, Mock, Mock>, &mut CheckedDelay)) {
        let mut pins = self.pins.map(|expected| Mock::new(&expected));
        let mut delay = CheckedDelay::new(&self.waits);
        let [a, b, ce, switch] = pins.clone();
        run(
            Driver::new(TwoPinCtl::new(a, b), ce).with_program_switch(switch),
            &mut delay,
        );
        pins.iter_mut().for_each(Mock::done);
        delay.done();
    }
}

fn enabled() -> Script {
    Script::default().enable(215, 22)
}

#[test]
fn making_and_releasing_moves_no_pin() {
    Script::default().play(|vcom, _| {
        assert_eq!(vcom.setting(), None);
        let (ctl, _ce, _switch) = vcom.release();
        let (_a, _b) = ctl.release();
    });
}

#[test]
fn enable_and_disable_send_no_pulse() {
    enabled()
        .pin(3, Low)
        .rest(22)
        .pin(2, Low)
        .play(|mut vcom, delay| {
            call!(vcom.enable(delay)).unwrap();
            call!(vcom.disable(delay)).unwrap();
        });
}

#[test]
fn a_first_set_goes_by_the_nearer_end() {
    for (target, out, back, count) in [
        (1, High, Low, 0),
        (64, High, Low, 63),
        (65, Low, High, 63),
        (128, Low, High, 0),
    ] {
        enabled()
            .pulses(128, out)
            .pulses(count, back)
            .play(|mut vcom, delay| {
                call!(vcom.enable(delay)).unwrap();
                call!(vcom.set(setting(target), delay)).unwrap();
                assert_eq!(vcom.setting(), Some(setting(target)));
            });
    }
}

#[test]
fn a_known_setting_moves_by_the_difference() {
    enabled()
        .pulses(3, Low)
        .pulses(2, High)
        .pulses(3, Low)
        .pulses(63, High)
        .play(|mut vcom, delay| {
            call!(vcom.enable(delay)).unwrap();
            vcom.assume(setting(60), FirstPulse::Counts).unwrap();
            call!(vcom.set(setting(63), delay)).unwrap();
            call!(vcom.set(setting(63), delay)).unwrap();
            call!(vcom.step(-2, delay)).unwrap();
            call!(vcom.set_voltage(Voltage::from_volts(6), &circuit(), delay)).unwrap();
            call!(vcom.step(i8::MIN, delay)).unwrap();
            call!(vcom.step(-1, delay)).unwrap();
            assert_eq!(vcom.setting(), Some(setting(1)));
        });
}

#[test]
fn only_the_first_move_makes_up_for_the_ignored_pulse() {
    enabled()
        .pulses(4, High)
        .pulses(2, Low)
        .play(|mut vcom, delay| {
            call!(vcom.enable(delay)).unwrap();
            call!(vcom.step(0, delay)).unwrap();
            call!(vcom.step(-3, delay)).unwrap();
            call!(vcom.step(2, delay)).unwrap();
            assert_eq!(vcom.setting(), None);
        });
}

#[test]
fn store_holds_the_switch_then_waits_then_lowers_ce() {
    enabled()
        .pin(3, High)
        .wait(1_015)
        .pin(3, Low)
        .wait(101_015)
        .pin(2, Low)
        .play(|mut vcom, delay| {
            call!(vcom.enable(delay)).unwrap();
            call!(vcom.store(delay)).unwrap();
        });
}

#[test]
fn other_times_are_rounded_up_to_microseconds() {
    let timing = Timing::new(Duration::from_nanos(299_001), Duration::from_micros(40)).unwrap();
    Script::default()
        .enable(300, 40)
        .pin(0, Low)
        .pin(1, Low)
        .wait(300)
        .rest(40)
        .play(|vcom, delay| {
            let mut vcom = vcom.with_timing(timing);
            call!(vcom.enable(delay)).unwrap();
            vcom.assume(setting(127), FirstPulse::Counts).unwrap();
            call!(vcom.step(i8::MAX, delay)).unwrap();
        });
}
