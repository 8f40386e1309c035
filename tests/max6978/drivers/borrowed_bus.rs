//! A driver that borrows the bus for each call.

use display_chips::max6978::{Error, ExclusiveBus, Led, NoBus, OePin};
use display_chips::sim::{Board, Fail, HalError, Max6978 as Sim};
use display_chips::{Duration, Instant};
use embassy_sync::blocking_mutex::raw::NoopRawMutex;
use embassy_sync::mutex::Mutex;
use embedded_hal::spi::SpiBus;
use embedded_hal_mock::eh1::digital;

use super::Driver;

fn foreign_traffic(bus: &mut impl SpiBus) {
    bus.write(&[0x61, 0xFF, 0x02]).unwrap();
    bus.flush().unwrap();
}

#[test]
fn the_frame_the_brightness_and_the_blanking_outlive_each_lock() {
    let board = Board::new();
    let (sim, mut delay) = (Sim::new(&board, 2), board.delay());
    sim.set_open(1, 0, true);
    let bus = Mutex::<NoopRawMutex, _>::new(sim.spi_bus());
    let lock = || {
        let mut bus = bus.try_lock().unwrap();
        foreign_traffic(&mut *bus);
        bus
    };
    let mut leds = Driver::without_bus(sim.le())
        .with_oe_pwm(sim.oe_pwm(1_000_000, 1_000), Duration::from_millis(1));

    leds.set_brightness(31).unwrap();
    call!(leds.on(&mut *lock()).init(&mut delay)).unwrap();
    call!(leds.on(&mut *lock()).write(&[0x0F, 0xF0], &mut delay)).unwrap();
    call!(
        leds.on(&mut *lock())
            .keep_alive(Instant::from_millis(0), &mut delay)
    )
    .unwrap();
    call!(
        leds.on(&mut *lock())
            .keep_alive(Instant::from_millis(1), &mut delay)
    )
    .unwrap();
    assert_eq!(
        (sim.latch_history(), sim.latch_count()),
        (vec![vec![0, 0], vec![0x0F, 0xF0]], 3)
    );

    let open = call!(leds.on(&mut *lock()).find_open_leds(&mut delay)).unwrap();
    assert!(open.iter().eq([Led::new(1, 0)]));
    assert_eq!((sim.latched(), sim.brightness()), (vec![0x0F, 0xF0], 0.122));

    leds.set_brightness(255).unwrap();
    leds.set_blanked(true).unwrap();
    assert_eq!(
        call!(leds.on(&mut *lock()).status(&mut delay)),
        Err(Error::NotFullyLit)
    );
    board.advance_ns(1_000_000);
    assert_eq!((leds.frame(), sim.brightness()), ([0x0F, 0xF0], 0.0));
    board.assert_no_violations();
}

#[test]
fn a_frame_shifted_under_one_lock_is_sent_again_under_the_next() {
    let board = Board::new();
    let sim = Sim::new(&board, 2);
    let (mut bus, mut leds) = (sim.spi_bus(), Driver::without_bus(sim.le()));
    call!(leds.on(ExclusiveBus::new(&mut bus)).shift(&[1, 2])).unwrap();
    foreign_traffic(&mut bus);
    call!(
        leds.on(ExclusiveBus::new(&mut bus))
            .latch(&mut board.delay())
    )
    .unwrap();
    assert_eq!(sim.latch_history(), [[0, 0], [1, 2]]);
}

#[test]
fn one_error_type_serves_every_call_with_or_without_the_bus() {
    // The two dimming calls make one HAL call each, and LE comes next.
    let causes = [Error::Oe, Error::Oe, Error::Le, Error::Spi];
    for (call, variant) in (0..).zip(causes) {
        let board = Board::new();
        let (sim, mut delay) = (Sim::new(&board, 1), board.delay());
        let mut bus = sim.spi_bus();
        let mut leds = Driver::without_bus(sim.le())
            .with_oe_pwm(sim.oe_pwm(1_000_000, 255), Duration::from_millis(1));
        let mut show = || -> Result<(), Error<HalError, HalError, HalError>> {
            leds.set_length(1)?;
            leds.set_brightness(200).map_err(Error::widen)?;
            leds.on(&mut bus).set_brightness(51)?;
            call!(leds.on(&mut bus).write(&[0x0F], &mut delay))
        };

        let cause = board.fail_call(call, Fail::BeforeEffect);
        assert_eq!(show(), Err(variant(cause)));
        assert_eq!(show(), Ok(()));
        assert_eq!((sim.lit(), sim.brightness()), (vec![0x0F], 0.2));

        // The brightness outlives the loan of the bus, and the call by its path still infers.
        call!(leds.on(&mut bus).init(&mut delay)).unwrap();
        board.advance_ns(1_000_000);
        assert_eq!(sim.brightness(), 0.2);
        Driver::set_brightness(&mut leds, 0).unwrap();
    }
}

/// RTIC asks this of a resource.
const _: () = {
    const fn is_send_and_static<T: Send + 'static>() {}
    is_send_and_static::<Driver<NoBus, digital::Mock, 4, OePin<digital::Mock>>>();
};
