//! One scale of lightness for all of a unit's rounds.

use anyhow::Result;

use super::ramp::Ramp;
use crate::gamma::model::beyond;
use crate::gamma::target::{Target, lightness};

/// A grey that was measured. All but `level` are in L*.
#[derive(Clone, Copy)]
pub struct Grey {
    /// At the column driver's depth. Under dithering it need not be whole.
    pub level: f64,
    pub lightness: f64,
    pub wanted: f64,
    /// How far the sensor's resolution alone may have moved the reading.
    pub slack: f64,
}

impl Grey {
    /// The size of the error that the sensor's resolution cannot explain.
    pub fn error(&self) -> f64 {
        beyond(self.lightness - self.wanted, self.slack).abs()
    }
}

/// The greys of `ramp`, with its black and white moved to those of `latest`. That removes a change
/// in the backlight or the room's light between two rounds.
pub fn greys(ramp: &Ramp, latest: &Ramp, target: Target, white_level: u16) -> Result<Vec<Grey>> {
    let (black, white) = (latest.black(), latest.white());
    let wanted = target.lights(black, white, ramp.white_level())?;
    let gain = (white - black) / (ramp.white() - ramp.black());
    let seen = |light: f64| lightness(light / white);
    let grey = |&(level, light): &(u16, f64)| {
        let (light, half_step) = (
            black + (light - ramp.black()) * gain,
            ramp.resolution * gain / 2.0,
        );
        Grey {
            level: f64::from(level) * f64::from(white_level) / f64::from(ramp.white_level()),
            lightness: seen(light),
            wanted: seen(wanted[usize::from(level)]),
            slack: (seen(light + half_step) - seen(light - half_step)) / 2.0,
        }
    };
    Ok(ramp.points.iter().map(grey).collect())
}
