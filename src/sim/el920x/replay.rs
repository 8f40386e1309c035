//! The EL920x's part of a replay: its pins, and its runs of pulses.

use std::{format, string::String, vec, vec::Vec};

use super::El920x;
use super::filter::Zone;
use super::memory::SETTINGS;
use super::pulse::Taken;
use super::sent::Sent;
use crate::sim::replay::{Change, Follower, Log, PinSpec, Role, counted, or_unknown};
use crate::sim::{Reading, Replay};

const PINS: [PinSpec; 4] = [
    PinSpec::required("CE", Role::Control, [2, 0]),
    PinSpec::required("CTL_A", Role::Strobe, [1, 1]),
    PinSpec::required("CTL_B", Role::Strobe, [1, 1]),
    PinSpec::optional("PROGRAM", Role::Control, [1, 1]),
];
const CE: usize = 0;

const READINGS: [Reading; 3] = [
    Reading::PulseIgnoredAfterEachEnable,
    Reading::ReloadOnDisable,
    Reading::MarginalPulseCounts,
];

impl Replay {
    /// For an [`El920x`]. It needs CE, and CTL_A and CTL_B, the two pins that drive CTL. It can use
    /// PROGRAM, which is high while the programming switch is on.
    ///
    /// `filter_ns` is resistance times capacitance of the filter between those pins and the chip:
    /// 10,000 for the recommended 1 kΩ and 10 nF. `setting` is the setting at the start, if known.
    ///
    /// # Panics
    ///
    /// If `setting` is not from 1 to 128.
    #[must_use]
    pub fn el920x(filter_ns: u32, setting: Option<u8>) -> Self {
        Self::new(&PINS, &READINGS, move |board| {
            let vcom = El920x::new(board, setting.unwrap_or(SETTINGS[0]));
            vcom.adjust(|chip| chip.filter.time_constant_ns = filter_ns.into());
            VcomFollower {
                vcom,
                first_setting: setting,
                run: None,
                sent: Sent::new(filter_ns),
            }
        })
    }
}

struct VcomFollower {
    vcom: El920x,
    first_setting: Option<u8>,
    /// The current run of pulses in one direction, and its length. A run makes one line of traffic.
    /// It has the start time of its first pulse, and the setting after its last.
    run: Option<(Taken, u64)>,
    /// The pulses as the firmware sent them, ahead of the filter.
    sent: Sent,
}

impl VcomFollower {
    /// Adds the pulses that the simulator has taken since the last call to the current run.
    fn collect_pulses(&mut self, log: &mut Log) {
        let journal = self
            .vcom
            .chip
            .with(|chip, _| chip.journal.replace(Vec::new()));
        for pulse in journal.into_iter().flatten() {
            log.transfers += 1;
            self.sent.note_taken();
            match &mut self.run {
                Some((run, count)) if run.zone == pulse.zone => {
                    run.counter = pulse.counter;
                    *count += 1;
                }
                _ => {
                    self.end_run(log);
                    self.run = Some((pulse, 1));
                }
            }
        }
    }

    fn end_run(&mut self, log: &mut Log) {
        let Some((run, count)) = self.run.take() else {
            return;
        };
        log.say(run.start, || {
            let (kind, effect) = match run.zone {
                Zone::Low => ("low pulse", "up to"),
                Zone::Program => ("programming pulse", "stores"),
                _ => ("high pulse", "down to"),
            };
            format!(
                "{} -> {effect} setting {}",
                counted(count, kind),
                setting(run.counter)
            )
        });
    }
}

impl Follower for VcomFollower {
    fn begin(&mut self, _: &[bool], log: &Log) {
        let setting = self.first_setting.filter(|_| !log.is_after_gap);
        (self.vcom.chip).with(|chip, _| chip.join_late(setting));
    }

    fn change(&mut self, change: &Change<'_>, log: &mut Log) {
        let board = self.vcom.chip.board.clone();
        self.collect_pulses(log);
        (self.vcom.chip).with(|chip, world| self.sent.follow(change, chip, world, log));
        change.apply(&board);
        self.collect_pulses(log);
        if change.pin == CE {
            self.end_run(log);
            let text = if change.is_rise() {
                "CE high"
            } else {
                "CE low"
            };
            log.say(board.now_ns(), || text.into());
        }
    }

    fn end(&mut self, log: &mut Log) -> Vec<String> {
        self.collect_pulses(log);
        self.end_run(log);
        self.vcom.chip.with(|chip, world| {
            self.sent.end(chip);
            let lost = (chip.swallowed).lost_pulses(chip.filter.zone, chip.pulse_count);
            if lost > 0 {
                let pulses = counted(lost, "pulse");
                log.warn(format!(
                    "The chip ignores {pulses} of under 20 µs behind the filter."
                ));
            }
            if chip.swallowed.brief_rests > 0 {
                let rests = counted(chip.swallowed.brief_rests, "rest");
                log.warn(format!(
                    "The filter swallows {rests} of under 1 µs. Unless that is noise, pulses run \
                     together and count as one."
                ));
            }
            let memory = &chip.memory;
            let stored = match memory.store_count {
                0 => "no write seen".into(),
                _ if memory.is_writing(world) => "a write is under way".into(),
                count => format!(
                    "setting {}, after {}",
                    or_unknown(memory.stored(world)),
                    counted(count, "write")
                ),
            };
            vec![
                format!("setting {}", setting(memory.counter)),
                format!("EEPROM: {stored}"),
            ]
        })
    }
}

/// `counter` is the lowest and the highest setting that the chip could have.
fn setting(counter: [u8; 2]) -> String {
    match counter {
        SETTINGS => "?".into(),
        [least, most] if least == most => format!("{least}"),
        [least, most] => format!("{least} to {most}"),
    }
}
