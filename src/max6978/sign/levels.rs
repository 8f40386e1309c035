//! A brightness for each LED, stored as the frames that show it.

use super::{Bit, Error};

/// A level for each LED of `N` chips, from 0 (dark) to 255 (always lit), in one byte per LED.
///
/// A [`Modulator`](super::Modulator) shows it. With `ROWS` multiplexed rows, the [outputs'
/// numbers](super#how-outputs-are-numbered) run on from each row to the next.
///
/// ```
/// use display_chips::max6978::sign::Levels;
///
/// let mut levels = Levels::<2>::new();
/// levels.set(9, 200)?; // OUT1 of chip 1
/// assert_eq!(levels.get(9), Some(200));
/// assert!(levels.set(16, 200).is_err());
/// # Ok::<(), display_chips::max6978::sign::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
// Copied by words, since `Modulator::show` may run with interrupts off.
#[repr(align(4))]
pub struct Levels<const N: usize, const ROWS: usize = 1> {
    /// Plane p holds bit p of every level, as a frame for each row.
    planes: [[[u8; N]; ROWS]; 8],
}

impl<const N: usize, const ROWS: usize> Levels<N, ROWS> {
    /// All dark. No chips or no rows fail the build.
    #[must_use]
    pub const fn new() -> Self {
        const { assert!(N > 0 && ROWS > 0, "a sign needs a chip and a row") };
        Self {
            planes: [[[0; N]; ROWS]; 8],
        }
    }

    /// Changes one LED.
    ///
    /// # Errors
    /// [`Error::NoSuchOutput`].
    pub fn set(&mut self, output: usize, level: u8) -> Result<(), Error> {
        self.set_bit(Bit::within(output, N * ROWS)?, level);
        Ok(())
    }

    /// One LED's level, if there is such an output.
    #[must_use]
    pub fn get(&self, output: usize) -> Option<u8> {
        Some(self.level_at(Bit::within(output, N * ROWS).ok()?))
    }

    /// Changes every output.
    pub fn fill(&mut self, level: u8) {
        for (index, plane) in self.planes.iter_mut().enumerate() {
            *plane = [[if level >> index & 1 == 1 { 0xFF } else { 0 }; N]; ROWS];
        }
    }

    /// Gives `level` to the LEDs that `frame` lights, and darkens the rest of the multiplexed
    /// `row`. Without multiplexing, `row` is 0. This dims a [`Sign`](super::Sign) or
    /// [`Digits`](super::Digits).
    ///
    /// # Errors
    /// [`Error::NoSuchRow`].
    pub fn set_frame(&mut self, row: usize, frame: &[u8; N], level: u8) -> Result<(), Error> {
        for (index, plane) in self.planes.iter_mut().enumerate() {
            let slot = plane.get_mut(row).ok_or(Error::NoSuchRow)?;
            *slot = if level >> index & 1 == 1 {
                *frame
            } else {
                [0; N]
            };
        }
        Ok(())
    }

    pub(super) fn set_bit(&mut self, bit: Bit, level: u8) {
        for (index, plane) in self.planes.iter_mut().enumerate() {
            bit.set(plane.as_flattened_mut(), level >> index & 1 == 1);
        }
    }

    pub(super) fn level_at(&self, bit: Bit) -> u8 {
        self.planes.iter().rev().fold(0, |level, plane| {
            level << 1 | u8::from(bit.is_set(plane.as_flattened()))
        })
    }

    /// Sets the bit of `last_plane` in each level that has only lower bits.
    pub(super) const fn keep_lit(&mut self, last_plane: u8) {
        let (last, mut index) = (last_plane as usize % 8, 0);
        while last > 0 && index < N * ROWS {
            let (row, chip) = (index / N, index % N);
            let (mut shown, mut left_out, mut plane) = (0, 0, 0);
            while plane < 8 {
                if plane < last {
                    left_out |= self.planes[plane][row][chip];
                } else {
                    shown |= self.planes[plane][row][chip];
                }
                plane += 1;
            }
            self.planes[last][row][chip] |= left_out & !shown;
            index += 1;
        }
    }

    /// Past the last plane or row, a dark frame.
    #[inline]
    pub(super) fn frame(&self, plane: u8, row: usize) -> &[u8; N] {
        let rows = self.planes.get(usize::from(plane));
        rows.and_then(|rows| rows.get(row)).unwrap_or(&[0; N])
    }
}

impl<const N: usize, const ROWS: usize> Default for Levels<N, ROWS> {
    fn default() -> Self {
        Self::new()
    }
}

/// The level that looks `grey` / 255 as bright as level 255 does, by the CIE 1976 lightness curve.
///
/// The eye sees small changes of dim light far better than of bright light, so a ramp of plain
/// levels looks nearly all bright. Through this curve it looks even. Only 0 gives 0, and some dim
/// greys share a level.
///
/// ```
/// use display_chips::max6978::sign::perceptual;
///
/// assert_eq!([0, 1, 128, 255].map(perceptual), [0, 1, 47, 255]);
/// ```
#[must_use]
pub const fn perceptual(grey: u8) -> u8 {
    // With the lightness L = 100 × grey / 255, the light is L / 903.3 up to L = 8, and above that
    // ((L + 16) / 116)³ = ((5 × grey + 204) / 1479)³.
    const CUBE_PER_LEVEL: u32 = 1_479_u32.pow(3) / 255;
    match grey {
        0 => 0,
        1..=13 => 1,
        14..=20 => 2,
        _ => {
            let root = 5 * grey as u32 + 204;
            ((root * root * root + CUBE_PER_LEVEL / 2) / CUBE_PER_LEVEL) as u8
        }
    }
}
