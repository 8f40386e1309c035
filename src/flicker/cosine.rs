//! A cosine in integers.

/// The cosine of 0 is `1 << BITS`.
pub(super) const BITS: u32 = 14;

/// A whole turn is 2³², so an angle wraps as its type does.
pub(super) const QUARTER_TURN: u32 = 1 << 30;

/// At each 64th of a turn.
static TABLE: [i16; 65] = [
    16384, 16305, 16069, 15679, 15137, 14449, 13623, 12665, 11585, 10394, 9102, 7723, 6270, 4756,
    3196, 1606, 0, -1606, -3196, -4756, -6270, -7723, -9102, -10394, -11585, -12665, -13623,
    -14449, -15137, -15679, -16069, -16305, -16384, -16305, -16069, -15679, -15137, -14449, -13623,
    -12665, -11585, -10394, -9102, -7723, -6270, -4756, -3196, -1606, 0, 1606, 3196, 4756, 6270,
    7723, 9102, 10394, 11585, 12665, 13623, 14449, 15137, 15679, 16069, 16305, 16384,
];

/// Draws a straight line between two entries. The nearest entry alone would let ripple through.
#[inline(always)]
pub(super) fn cosine(angle: u32) -> i32 {
    let index = (angle >> 26) as usize;
    let (from, to) = (i32::from(TABLE[index]), i32::from(TABLE[index + 1]));
    let fraction = (angle << 6 >> 16) as i32;
    from + (((to - from) * fraction) >> 16)
}
