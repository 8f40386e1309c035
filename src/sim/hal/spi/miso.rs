//! The outputs that share MISO, and which of them the microcontroller reads.

use std::format;

use crate::sim::engine::{NetId, Signal, World};
use crate::sim::serial::SerialNets;
use crate::sim::{Pin, Rule};

/// How a chain's output reaches MISO, for [`Board::share_spi`](crate::sim::Board::share_spi).
///
/// The MAX6978's DOUT never lets go of MISO. The gamma chips' datasheets do not say that SDO does,
/// so the simulated SDO never lets go either.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Miso {
    /// It does not reach MISO, as on a board that only writes.
    Unconnected,
    /// By a plain wire, so it always drives MISO.
    Direct,
    /// Through a resistor, so it drives MISO unless an output without a resistor does. The delay
    /// that the resistor adds is not modelled.
    Resistor,
    /// Through a three-state buffer, which drives MISO while this pin is low.
    Buffer(Pin),
}

/// A [`Miso`] that does not point back at the board, so that the board can be freed.
#[derive(Clone, Copy)]
pub(super) enum Path {
    Open,
    Wire,
    Resistor,
    Buffer { enable: NetId },
}

impl From<&Miso> for Path {
    fn from(miso: &Miso) -> Self {
        match miso {
            Miso::Unconnected => Self::Open,
            Miso::Direct => Self::Wire,
            Miso::Resistor => Self::Resistor,
            Miso::Buffer(enable) => Self::Buffer { enable: enable.net },
        }
    }
}

/// A chain or a stand-in on a bus.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) name: &'static str,
    pub(super) nets: SerialNets,
    pub(super) to_miso: Path,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Drive {
    Weak,
    Strong,
}

impl Member {
    fn drive(&self, world: &World) -> Option<Drive> {
        match self.to_miso {
            _ if world.nets[self.nets.output].signal == Signal::Floating => None,
            Path::Open => None,
            Path::Wire => Some(Drive::Strong),
            Path::Resistor => Some(Drive::Weak),
            Path::Buffer { enable } => (!world.is_high(enable)).then_some(Drive::Strong),
        }
    }
}

/// Reads MISO. It is noise if nothing drives it, or if the strongest outputs may differ.
pub(super) fn sample(world: &mut World, members: &[Member]) -> bool {
    if let [only] = members {
        if only.drive(world).is_some() {
            // This is every bit of most tests, and worth a short cut in a debug build.
            return world.sample(only.nets.output);
        }
    }
    let strongest = members.iter().filter_map(|one| one.drive(world)).max();
    let mut driving =
        (members.iter()).filter(|one| strongest.is_some() && one.drive(world) == strongest);
    let Some(first) = driving.next() else {
        return world.noise();
    };
    let level = world.level(first.nets.output);
    let Some(rival) = driving.find(|one| level.is_none() || world.level(one.nets.output) != level)
    else {
        return world.sample(first.nets.output);
    };
    let detail = format!(
        "it and the {} both drive MISO, required one of them to let go",
        rival.name
    );
    world.report(first.name, Rule::BusContention, detail);
    world.noise()
}
