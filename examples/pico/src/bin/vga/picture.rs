//! A sunset over the sea, above a strip of all 256 palette entries. `sunset.gpl` has its colours.

use core::ops::RangeInclusive;

/// From the top down.
const SKY: RangeInclusive<u8> = 0..=95;
const SUN: RangeInclusive<u8> = 96..=111;
/// From near to far.
const HILLS: RangeInclusive<u8> = 112..=127;
/// One wave, which ends as it begins so that it can be cycled.
pub const SEA: RangeInclusive<u8> = 128..=191;
/// The same wave, where it mirrors the sun.
pub const GLITTER: RangeInclusive<u8> = 192..=255;

const HORIZON: i32 = 140;
const STRIP_TOP: i32 = 228;
const SUN_X: i32 = 196;
const SUN_Y: i32 = 116;
const SUN_RADIUS: i32 = 32;

/// The palette entry of a pixel, in a picture of 320 × 240.
pub fn entry_at(x: usize, y: usize) -> u8 {
    let (x, y) = (x as i32, y as i32);
    match y {
        ..HORIZON => hills(x, y).or(sun(x, y)).unwrap_or_else(|| sky(x, y)),
        HORIZON..STRIP_TOP => sea(x, y - HORIZON),
        _ => (x * 256 / 320) as u8,
    }
}

fn sky(x: i32, y: i32) -> u8 {
    let from_sun = (x - SUN_X).pow(2) >> 11;
    shade(SKY, y * 11 / 16 - from_sun + (x + y) % 2)
}

fn sun(x: i32, y: i32) -> Option<u8> {
    let is_inside = (x - SUN_X).pow(2) + (y - SUN_Y).pow(2) < SUN_RADIUS.pow(2);
    is_inside.then(|| shade(SUN, (y - SUN_Y + SUN_RADIUS) / 4))
}

fn hills(x: i32, y: i32) -> Option<u8> {
    let height = HORIZON - y;
    if height > 64 {
        return None;
    }
    let near = 34 - x * 5 / 16 + wave(x * 5) / 12 + wave(x * 13) / 32;
    let far = (44 - x / 4).max(x / 4 - 62) + wave(x * 3 + 150) / 8 + wave(x * 11) / 32;
    if height < near {
        Some(shade(HILLS, height / 8))
    } else {
        (height < far).then(|| shade(HILLS, 15 - height / 6))
    }
}

/// `depth` counts rows down from the horizon.
fn sea(x: i32, depth: i32) -> u8 {
    // Nearer waves look larger.
    let scale = 65_536 / (depth + 24);
    let (across, distance) = ((x - SUN_X) * scale / 256, scale / 2);
    let phase = wave(across + distance) / 4 + wave(across * 3 - distance * 2) / 8 - distance;
    let glitter_width = 22 + depth / 4 + wave(phase * 4) / 6 + wave(depth * 37) / 12;
    let is_lit = (x - SUN_X).abs() < glitter_width;
    shade(if is_lit { GLITTER } else { SEA }, phase.rem_euclid(64))
}

/// Like a sine with a period of 256 and a peak of 64, but made of parabolas.
fn wave(phase: i32) -> i32 {
    let phase = (phase & 255) - 128;
    phase * (128 - phase.abs()) / 64
}

/// The entry `step` places into `ramp`, or its nearer end.
fn shade(ramp: RangeInclusive<u8>, step: i32) -> u8 {
    let (first, last) = ramp.into_inner();
    first + step.clamp(0, (last - first).into()) as u8
}
