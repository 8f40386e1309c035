//! The order of the steps in each sequence that reads the chain.
//!
//! A chip checks its lit LEDs when LE rises, and the status comes out of DOUT while the next frame
//! goes in. Outputs take time to turn on, so a pattern is latched twice, and the second status counts.

use super::DriverState;

/// A sequence. Each line lists its [`Phase`]s in order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Plan {
    /// `FirstLatch`, `FullBrightness`, `SecondLatch`, `UserBrightness`, `Picture`; then `Probe` and
    /// `PictureAfterProbe`, if an open LED is in doubt.
    Status,
    /// `FirstLatch(0)`, `FullBrightness`, `SecondLatch(0)`, both latches for outputs 1 to 7,
    /// `UserBrightness`, `Picture`. OE changes behind a test pattern, so a blanked picture never shows.
    Scan,
    /// `DarkBefore`, `FullBrightness`, both latches for outputs 0 to 7, `DarkAfter`,
    /// `UserBrightness`, `Picture`. A PWM is slow to change, so nothing is lit meanwhile.
    ScanBehindPwm,
    /// `KeptFirstLatch`, `FullBrightness`, `KeptSecondLatch`, `KeptReadBack`, both latches for
    /// outputs 0 to 7, `UserBrightness`, `Picture`. Lit outputs that the scan leaves out stay lit.
    ScanBesideLit,
    /// `Blank`, `Probe`, `PictureAfterProbe`, `UserBrightness`.
    LatchCheck,
}

/// One frame, or one change of brightness.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    Start,
    /// An all-dark frame, ahead of a change of brightness.
    DarkBefore,
    FullBrightness,
    /// Only the lit outputs that are left out: turned on, checked, and then read. An open one would
    /// spoil every other status of its chip, so that chip keeps none lit.
    KeptFirstLatch,
    KeptSecondLatch,
    KeptReadBack,
    /// Turns on this output of every chip, or for a status the picture.
    FirstLatch(u8),
    /// The same frame again, which checks the LEDs.
    SecondLatch(u8),
    DarkAfter,
    UserBrightness,
    Picture,
    /// Brightness 0, to hide a probe.
    Blank,
    /// A frame with only one of OUT5 and OUT6 lit. It cannot pass for a status, whose bits are alike.
    Probe,
    PictureAfterProbe,
    /// Something went wrong. What follows restores the display.
    Failed,
    Done,
}

impl Plan {
    /// How to scan `outputs`. `slow` is whether a change of brightness takes a PWM's period.
    pub(super) fn for_scan<const N: usize>(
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

    /// The phase that follows `phase`. `in_doubt` is whether a status needs a probe.
    pub(super) fn after(self, phase: Phase, in_doubt: bool) -> Phase {
        use {Phase::*, Plan::*};

        match (self, phase) {
            (Status | Scan, Start) => FirstLatch(0),
            (Status | Scan, FirstLatch(0)) => FullBrightness,
            (Status | Scan, FullBrightness) => SecondLatch(0),
            (Status, SecondLatch(_)) => UserBrightness,
            (Status, Picture) if in_doubt => Probe,

            (ScanBehindPwm, Start) => DarkBefore,
            (ScanBehindPwm, FullBrightness) => FirstLatch(0),
            (ScanBehindPwm, SecondLatch(7) | Failed) => DarkAfter,

            (ScanBesideLit, Start) => KeptFirstLatch,
            (ScanBesideLit, FullBrightness) => KeptSecondLatch,

            (LatchCheck, Start) => Blank,
            (LatchCheck, Failed) => PictureAfterProbe,
            (LatchCheck, PictureAfterProbe) => UserBrightness,
            (LatchCheck, UserBrightness) => Done,

            (_, DarkBefore | KeptFirstLatch) => FullBrightness,
            (_, KeptSecondLatch) => KeptReadBack,
            (_, KeptReadBack) => FirstLatch(0),
            (_, FirstLatch(output)) => SecondLatch(output),
            (_, SecondLatch(7) | DarkAfter | Failed) => UserBrightness,
            (_, SecondLatch(output)) => FirstLatch(output + 1),
            (_, UserBrightness) => Picture,
            (_, Blank) => Probe,
            (_, Probe) => PictureAfterProbe,
            _ => Done,
        }
    }
}
