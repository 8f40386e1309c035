//! The 18 gamma outputs.

use core::fmt;
use core::str::FromStr;

use crate::{InputError, ParseError};

/// One of the 18 gamma outputs, OUTA to OUTR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[expect(missing_docs, reason = "the letters are the pins' names")]
#[rustfmt::skip]
pub enum Channel {
    A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R,
}

impl Channel {
    /// Every channel, from A to R.
    pub const ALL: [Self; 18] = {
        use Channel::*;
        [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P, Q, R]
    };

    /// The channel at `index`, with A as 0.
    ///
    /// # Errors
    /// [`InputError::NoSuchChannel`] above 17.
    pub const fn from_index(index: usize) -> Result<Self, InputError> {
        if index < Self::ALL.len() {
            Ok(Self::ALL[index])
        } else {
            Err(InputError::NoSuchChannel)
        }
    }

    /// The channel's place in [`ALL`](Self::ALL) and in a table of codes. It is also its address.
    #[must_use]
    pub const fn index(self) -> usize {
        self as usize
    }
}

impl TryFrom<usize> for Channel {
    type Error = InputError;

    fn try_from(index: usize) -> Result<Self, InputError> {
        Self::from_index(index)
    }
}

/// Reads a channel's letter or its pin's name, in either letter case.
///
/// ```
/// use display_chips::gamma::Channel;
///
/// assert_eq!("c".parse(), Ok(Channel::C));
/// assert_eq!("OUTC".parse(), Ok(Channel::C));
/// ```
impl FromStr for Channel {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        match text.trim().as_bytes() {
            [pin @ .., letter] if pin.is_empty() || pin.eq_ignore_ascii_case(b"OUT") => {
                let index = letter.to_ascii_uppercase().wrapping_sub(b'A');
                Self::from_index(index.into()).map_err(|_| ParseError::NoSuchChannel)
            }
            _ => Err(ParseError::NoSuchChannel),
        }
    }
}

impl fmt::Display for Channel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
