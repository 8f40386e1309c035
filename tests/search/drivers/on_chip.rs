//! The search on the simulated chip, whose output takes time to move.

use display_chips::InputError;
use display_chips::el5625::{CalibrationError, Code, Error, SearchError, VcomSearch};
use display_chips::gamma::RefreshClock;
use display_chips::sim::{Board, El5625 as Sim, Reading};

use super::IS_ASYNC;
use super::{Chain, Driver, VarChain};
use crate::code;
use crate::common::board::{boards, silently};
use crate::common::real::{TICK_RATES, every_restart, real_delay};
use crate::common::upset::every_upset;

const CLOCK: RefreshClock = RefreshClock::INTERNAL;

/// The widest references, so that the moves are the slowest.
fn chips(board: &Board, count: usize) -> Sim {
    let sim = Sim::new(board, count);
    (0..count).for_each(|chip| sim.set_references(chip, 0.0, 16.0));
    sim
}

fn volts(code: Code) -> Option<f64> {
    Some(f64::from(code.get()) / 128.0)
}

/// A 12-bit sensor on a panel that wants 7.3 V. Code 934 gives 7.297 V.
fn flicker(sim: &Sim, chip: usize, tried: Code) -> Result<u32, ()> {
    assert_eq!(sim.vcom_volts(chip), volts(tried), "not settled");
    Ok((9_000.0 * (sim.vcom_volts(chip).ok_or(())? - 7.3).abs()).min(4_095.0) as u32)
}

#[test]
fn each_measurement_and_the_result_are_settled_at_any_tick_rate() {
    for (tick_hz, seed) in TICK_RATES.into_iter().flat_map(|hz| [(hz, 0), (hz, 1)]) {
        for board in boards(&[Reading::NineteenRefreshSlots]) {
            let (sim, mut delay) = (chips(&board, 1), real_delay(&board, tick_hz, seed));
            let mut gamma = Driver::new(sim.spi_device());
            let least = call!(gamma.calibrate_vcom(
                VcomSearch::new(),
                CLOCK,
                &mut delay,
                sensor!(|tried| flicker(&sim, 0, tried))
            ))
            .unwrap();
            assert_eq!((least.at, least.flicker), (code(934), 28));
            assert_eq!(sim.vcom_volts(0), volts(code(934)));
            board.assert_no_violations();
        }
    }
}

#[test]
fn one_chip_of_a_chain_is_calibrated_alone() {
    let board = Board::new();
    let (sim, mut delay) = (chips(&board, 2), board.delay());
    let mut chain = Chain::<_, 2>::new(sim.spi_device());
    call!(chain.set_vcom_each(&[code(100); 2])).unwrap();
    let mut calibrate = |chip| {
        call!(chain.calibrate_vcom(
            chip,
            VcomSearch::new(),
            CLOCK,
            &mut delay,
            sensor!(|tried| flicker(&sim, chip, tried))
        ))
    };
    let no_such_chip = CalibrationError::Driver(Error::Input(InputError::NoSuchChip));
    assert_eq!(silently(&board, || calibrate(2)), Err(no_such_chip));
    assert_eq!(calibrate(1).unwrap().at, code(934));
    assert_eq!(
        [0, 1].map(|chip| sim.vcom_code(chip)),
        [Some(100), Some(934)]
    );
    board.assert_no_violations();
}

#[test]
fn so_is_one_chip_of_a_chain_whose_length_is_set_at_run_time() {
    let board = Board::new();
    let (sim, mut delay) = (chips(&board, 2), board.delay());
    let mut chain = VarChain::<_, 4>::new(sim.spi_device());
    chain.set_length(2).unwrap();
    call!(chain.set_vcom_each(&[code(100); 2])).unwrap();
    call!(chain.calibrate_vcom(
        0,
        VcomSearch::new(),
        CLOCK,
        &mut delay,
        sensor!(|tried| flicker(&sim, 0, tried))
    ))
    .unwrap();
    assert_eq!(
        [0, 1].map(|chip| sim.vcom_code(chip)),
        [Some(934), Some(100)]
    );
    board.assert_no_violations();
}

#[test]
fn a_sensor_that_fails_or_is_dead_is_an_error() {
    let board = Board::new();
    let mut gamma = Driver::new(chips(&board, 1).spi_device());
    for (reading, error) in [
        (Err("unplugged"), CalibrationError::Sensor("unplugged")),
        (Ok(0), CalibrationError::Search(SearchError::Flat)),
    ] {
        let result = call!(gamma.calibrate_vcom(
            VcomSearch::new(),
            CLOCK,
            &mut board.delay(),
            sensor!(|_| reading)
        ));
        assert_eq!(result, Err(error));
    }
}

#[test]
fn any_upset_or_restart_is_mended_by_a_repeat() {
    async fn calibrate(board: &Board, sim: &Sim) -> Result<Code, impl std::error::Error> {
        let search = VcomSearch::new().within(code(900), code(950)).unwrap();
        let (mut gamma, delay) = (Driver::new(sim.spi_device()), &mut board.delay());
        io!(gamma.calibrate_vcom(
            search,
            CLOCK,
            delay,
            sensor!(|tried| flicker(sim, 0, tried))
        ))
        .map(|least| least.at)
    }
    let trial = |cut_short: &dyn Fn(&Board, &Sim) -> bool| {
        let board = Board::new();
        let sim = chips(&board, 1);
        let struck = cut_short(&board, &sim);
        board.clear_violations();
        assert_eq!(
            embassy_futures::block_on(calibrate(&board, &sim)).unwrap(),
            code(934)
        );
        assert_eq!(sim.vcom_volts(0), volts(code(934)));
        board.assert_no_violations();
        struck
    };
    every_upset(IS_ASYNC, |upset| {
        trial(&|board, sim| upset.strike(board, calibrate(board, sim)).is_none())
    });
    every_restart(|when| {
        trial(&|board, sim| {
            let firmware = || embassy_futures::block_on(calibrate(board, sim)).is_ok();
            board.run_until_restart(when, firmware).is_none()
        })
    });
}
