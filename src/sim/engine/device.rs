//! What a chip or a peripheral implements, and how its public handle reaches it.

use core::cell::RefCell;
use core::fmt;
use std::rc::Rc;

use super::{NetId, World};
use crate::sim::{Board, Pin};

pub(in crate::sim) type DeviceId = usize;

/// A change that the host made to a net.
#[derive(Clone, Copy)]
pub(in crate::sim) struct Edge {
    pub(in crate::sim) net: NetId,
    pub(in crate::sim) high: bool,
    /// How long the level before it lasted.
    pub(in crate::sim) after: u64,
}

pub(in crate::sim) trait Device {
    fn on_edge(&mut self, _world: &mut World, _edge: Edge) {}

    /// The host has made an output of a pin that floated.
    fn on_drive(&mut self, _world: &mut World, _net: NetId) {}

    /// The time given to [`World::set_alarm`] has come.
    fn on_alarm(&mut self, _world: &mut World) {}

    /// The microcontroller restarts, which stops its peripherals.
    fn on_restart(&mut self, _world: &mut World) {}

    /// What the host reads on one of this device's nets.
    fn on_sample(&mut self, world: &mut World, net: NetId) -> Option<bool> {
        world.level(net)
    }
}

/// A device and its board. The device never points back at the board, so both are freed.
pub(in crate::sim) struct Handle<D> {
    pub(in crate::sim) board: Board,
    device: Rc<RefCell<D>>,
}

impl<D: Device + 'static> Handle<D> {
    /// Adds the device that `build` makes. It owns the nets that `build` adds.
    pub(in crate::sim) fn new(
        board: &Board,
        name: &'static str,
        build: impl FnOnce(&mut World, DeviceId) -> D,
    ) -> Self {
        let device = board.world().add_device(name, build);
        Self {
            board: board.clone(),
            device,
        }
    }

    pub(in crate::sim) fn with<T>(&self, action: impl FnOnce(&mut D, &mut World) -> T) -> T {
        action(&mut self.device.borrow_mut(), &mut self.board.world())
    }

    pub(in crate::sim) fn get<T>(&self, read: impl FnOnce(&D) -> T) -> T {
        read(&self.device.borrow())
    }

    pub(in crate::sim) fn pin(&self, net: impl FnOnce(&D) -> NetId) -> Pin {
        Pin::new(&self.board, self.get(net))
    }
}

impl<D> Clone for Handle<D> {
    fn clone(&self) -> Self {
        Self {
            board: self.board.clone(),
            device: Rc::clone(&self.device),
        }
    }
}

impl<D> fmt::Debug for Handle<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.board.fmt(f)
    }
}
