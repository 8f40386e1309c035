//! The steps of each sequence that reads the chain.
//!
//! A chip checks its lit LEDs when LE rises, and the status comes out of DOUT while the next frame
//! goes in. Outputs take time to turn on, so a pattern is shown first, and then latched again to
//! check it.

use Action::{Blank, Check, FullBrightness, Show, UserBrightness};
use Pattern::{Dark, Kept, Output, Picture, Probe};

use crate::max6978::DriverState;

/// One frame, or one change of brightness.
#[derive(Clone, Copy)]
pub(super) enum Action {
    Show(Pattern),
    /// Latches a pattern, and judges the status that the next frame brings back.
    Check(Pattern),
    Blank,
    FullBrightness,
    UserBrightness,
}

/// What a frame lights.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pattern {
    Dark,
    Picture,
    /// The lit outputs that a scan leaves out.
    Kept,
    /// Those, and this output of every chip.
    Output(u8),
    /// Only one of OUT5 and OUT6. That cannot pass for a status, whose two bits are alike.
    Probe,
}

/// The parts of a plan, in order.
struct Steps {
    begin: &'static [Action],
    outputs: &'static [Action],
    /// After a failure, the plan goes on from the start of this part.
    restore: &'static [Action],
    /// Only if what reads as an open LED could be a chip that LE does not reach.
    confirm: &'static [Action],
}

#[rustfmt::skip]
const EACH_OUTPUT: &[Action] = &[
    Show(Output(0)), Check(Output(0)),
    Show(Output(1)), Check(Output(1)),
    Show(Output(2)), Check(Output(2)),
    Show(Output(3)), Check(Output(3)),
    Show(Output(4)), Check(Output(4)),
    Show(Output(5)), Check(Output(5)),
    Show(Output(6)), Check(Output(6)),
    Show(Output(7)), Check(Output(7)),
];

const STATUS: Steps = Steps {
    begin: &[Show(Picture), FullBrightness, Check(Picture)],
    outputs: &[],
    restore: &[UserBrightness, Show(Picture)],
    confirm: &[Check(Probe), Show(Picture)],
};

/// OE changes behind a test pattern, so that a blanked picture never shows.
const SCAN: Steps = Steps {
    begin: &[Show(Output(0)), FullBrightness, Check(Output(0))],
    outputs: EACH_OUTPUT.split_at(2).1,
    restore: &[UserBrightness, Show(Picture)],
    confirm: &[],
};

/// A PWM is slow to change, so nothing is lit meanwhile.
const SCAN_BEHIND_PWM: Steps = Steps {
    begin: &[Show(Dark), FullBrightness],
    outputs: EACH_OUTPUT,
    restore: &[Show(Dark), UserBrightness, Show(Picture)],
    confirm: &[],
};

/// The outputs that stay lit are checked first. An open one would spoil every other status of its
/// chip, so that chip then keeps none lit.
const SCAN_BESIDE_LIT: Steps = Steps {
    begin: &[Show(Kept), FullBrightness, Check(Kept), Show(Kept)],
    outputs: EACH_OUTPUT,
    restore: &[UserBrightness, Show(Picture)],
    confirm: &[],
};

const LATCH_CHECK: Steps = Steps {
    begin: &[Blank, Check(Probe)],
    outputs: &[],
    restore: &[Show(Picture), UserBrightness],
    confirm: &[],
};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Plan {
    Status,
    Scan,
    ScanBehindPwm,
    ScanBesideLit,
    LatchCheck,
}

impl Plan {
    /// How to scan `outputs`. `slow` is whether a change of brightness takes a PWM's period.
    pub(crate) fn for_scan<const N: usize>(
        state: &DriverState<N>,
        outputs: Option<&[u8; N]>,
        slow: bool,
    ) -> Self {
        let mut chips = outputs.into_iter().flatten().enumerate();
        let leaves_out_lit = chips.any(|(chip, tested)| state.byte(chip) & !tested != 0);
        // On a dimmed or blanked sign, a lamp that stayed on would flash at full brightness.
        if leaves_out_lit && state.light() == u8::MAX {
            Self::ScanBesideLit
        } else if slow {
            Self::ScanBehindPwm
        } else {
            Self::Scan
        }
    }

    /// The action at `position`, unless the plan has ended.
    pub(super) fn action(self, position: u8, needs_confirming: bool) -> Option<Action> {
        let steps = self.steps();
        let confirm = if needs_confirming { steps.confirm } else { &[] };
        let parts = [steps.begin, steps.outputs, steps.restore, confirm];
        parts
            .iter()
            .copied()
            .flatten()
            .nth(position.into())
            .copied()
    }

    pub(super) fn start_of_restore(self) -> u8 {
        let steps = self.steps();
        (steps.begin.len() + steps.outputs.len()) as u8
    }

    const fn steps(self) -> &'static Steps {
        match self {
            Self::Status => &STATUS,
            Self::Scan => &SCAN,
            Self::ScanBehindPwm => &SCAN_BEHIND_PWM,
            Self::ScanBesideLit => &SCAN_BESIDE_LIT,
            Self::LatchCheck => &LATCH_CHECK,
        }
    }
}
