//! The EL5525 and the EL5625. Every chip of a chain gets the same words.

use core::fmt::Write;

use display_chips::gamma::{Channel, Code, Driver, Error, Part, Record, References, RefreshClock};
use display_chips::{el5525, el5625};

use super::broadcast::{Broadcast, Fault};
use super::say_who_answered;
use crate::reply::{Outcome, say};
use crate::words::Words;
use crate::{Board, Hal};

type Chain<'a, P, H> = Driver<P, Broadcast<'a, H>>;
type Sent = Result<(), Error<Fault>>;

/// What only the EL5625 has.
pub trait GammaPart: Part {
    const HAS_VCOM: bool = false;

    fn set_control(_: &mut Chain<Self, impl Hal>) -> Sent {
        Ok(())
    }

    fn set_vcom(_: &mut Chain<Self, impl Hal>, _: Code<Self>) -> Sent {
        Ok(())
    }

    fn vcom_of(_: &Record<Self>) -> Option<Code<Self>> {
        None
    }
}

impl GammaPart for el5525::Chip {}

impl GammaPart for el5625::Chip {
    const HAS_VCOM: bool = true;

    fn set_control(chain: &mut Chain<Self, impl Hal>) -> Sent {
        chain.set_control(el5625::Control::DEFAULT)
    }

    fn set_vcom(chain: &mut Chain<Self, impl Hal>, code: Code<Self>) -> Sent {
        chain.set_vcom(code)
    }

    fn vcom_of(record: &Record<Self>) -> Option<Code<Self>> {
        record.vcom()
    }
}

#[derive(Clone, Copy)]
pub enum Output {
    Gamma(Channel),
    Vcom,
}

pub struct Gamma<P> {
    pub references: References<P>,
    pub is_checked: bool,
}

impl<P: GammaPart> Gamma<P> {
    pub fn parse(mut words: Words) -> Outcome<Self> {
        let gamma = Self {
            references: References::new(words.voltage("REFL")?, words.voltage("REFH")?)?,
            is_checked: !words.skip("unchecked"),
        };
        words.end().map(|()| gamma)
    }

    pub fn parse_output(&self, word: &str) -> Outcome<Output> {
        match word {
            "vcom" if P::HAS_VCOM => Ok(Output::Vcom),
            "vcom" => Err("only the EL5625 has VCOM".into()),
            letter => Ok(Output::Gamma(letter.parse()?)),
        }
    }

    pub fn set(
        &self,
        mut words: Words,
        board: &mut Board<impl Hal>,
        out: &mut dyn Write,
    ) -> Outcome {
        let output = self.parse_output(words.required("CHANNEL")?)?;
        let code = self.references.code(words.voltage("VOLTS")?)?;
        words.end()?;
        let chips = self.write_one(board, output, code)?;
        say!(out, "Code {code} gives {}.", self.references.voltage(code));
        say_who_answered(chips, out);
        Ok(())
    }

    pub fn load(
        &self,
        mut words: Words,
        board: &mut Board<impl Hal>,
        out: &mut dyn Write,
    ) -> Outcome {
        let mut bytes = [0; el5625::Record::SIZE];
        hex::decode_to_slice(words.required("RECORD")?, &mut bytes)
            .map_err(|_| "the record is cut short, too long, or not in hex")?;
        words.end()?;
        let record = Record::from_bytes(&bytes, &self.references)?;
        let chips = self.write_all(board, record.table(), P::vcom_of(&record))?;
        say_who_answered(chips, out);
        if chips > Some(1) {
            say!(out, "They all have the same table now.");
        }
        Ok(())
    }

    pub fn write_one(
        &self,
        board: &mut Board<impl Hal>,
        output: Output,
        code: Code<P>,
    ) -> Outcome<Option<usize>> {
        self.write(board, |chain| match output {
            Output::Gamma(channel) => chain.set(channel, code),
            Output::Vcom => P::set_vcom(chain, code),
        })
    }

    pub fn write_all(
        &self,
        board: &mut Board<impl Hal>,
        table: &[Code<P>; 18],
        vcom: Option<Code<P>>,
    ) -> Outcome<Option<usize>> {
        self.write(board, |chain| {
            chain.set_all(table)?;
            vcom.map_or(Ok(()), |code| P::set_vcom(chain, code))
        })
    }

    /// Follows the chips' start-up list around `words`. Returns how many chips answered.
    fn write<H: Hal>(
        &self,
        board: &mut Board<H>,
        words: impl FnOnce(&mut Chain<P, H>) -> Sent,
    ) -> Outcome<Option<usize>> {
        let mut chain = Driver::new(Broadcast::new(board, self.is_checked));
        match P::set_control(&mut chain).and_then(|()| words(&mut chain)) {
            Ok(()) => {}
            Err(Error::Spi(fault)) => return Err(fault.cause()),
            Err(other) => return Err(other.into()),
        }
        let chips = chain.release().chips;
        RefreshClock::INTERNAL.wait_settled(self.references.high(), &mut board.delay);
        Ok(chips)
    }
}
