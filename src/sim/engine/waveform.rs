//! Recording the nets, and writing them as a Value Change Dump.

use std::{format, io, vec::Vec};

use vcd::{IdCode, TimescaleUnit, Value, Writer};

use super::{NetId, Signal, World};

/// For each net, its signals and the times at which they began.
pub(super) type Recording = Vec<Vec<(u64, Signal)>>;

impl World {
    pub(in crate::sim) fn start_recording(&mut self) {
        self.recording = Some(Vec::new());
        for net in 0..self.nets.len() {
            self.record(net, 0);
        }
    }

    pub(super) fn record(&mut self, net: NetId, delay: u64) {
        let Some(recording) = &mut self.recording else {
            return;
        };
        if net == recording.len() {
            recording.push(Vec::new());
        }
        // A delayed change must not overtake the one after it.
        let earliest = recording[net].last().map_or(0, |&(time, _)| time);
        recording[net].push((earliest.max(self.now + delay), self.nets[net].signal));
    }

    pub(in crate::sim) fn write_vcd(&self, out: impl io::Write) -> io::Result<()> {
        let recording = self.recording.as_ref().ok_or_else(|| {
            io::Error::other("nothing was recorded: call Board::start_recording first")
        })?;
        let mut vcd = Writer::new(io::BufWriter::new(out));
        let wires = self.declare_wires(&mut vcd)?;

        let mut changes = Vec::new();
        for (signals, wire) in recording.iter().zip(wires) {
            for (index, &(start, signal)) in signals.iter().enumerate() {
                let end = signals
                    .get(index + 1)
                    .map_or(self.now + 1, |&(time, _)| time);
                changes.extend(
                    edges(signal, start, end).map(|time| (time, wire, value(signal, time))),
                );
            }
        }
        changes.sort_by_key(|&(time, ..)| time);

        let mut end = self.now;
        for moment in changes.chunk_by(|a, b| a.0 == b.0) {
            vcd.timestamp(moment[0].0)?;
            for &(time, wire, value) in moment {
                vcd.change_scalar(wire, value)?;
                end = end.max(time);
            }
        }
        // sigrok drops the changes at the last timestamp.
        vcd.timestamp(end + 1)?;
        vcd.flush()
    }

    fn declare_wires(&self, vcd: &mut Writer<impl io::Write>) -> io::Result<Vec<IdCode>> {
        // By this, `display-chips check` knows that the times are exact.
        vcd.version(concat!("display-chips ", env!("CARGO_PKG_VERSION")))?;
        vcd.timescale(1, TimescaleUnit::NS)?;
        vcd.add_module("board")?;
        let mut wires = Vec::new();
        for (index, nets) in self.nets.chunk_by(|a, b| a.owner == b.owner).enumerate() {
            let name = nets[0]
                .owner
                .map_or("spare", |owner| self.devices[owner].name);
            vcd.add_module(&format!("{name}_{index}"))?;
            for net in nets {
                wires.push(vcd.add_wire(1, &net.name.replace(char::is_whitespace, "_"))?);
            }
            vcd.upscope()?;
        }
        vcd.upscope()?;
        vcd.enddefinitions()?;
        Ok(wires)
    }
}

/// `start`, and the times of the signal's own edges before `end`.
fn edges(signal: Signal, start: u64, end: u64) -> impl Iterator<Item = u64> {
    core::iter::successors(Some(start), move |&time| match signal {
        Signal::Wave(wave) => Some(wave.next_edge(time)).filter(|&next| next < end),
        _ => None,
    })
}

fn value(signal: Signal, time: u64) -> Value {
    match signal.level(time) {
        Some(level) => level.into(),
        None if signal == Signal::Floating => Value::Z,
        None => Value::X,
    }
}
