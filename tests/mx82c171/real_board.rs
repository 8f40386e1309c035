//! Every operation with a delay that counts ticks and wakes late, and across a restart.

use display_chips::mx82c171::{Bus, Mx82c171, Palette, Register, SETUP_TIME, STROBE_TIME};
use display_chips::sim::{self, Board, HalError};
use display_chips::{CycleDelay, Frequency};
use embassy_futures::block_on;
use embedded_hal::{delay::DelayNs, digital::OutputPin};

use crate::common::real::{every_restart, hasty_delay, real_delay, timers_that_round_up};
use crate::common::upset::Luck;
use crate::on_chip::{levels, read_write, write_only};
use crate::rig::{Op, Rig, ops};
use crate::{VGA_HZ, clock, color};

#[test]
fn every_operation_is_right_on_every_timer() {
    for (timer, seed) in
        timers_that_round_up().flat_map(|timer| (0..4).map(move |seed| (timer, seed)))
    {
        let mut rig = Rig::new(0b111);
        rig.delay = real_delay(&rig.board, timer, seed);
        rig.board.set_interrupts(50, 0..=50_000);
        if seed >= 2 {
            rig.delay = hasty_delay(&rig.board, timer, seed);
        }
        // The gaps are far shorter than a tick at the first clock, and about one at the second.
        for hz in [35_000_000, 100_000] {
            rig.sim.set_pixel_clock_hz(hz);
            rig.dac.set_pixel_clock(clock(hz), &mut rig.delay);
            for op in ops(254, hz.to_le_bytes()[1]) {
                assert!(!rig.run(op, Luck::GOOD));
            }
        }
    }
}

#[test]
fn the_start_up_repairs_a_restart_at_any_call() {
    let mut seed = 0;
    for (op, timer) in ops(254, 90)
        .into_iter()
        .flat_map(|op| timers_that_round_up().map(move |timer| (op, timer)))
    {
        every_restart(|restart| {
            let mut rig = Rig::new(0b111);
            let board = rig.board.clone();
            // It gives the address register a value to be read.
            block_on(rig.perform(Op::ReadAddress)).unwrap();
            seed += 1;
            rig.delay = real_delay(&board, timer, seed);
            rig.ask(op);
            let finished = board.run_until_restart(restart, || block_on(rig.perform(op)).unwrap());
            board.clear_violations();

            // Only the operation's own entries are written, so harm to any other would show.
            let mut dac = Mx82c171::new(read_write(&rig.sim), clock(VGA_HZ));
            dac.init(&mut rig.delay).unwrap();
            dac.write_colors(254, &rig.wanted.colors()[254..], &mut rig.delay)
                .unwrap();

            assert!(
                rig.sim.palette() == levels(&rig.wanted),
                "{op:?}, {restart:?}"
            );
            assert_eq!(rig.sim.mask(), Some(0xFF));
            board.assert_no_violations();
            finished.is_none()
        });
    }
}

/// A bus as a user writes it, with one plain call for each wait.
struct OwnBus(sim::Mx82c171);

impl Bus for OwnBus {
    type Error = HalError;

    fn write(
        &mut self,
        register: Register,
        value: u8,
        delay: &mut impl DelayNs,
    ) -> Result<(), HalError> {
        let lines = u16::from_le_bytes([value, register.bits()]);
        let pins = self
            .0
            .data()
            .into_iter()
            .chain([self.0.rs0(), self.0.rs1()]);
        for (bit, mut pin) in pins.enumerate() {
            pin.set_state((lines >> bit & 1 == 1).into())?;
        }
        delay.delay_ns(SETUP_TIME.nanos());
        self.0.not_wr().set_low()?;
        delay.delay_ns(STROBE_TIME.nanos());
        self.0.not_wr().set_high()
    }
}

#[test]
fn write_only_buses_keep_their_times_and_survive_a_restart() {
    fn sweep<B: Bus>(bus: impl Fn(&sim::Mx82c171) -> B) {
        let mut seed = 0;
        for timer in timers_that_round_up() {
            every_restart(|restart| {
                let board = Board::new();
                let chip = sim::Mx82c171::new(&board, VGA_HZ);
                seed += 1;
                let mut delay = real_delay(&board, timer, seed);
                let mut firmware = || {
                    let mut dac = Mx82c171::new(bus(&chip), clock(VGA_HZ));
                    dac.init(&mut delay).unwrap();
                    dac.write_color(9, color(1, 2, 3), &mut delay).unwrap();
                };
                let struck = board.run_until_restart(restart, &mut firmware).is_none();
                board.clear_violations();
                firmware();
                assert_eq!(
                    (chip.palette()[9], chip.mask()),
                    (Some([1, 2, 3]), Some(0xFF))
                );
                board.assert_no_violations();
                struck
            });
        }
    }
    sweep(write_only);
    sweep(|chip| OwnBus(chip.clone()));
}

#[test]
fn with_a_cycle_delay_a_fade_fits_one_vertical_blank() {
    const CYCLE_NS: u64 = 8;
    let board = Board::new();
    // Calls are not free: eight cycles for a pin, and as many around each spin.
    board.set_pin_call_ns(8 * CYCLE_NS);
    let spin = |cycles: u32| board.advance_ns((u64::from(cycles) + 8) * CYCLE_NS);
    let mut delay = CycleDelay::new(Frequency::from_mhz(125), spin);
    let chip = sim::Mx82c171::new(&board, VGA_HZ);
    let mut dac = Mx82c171::new(write_only(&chip), clock(VGA_HZ));
    dac.init(&mut delay).unwrap();

    chip.start_video(16_683_000, 1_430_000);
    board.advance_ns(16_683_000 - 1_430_000);
    dac.write_iter(0, Palette::VGA.faded(255), &mut delay)
        .unwrap();

    assert_eq!(
        (chip.palette(), chip.snow_count()),
        (levels(&Palette::VGA), 0)
    );
    board.assert_no_violations();
}
