//! A pin with three levels.

use crate::el920x::{Ctl, CtlLevel};
use crate::sim::engine::NetId;
use crate::sim::{Board, HalError};

/// One pin that drives CTL to any of its three levels. From [`El920x::ctl`](super::El920x::ctl).
#[derive(Clone, Debug)]
pub struct CtlPin {
    pub(super) board: Board,
    pub(super) nets: [NetId; 2],
}

impl Ctl for CtlPin {
    type Error = HalError;

    fn set_level(&mut self, level: CtlLevel) -> Result<(), HalError> {
        let levels = [level != CtlLevel::Low, level == CtlLevel::High];
        self.board.pin_call(|world| {
            for (net, high) in self.nets.into_iter().zip(levels) {
                world.drive(net, Some(high.into()));
            }
        })
    }
}
