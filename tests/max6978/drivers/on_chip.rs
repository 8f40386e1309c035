//! Pictures, brightness, the watchdog and the other parts, on the simulated chips.

use display_chips::max6978::{self, Error, Led, Part};
use display_chips::sim::{Board, Fail, Max6978 as Sim, Reading};
use display_chips::{Duration, InputError, Instant, LinkError};
use embedded_hal::digital::OutputPin;

use super::Driver;
use crate::common::assert_near;
use crate::common::board::{assert_clean, boards, silently};

#[test]
fn a_long_chain_shows_its_frame_at_the_fastest_clocks() {
    for (volts, clock) in [
        (3.3, max6978::MAX_SPI_CLOCK),
        (5.0, max6978::MAX_SPI_CLOCK_5V),
    ] {
        let board = Board::new();
        let sim = Sim::new(&board, 400);
        sim.tie_oe_low();
        sim.set_supply_volts(volts);
        sim.spi_bus().set_mode(max6978::SPI_MODE);
        sim.spi_bus().set_clock_hz(clock.hz());
        let frame: [u8; 400] = std::array::from_fn(|chip| (chip * 7) as u8);
        call!(Driver::new(sim.spi_bus(), sim.le()).write(&frame, &mut board.delay())).unwrap();
        assert_eq!(
            (sim.lit(), sim.byte_count(), sim.latch_count()),
            (frame.to_vec(), 401, 1)
        );
        assert_clean(&board);
    }
}

#[test]
fn an_le_pin_that_starts_high_shows_no_shifting() {
    let board = Board::new();
    let sim = Sim::new(&board, 2);
    sim.le().set_high().unwrap();
    board.advance_ns(100);
    call!(Driver::new(sim.spi_bus(), sim.le()).write(&[1, 2], &mut board.delay())).unwrap();
    assert_eq!(sim.latch_history(), [[0, 0], [1, 2]]);
}

#[test]
fn every_brightness_is_its_share_of_the_time() {
    let board = Board::new();
    let sim = Sim::new(&board, 1);
    let mut leds = Driver::<_, _, 1>::new(sim.spi_bus(), sim.le())
        .with_oe_pwm(sim.oe_pwm(100_000, 1_000), Duration::from_micros(100));
    for brightness in 0..=255 {
        leds.set_brightness(brightness).unwrap();
        board.advance_ns(100_000);
        assert_near(sim.brightness(), f64::from(brightness) / 255.0, 0.0005);
    }
}

#[test]
fn an_all_on_frame_stays_lit_for_a_minute_while_the_clock_wraps() {
    for board in boards(&[Reading::WatchdogOnEachInput]) {
        let (sim, mut delay) = (Sim::new(&board, 3), board.delay());
        sim.tie_oe_low();
        let mut leds = Driver::new(sim.spi_bus(), sim.le());
        call!(leds.write(&[0xFF; 3], &mut delay)).unwrap();

        let (mut latches, mut last_latch_ns) = (1, 0);
        while board.now_ns() < 60_000_000_000 {
            board.advance_ns(249_000_000);
            assert!(board.now_ns() - last_latch_ns <= 500_000_000);
            let millis = ((board.now_ns() / 1_000_000) as u32).wrapping_sub(30_000);
            call!(leds.keep_alive(Instant::from_millis(millis), &mut delay)).unwrap();
            if std::mem::replace(&mut latches, sim.latch_count()) != latches {
                last_latch_ns = board.now_ns();
            }
        }
        assert_eq!(sim.latch_history(), [[0; 3], [0xFF; 3]]);

        board.advance_ns(max6978::WATCHDOG_TIME.nanos().into());
        assert_eq!(sim.lit(), [0; 3], "the watchdog was there all along");
        assert_clean(&board);
    }
}

#[test]
fn all_12_parts_light_and_only_four_give_a_status() {
    use Part::*;
    let with_status = [Max6977, Max6978, Max6980, Max6981].map(|part| (part, 4, true));
    let plain = [Max6968, Max6970].map(|part| (part, 4, false));
    let wide = [Max6969, Max6984, Max6979, Max6971, Max6982, Max6983].map(|part| (part, 2, false));
    for (part, chips, has_status) in [&with_status[..], &plain, &wide].concat() {
        let board = Board::new();
        let (sim, mut delay) = (Sim::of_part(&board, chips, part), board.delay());
        let mut leds = Driver::new(sim.spi_bus(), sim.le()).with_oe_pin(sim.oe());
        leds.set_part(part).unwrap();
        call!(leds.init(&mut delay)).unwrap();
        call!(leds.write(&[0x01, 0x02, 0x03, 0x00], &mut delay)).unwrap();
        let outputs = 32 / chips as u8;
        call!(leds.set_led(Led::new(chips - 1, outputs - 1), true, &mut delay)).unwrap();
        assert_eq!(
            call!(leds.set_led(Led::new(chips, 0), true, &mut delay)),
            Err(Error::Input(InputError::NoSuchChip))
        );
        assert_eq!(
            call!(leds.set_led(Led::new(0, outputs), true, &mut delay)),
            Err(Error::Input(InputError::NoSuchOutput))
        );
        call!(leds.check_link()).unwrap();
        assert_eq!(sim.lit(), [0x01, 0x02, 0x03, 0x80], "{part:?}");

        if has_status {
            sim.set_open(2, 6, true);
            assert!(
                call!(leds.find_open_leds(&mut delay))
                    .unwrap()
                    .iter()
                    .eq([Led::new(2, 6)])
            );
        } else {
            silently(&board, || {
                assert_eq!(call!(leds.status(&mut delay)), Err(Error::NoFaultStatus));
                assert_eq!(
                    call!(leds.find_open_leds(&mut delay)),
                    Err(Error::NoFaultStatus)
                );
            });
        }
        assert_clean(&board);

        let mut odd = Driver::<_, _, 3>::new((), ());
        assert_eq!(
            odd.set_part(part).err(),
            (chips == 2).then_some(InputError::HalfAChip)
        );

        let longer = Sim::of_part(&board, 7, part);
        let mut leds = Driver::<_, _, 4>::new(longer.spi_bus(), longer.le());
        leds.set_part(part).unwrap();
        assert_eq!(
            call!(leds.check_link()),
            Err(Error::Link(LinkError::WrongLength { found: 7 }))
        );
    }
}

#[test]
fn init_waits_for_a_pwm_to_blank() {
    let board = Board::new();
    let sim = Sim::new(&board, 1);
    let mut leds = Driver::<_, _, 1>::new(sim.spi_bus(), sim.le())
        .with_oe_pwm(sim.oe_pwm(1_000_000, 255), Duration::from_millis(1));
    leds.set_brightness(255).unwrap();
    board.advance_ns(1_000_001);
    call!(leds.init(&mut board.delay())).unwrap();
    assert_eq!((sim.latch_count(), sim.brightness()), (1, 0.0));
    board.advance_ns(1_000_000);
    assert_eq!(sim.brightness(), 1.0);
}

#[test]
fn a_failed_transfer_leaves_nothing_queued_for_the_next_device() {
    let board = Board::new();
    let sim = Sim::new(&board, 4);
    let mut leds = Driver::new(sim.spi_bus(), sim.le());
    let cause = board.fail_call(1, Fail::AfterEffect);
    assert_eq!(
        call!(leds.write(&[1; 4], &mut board.delay())),
        Err(Error::Spi(cause))
    );
    assert_eq!((sim.byte_count(), sim.latch_count()), (5, 0));
}
