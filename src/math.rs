//! Integer division that cannot panic. A zero divisor saturates, like any quotient too large.

/// `dividend / divisor`, rounded down.
pub(crate) const fn div_down(dividend: u128, divisor: u128) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) if quotient <= u32::MAX as u128 => quotient as u32,
        _ => u32::MAX,
    }
}

/// `dividend / divisor`, rounded to nearest, with halves going up.
pub(crate) const fn div_nearest(dividend: u128, divisor: u128) -> u32 {
    div_down(dividend + divisor / 2, divisor)
}

/// `dividend / divisor`, rounded up, in the 32 bits that keep a driver's own code small.
pub(crate) const fn div_up(dividend: u32, divisor: u32) -> u32 {
    if divisor == 0 {
        u32::MAX
    } else {
        dividend.div_ceil(divisor)
    }
}
