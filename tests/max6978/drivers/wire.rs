//! The exact bytes, edges and waits of each operation.

use display_chips::max6978::{Error, Led, Status};
use display_chips::{Duration, InputError, Instant, LinkError};
use embedded_hal_mock::eh1::delay::{self, CheckedDelay};
use embedded_hal_mock::eh1::digital::{self, State::*};
use embedded_hal_mock::eh1::{pwm, spi};

use super::Driver;

const MARKER: u8 = 0xA5;

#[derive(Default)]
struct Script {
    spi: Vec<spi::Transaction<u8>>,
    le: Vec<digital::Transaction>,
    waits: Vec<delay::Transaction>,
}

impl Script {
    fn wait(mut self, nanos: u32) -> Self {
        self.waits.push(delay::Transaction::delay_ns(nanos));
        self
    }

    fn latched(mut self, transfer: spi::Transaction<u8>) -> Self {
        self.spi.extend([transfer, spi::Transaction::flush()]);
        self.le
            .extend([Low, High, Low].map(digital::Transaction::set));
        self.wait(15).wait(20)
    }

    fn frame(self, bytes: &[u8]) -> Self {
        self.latched(spi::Transaction::write_vec([&[MARKER], bytes].concat()))
    }

    fn exchange(self, sent: u8, returned: u8) -> Self {
        self.latched(spi::Transaction::transfer_in_place(
            vec![MARKER, sent],
            vec![returned, MARKER],
        ))
        .wait(530)
    }

    fn link_check(mut self, chips: usize) -> Self {
        let count: Vec<u8> = (0..272_u16)
            .flat_map(|n| [0x80 + (n / 128) as u8, (n % 128) as u8])
            .collect();
        let echo = [vec![0; chips], count.clone()].concat();
        for (sent, back) in count.chunks(16).zip(echo.chunks(16)) {
            self.spi.push(spi::Transaction::transfer_in_place(
                sent.to_vec(),
                back.to_vec(),
            ));
        }
        self.spi.push(spi::Transaction::flush());
        self.le.push(digital::Transaction::set(Low));
        self
    }

    fn play<const N: usize>(
        self,
        run: impl FnOnce(Driver<spi::Mock<u8>, digital::Mock, N>, &mut CheckedDelay),
    ) {
        let (mut spi, mut le) = (spi::Mock::new(&self.spi), digital::Mock::new(&self.le));
        let mut delay = CheckedDelay::new(&self.waits);
        run(Driver::new(spi.clone(), le.clone()), &mut delay);
        spi.done();
        le.done();
        delay.done();
    }
}

#[test]
fn a_frame_is_one_transfer_and_one_latch() {
    let script = Script::default()
        .frame(&[0xFF, 0x80, 0x01])
        .frame(&[0xFF, 0x88, 0x01])
        .frame(&[0xFF, 0x88, 0x01]);
    script
        .frame(&[0xFE, 0x88, 0x01])
        .frame(&[0xFE, 0x88, 0x01])
        .play(|mut leds, delay| {
            call!(leds.write(&[0x01, 0x80, 0xFF], delay)).unwrap();
            call!(leds.set_led(Led::new(1, 3), true, delay)).unwrap();
            call!(leds.set_led(Led::new(1, 3), true, delay)).unwrap();
            call!(leds.set_led(Led::new(2, 0), false, delay)).unwrap();
            call!(leds.refresh(delay)).unwrap();
            assert_eq!(leds.frame(), [0x01, 0x88, 0xFE]);
        });
}

#[test]
fn an_led_that_is_not_there_moves_no_pin() {
    Script::default().play::<3>(|mut leds, delay| {
        let cases = [
            (3, 0, InputError::NoSuchChip),
            (usize::MAX, 7, InputError::NoSuchChip),
            (0, 8, InputError::NoSuchOutput),
            (0, 255, InputError::NoSuchOutput),
        ];
        for (chip, output, error) in cases {
            assert_eq!(
                call!(leds.set_led(Led::new(chip, output), true, delay)),
                Err(Error::Input(error))
            );
        }
        assert_eq!(leds.frame(), [0; 3]);
    });
}

#[test]
fn keep_alive_sends_every_250_ms_across_a_wrap() {
    Script::default()
        .frame(&[0])
        .frame(&[0])
        .frame(&[0])
        .play::<1>(|mut leds, delay| {
            for micros in [0, 1, 249_999, 250_000, 250_001, 499_999, 500_000] {
                let now = Instant::from_micros((u32::MAX - 100_000).wrapping_add(micros));
                call!(leds.keep_alive(now, delay)).unwrap();
            }
        });
}

#[test]
fn oe_is_low_while_lit() {
    Script::default()
        .wait(530)
        .frame(&[0])
        .play::<1>(|leds, delay| {
            let oe = digital::Mock::new(&[High, Low, High, Low].map(digital::Transaction::set));
            let mut leds = leds.with_oe_pin(oe);
            call!(leds.init(delay)).unwrap();
            leds.set_blanked(true).unwrap();
            leds.set_blanked(false).unwrap();
            leds.release().2.release().done();
        });
}

#[test]
fn the_duty_is_the_dark_share() {
    Script::default().play::<1>(|leds, _| {
        let duties = [
            (1_000, 0),
            (1_000, 498),
            (1_000, 1_000),
            (1_000, 1_000),
            (65_535, 65_278),
        ];
        let calls = duties.map(|(max, duty)| {
            [
                pwm::Transaction::max_duty_cycle(max),
                pwm::Transaction::set_duty_cycle(duty),
            ]
        });
        let mut leds = leds.with_oe_pwm(pwm::Mock::new(&calls.concat()), Duration::from_micros(1));
        leds.set_brightness(255).unwrap();
        leds.set_brightness(128).unwrap();
        leds.set_blanked(true).unwrap();
        leds.set_brightness(1).unwrap();
        leds.set_blanked(false).unwrap();
        leds.release().2.release().done();
    });
}

#[test]
fn only_the_status_of_the_second_latch_counts() {
    let script = Script::default()
        .frame(&[0x03])
        .exchange(0x03, 0xEE)
        .wait(530)
        .exchange(0x03, 0x03)
        .wait(530);
    script.exchange(0x03, 0x63).play(|mut leds, delay| {
        call!(leds.write(&[0x03], delay)).unwrap();
        assert_eq!(call!(leds.status(delay)), Ok([Status::OpenLed]));
    });
}

#[test]
fn an_open_led_that_a_dead_le_could_fake_is_probed() {
    let script = Script::default()
        .frame(&[0xFF])
        .exchange(0xFF, 0)
        .wait(530)
        .exchange(0xFF, 0)
        .wait(530);
    script
        .exchange(0xFF, 0xFF)
        .exchange(0xBF, 0)
        .exchange(0xFF, 0x9F)
        .play(|mut leds, delay| {
            call!(leds.write(&[0xFF], delay)).unwrap();
            assert_eq!(call!(leds.status(delay)), Ok([Status::OpenLed]));
        });
}

#[test]
fn a_latch_check_is_the_probe_and_the_picture() {
    let script = Script::default()
        .wait(530)
        .exchange(0x20, 0xEE)
        .exchange(0x00, 0x00)
        .wait(530);
    script.play::<1>(|mut leds, delay| call!(leds.check_latch(delay)).unwrap());
}

#[test]
fn a_scan_latches_each_one_hot_pattern_twice() {
    let healthy = [0x01, 0x02, 0x04, 0x08, 0x10, 0x00, 0x00];
    let mut script = Script::default()
        .exchange(0x01, 0)
        .wait(530)
        .exchange(0x01, 0);
    for (output, returned) in (1..8).zip(healthy) {
        script = script
            .exchange(1 << output, returned)
            .exchange(1 << output, 0);
    }
    script
        .wait(530)
        .exchange(0x00, 0xE0)
        .play(|mut leds, delay| {
            assert_eq!(
                call!(leds.find_open_leds(delay)).unwrap().as_frame(),
                &[0x80]
            );
        });
}

#[test]
fn an_open_led_on_a_dark_chip_is_bad_data_and_the_picture_comes_before_the_link_check() {
    let script = Script::default()
        .exchange(0, 0)
        .wait(530)
        .exchange(0, 0)
        .wait(530)
        .exchange(0, 0x60);
    script
        .wait(530)
        .exchange(0, 0)
        .link_check(1)
        .play::<1>(|mut leds, delay| {
            assert_eq!(
                call!(leds.status(delay)),
                Err(Error::Link(LinkError::Corrupted))
            );
        });
}

#[test]
fn a_link_check_shifts_a_count_and_never_latches() {
    Script::default()
        .link_check(3)
        .play::<3>(|mut leds, _| call!(leds.check_link()).unwrap());
}
