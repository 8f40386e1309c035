//! How long a search takes.

use super::{assert_manual, disturbances, recipe};

/// 0.1 s for the panel to settle, and 0.4 s for the meter.
const SECONDS_PER_READING: f64 = 0.5;

/// For nine searches in ten with a quiet sensor, on the EL920x and on the EL5625.
const MOST_READINGS: [u32; 2] = [24, 36];

fn row(sensor: String, readings: [Vec<u32>; 2], is_quiet: bool) -> [String; 3] {
    let taken = readings.map(|mut readings| {
        readings.sort();
        readings[readings.len() * 9 / 10 - 1]
    });
    let is_quick = taken[0] <= MOST_READINGS[0] && taken[1] <= MOST_READINGS[1];
    assert!(is_quick || !is_quiet, "{sensor}: {taken:?}");
    let [el920x, el5625] = taken.map(|taken| {
        let seconds = f64::from(taken) * SECONDS_PER_READING;
        format!("{taken} readings, {seconds} s")
    });
    [sensor, el920x, el5625]
}

#[test]
fn with_a_quiet_sensor_nine_searches_in_ten_take_24_or_36_readings() {
    let through_the_meter = [1.0, 0.2, 0.05].map(|pattern| {
        let sensor = format!("the meter, on a pattern with a share of {pattern}");
        row(
            sensor,
            recipe::readings_with_pattern(pattern),
            pattern >= 0.2,
        )
    });
    let in_steps = [0.0, 0.05, 0.1, 0.5].map(|noise| {
        let sensor = format!("noise of {noise} steps");
        row(
            sensor,
            disturbances::readings_with_noise(noise),
            noise <= 0.05,
        )
    });
    let rows = through_the_meter.into_iter().chain(in_steps).collect();
    assert_manual("vcom-time", ["readings from", "EL920x", "EL5625"], rows);
}
