//! Multiplexed rows, and the transistors that power them.

use core::{cell::RefCell, ops::Range};
use std::{format, rc::Rc, vec, vec::Vec};

use embedded_hal::digital::PinState;

use crate::sim::engine::{Device, Edge, NEVER, NetId, World};

/// The transistors note when each row has power, and the chain counts its light.
pub(super) type Rows = Rc<RefCell<Vec<Row>>>;

#[derive(Clone)]
pub(super) struct Row {
    /// For each output, in the order of the latches' bits.
    pub(super) light_ns: Vec<u64>,
    /// The times with power that are not yet counted, in order. While the pin is on, the last
    /// never ends.
    powered: Vec<Range<u64>>,
}

impl Row {
    pub(super) fn new(outputs: usize) -> Self {
        Self {
            light_ns: vec![0; outputs],
            powered: Vec::new(),
        }
    }

    /// Adds up `measure` over the times with power between `from` and `to`, and forgets them.
    pub(super) fn take_power(
        &mut self,
        from: u64,
        to: u64,
        measure: impl Fn(u64, u64) -> u64,
    ) -> u64 {
        let spans = self.powered.iter();
        let total = spans
            .map(|span| (span.start.max(from), span.end.min(to)))
            .filter(|(start, end)| start < end)
            .map(|(start, end)| measure(start, end))
            .sum();
        self.powered.retain(|span| span.end > to);
        total
    }
}

pub(super) struct Transistors {
    pub(super) nets: Vec<NetId>,
    rows: Rows,
    on: PinState,
    turn_on_ns: u64,
    turn_off_ns: u64,
}

impl Transistors {
    pub(super) fn new(
        world: &mut World,
        rows: Rows,
        on: PinState,
        turn_on_ns: u64,
        turn_off_ns: u64,
    ) -> Self {
        let net = |row| world.add_net(&format!("ROW{row}"), (!on).into());
        let nets = (0..rows.borrow().len()).map(net).collect();
        Self {
            nets,
            rows,
            on,
            turn_on_ns,
            turn_off_ns,
        }
    }
}

impl Device for Transistors {
    fn on_edge(&mut self, world: &mut World, edge: Edge) {
        let powered = &mut self.rows.borrow_mut()[edge.net - self.nets[0]].powered;
        if PinState::from(edge.high) == self.on {
            // A row that has not yet turned off must not count twice.
            let earliest = powered.last().map_or(0, |span| span.end);
            let start = world.now.saturating_add(self.turn_on_ns);
            powered.push(start.max(earliest)..NEVER);
        } else if let Some(span) = powered.last_mut() {
            span.end = world.now.saturating_add(self.turn_off_ns);
        }
    }
}
