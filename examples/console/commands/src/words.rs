//! The words of a command.

use core::fmt::Display;
use core::iter::Peekable;
use core::ops::RangeInclusive;
use core::str::{FromStr, SplitAsciiWhitespace};

use display_chips::Voltage;

use crate::reply::{Cause, Outcome};

pub struct Words<'a>(Peekable<SplitAsciiWhitespace<'a>>);

impl<'a> Words<'a> {
    pub fn new(line: &'a str) -> Self {
        Self(line.split_ascii_whitespace().peekable())
    }

    pub fn next(&mut self) -> Option<&'a str> {
        self.0.next()
    }

    /// Takes the next word only if it is `word`.
    pub fn skip(&mut self, word: &str) -> bool {
        self.0.next_if_eq(&word).is_some()
    }

    pub fn is_empty(&mut self) -> bool {
        self.0.peek().is_none()
    }

    /// The next word, which the help calls `name`.
    pub fn required(&mut self, name: &str) -> Outcome<&'a str> {
        let missing = || Cause::new(format_args!("{name} is missing"), "Type help");
        self.next().ok_or_else(missing)
    }

    pub fn voltage(&mut self, name: &str) -> Outcome<Voltage> {
        let voltage = self.required(name)?.parse();
        voltage.map_err(|cause| format_args!("{name} is no voltage: {cause}").into())
    }

    pub fn number<T>(&mut self, name: &str, range: RangeInclusive<T>) -> Outcome<T>
    where
        T: FromStr + PartialOrd + Display,
    {
        let number = self.required(name)?.parse().ok();
        let (least, most) = (range.start(), range.end());
        (number.filter(|number| range.contains(number))).ok_or_else(|| {
            format_args!("{name} must be a whole number from {least} to {most}").into()
        })
    }

    /// Every command calls this before it moves a pin.
    pub fn end(mut self) -> Outcome {
        match self.next() {
            None => Ok(()),
            Some(_) => Err(Cause::new("there are too many words", "Type help")),
        }
    }
}
