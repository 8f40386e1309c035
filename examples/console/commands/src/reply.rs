//! The lines of a reply, and the cause of an error.

use core::fmt::{self, Debug, Display, Write};

/// Writes one line. If the port's buffer is full, the reply loses its `ok`, and nothing else fails.
macro_rules! say {
    ($out:expr, $($text:tt)+) => {{
        let _ = write!($out, "{}\r\n", format_args!($($text)+));
    }};
}

pub(crate) use say;

pub type Outcome<T = ()> = Result<T, Cause>;

/// What went wrong, and what the user can do about it.
pub struct Cause {
    /// Longer than any message of the library.
    what: heapless::String<96>,
    advice: &'static str,
}

impl Cause {
    pub fn new(what: impl Display, advice: &'static str) -> Self {
        let mut text = heapless::String::new();
        let _ = write!(text, "{what}");
        Self { what: text, advice }
    }

    pub fn text(&self) -> impl Display {
        Sentences(self)
    }
}

impl<E: Display> From<E> for Cause {
    fn from(error: E) -> Self {
        Self::new(error, "")
    }
}

/// `Cause` itself cannot be `Display`, since everything that is converts into it.
struct Sentences<'a>(&'a Cause);

impl Display for Sentences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Cause { what, advice: "" } => write!(f, "{what}"),
            Cause { what, advice } => write!(f, "{what}. {advice}"),
        }
    }
}

pub fn hal_failed(error: impl Debug) -> Cause {
    format_args!("a pin or the bus failed: {error:?}").into()
}

/// Prints as "1 chip" or "2 chips".
pub struct Chips(pub usize);

impl Display for Chips {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} chip{}", self.0, if self.0 == 1 { "" } else { "s" })
    }
}
