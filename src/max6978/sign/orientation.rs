//! The eight ways to put a picture on a rectangle.

/// How a picture is turned or mirrored on its way to the LEDs.
///
/// Draw an F with [`Normal`](Self::Normal), and choose by what you see:
///
/// ```text
/// ###   ###   #..   ..#   #....   #####   #####   ....#
/// #..   ..#   #..   ..#   #.#..   ..#.#   #.#..   ..#.#
/// ##.   .##   ##.   .##   #####   ....#   #....   #####
/// #..   ..#   #..   ..#
/// #..   ..#   ###   ###
///  1     2     3     4      5       6       7       8
/// ```
///
/// The last four swap the picture's width and height.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum Orientation {
    /// As it is (1).
    #[default]
    Normal,
    /// Left and right change places. Cures 2.
    Mirror,
    /// Top and bottom change places. Cures 3.
    Flip,
    /// Half a turn. Cures 4.
    Rotate180,
    /// A quarter turn clockwise. Cures 5.
    Rotate90,
    /// A quarter turn anticlockwise. Cures 6.
    Rotate270,
    /// Rows and columns change places, and the top left corner stays. Cures 7.
    Transpose,
    /// Rows and columns change places, and the top right corner stays. Cures 8.
    AntiTranspose,
}

impl Orientation {
    /// The size of the picture that fills LEDs of this size.
    pub(super) const fn picture_size(self, (width, height): (u32, u32)) -> (u32, u32) {
        match self {
            Self::Normal | Self::Mirror | Self::Flip | Self::Rotate180 => (width, height),
            _ => (height, width),
        }
    }

    /// Where a pixel of that picture lands.
    pub(super) const fn place(self, (x, y): (u32, u32), (width, height): (u32, u32)) -> (u32, u32) {
        let (right, bottom) = (width - 1, height - 1);
        match self {
            Self::Normal => (x, y),
            Self::Mirror => (right - x, y),
            Self::Flip => (x, bottom - y),
            Self::Rotate180 => (right - x, bottom - y),
            Self::Rotate90 => (right - y, x),
            Self::Rotate270 => (y, bottom - x),
            Self::Transpose => (y, x),
            Self::AntiTranspose => (right - y, bottom - x),
        }
    }
}
