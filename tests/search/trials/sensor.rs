//! Synthetic readings of flicker. Every size is in steps, and a result may be three steps off.

use rand::RngExt;
use rand::rngs::SmallRng;
use rand_distr::StandardNormal;

/// What spoils the readings.
#[derive(Clone, Copy)]
pub struct Faults {
    /// The flicker at a signed distance from the best setting.
    pub shape: fn(f64) -> f64,
    /// The standard deviation of a reading.
    pub noise: f64,
    /// Added with each reading.
    pub drift: f64,
    /// The part of the last reading's VCOM that a reading keeps.
    pub lag: f64,
    /// The part of a reading that is the flicker of the one before, as from a stale buffer.
    pub stale: f64,
    /// The part of its light that the backlight lacks at first.
    pub warm_up: f64,
    /// At each reading, the best setting moves this part of the way to `CHARGE` of the applied error.
    pub charge_rate: f64,
    pub counts_per_step: f64,
}

const CHARGE: f64 = 0.3;

pub const NONE: Faults = Faults {
    shape: |off| 2.0 + off.abs(),
    noise: 0.0,
    drift: 0.0,
    lag: 0.0,
    stale: 0.0,
    warm_up: 0.0,
    charge_rate: 0.0,
    counts_per_step: 100.0,
};

/// Takes the applied error, and gives a reading. VCOM was `start` off before the search.
pub fn sensor(faults: Faults, start: f64, random: &mut SmallRng) -> impl FnMut(f64) -> u32 {
    let readings_to_warm = random.random_range(3.0..60.0);
    // Keeps a reading that drifts down above zero.
    let offset = 200.0 * (-faults.drift).max(0.0);
    let (mut error, mut charge, mut count) = (start, 0.0, 0.0_f64);
    let mut before = (faults.shape)(start);
    move |applied| {
        count += 1.0;
        error = faults.lag * error + (1.0 - faults.lag) * applied;
        charge += faults.charge_rate * (CHARGE * error - charge);
        let light = 1.0 - faults.warm_up * (-count / readings_to_warm).exp();
        let noise = faults.noise * random.sample::<f64, _>(StandardNormal);
        let now = (faults.shape)(error - charge);
        let flicker = now + faults.stale * (std::mem::replace(&mut before, now) - now);
        let steps = light * flicker + noise + offset + faults.drift * count;
        (faults.counts_per_step * steps) as u32
    }
}
