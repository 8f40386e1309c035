//! Every operation, upset in every way, against a model of the registers that the user asked for.

use std::array::from_fn;

use display_chips::gamma::{Channel, Error};
use display_chips::sim::{Board, HalError, Reading, SpiDevice};
use embedded_hal::digital::PinState;
use proptest::prelude::*;

use super::wire::{code, refs};
use super::{BITS, Chain, Driver, Sim};
use crate::common::board::{assert_clean, board};
use crate::common::seeded;
use crate::common::upset::{Luck, every_upset};

if_el5625! {
    use display_chips::el5625::{Control, Oscillator, Trim};

    fn control(data: u16) -> Control {
        let oscillator = if data & 0x80 == 0 { Oscillator::Internal } else { Oscillator::External };
        Control::new(oscillator, Trim::from_bits(data as u8 & 0x1F).unwrap())
    }
}

const VCOM: usize = 18;
const CONTROL: usize = 19;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    All,
    Each,
    One,
    OneByVoltage,
    CheckLink,
    // From here on, only the EL5625.
    VcomEach,
    ControlEach,
    Vcom,
    VcomByVoltage,
    Oscillator,
    Trim,
    Reset,
}

fn kinds() -> Vec<Kind> {
    use Kind::*;
    let all = [
        All,
        Each,
        One,
        OneByVoltage,
        CheckLink,
        VcomEach,
        ControlEach,
        Vcom,
        VcomByVoltage,
        Oscillator,
        Trim,
        Reset,
    ];
    all[..if BITS == 10 { 5 } else { all.len() }].to_vec()
}

/// An operation whose arguments all follow from one number.
#[derive(Clone, Copy, Debug)]
struct Op(Kind, usize);

impl Op {
    fn channel(self, chip: usize) -> Channel {
        Channel::ALL[(self.1 + 5 * chip) % 18]
    }

    fn data(self, chip: usize, register: usize) -> u16 {
        let data = ((self.1 * 31 + chip * 97 + register * 211) % (1 << BITS)) as u16;
        if register == CONTROL {
            data & 0x9F
        } else {
            data
        }
    }

    fn word(self, chip: usize) -> (Channel, super::Code) {
        (
            self.channel(chip),
            code(self.data(chip, self.channel(chip).index())),
        )
    }

    fn table(self, chip: usize) -> [super::Code; 18] {
        from_fn(|register| code(self.data(chip, register)))
    }
}

/// A chain, or with `single` the driver for one chip.
struct Rig<const N: usize> {
    board: Board,
    sim: Sim,
    single: Option<Driver<SpiDevice>>,
    chain: Chain<SpiDevice, N>,
    /// The values that each register may have. None means that it may have any.
    allowed: [[Vec<u16>; 20]; N],
    controls: [u16; N],
    all_words_known: bool,
}

impl<const N: usize> Rig<N> {
    fn new(board: Board, single: bool) -> Self {
        let sim = Sim::new(&board, N);
        sim.spi_bus().set_clock_hz(5_000_000);
        #[cfg(feature = "async")]
        sim.spi_bus().set_mid_transfer_yield(false);
        Self {
            single: single.then(|| Driver::new(sim.spi_device())),
            chain: Chain::new(sim.spi_device()),
            allowed: from_fn(|_| Default::default()),
            controls: [0; N],
            all_words_known: false,
            board,
            sim,
        }
    }

    async fn perform(&mut self, op: Op) -> Result<(), Box<dyn std::error::Error>> {
        let (chip, refs) = (op.1 % N, refs());
        let (channel, value) = op.word(chip);
        let chain = &mut self.chain;
        match (op.0, &mut self.single) {
            (Kind::All, Some(one)) => io!(one.set_all(&op.table(0)))?,
            (Kind::All, None) => io!(chain.set_all(&from_fn(|chip| op.table(chip))))?,
            (Kind::Each, Some(one)) => io!(one.set_many(&[op.word(0); 2]))?,
            (Kind::Each, None) => io!(chain.set_each(&from_fn(|chip| op.word(chip))))?,
            (Kind::One, Some(one)) => io!(one.set(channel, value))?,
            (Kind::One, None) => io!(chain.set(chip, channel, value))?,
            (Kind::OneByVoltage, Some(one)) => {
                io!(one.set_voltage(channel, refs.voltage(value), &refs))?
            }
            (Kind::OneByVoltage, None) => {
                io!(chain.set_voltage(chip, channel, refs.voltage(value), &refs))?
            }
            (Kind::CheckLink, Some(one)) => io!(one.check_link(channel, value))?,
            (Kind::CheckLink, None) => io!(chain.check_link(&from_fn(|chip| op.word(chip))))?,
            _ => {}
        }
        if_el5625! {
            let (vcom, wanted) = (code(op.data(chip, VCOM)), control(op.data(chip, CONTROL)));
            let (mut reset, mut delay) = (self.sim.reset(), self.board.delay());
            match (op.0, &mut self.single) {
                (Kind::VcomEach | Kind::Vcom, Some(one)) => io!(one.set_vcom(vcom))?,
                (Kind::VcomEach, None) => io!(chain.set_vcom_each(&from_fn(|chip| code(op.data(chip, VCOM)))))?,
                (Kind::Vcom, None) => io!(chain.set_vcom(chip, vcom))?,
                (Kind::VcomByVoltage, Some(one)) => io!(one.set_vcom_voltage(refs.voltage(vcom), &refs))?,
                (Kind::VcomByVoltage, None) => io!(chain.set_vcom_voltage(chip, refs.voltage(vcom), &refs))?,
                (Kind::ControlEach, Some(one)) => io!(one.set_control(wanted))?,
                (Kind::ControlEach, None) => io!(chain.set_control_each(&from_fn(|chip| control(op.data(chip, CONTROL)))))?,
                (Kind::Oscillator, Some(one)) => io!(one.set_oscillator(wanted.oscillator()))?,
                (Kind::Oscillator, None) => io!(chain.set_oscillator(chip, wanted.oscillator()))?,
                (Kind::Trim, Some(one)) => io!(one.set_trim(wanted.trim()))?,
                (Kind::Trim, None) => io!(chain.set_trim(chip, wanted.trim()))?,
                (Kind::Reset, Some(one)) => io!(one.reset(&mut reset, &mut delay))?,
                (Kind::Reset, None) => io!(chain.reset(&mut reset, &mut delay))?,
                _ => {}
            }
        }
        Ok(())
    }

    /// Enters `op` in the model. If it did not finish, the old values stay allowed.
    fn expect(&mut self, op: Op, finished: bool) {
        use Kind::*;
        let whole_chain = matches!(
            op.0,
            All | Each | CheckLink | VcomEach | ControlEach | Reset
        );
        self.all_words_known = finished && op.0 != Reset;
        for chip in (0..N).filter(|&chip| whole_chain || chip == op.1 % N) {
            let (registers, control_bits) = match op.0 {
                All => (0..18, 0),
                Each | One | OneByVoltage | CheckLink => {
                    (op.channel(chip).index()..op.channel(chip).index() + 1, 0)
                }
                VcomEach | Vcom | VcomByVoltage => (VCOM..CONTROL, 0),
                ControlEach => (CONTROL..20, 0x9F),
                Oscillator => (CONTROL..20, 0x80),
                Trim => (CONTROL..20, 0x1F),
                Reset => {
                    self.allowed[chip] = Default::default();
                    continue;
                }
            };
            self.controls[chip] =
                self.controls[chip] & !control_bits | op.data(chip, CONTROL) & control_bits;
            for register in registers {
                let value = if register == CONTROL {
                    self.controls[chip]
                } else {
                    op.data(chip, register)
                };
                let allowed = &mut self.allowed[chip][register];
                if finished {
                    *allowed = vec![value];
                } else if !allowed.is_empty() {
                    allowed.push(value);
                }
            }
        }
    }

    fn check(&self) {
        for (chip, allowed) in self.allowed.iter().enumerate() {
            let found = self.sim.codes(chip).into_iter();
            if_el5625! {
                let found = found.chain([self.sim.vcom_code(chip), self.sim.control(chip)]);
                assert_eq!(self.sim.reset().level(), Some(PinState::High));
            }
            for (register, (found, allowed)) in found.zip(allowed).enumerate() {
                let right =
                    allowed.is_empty() || found.is_some_and(|value| allowed.contains(&value));
                assert!(
                    right,
                    "chip {chip} register {register} is {found:?}, not in {allowed:?}"
                );
            }
        }
        assert_eq!(self.sim.ena().level(), Some(PinState::High));
        assert_clean(&self.board);
    }

    /// Returns whether the upset struck.
    fn run(&mut self, op: Op, luck: Luck) -> bool {
        if luck.power_cycle_first {
            self.sim.power_cycle();
            self.allowed = from_fn(|_| Default::default());
        }
        let result = luck.upset.strike(&self.board.clone(), self.perform(op));
        match result {
            Some(Err(ref error)) => {
                let refused = matches!(
                    error.downcast_ref(),
                    Some(Error::<HalError>::NoWordToRepeat { .. })
                );
                assert!(refused && !self.all_words_known, "{op:?}: {error}");
            }
            _ => self.expect(op, result.is_some()),
        }
        self.check();
        if result.is_none() && luck.repeat {
            embassy_futures::block_on(self.perform(op)).unwrap();
            self.expect(op, true);
            self.check();
        }
        result.is_none()
    }
}

fn upset_everything<const N: usize>(single: bool) {
    for kind in kinds() {
        every_upset(|upset| {
            let mut rig = Rig::<N>::new(Board::new(), single);
            for load in kinds()
                .into_iter()
                .filter(|kind| matches!(kind, Kind::All | Kind::VcomEach | Kind::ControlEach))
            {
                rig.run(Op(load, 3), Luck::GOOD);
            }
            rig.run(Op(kind, 1_000), Luck::repeated(upset))
        });
    }
}

#[test]
fn one_chip_is_right_after_any_upset_and_a_repeat() {
    upset_everything::<1>(true);
}

#[test]
fn a_chain_is_right_after_any_upset_and_a_repeat() {
    upset_everything::<3>(false);
}

fn histories() -> impl Strategy<Value = Vec<(Op, Luck)>> {
    let op =
        (prop::sample::select(kinds()), 0..10_000_usize).prop_map(|(kind, seed)| Op(kind, seed));
    prop::collection::vec((op, Luck::strategy(40)), 1..25)
}

fn live_through<const N: usize>(history: &[(Op, Luck)], single: bool, second_reading: bool) {
    let mut rig = Rig::<N>::new(
        board(&[Reading::NineteenRefreshSlots], second_reading.into()),
        single,
    );
    for &(op, luck) in history {
        rig.run(op, luck);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn short_chains_follow_the_model(history in histories(), second_reading: bool) {
        live_through::<1>(&history, true, second_reading);
        live_through::<1>(&history, false, second_reading);
        live_through::<2>(&history, false, second_reading);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_chain_of_64_follows_the_model(history in histories(), second_reading: bool) {
        live_through::<64>(&history, false, second_reading);
    }
}
