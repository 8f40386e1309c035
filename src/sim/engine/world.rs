//! The state of a board, and the loop that moves its clock.

use core::cell::RefCell;
use std::{rc::Rc, vec::Vec};

use super::judge::Sampling;
use super::net::Net;
use super::processor::Processor;
use super::waveform::Recording;
use super::{Device, DeviceId, Edge, NEVER, NetId, Random, Signal};
use crate::sim::fault::Faults;
use crate::sim::{Reading, Violation};

pub(super) struct Slot {
    pub(super) name: &'static str,
    device: Rc<RefCell<dyn Device>>,
}

#[derive(Default)]
pub(in crate::sim) struct World {
    pub(in crate::sim) now: u64,
    pub(in crate::sim) nets: Vec<Net>,
    pub(in crate::sim) readings: Vec<Reading>,
    pub(in crate::sim) violations: Vec<Violation>,
    pub(in crate::sim) sampling: Sampling,
    pub(in crate::sim) faults: Faults,
    pub(in crate::sim) pin_call_ns: u64,
    pub(in crate::sim) processor: Processor,
    pub(super) devices: Vec<Slot>,
    pub(super) recording: Option<Recording>,
    /// At most one for each device, the earliest last.
    alarms: Vec<(u64, DeviceId)>,
    noise: Random,
}

impl World {
    pub(in crate::sim) fn add_net(&mut self, name: &str, idle: Signal) -> NetId {
        self.nets.push(Net::new(name, idle));
        let net = self.nets.len() - 1;
        self.record(net, 0);
        net
    }

    pub(super) fn add_device<D: Device + 'static>(
        &mut self,
        name: &'static str,
        build: impl FnOnce(&mut Self, DeviceId) -> D,
    ) -> Rc<RefCell<D>> {
        let (id, first_net) = (self.devices.len(), self.nets.len());
        let device = Rc::new(RefCell::new(build(self, id)));
        for net in &mut self.nets[first_net..] {
            net.owner = Some(id);
        }
        self.devices.push(Slot {
            name,
            device: device.clone(),
        });
        device
    }

    pub(in crate::sim) fn net_named(&self, name: &str) -> Option<NetId> {
        self.nets.iter().position(|net| net.name == name)
    }

    pub(in crate::sim) fn plays(&self, reading: Reading) -> bool {
        self.readings.contains(&reading)
    }

    /// Replaces the device's alarm. [`NEVER`] cancels it.
    pub(in crate::sim) fn set_alarm(&mut self, device: DeviceId, time: u64) {
        if self.alarms.is_empty() && time != NEVER {
            // This is every SPI edge, and worth a short cut in a debug build.
            return self.alarms.push((time, device));
        }
        self.alarms.retain(|&(_, other)| other != device);
        if time != NEVER {
            let place = self.alarms.partition_point(|&(other, _)| other > time);
            self.alarms.insert(place, (time, device));
        }
    }

    pub(in crate::sim) fn advance(&mut self, ns: u64) {
        self.advance_to(
            self.now
                .checked_add(ns)
                .expect("the clock overflows after 584 years"),
        );
    }

    pub(in crate::sim) fn advance_to(&mut self, time: u64) {
        match self.processor.halts_at_ns {
            _ if self.processor.halted => {}
            Some(halt) if halt <= time => {
                self.run_alarms_until(halt);
                self.halt();
            }
            _ => self.run_alarms_until(time),
        }
    }

    fn run_alarms_until(&mut self, time: u64) {
        while let Some(&(due, id)) = self.alarms.last() {
            if due > time {
                break;
            }
            self.alarms.pop();
            self.now = due;
            self.device(id).borrow_mut().on_alarm(self);
        }
        self.now = self.now.max(time);
    }

    pub(in crate::sim) fn level(&self, net: NetId) -> Option<bool> {
        self.nets[net].signal.level(self.now)
    }

    pub(in crate::sim) fn is_high(&self, net: NetId) -> bool {
        matches!(self.level(net), Some(true))
    }

    /// How long the net has been at its level.
    pub(in crate::sim) fn age(&self, net: NetId) -> u64 {
        self.nets[net].age(self.now)
    }

    /// Drives a net from the host's side, or lets go of it.
    pub(in crate::sim) fn drive(&mut self, id: NetId, signal: Option<Signal>) {
        if self.processor.halted {
            return;
        }
        let net = &mut self.nets[id];
        let before = core::mem::replace(&mut net.host, signal);
        if let (None, Some(_), Some(owner)) = (before, signal, net.owner) {
            self.device(owner).borrow_mut().on_drive(self, id);
        }
        self.propagate(id);
    }

    /// Drives a net from a source that runs on when the microcontroller restarts.
    pub(in crate::sim) fn drive_externally(&mut self, id: NetId, signal: Signal) {
        self.nets[id].external = true;
        self.drive(id, Some(signal));
    }

    pub(in crate::sim) fn stick(&mut self, net: NetId, signal: Option<Signal>) {
        self.nets[net].stuck = signal;
        self.propagate(net);
    }

    /// Drives a net from the chip's side. Only the waveform shows `delay`: a chip judges early
    /// samples itself, which saves an event for each bit.
    pub(in crate::sim) fn output(&mut self, id: NetId, signal: Option<Signal>, delay: u64) {
        let net = &mut self.nets[id];
        net.chip = signal;
        if net.resolve(self.now).is_some() {
            self.record(id, delay);
        }
    }

    /// Reads a net as the host does: a floating line keeps its charge, and an undefined level is
    /// noise.
    pub(in crate::sim) fn sample(&mut self, id: NetId) -> bool {
        let net = &self.nets[id];
        let level = match (net.owner, &net.stuck) {
            (Some(owner), None) if !self.processor.halted => {
                self.device(owner).borrow_mut().on_sample(self, id)
            }
            _ => self.level(id),
        };
        level
            .or(self.nets[id].charge)
            .unwrap_or_else(|| self.noise())
    }

    pub(in crate::sim) fn noise(&mut self) -> bool {
        self.noise.bit()
    }

    pub(super) fn device(&self, id: DeviceId) -> Rc<RefCell<dyn Device>> {
        Rc::clone(&self.devices[id].device)
    }

    fn propagate(&mut self, id: NetId) {
        let net = &mut self.nets[id];
        let Some(after) = net.resolve(self.now) else {
            return;
        };
        let (owner, high) = (net.owner, matches!(net.signal.level(self.now), Some(true)));
        self.record(id, 0);
        if let Some(owner) = owner {
            self.device(owner).borrow_mut().on_edge(
                self,
                Edge {
                    net: id,
                    high,
                    after,
                },
            );
        }
    }
}
