//! Builds a probe and runs it on the rig. The other end of this is the probes' src/host.rs.

use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};

use super::flash::flash_of;
use super::measurement::{Call, Measurement, WireEvent};
use crate::cross::{self, CORTEX_M0};
use crate::project::{PROBES, Project};
use crate::rig::{Bench, Event, Firmware, Job, PadState};

const OUTPUT_REGISTER: u32 = 0x04;
const LABEL_REGISTER: u32 = 0x10;

/// Several times the longest probe.
const TIME_LIMIT: Duration = Duration::from_millis(500);

/// Builds one binary of the probes' package.
pub fn build(
    project: &Project,
    binary: &str,
    for_cargo: &[&str],
    for_rustc: &[&str],
) -> Result<Firmware> {
    let sh = project.shell_in(PROBES)?;
    cross::cargo(&sh, CORTEX_M0, "rustc")?
        .args(["--release", "--locked", "--quiet", "--bin", binary])
        .args([for_cargo, &["--"], for_rustc].concat())
        .quiet()
        .run()?;
    Firmware::read(&cross::program_path(project, CORTEX_M0, binary))
}

/// Runs a probe with no chip wired to it.
pub fn measure(project: &Project, name: &str, inputs: &[u32]) -> Result<Measurement> {
    let (measurement, _) = Probe::build(project, name)?.run(inputs, |_| (), |()| ())?;
    Ok(measurement)
}

/// The same numbers in every run, each below `limit`, with no pattern that code could profit from.
pub fn noise(count: u32, limit: u32) -> Vec<u32> {
    let mut state = count + limit;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        ((u64::from(state) * u64::from(limit)) >> 32) as u32
    };
    (0..count).map(|_| next()).collect()
}

pub struct Probe {
    name: String,
    firmware: Firmware,
    spi_period_ns: u32,
}

/// What was seen of a chip on both sides of a call.
pub struct Around<S> {
    pub before: S,
    pub after: S,
}

impl Probe {
    /// `name` is that in the probes' src/bin/probe.
    pub fn build(project: &Project, name: &str) -> Result<Self> {
        Ok(Self {
            name: name.into(),
            firmware: build(
                project,
                "probe",
                &[],
                &["--cfg", &format!("probe=\"{name}\"")],
            )?,
            spi_period_ns: 0,
        })
    }

    /// Gives SPI bytes their time on the wire, which a chip needs. Without this they take none, so
    /// that the cycles are the code's alone.
    pub fn with_spi_clock_hz(self, hz: u32) -> Self {
        Self {
            spi_period_ns: 1_000_000_000 / hz,
            ..self
        }
    }

    /// Runs until the probe asks for more inputs than there are, and fails on a violation.
    ///
    /// `wire` connects a simulated chip, and `observe` looks at it before and after each call.
    pub fn run<C, S>(
        &self,
        inputs: &[u32],
        wire: impl FnOnce(&mut Bench) -> C,
        observe: impl Fn(&C) -> S,
    ) -> Result<(Measurement, Vec<Around<S>>)> {
        let (mut bench, job) = self.prepare(inputs)?;
        let chip = wire(&mut bench);
        let mut record = Record::default();
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let outcome = bench.play(&job, |time_ns, event| {
            match event {
                Event::Call { .. } => before.push(observe(&chip)),
                Event::Return { .. } => after.push(observe(&chip)),
                _ => {}
            }
            record.add(time_ns, event)
        });
        let measurement = outcome.and_then(|end| {
            if let Some(crash) = end.crash {
                bail!(crash);
            }
            bench.expect_no_violation()?;
            record.finish(self)
        });
        let states = before
            .into_iter()
            .zip(after)
            .map(|(before, after)| Around { before, after });
        Ok((
            measurement.with_context(|| self.name.clone())?,
            states.collect(),
        ))
    }

    /// Shows that the simulator watches this probe's timing, and that the timing is tight.
    pub fn expect_violation_at_twice_the_speed<C>(
        &self,
        inputs: &[u32],
        wire: impl FnOnce(&mut Bench) -> C,
    ) -> Result<()> {
        self.expect_violation_at(2, inputs, wire)
    }

    /// Shows that the simulator watches this probe's timing, by playing it `speed` times as fast.
    pub fn expect_violation_at<C>(
        &self,
        speed: u32,
        inputs: &[u32],
        wire: impl FnOnce(&mut Bench) -> C,
    ) -> Result<()> {
        let (mut bench, job) = self.prepare(inputs)?;
        let _chip = wire(&mut bench);
        bench.play(&Job { speed, ..job }, |_, _| Ok(()))?;
        ensure!(
            !bench.board.violations().is_empty(),
            "{}: the simulator sees no violation even at {speed} times the speed",
            self.name
        );
        Ok(())
    }

    fn prepare<'a>(&'a self, inputs: &'a [u32]) -> Result<(Bench<'a>, Job<'a>)> {
        let mut bench = Bench::new(&self.firmware, &[]);
        bench.wiring.allow_loose_ends();
        let job = Job {
            spi_period_ns: Some(self.spi_period_ns),
            inputs: Some(inputs),
            ..bench.job(TIME_LIMIT)?
        };
        Ok((bench, job))
    }
}

/// The events of a run, as they come in.
#[derive(Default)]
struct Record {
    entry_address: Option<u64>,
    levels: u32,
    /// Between calls, it gathers what belongs to none.
    current: Call,
    calls: Vec<Call>,
    outputs: Vec<u32>,
    label_text: String,
}

impl Record {
    fn add(&mut self, time_ns: u64, event: Event) -> Result<()> {
        match event {
            Event::Call { address } => {
                self.entry_address = Some(address);
                self.current = Call {
                    start_ns: time_ns,
                    ..Call::default()
                };
            }
            Event::Return { cycles, stack } => {
                let call = std::mem::take(&mut self.current);
                self.calls.push(Call {
                    cycles,
                    stack,
                    end_ns: time_ns,
                    ..call
                });
            }
            Event::Pin { gpio, state } => self.note_level(gpio, state == PadState::High),
            Event::SpiByte(sent) => self.current.wire.push(WireEvent::Byte(sent.byte)),
            Event::HostWrite {
                offset: OUTPUT_REGISTER,
                value,
            } => self.outputs.push(value),
            Event::HostWrite {
                offset: LABEL_REGISTER,
                value,
            } => self.label_text.push(value.try_into()?),
            Event::HostWrite { .. } => bail!("it failed or panicked, or there is no such probe"),
            _ => {}
        }
        Ok(())
    }

    fn note_level(&mut self, gpio: u8, is_high: bool) {
        if is_high != (self.levels >> gpio & 1 == 1) {
            self.levels ^= 1 << gpio;
            self.current.wire.push(WireEvent::Levels(self.levels));
        }
    }

    fn finish(self, probe: &Probe) -> Result<Measurement> {
        let flash = flash_of(
            &probe.firmware,
            self.entry_address.context("it measured nothing")?,
        )?;
        let most = |count: fn(&Call) -> u32| self.calls.iter().map(count).max().unwrap_or(0);
        Ok(Measurement {
            name: probe.name.clone(),
            bytes: flash.code + flash.data,
            cycles: most(|call| call.cycles),
            stack: most(|call| call.stack),
            flash,
            labels: self.label_text.lines().map(String::from).collect(),
            calls: self.calls,
            outputs: self.outputs,
        })
    }
}
