//! The order in which the planes show.

/// The part of a plane's time that one step shows. Plane p has 2^p levels of time in all.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) plane: u8,
    from: u8,
    to: u8,
}

impl Piece {
    const fn of(plane: u8, from: u8, to: u8) -> Self {
        Self { plane, from, to }
    }

    const fn whole(plane: u8) -> Self {
        Self::of(plane, 0, 1 << plane)
    }

    /// Its length, if `last_plane` lasts one unit. Both ends are rounded, so a plane's pieces add
    /// up exactly at any number of bits. A piece of 0 units is left out.
    #[inline]
    pub(super) const fn units(self, last_plane: u8) -> u32 {
        (self.to as u32 >> last_plane) - (self.from as u32 >> last_plane)
    }
}

pub(super) const PLAIN: &[Piece] = &[
    Piece::whole(7),
    Piece::whole(6),
    Piece::whole(5),
    Piece::whole(4),
    Piece::whole(3),
    Piece::whole(2),
    Piece::whole(1),
    Piece::whole(0),
];

/// A fade by one level trades one plane for all those below it. Here no plane gets more than 18
/// levels ahead of those, or 17 behind, at any moment of the cycle.
///
/// Each turn-on and each late step costs some accuracy. With only two steps between the pieces of
/// plane 7, an LED turns on at most four times a cycle, as in the plain order.
pub(super) const SMOOTH: &[Piece] = &[
    Piece::whole(4),
    Piece::of(7, 0, 34),
    Piece::of(6, 0, 34),
    Piece::whole(0),
    Piece::of(7, 34, 68),
    Piece::whole(5),
    Piece::whole(1),
    Piece::of(7, 68, 102),
    Piece::of(6, 34, 64),
    Piece::whole(2),
    Piece::of(7, 102, 128),
    Piece::whole(3),
];
