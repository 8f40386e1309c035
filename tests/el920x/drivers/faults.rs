//! Every operation, upset in every way, against a model of what the user asked for.

use display_chips::el920x::{
    CalibrationError, CtlLevel, Error, FirstPulse, Search, Setting, TwoPinCtl,
};
use display_chips::sim::{Board, El920x as Sim, Pin, Rule};
use embedded_hal::digital::PinState;
use proptest::prelude::*;

use super::Driver;
use super::IS_ASYNC;
use super::on_chip::{VcomError, driver};
use crate::common::board::{board, forgive};
use crate::common::seeded;
use crate::common::upset::{Luck, Upset, every_upset};
use crate::{READINGS, circuit, setting};

const STORED: u8 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Op {
    Enable,
    Disable,
    Set(u8),
    SetVoltage(u8),
    Step(i8),
    /// The best setting, and how far to search on either side of it.
    Calibrate(u8, u8),
    Store,
}

struct Rig {
    board: Board,
    sim: Sim,
    vcom: Driver<TwoPinCtl<Pin>, Pin, Pin>,
    enabled: bool,
    /// Where the last finished move left the counter, if the user can know that.
    wanted: Option<u8>,
    /// The move that was upset, which leaves no setting to store.
    upset_move: Option<Op>,
    /// A setting has been chosen, and no store of it has finished.
    unsaved: bool,
    /// Since then, `enable` or `disable` may have reloaded the counter.
    reloaded: bool,
    stores_asked: u64,
    /// A future has been dropped, which may have cut a pulse short.
    dropped: bool,
}

impl Rig {
    fn new(readings: u8) -> Self {
        let board = board(&READINGS, readings);
        let sim = Sim::new(&board, STORED);
        Self {
            vcom: driver(&sim),
            enabled: false,
            wanted: None,
            upset_move: None,
            unsaved: false,
            reloaded: false,
            stores_asked: 0,
            dropped: false,
            board,
            sim,
        }
    }

    async fn perform(&mut self, op: Op) -> Result<(), CalibrationError<(), VcomError>> {
        let (vcom, delay, sim) = (&mut self.vcom, &mut self.board.delay(), &self.sim);
        match op {
            Op::Enable => io!(vcom.enable(delay))?,
            Op::Disable => io!(vcom.disable(delay))?,
            Op::Set(number) => io!(vcom.set(setting(number), delay))?,
            Op::SetVoltage(number) => io!(vcom.set_voltage(
                circuit().voltage(setting(number)).unwrap(),
                &circuit(),
                delay
            ))?,
            Op::Step(steps) => io!(vcom.step(steps, delay))?,
            Op::Store => io!(vcom.store(delay))?,
            Op::Calibrate(best, reach) => {
                let [first, last] = [best.saturating_sub(reach), best + reach]
                    .map(|end| setting(end.clamp(1, 128)));
                let search = Search::new().within(first, last).unwrap();
                let flicker = || Ok(sim.setting().unwrap().abs_diff(best).into());
                io!(vcom.calibrate(search, delay, sensor!(|_, _| flicker())))?;
            }
        }
        Ok(())
    }

    /// One try at `op`, with everything that must hold however it ends. Returns whether it was upset.
    fn attempt(&mut self, op: Op, upset: Upset) -> bool {
        let (before, writes) = (self.sim.setting(), self.sim.store_count());
        self.stores_asked += u64::from(op == Op::Store);
        let result = upset.strike(&self.board.clone(), self.perform(op));
        self.dropped |= result.is_none() && upset.is_drop();

        match (op, result) {
            (_, Some(Err(CalibrationError::Driver(Error::NotEnabled)))) if !self.enabled => {}
            (Op::Store, Some(Err(CalibrationError::Driver(Error::NoSettingChosen))))
                if self.upset_move.is_some() || self.reloaded => {}
            (_, Some(Err(error))) => panic!("{op:?}: {error}"),
            (Op::Enable | Op::Disable | Op::Store, _) => {
                (self.enabled, self.wanted) = (op == Op::Enable && result.is_some(), None);
                if op == Op::Store {
                    assert_eq!(self.upset_move, None, "half a move was stored");
                    assert!(!self.reloaded, "a setting from before CE moved was stored");
                    self.unsaved = result.is_none();
                } else {
                    self.reloaded = self.unsaved;
                }
                if result.is_some() {
                    assert_eq!(self.sim.ce().level(), Some(self.enabled.into()));
                }
                if op == Op::Store && result.is_some() {
                    assert!(
                        self.sim.stored_setting() == before || self.sim.store_count() == writes
                    );
                }
            }
            (_, None) => {
                // Only the same step again goes on from the old setting.
                if !matches!(op, Op::Step(_))
                    || self.upset_move.is_some_and(|earlier| earlier != op)
                {
                    self.wanted = None;
                }
                self.upset_move = Some(op);
            }
            (Op::Step(_), _) if self.upset_move.is_some_and(|earlier| earlier != op) => {
                self.arrive(None)
            }
            (Op::Set(number) | Op::SetVoltage(number) | Op::Calibrate(number, _), _) => {
                self.arrive(Some(number))
            }
            (Op::Step(steps), _) => self.arrive(
                self.wanted
                    .map(|from| from.saturating_add_signed(steps).clamp(1, 128)),
            ),
        }

        assert!(
            self.vcom
                .setting()
                .is_none_or(|claimed| self.sim.setting() == Some(claimed.get())),
            "a false claim"
        );
        let hal_failed = result.is_none() && !upset.is_drop();
        assert!(
            !hal_failed || self.vcom.setting().is_none(),
            "a claim after an error"
        );
        assert_eq!(self.sim.ctl_level(), CtlLevel::Rest);
        assert_eq!(self.sim.program_switch().level(), Some(PinState::Low));
        assert!(
            self.sim.store_count() <= self.stores_asked,
            "the EEPROM was written unasked"
        );
        forgive(
            &self.board,
            if self.dropped {
                &[Rule::CtlWidth, Rule::ProgrammingWidth]
            } else {
                &[]
            },
        );
        result.is_none()
    }

    fn arrive(&mut self, wanted: Option<u8>) {
        (self.wanted, self.upset_move) = (wanted, None);
        (self.unsaved, self.reloaded) = (true, false);
        if wanted.is_some() {
            assert_eq!(
                (self.sim.setting(), self.vcom.setting().map(Setting::get)),
                (wanted, wanted)
            );
        }
    }

    fn run(&mut self, op: Op, luck: Luck) -> bool {
        if luck.power_cycle_first {
            // A real power cycle is slow enough for the filter to lose the programming voltage.
            self.board.advance_ns(100_000);
            self.sim.power_cycle();
            self.board.advance_ns(1_000_000);
            self.board.clear_violations();
            self.attempt(Op::Enable, Luck::GOOD.upset);
        }
        let struck = self.attempt(op, luck.upset);
        if struck && luck.repeat {
            assert!(!self.attempt(op, Luck::GOOD.upset));
        }
        struck
    }

    /// Enabled after power-up, and with `known` told the stored setting.
    fn ready(readings: u8, known: bool) -> Self {
        let mut rig = Self::new(readings);
        rig.run(Op::Enable, Luck::GOOD);
        if known {
            rig.vcom
                .assume(setting(STORED), FirstPulse::Ignored)
                .unwrap();
            rig.arrive(Some(STORED));
        }
        rig
    }
}

#[test]
fn any_upset_from_a_known_setting_is_mended_by_a_repeat() {
    for readings in 0..8 {
        for op in [
            Op::Enable,
            Op::Disable,
            Op::Set(43),
            Op::SetVoltage(38),
            Op::Step(2),
            Op::Step(-2),
        ] {
            every_upset(IS_ASYNC, |upset| {
                Rig::ready(readings, true).run(op, Luck::repeated(upset))
            });
        }
    }
}

#[test]
fn any_upset_on_the_way_to_an_end_stop_is_mended_by_a_repeat() {
    every_upset(IS_ASYNC, |upset| {
        Rig::ready(0b101, false).run(Op::Set(126), Luck::repeated(upset))
    });
}

#[test]
fn any_upset_in_a_calibration_is_mended_by_a_repeat() {
    every_upset(IS_ASYNC, |upset| {
        Rig::ready(0b010, true).run(Op::Calibrate(44, 6), Luck::repeated(upset))
    });
}

#[test]
fn steps_from_an_unknown_setting_are_finished_by_a_repeat() {
    for readings in 0..8 {
        for steps in [3, -3] {
            every_upset(IS_ASYNC, |upset| {
                let mut rig = Rig::ready(readings, false);
                let struck = rig.run(Op::Step(steps), Luck::repeated(upset));
                let off = rig
                    .sim
                    .setting()
                    .unwrap()
                    .abs_diff(STORED.wrapping_add_signed(steps));
                assert!(off <= u8::from(upset.is_drop()), "{upset:?}: {off} off");
                struck
            });
        }
    }
}

#[test]
fn slow_pins_cost_a_repeated_step_at_most_one() {
    for known in [false, true] {
        every_upset(IS_ASYNC, |upset| {
            let mut rig = Rig::ready(0, known);
            rig.board.set_pin_call_ns(300_000);
            let struck = rig.run(Op::Step(3), Luck::repeated(upset));
            assert!(rig.sim.setting().unwrap().abs_diff(STORED + 3) <= u8::from(!known));
            struck
        });
    }
}

#[test]
fn an_upset_store_is_finished_by_a_repeat_with_the_least_wear() {
    for readings in 0..8 {
        every_upset(IS_ASYNC, |upset| {
            let mut rig = Rig::ready(readings, true);
            rig.run(Op::Set(44), Luck::GOOD);
            let struck = rig.run(Op::Store, Luck::repeated(upset));
            assert_eq!(
                (rig.sim.stored_setting(), rig.sim.ce().level()),
                (Some(44), Some(PinState::Low))
            );
            assert!(rig.sim.store_count() == 1 || upset.is_drop(), "{upset:?}");
            struck
        });
    }
}

#[test]
fn whatever_follows_an_upset_store_waits_for_the_eeprom() {
    for next in [Op::Enable, Op::Disable, Op::Set(2)] {
        every_upset(IS_ASYNC, |upset| {
            let mut rig = Rig::ready(0, true);
            let struck = rig.attempt(Op::Store, upset);
            rig.run(next, Luck::GOOD);
            struck
        });
    }
}

fn ops() -> impl Strategy<Value = Op> {
    prop_oneof![
        3 => Just(Op::Enable),
        1 => Just(Op::Disable),
        3 => (1..=128_u8).prop_map(Op::Set),
        1 => (1..=128_u8).prop_map(Op::SetVoltage),
        3 => prop_oneof![-4..4_i8, any::<i8>()].prop_map(Op::Step),
        1 => (1..=128_u8, 1..=127_u8).prop_map(|(best, reach)| Op::Calibrate(best, reach)),
        2 => Just(Op::Store),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn random_histories_follow_the_model(
        history in prop::collection::vec((ops(), Luck::strategy(600)), 1..25),
        readings in 0..8_u8,
    ) {
        let mut rig = Rig::new(readings);
        for (op, luck) in history {
            rig.run(op, luck);
        }
    }
}
