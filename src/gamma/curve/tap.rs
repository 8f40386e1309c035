//! The two reference voltages of one tap of a column driver.

use super::CurveError;
use crate::Voltage;
use crate::gamma::{Code, Part, References};
use crate::input::require;

/// A tap's voltages lie `drive` above and below `centre`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Tap {
    pub(super) centre: Voltage,
    pub(super) drive: Voltage,
}

#[derive(Clone, Copy)]
pub(super) enum Side {
    Above,
    Below,
}

impl Tap {
    /// With no drive yet.
    pub(super) const fn around(centre: Voltage) -> Self {
        let drive = Voltage::from_microvolts(0);
        Self { centre, drive }
    }

    /// `index` names this tap in the error.
    pub(super) const fn voltage(self, side: Side, index: usize) -> Result<Voltage, CurveError> {
        let (centre, drive) = (self.centre.microvolts(), self.drive.microvolts());
        let microvolts = match side {
            Side::Above => centre.checked_add(drive),
            Side::Below => centre.checked_sub(drive),
        };
        match microvolts {
            Some(microvolts) => Ok(Voltage::from_microvolts(microvolts)),
            None => Err(CurveError::OutOfReach { tap: index }),
        }
    }

    pub(super) const fn code<P: Part>(
        self,
        side: Side,
        index: usize,
        references: &References<P>,
    ) -> Result<Code<P>, CurveError> {
        if let Ok(voltage) = self.voltage(side, index) {
            if let Ok(code) = references.code(voltage) {
                return Ok(code);
            }
        }
        Err(CurveError::OutOfReach { tap: index })
    }
}

/// Gives all of `taps` the one centre, or each its own. Their drives must be set.
pub(super) const fn set_centres(taps: &mut [Tap], centres: &[Voltage]) -> Result<(), CurveError> {
    let mut before: Option<Tap> = None;
    let mut tap = 0;
    while tap < taps.len() {
        taps[tap].centre = match centres {
            [shared] => *shared,
            _ if centres.len() == taps.len() => centres[tap],
            _ => return Err(CurveError::CentreCount),
        };
        // A column driver needs its references in order, so each pair lies inside its neighbour.
        if let Some(before) = before {
            let shift = taps[tap].centre.abs_diff(before.centre).microvolts();
            let step = taps[tap].drive.abs_diff(before.drive).microvolts();
            require!(shift <= step, CurveError::Crossed { tap });
        }
        before = Some(taps[tap]);
        tap += 1;
    }
    Ok(())
}
