//! The flicker meter, on synthetic light.

use std::f64::consts::TAU;

use display_chips::flicker::{Error, Meter};
use display_chips::{Frequency, constant};
use rand::{RngExt, SeedableRng, rngs::SmallRng};

fn meter(sample_hz: u32, frame_hz: u32) -> Result<Meter, Error> {
    Meter::new(Frequency::from_hz(sample_hz), Frequency::from_hz(frame_hz))
}

/// `light` takes the time in seconds.
fn read(sample_hz: u32, frame_hz: u32, light: impl Fn(f64) -> f64) -> Result<u32, Error> {
    let (mut meter, mut taken) = (meter(sample_hz, frame_hz)?, 0);
    while !meter.is_done() {
        assert_eq!(meter.result(), Err(Error::Unfinished));
        meter.push(light(f64::from(taken) / f64::from(sample_hz)).round() as u16);
        taken += 1;
    }
    assert!(2 * taken < sample_hz, "{taken} samples take too long");
    let done = meter;
    meter.push(7);
    assert_eq!(meter, done, "a late sample changed the result");
    meter.result()
}

fn wave(amplitude: f64, hz: f64, turns: f64) -> impl Fn(f64) -> f64 {
    move |time| amplitude * (TAU * (hz * time + turns)).sin()
}

#[test]
fn every_disturbance_at_once_leaves_it_within_5_percent_and_1000_ppm() {
    let mut random = SmallRng::seed_from_u64(19);
    for frame_hz in (20..=166).chain([300, 360, 500]) {
        for (run, flicker) in [0.0, 0.0, 0.001, 0.01, 0.1, 0.4].into_iter().enumerate() {
            let sample_hz = random.random_range((4 * frame_hz).max(500)..8_000);
            let mean = random.random_range(500.0..[1_000.0, 30_000.0][run % 2]);
            let half_rate = f64::from(frame_hz) / 2.0 * [0.99, 1.01][random.random_range(0..2)];
            let room_hz = [100.0, 120.0][random.random_range(0..2)];
            // Up to where it would alias, but not at the flicker's own frequency.
            let lowest = f64::from(frame_hz.max(200));
            let ripple_hz = random.random_range(lowest..f64::from(sample_hz) / 2.0);
            let waves = [(flicker, half_rate), (0.2, room_hz), (0.3, ripple_hz)]
                .map(|(amplitude, hz)| wave(amplitude, hz, random.random()));
            let light = |time| mean * (1.0 + waves.iter().map(|wave| wave(time)).sum::<f64>());
            let ppm = f64::from(read(sample_hz, frame_hz, light).unwrap());
            assert!(
                (ppm - 1e6 * flicker).abs() <= 5e4 * flicker + 1e3,
                "{ppm} for {flicker}, at {frame_hz} Hz and {sample_hz} Hz"
            );
        }
    }
}

#[test]
fn a_clean_wave_reads_true_at_any_phase_and_any_sample_rate() {
    for sample_hz in [240, 241, 1_000, 44_100] {
        for phase in 0..16 {
            let flicker = wave(0.02, 30.0, f64::from(phase) / 16.0);
            let ppm = read(sample_hz, 60, |time| 30_000.0 * (1.0 + flicker(time))).unwrap();
            assert!(ppm.abs_diff(20_000) <= 200, "{ppm} at {sample_hz} Hz");
        }
    }
}

#[test]
fn the_largest_samples_at_the_highest_rate_do_not_overflow() {
    // The first harmonic of a square wave is 4/π of its amplitude.
    let square = |time: f64| {
        if (time * 10.0).fract() < 0.5 {
            65_535.0
        } else {
            0.0
        }
    };
    let ppm = read(1_000_000, 20, square).unwrap();
    assert!(ppm.abs_diff(1_273_240) < 5_000, "{ppm}");
    assert!(read(1_000_000, 20, |_| 65_535.0).unwrap() < 200);
}

#[test]
fn ripple_aliases_where_the_page_says() {
    let reading = |hz| read(4_000, 60, |time| 2_000.0 + wave(600.0, hz, 0.0)(time)).unwrap();
    assert!(reading(4_030.0).abs_diff(300_000) < 1_000);
    assert!(reading(4_100.0) < 1_000);
}

#[test]
fn a_wrong_rate_an_offset_and_a_falling_sensor_lower_the_reading() {
    let light = |hz: f64, time| 1_000.0 + wave(100.0, hz, 0.0)(time);
    let halves = |sample: &dyn Fn(f64) -> f64| {
        let reading = read(4_000, 60, sample).unwrap();
        assert!(reading.abs_diff(50_000) < 500, "{reading}");
    };
    // Over 0.4 s, 27.5 Hz is one bin from 30 Hz. A Hann window passes half of such a wave.
    halves(&|time| light(27.5, time));
    halves(&|time| 1_000.0 + light(30.0, time));
    halves(&|time| 3_000.0 - light(30.0, time));
}

#[test]
fn a_dark_sensor_is_an_error() {
    assert_eq!(read(1_000, 60, |_| 0.0), Err(Error::Dark));
    let dim = wave(10.0, 30.0, 0.0);
    assert_eq!(read(1_000, 60, |time| 31.0 + dim(time)), Err(Error::Dark));
    assert!(read(1_000, 60, |_| 32.0).is_ok());
    assert!(Error::Dark.to_string().contains("dark"));
}

#[test]
fn one_sample_at_full_scale_is_an_error() {
    let with_peak = |mut meter: Meter, when: u32, peak: u16| {
        for taken in 0..=400 {
            meter.push(if taken == when { peak } else { 2_000 });
        }
        meter.result()
    };
    let unlimited = meter(1_000, 60).unwrap();
    let limited = unlimited.with_full_scale(4_095);
    for when in [0, 200, 399] {
        assert_eq!(with_peak(limited, when, 4_095), Err(Error::Clipped));
        assert_eq!(with_peak(limited, when, u16::MAX), Err(Error::Clipped));
        let below = with_peak(limited, when, 4_094);
        assert!(below.is_ok() && below == with_peak(unlimited, when, 4_094));
        assert!(with_peak(unlimited, when, u16::MAX).is_ok());
    }
    // The reading takes 400 samples, so this one comes too late to count.
    assert!(with_peak(limited, 400, 4_095).is_ok());
    assert!(Error::Clipped.to_string().contains("clips"));
}

#[test]
fn impossible_rates_are_errors() {
    for (sample_hz, frame_hz, error) in [
        (0, 0, Error::FrameRateTooLow),
        (1_000, 19, Error::FrameRateTooLow),
        (4_000, 167, Error::FrameRateNearRoomLight),
        (4_000, 299, Error::FrameRateNearRoomLight),
        (0, 60, Error::SampleRate),
        (239, 30, Error::SampleRate),
        (479, 120, Error::SampleRate),
        (1_000_001, 60, Error::SampleRate),
        (u32::MAX, u32::MAX, Error::SampleRate),
    ] {
        assert_eq!(meter(sample_hz, frame_hz), Err(error));
    }
    const FIXED: Meter = constant!(Meter::new(Frequency::from_hz(480), Frequency::from_hz(120)));
    assert_eq!(meter(480, 120), Ok(FIXED));
}
