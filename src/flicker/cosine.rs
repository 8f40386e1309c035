//! A cosine in integers.

/// The cosine of 0 is `1 << BITS`.
pub(super) const BITS: u32 = 14;

/// The cosine at each 64th of a turn.
const TABLE: [i16; 64] = [
    16384, 16305, 16069, 15679, 15137, 14449, 13623, 12665, 11585, 10394, 9102, 7723, 6270, 4756,
    3196, 1606, 0, -1606, -3196, -4756, -6270, -7723, -9102, -10394, -11585, -12665, -13623,
    -14449, -15137, -15679, -16069, -16305, -16384, -16305, -16069, -15679, -15137, -14449, -13623,
    -12665, -11585, -10394, -9102, -7723, -6270, -4756, -3196, -1606, 0, 1606, 3196, 4756, 6270,
    7723, 9102, 10394, 11585, 12665, 13623, 14449, 15137, 15679, 16069, 16305,
];

/// One entry for each 64th of a turn, over a turn and a quarter. An entry has the cosine in its upper
/// 16 bits, and the change to the next cosine in its lower 16 bits, so that one load gives both.
static LINES: [i32; 80] = {
    let mut lines = [0; 80];
    let mut index = 0;
    while index < lines.len() {
        let (from, to) = (TABLE[index % 64] as i32, TABLE[(index + 1) % 64] as i32);
        lines[index] = (from << 16) + (to - from);
        index += 1;
    }
    lines
};

/// The cosine of `angle`, and that of a quarter turn more. A whole turn is 2³², so an angle wraps as
/// its type does.
///
/// It draws a straight line between two entries. The nearest entry alone would let ripple through.
#[inline(always)]
pub(super) fn cosines(angle: u32) -> (i32, i32) {
    let index = (angle >> 26) as usize;
    let fraction = (angle << 6 >> 16) as i32;
    let along = |line: i32| (line + i32::from(line as i16) * fraction) >> 16;
    (along(LINES[index]), along(LINES[index + 16]))
}
