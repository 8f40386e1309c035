//! Every operation on every form of driver, with a model of the registers that the user asked for.

use std::array::from_fn;

use display_chips::gamma::{Channel, Error};
use display_chips::sim::{Board, Delay, HalError, SpiDevice};
use embedded_hal::digital::PinState;

use super::wire::{code, refs};
use super::{BITS, Chain, Driver, Sim, VarChain};
use crate::common::board::assert_clean;
use crate::common::upset::Luck;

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
pub enum Kind {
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

pub fn kinds() -> Vec<Kind> {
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
pub struct Op(pub Kind, pub usize);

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

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Single,
    Fixed,
    Variable,
}

enum Drivers<const N: usize> {
    Single(Driver<SpiDevice>),
    Fixed(Chain<SpiDevice, N>),
    Variable(Box<VarChain<SpiDevice, 70>>),
}

impl<const N: usize> Drivers<N> {
    fn new(form: Form, spi: SpiDevice) -> Self {
        match form {
            Form::Single => Self::Single(Driver::new(spi)),
            Form::Fixed => Self::Fixed(Chain::new(spi)),
            Form::Variable => {
                let mut chain = VarChain::new(spi);
                chain.set_length(N).unwrap();
                Self::Variable(chain.into())
            }
        }
    }
}

pub struct Rig<const N: usize> {
    pub board: Board,
    pub sim: Sim,
    pub delay: Delay,
    drivers: Drivers<N>,
    /// The values that each register may have. None means that it may have any.
    allowed: [[Vec<u16>; 20]; N],
    controls: [u16; N],
    all_words_known: bool,
}

impl<const N: usize> Rig<N> {
    pub fn new(board: Board, form: Form) -> Self {
        let sim = Sim::new(&board, N);
        sim.spi_bus().set_clock_hz(5_000_000);
        #[cfg(feature = "async")]
        sim.spi_bus().set_mid_transfer_yield(false);
        Self {
            drivers: Drivers::new(form, sim.spi_device()),
            delay: board.delay(),
            allowed: from_fn(|_| Default::default()),
            controls: [0; N],
            all_words_known: false,
            board,
            sim,
        }
    }

    /// What a restart of the microcontroller leaves: new drivers, and no belief about the chips.
    pub fn boot(&mut self, form: Form) {
        self.drivers = Drivers::new(form, self.sim.spi_device());
        self.allowed = from_fn(|_| Default::default());
        (self.controls, self.all_words_known) = ([0; N], false);
    }

    /// The documented start-up, which writes every register.
    pub fn start_up(&mut self, seed: usize) {
        for kind in [Kind::ControlEach, Kind::All, Kind::VcomEach] {
            if kinds().contains(&kind) {
                self.run(Op(kind, seed), Luck::GOOD);
            }
        }
    }

    pub async fn perform(&mut self, op: Op) -> Result<(), Box<dyn std::error::Error>> {
        let (chip, refs) = (op.1 % N, refs());
        let (channel, value) = op.word(chip);
        let words: [_; N] = from_fn(|chip| op.word(chip));
        let tables: [_; N] = from_fn(|chip| op.table(chip));
        macro_rules! either {
            ($one:ident => $single:expr, $chain:ident => $chained:expr) => {
                match &mut self.drivers {
                    Drivers::Single($one) => io!($single)?,
                    Drivers::Fixed($chain) => io!($chained)?,
                    Drivers::Variable($chain) => io!($chained)?,
                }
            };
        }

        let volts = refs.voltage(value);
        match op.0 {
            Kind::All => either!(d => d.set_all(&tables[0]), d => d.set_all(&tables)),
            Kind::Each => either!(d => d.set_many(&[words[0]; 2]), d => d.set_each(&words)),
            Kind::One => either!(d => d.set(channel, value), d => d.set(chip, channel, value)),
            Kind::OneByVoltage => either!(
                d => d.set_voltage(channel, volts, &refs),
                d => d.set_voltage(chip, channel, volts, &refs)
            ),
            Kind::CheckLink => {
                either!(d => d.check_link(channel, value), d => d.check_link(&words))
            }
            _ => {}
        }
        if_el5625! {
            let vcoms: [_; N] = from_fn(|chip| code(op.data(chip, VCOM)));
            let controls: [_; N] = from_fn(|chip| control(op.data(chip, CONTROL)));
            let (vcom, volts) = (vcoms[chip], refs.voltage(vcoms[chip]));
            let (oscillator, trim) = (controls[chip].oscillator(), controls[chip].trim());
            let (reset, delay) = (&mut self.sim.reset(), &mut self.delay);
            match op.0 {
                Kind::VcomEach => either!(d => d.set_vcom(vcom), d => d.set_vcom_each(&vcoms)),
                Kind::Vcom => either!(d => d.set_vcom(vcom), d => d.set_vcom(chip, vcom)),
                Kind::VcomByVoltage => either!(
                    d => d.set_vcom_voltage(volts, &refs),
                    d => d.set_vcom_voltage(chip, volts, &refs)
                ),
                Kind::ControlEach => either!(
                    d => d.set_control(controls[0]),
                    d => d.set_control_each(&controls)
                ),
                Kind::Oscillator => either!(
                    d => d.set_oscillator(oscillator),
                    d => d.set_oscillator(chip, oscillator)
                ),
                Kind::Trim => either!(d => d.set_trim(trim), d => d.set_trim(chip, trim)),
                Kind::Reset => either!(d => d.reset(reset, delay), d => d.reset(reset, delay)),
                _ => {}
            }
        }
        Ok(())
    }

    /// Enters `op` in the model. If it did not finish, the old values stay allowed.
    pub fn expect(&mut self, op: Op, finished: bool) {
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

    pub fn check(&self) {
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
    pub fn run(&mut self, op: Op, luck: Luck) -> bool {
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
