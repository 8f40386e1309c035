//! Every operation, upset in every way, against a model of what the user asked for.

use std::array::from_fn;

use display_chips::max6978::{Error, Led, OePwm, Status};
use display_chips::sim::{Board, HalError, Max6978 as Sim, Pin, Pwm, Reading, Rule, SpiBus};
use display_chips::{Duration, Instant};
use embedded_hal::digital::PinState;
use proptest::prelude::*;

use super::Driver;
use crate::common::board::{board, forgive};
use crate::common::upset::{Luck, Upset, every_upset};
use crate::common::{assert_near, seeded};

const READINGS: [Reading; 2] = [Reading::StatusOfNewPattern, Reading::WatchdogOnEachInput];
const PWM_PERIOD: Duration = Duration::from_micros(50);

/// The open LED is on the last chip.
const OPEN_OUTPUT: u8 = 5;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Init,
    Write(u8),
    SetLed(usize, bool),
    Refresh,
    KeepAlive,
    Status,
    Scan,
    CheckLink,
    Blank(bool),
    Brightness(u8),
}

struct Rig<const N: usize> {
    board: Board,
    sim: Sim,
    leds: Driver<SpiBus, Pin, N, OePwm<Pwm>>,
    frame: [u8; N],
    brightness: u8,
    blanked: bool,
    millis: u32,
}

impl<const N: usize> Rig<N> {
    fn new(readings: u8) -> Self {
        let board = board(&READINGS, readings);
        let sim = Sim::new(&board, N);
        sim.spi_bus().set_clock_hz(10_000_000);
        sim.set_open(N - 1, OPEN_OUTPUT.into(), true);
        let pwm = sim.oe_pwm(PWM_PERIOD.nanos().into(), 255);
        let leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pwm(pwm, PWM_PERIOD);
        Self {
            board,
            sim,
            leds,
            frame: [0; N],
            brightness: 255,
            blanked: false,
            millis: 0,
        }
    }

    fn light(&self) -> u8 {
        if self.blanked { 0 } else { self.brightness }
    }

    fn ask(&mut self, op: Op) {
        match op {
            Op::Write(seed) => self.frame = from_fn(|chip| seed.wrapping_mul(chip as u8 * 2 + 1)),
            Op::SetLed(led, true) => self.frame[led / 8 % N] |= 1 << (led % 8),
            Op::SetLed(led, false) => self.frame[led / 8 % N] &= !(1 << (led % 8)),
            Op::KeepAlive => self.millis += 250,
            Op::Blank(blanked) => self.blanked = blanked,
            Op::Brightness(brightness) => self.brightness = brightness,
            _ => {}
        }
    }

    async fn perform(&mut self, op: Op) -> Result<(), Error<HalError, HalError, HalError>> {
        let (leds, delay) = (&mut self.leds, &mut self.board.delay());
        match op {
            Op::Init => io!(leds.init(delay))?,
            Op::Write(_) => io!(leds.write(&self.frame, delay))?,
            Op::SetLed(led, lit) => {
                io!(leds.set_led(Led::new(led / 8 % N, (led % 8) as u8), lit, delay))?
            }
            Op::Refresh => io!(leds.refresh(delay))?,
            Op::KeepAlive => io!(leds.keep_alive(Instant::from_millis(self.millis), delay))?,
            Op::CheckLink => io!(leds.check_link())?,
            Op::Blank(blanked) => leds.set_blanked(blanked)?,
            Op::Brightness(brightness) => leds.set_brightness(brightness)?,
            Op::Scan => assert!(
                io!(leds.find_open_leds(delay))?
                    .iter()
                    .eq([Led::new(N - 1, OPEN_OUTPUT)])
            ),
            Op::Status => {
                let shows = |chip| chip == N - 1 && self.frame[chip] >> OPEN_OUTPUT & 1 == 1;
                let expected = from_fn(|chip| {
                    if shows(chip) {
                        Status::OpenLed
                    } else {
                        Status::NoFault
                    }
                });
                assert_eq!(io!(leds.status(delay))?, expected);
            }
        }
        Ok(())
    }

    /// One try at `op`, with everything that must hold however it ends. Returns whether it was upset.
    fn attempt(&mut self, op: Op, upset: Upset) -> bool {
        let latched_before = self.sim.latch_history().len();
        let result = upset.strike(&self.board.clone(), self.perform(op));
        self.board.advance_ns(PWM_PERIOD.nanos().into());

        let is_test_pattern = |shown: &[u8]| match op {
            Op::Scan => shown[0].count_ones() <= 1 && shown == [shown[0]; N],
            Op::Status => shown
                .iter()
                .zip(self.frame)
                .all(|(&shown, byte)| shown | 0x40 == byte | 0x40 && shown <= byte),
            _ => false,
        };
        for shown in &self.sim.latch_history()[latched_before..] {
            assert!(
                *shown == self.frame || is_test_pattern(shown),
                "{op:?}, {upset:?}: latched {shown:02X?}"
            );
        }
        assert_eq!(
            (self.sim.le().level(), self.leds.frame()),
            (Some(PinState::Low), self.frame)
        );
        forgive(
            &self.board,
            if upset.is_drop() && result.is_none() {
                &[Rule::LeWidth]
            } else {
                &[]
            },
        );

        let scans = matches!(op, Op::Scan | Op::Status);
        let (frame_is_sent, light_is_set) = match result {
            Some(Err(Error::NotFullyLit)) if self.light() < 255 => (false, false),
            Some(Err(error)) => panic!("{op:?}: {error}"),
            Some(Ok(())) if matches!(op, Op::Blank(_) | Op::Brightness(_)) => (false, true),
            Some(Ok(())) => (op != Op::CheckLink, scans || op == Op::Init),
            None => (scans && !upset.is_drop(), scans),
        };
        assert!(
            !frame_is_sent || self.sim.latched() == self.frame,
            "{op:?}, {upset:?}"
        );
        if light_is_set {
            assert_near(self.sim.brightness() * 255.0, self.light().into(), 0.01);
        }
        result.is_none()
    }

    fn run(&mut self, op: Op, luck: Luck) -> bool {
        if luck.power_cycle_first {
            self.sim.power_cycle();
        }
        self.ask(op);
        let struck = self.attempt(op, luck.upset);
        if struck && luck.repeat {
            assert!(!self.attempt(op, Luck::GOOD.upset));
        }
        struck
    }
}

#[test]
fn any_upset_leaves_whole_frames_and_is_mended_by_a_repeat() {
    use Op::*;
    for readings in [0b00, 0b11] {
        for op in [
            Init,
            Write(0x6C),
            SetLed(9, true),
            Refresh,
            KeepAlive,
            Status,
            Scan,
            CheckLink,
            Blank(true),
            Brightness(9),
        ] {
            every_upset(|upset| {
                let mut rig = Rig::<2>::new(readings);
                rig.run(Brightness(if op == Status { 255 } else { 100 }), Luck::GOOD);
                rig.run(Write(0x35), Luck::GOOD);
                if matches!(op, Init | Refresh | KeepAlive) {
                    rig.sim.power_cycle();
                }
                rig.run(op, Luck::repeated(upset))
            });
        }
    }
}

fn histories() -> impl Strategy<Value = Vec<(Op, Luck)>> {
    use Op::*;
    let op = prop_oneof![
        6 => prop::sample::select(vec![Init, Refresh, KeepAlive, Status, Scan, CheckLink]),
        2 => any::<u8>().prop_map(Write),
        2 => (0..512_usize, any::<bool>()).prop_map(|(led, lit)| SetLed(led, lit)),
        1 => prop::bool::weighted(0.3).prop_map(Blank),
        1 => prop_oneof![Just(255), any::<u8>()].prop_map(Brightness),
    ];
    prop::collection::vec((op, Luck::strategy(90)), 1..25)
}

fn live_through<const N: usize>(history: &[(Op, Luck)], readings: u8) {
    let mut rig = Rig::<N>::new(readings);
    for &(op, luck) in history {
        rig.run(op, luck);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn short_chains_follow_the_model(history in histories(), readings in 0..4_u8) {
        live_through::<1>(&history, readings);
        live_through::<2>(&history, readings);
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_chain_of_64_follows_the_model(history in histories(), readings in 0..4_u8) {
        live_through::<64>(&history, readings);
    }
}
