//! The way to the program that runs the emulator: a few registers that a real RP2040 lacks.

use core::hint::black_box;

use display_chips::gamma::{Channel, Code, Part};

use crate::hal::Register;

const INPUT: Register = Register(0x4007_0000);
const OUTPUT: Register = Register(0x4007_0004);
const MEASURE: Register = Register(0x4007_0008);
const FAIL: Register = Register(0x4007_000C);
const LABEL: Register = Register(0x4007_0010);

/// The next number from the host, which no optimiser can know.
pub fn input<T: TryFrom<u32>>() -> T {
    valid(T::try_from(INPUT.read()))
}

/// Takes an input and ignores it, for work that needs none. The host stops a probe when they run out.
pub fn go_on() {
    INPUT.read();
}

pub fn channel() -> Channel {
    valid(Channel::from_index(input()))
}

pub fn code<P: Part>() -> Code<P> {
    valid(Code::new(input()))
}

pub fn output(value: u32) {
    OUTPUT.write(value);
}

/// Names the next output.
pub fn label(text: &str) {
    for letter in text.chars().chain(['\n']) {
        LABEL.write(letter.into());
    }
}

/// Has the host measure one call of `work`, on arguments that the optimiser cannot see.
///
/// `work` is called through a pointer, so it is compiled on its own.
pub fn measure<S, A, B, T>(state: &mut S, a: A, b: B, work: fn(&mut S, A, B) -> T) -> T {
    MEASURE.write(work as usize as u32);
    black_box(work)(state, a, b)
}

/// `unwrap` without the panic, which would hide one in the work.
#[inline(always)]
pub fn valid<T, E>(result: Result<T, E>) -> T {
    result.unwrap_or_else(|_| fail())
}

#[inline(always)]
pub fn fail() -> ! {
    loop {
        FAIL.write(0);
    }
}
