//! The microcontroller restarts in the middle of the grey scale, and the chips keep their power.

use display_chips::Duration;
use display_chips::max6978::ExclusiveBus;
use display_chips::max6978::sign::{Levels, Modulator};
use display_chips::sim::{self, Restart};
use embedded_hal::digital::{OutputPin, PinState};

use super::Driver;
use super::rig::{Rig, TIMING};
use crate::common::real::every_restart;

/// Two outputs in each of two rows, before the restart and after it.
const OLD: [(usize, u8); 4] = [(0, 0xAA), (15, 0x66), (17, 0x55), (27, 0x99)];
const NEW: [(usize, u8); 4] = [(0, 3), (15, 128), (17, 127), (27, 4)];

/// Those four as a frame. A half-shifted frame would light others.
const OUTPUTS: [u8; 2] = [0x03, 0x88];

/// A row has 2,500 ticks, less a gap of 4.
const LEVEL_NS: u64 = 9_000;

/// Start-up and one cycle. Gives the light of each LED while its row's pin was low.
fn firmware(
    rig: &mut Rig<2, 2>,
    rows: &mut [sim::Pin; 2],
    picture: [(usize, u8); 4],
    init: bool,
) -> [u64; 32] {
    let chips = rig.chips.clone();
    rig.leds = Driver::new(ExclusiveBus::new(chips.spi_bus()), chips.le());
    rig.modulator = Modulator::multiplexed(TIMING, Duration::default()).unwrap();
    if init {
        call!(rig.leds.init(&mut rig.latch_delay)).unwrap();
    }
    let mut levels = Levels::new();
    for (output, level) in picture {
        levels.set(output, level).unwrap();
    }
    rig.modulator.show(&levels);
    rig.start();

    let mut light = [0; 32];
    rig.run(2 * 9 + 1, |step| {
        for (pin, row) in rows.iter().zip(light.chunks_mut(16)) {
            if pin.level() == Some(PinState::Low) {
                for (total, ns) in row.iter_mut().zip(chips.light_ns().concat()) {
                    *total += ns;
                }
            }
        }
        chips.clear_light();
        if let Some(row) = step.new_row {
            rows.iter_mut().try_for_each(OutputPin::set_high).unwrap();
            rows[row].set_low().unwrap();
        }
    });
    light
}

/// Says whether the restart struck.
fn first_cycle_is_right_after(restart: Restart, init: bool) -> bool {
    let mut rig = Rig::new(TIMING, Duration::default(), 0..=0);
    let board = rig.board.clone();
    let mut rows = ["R0", "R1"].map(|name| board.spare_pin(name, PinState::High));
    let finished = board.run_until_restart(restart, || firmware(&mut rig, &mut rows, OLD, init));
    board.clear_violations();
    // The time that it takes to start again.
    board.advance_ns(1_000_000);

    let mut expected = [0; 32];
    for (output, level) in NEW {
        expected[output] = LEVEL_NS * u64::from(level);
    }
    assert_eq!(
        firmware(&mut rig, &mut rows, NEW, init),
        expected,
        "{restart:?}"
    );
    for shown in rig.chips.latch_history() {
        let stray = [shown[0] & !OUTPUTS[0], shown[1] & !OUTPUTS[1]];
        assert_eq!(stray, [0, 0], "{restart:?}");
    }
    board.assert_no_violations();
    finished.is_none()
}

#[test]
fn a_restart_at_any_call_shows_nothing_stray_and_the_next_picture_is_exact() {
    for init in [true, false] {
        every_restart(|restart| first_cycle_is_right_after(restart, init));
    }
}

#[test]
fn so_does_a_restart_in_the_middle_of_a_byte() {
    // The first two steps, in which a bit takes 40 ns.
    for ns in (0..8_000).step_by(90) {
        assert!(first_cycle_is_right_after(Restart::AfterNs(ns), false));
    }
}
