//! The steps as data: their lengths, their frames, and the settings that are refused.

use display_chips::max6978::sign::{Error, Levels, Modulator, Timing};
use display_chips::{Duration, Frequency};
use proptest::prelude::*;

use crate::common::seeded;

/// 32 chips take 13.2 µs on the wire, so a plane needs 16 ticks.
const TIMING: Timing = Timing {
    refresh: Frequency::from_hz(200),
    bits: 8,
    timer: Frequency::from_mhz(1),
    spi_clock: Frequency::from_mhz(20),
    overhead: Duration::from_micros(2),
};

/// Output n has level n.
pub fn ramp<const N: usize, const ROWS: usize>() -> Levels<N, ROWS> {
    let mut levels = Levels::new();
    for output in 0..8 * N * ROWS {
        levels.set(output, output as u8).unwrap();
    }
    levels
}

#[test]
fn planes_go_from_the_longest_to_the_shortest_in_whole_ticks() {
    let mut modulator = Modulator::<1>::new(TIMING).unwrap();
    let mut levels = Levels::new();
    levels.set(0, 0b1100_0001).unwrap();
    levels.set(7, 0b0100_0010).unwrap();
    modulator.show(&levels);
    let mut next = || {
        let ([byte], step) = (*modulator.next_frame(), modulator.step(0));
        assert_eq!(step.new_row, None);
        (byte, step.ticks)
    };
    assert_eq!(next(), (0, 3));
    for _ in 0..2 {
        let (bytes, ticks): (Vec<_>, Vec<_>) = (0..8).map(|_| next()).unzip();
        assert_eq!(bytes, [0x01, 0x81, 0, 0, 0, 0, 0x80, 0x01]);
        // 5,000 µs / 255 is 19.6.
        assert_eq!(ticks, [2_432, 1_216, 608, 304, 152, 76, 38, 19]);
    }
    assert_eq!(modulator.cycle_ticks(), 255 * 19);
}

#[test]
fn settings_that_cannot_work_are_refused() {
    let with = |change: &dyn Fn(&mut Timing)| {
        let mut timing = TIMING;
        change(&mut timing);
        Modulator::<32>::new(timing).err()
    };
    let hz = Frequency::from_hz;
    let at_most = |rate| Some(Error::PlaneTooShort { fastest: hz(rate) });
    assert_eq!(with(&|t| t.refresh = hz(245)), None);
    assert_eq!(with(&|t| t.refresh = hz(246)), at_most(245));
    assert_eq!(with(&|t| t.spi_clock = hz(10_000_000)), at_most(135));
    assert_eq!(
        with(&|t| t.overhead = Duration::from_micros(40)),
        at_most(72)
    );
    assert_eq!(with(&|t| t.timer = hz(32_768)), at_most(128));
    assert_eq!(with(&|t| t.timer = hz(1_000)), at_most(3));
    assert_eq!(with(&|t| t.spi_clock = hz(1)), at_most(0));
    assert_eq!(with(&|t| t.refresh = hz(1)), Some(Error::RefreshTooSlow));
    for bits in [0, 9] {
        assert_eq!(with(&|t| t.bits = bits), Some(Error::BitsOutOfRange));
    }
    assert_eq!(with(&|t| t.timer = hz(0)), Some(Error::ClockOutOfRange));
    for clock in [0, 25_000_001] {
        assert_eq!(
            with(&|t| t.spi_clock = hz(clock)),
            Some(Error::ClockOutOfRange)
        );
    }
    assert!(
        at_most(245)
            .unwrap()
            .to_string()
            .ends_with("(245 Hz at most)")
    );
}

#[test]
fn an_error_advises_only_a_rate_that_works_with_a_unit_of_2_5_us() {
    let advice = |timer_hz| {
        let timing = Timing {
            refresh: Frequency::from_hz(100_000),
            timer: Frequency::from_hz(timer_hz),
            overhead: Duration::from_nanos(100),
            ..TIMING
        };
        Modulator::<1>::new(timing).unwrap_err().to_string()
    };
    // The frame would fit in 0.9 µs. 255 units of 2.5 µs give 1,568.6 Hz, and of 3 µs 1,307.2 Hz.
    assert!(advice(10_000_000).ends_with("(1568 Hz at most)"));
    assert!(advice(1_000_000).ends_with("(1307 Hz at most)"));
    assert!(advice(510).ends_with("(2 Hz at most)"));
    for timer_hz in [509, 254] {
        let advice = advice(timer_hz);
        assert!(advice.contains("at every refresh rate") && !advice.contains("Hz"));
    }
}

#[test]
fn a_single_multiplexed_row_is_powered_once_in_the_dark() {
    let mut modulator = Modulator::<1>::multiplexed(TIMING, Duration::from_micros(5)).unwrap();
    modulator.show(&ramp());
    assert_eq!(modulator.next_frame(), &[0]);
    assert_eq!(modulator.step(0).new_row, Some(0));
    assert!((0..20).all(|_| modulator.step(0).new_row.is_none()));
}

#[test]
fn a_late_step_is_reported_and_only_a_dark_step_or_a_stall_moves_the_deadline() {
    let step = |modulator: &Modulator<1, 3>, late_ticks| {
        let step = modulator.clone().step(late_ticks);
        (step.ticks, step.too_late)
    };
    // The overhead is 2 ticks, the gap 7, a level 6, and a cycle 3 × (7 + 255 × 6).
    let mut modulator = Modulator::multiplexed(TIMING, Duration::from_micros(5)).unwrap();
    assert_eq!(step(&modulator, 1), (7, false));
    assert_eq!(step(&modulator, 2), (2 + 1 + 7, false));
    assert_eq!(step(&modulator, 3), (3 + 1 + 7, true));
    let _ = modulator.step(0);
    assert_eq!(step(&modulator, 2), (768, false));
    assert_eq!(step(&modulator, 3), (768, true));
    assert_eq!(step(&modulator, 4_610), (768, true));
    assert_eq!(step(&modulator, 4_611), (4_611 + 1 + 768, true));
    assert_eq!(step(&modulator, u32::MAX), (768, true));
}

/// For how many ticks each LED is lit in the next cycle, with `between` called before each step.
fn cycle(
    modulator: &mut Modulator<1, 3>,
    mut between: impl FnMut(&mut Modulator<1, 3>),
) -> Vec<u32> {
    let (mut lit, mut row, mut elapsed) = (vec![0; 24], None, 0);
    while elapsed < modulator.cycle_ticks() {
        between(modulator);
        let ([byte], step) = (*modulator.next_frame(), modulator.step(0));
        row = step.new_row.or(row);
        for bit in (0..8).filter(|bit| byte >> bit & 1 == 1) {
            lit[8 * row.unwrap() + bit] += step.ticks;
        }
        elapsed += step.ticks;
    }
    assert_eq!(elapsed, modulator.cycle_ticks());
    lit
}

#[test]
fn a_new_picture_waits_for_the_next_cycle_and_the_newest_wins() {
    let flat = |level| {
        let mut levels = Levels::new();
        levels.fill(level);
        levels
    };
    // A row has 1,666 ticks, less a gap of 7, so a level is 6 ticks.
    for moment in 1..27 {
        let mut modulator = Modulator::multiplexed(TIMING, Duration::from_micros(5)).unwrap();
        modulator.show(&flat(127));
        let mut steps = 0..;
        let first = cycle(&mut modulator, |modulator| {
            if steps.next() == Some(moment) {
                assert!(!modulator.is_pending());
                modulator.show(&ramp());
                modulator.show(&flat(128));
            }
        });
        assert_eq!((first, modulator.is_pending()), (vec![127 * 6; 24], true));
        for _ in 0..2 {
            assert_eq!(cycle(&mut modulator, |_| ()), [128 * 6; 24]);
        }
    }
}

/// The length of a row's last plane.
fn unit_ns(mut modulator: Modulator<1, 3>, bits: u8, timer_hz: u32) -> u64 {
    let ticks = (0..=bits).fold(0, |_, _| modulator.step(0).ticks);
    u64::from(ticks) * 1_000_000_000 / u64::from(timer_hz)
}

fn any_size() -> impl Strategy<Value = u32> {
    (any::<u32>(), 0..32).prop_map(|(value, shift)| value >> shift)
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 10_000, ..seeded(500) })]

    #[test]
    fn whatever_is_accepted_fits(
        refresh in any_size(), bits in 1..=8_u8, timer in any_size(), spi_clock in any_size(),
        overhead in any_size(), switching in any_size(),
    ) {
        let make = |refresh| {
            let timing = Timing {
                refresh: Frequency::from_hz(refresh),
                bits,
                timer: Frequency::from_hz(timer),
                spi_clock: Frequency::from_hz(spi_clock),
                overhead: Duration::from_nanos(overhead),
            };
            Modulator::<1, 3>::multiplexed(timing, Duration::from_nanos(switching))
        };
        let (refresh, mut modulator) = match make(refresh) {
            Ok(modulator) => (refresh, modulator),
            Err(Error::PlaneTooShort { fastest }) if fastest.hz() >= 2 => {
                // Any faster rate is refused, or has a unit under 2.5 µs.
                let is_advised = |hz| make(hz).is_ok_and(|made| unit_ns(made, bits, timer) >= 2_500);
                assert!(is_advised(fastest.hz()) && !is_advised(fastest.hz() + 1));
                (fastest.hz(), make(fastest.hz()).unwrap())
            }
            // Proptest makes another case in its place, and fails if nearly all are refused.
            Err(error) => return Err(TestCaseError::reject(error.to_string())),
        };
        assert!(u64::from(modulator.cycle_ticks()) * u64::from(refresh) <= timer.into());
        for _ in 0..3 * (bits + 1) {
            let step = modulator.step(0);
            let spare = f64::from(step.ticks) / f64::from(timer) - f64::from(overhead) / 1e9 + 1e-12;
            assert!(spare >= 16.0 / f64::from(spi_clock));
            assert!(step.new_row.is_none() || spare >= f64::from(switching) / 1e9);
        }

        let mut levels = Levels::new();
        for output in 0..24 {
            levels.set(output, 255 - 11 * output as u8).unwrap();
        }
        modulator.show(&levels);
        let lit = cycle(&mut modulator, |_| ());
        let unit = lit[0] / ((1 << bits) - 1);
        let expected = (0..24).map(|output| ((255 - 11 * output) >> (8 - bits)) * unit);
        assert!(unit > 0 && lit.into_iter().eq(expected));
    }
}
