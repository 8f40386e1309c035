//! The EL5525 and the EL5625, which differ in little but their words.

mod chain;
mod chip;
mod common;
mod el5525;
mod el5625;
mod frame;
mod oscillator;
mod replay;

pub use el5525::El5525;
pub use el5625::El5625;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    El5525,
    El5625,
}

impl Part {
    fn name(self) -> &'static str {
        match self {
            Self::El5525 => "EL5525",
            Self::El5625 => "EL5625",
        }
    }

    fn code_bits(self) -> u32 {
        match self {
            Self::El5525 => 10,
            Self::El5625 => 11,
        }
    }
}
