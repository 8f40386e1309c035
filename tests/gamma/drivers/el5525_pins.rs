//! OSC_SELECT, and waiting for an external oscillator.

use display_chips::el5525::{Channel, Code, El5525, Oscillator, select_oscillator};
use display_chips::gamma::RefreshClock;
use display_chips::sim::{self, Board, Fail};
use display_chips::{Duration, Frequency, Voltage};
use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};

use crate::common::board::assert_clean;

#[test]
fn high_selects_the_external_oscillator() {
    let mut pin = Mock::new(&[State::High, State::Low].map(Transaction::set));
    select_oscillator(&mut pin, Oscillator::External).unwrap();
    select_oscillator(&mut pin, Oscillator::Internal).unwrap();
    pin.done();
}

#[test]
fn a_pin_error_keeps_its_cause() {
    let board = Board::new();
    let cause = board.fail_call(0, Fail::BeforeEffect);
    let result = select_oscillator(
        &mut sim::El5525::new(&board, 1).osc_select(),
        Oscillator::External,
    );
    assert_eq!(result.unwrap_err().into_cause(), cause);
}

#[test]
fn a_slow_external_oscillator_needs_its_own_wait() {
    let board = Board::new();
    let sim = sim::El5525::new(&board, 1);
    sim.start_ext_osc(1_000_000, 500_000);
    select_oscillator(&mut sim.osc_select(), Oscillator::External).unwrap();
    El5525::new(sim.spi_device())
        .set(Channel::R, Code::MIN)
        .unwrap();

    let step = Voltage::from_volts(11);
    RefreshClock::INTERNAL.wait_settled(step, &mut board.delay());
    assert_eq!(sim.output_volts(0)[17], None);
    let clock = RefreshClock::external(Frequency::from_khz(1), Duration::from_micros(500)).unwrap();
    clock.wait_settled(step, &mut board.delay());
    assert_eq!(sim.output_volts(0)[17], Some(2.0));
    assert_clean(&board);
}

#[cfg(feature = "async")]
#[test]
fn the_async_wait_is_as_long() {
    let board = Board::new();
    let clock = RefreshClock::external(Frequency::from_khz(50), Duration::from_micros(10)).unwrap();
    embassy_futures::block_on(clock.wait_settled_async(Voltage::from_volts(3), &mut board.delay()));
    assert_eq!(board.now_ns(), 1_000 + 2 * 19 * 20_000);
}
