//! The selector guide.

/// A member of the MAX6978's family, for [`Max6978::with_part`](super::Max6978::with_part).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LedPart {
    /// 8 outputs of 5.5 V.
    Max6968,
    /// 8 outputs of 5.5 V, with fault detection.
    Max6977,
    /// 8 outputs of 5.5 V, with fault detection and a watchdog.
    Max6978,
    /// 8 outputs of 36 V.
    Max6970,
    /// 8 outputs of 36 V, with fault detection.
    Max6981,
    /// 8 outputs of 36 V, with fault detection and a watchdog.
    Max6980,
    /// 16 outputs of 5.5 V.
    Max6969,
    /// 16 outputs of 5.5 V, with fault detection.
    Max6984,
    /// 16 outputs of 5.5 V, with fault detection and a watchdog.
    Max6979,
    /// 16 outputs of 36 V.
    Max6971,
    /// 16 outputs of 36 V, with fault detection.
    Max6982,
    /// 16 outputs of 36 V, with fault detection and a watchdog.
    Max6983,
}

#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) name: &'static str,
    pub(super) outputs: usize,
    pub(super) fault_detection: bool,
    pub(super) watchdog: bool,
}

impl LedPart {
    pub(super) fn features(self) -> Features {
        let (name, outputs, fault_detection, watchdog) = match self {
            Self::Max6968 => ("MAX6968", 8, false, false),
            Self::Max6977 => ("MAX6977", 8, true, false),
            Self::Max6978 => ("MAX6978", 8, true, true),
            Self::Max6970 => ("MAX6970", 8, false, false),
            Self::Max6981 => ("MAX6981", 8, true, false),
            Self::Max6980 => ("MAX6980", 8, true, true),
            Self::Max6969 => ("MAX6969", 16, false, false),
            Self::Max6984 => ("MAX6984", 16, true, false),
            Self::Max6979 => ("MAX6979", 16, true, true),
            Self::Max6971 => ("MAX6971", 16, false, false),
            Self::Max6982 => ("MAX6982", 16, true, false),
            Self::Max6983 => ("MAX6983", 16, true, true),
        };
        Features {
            name,
            outputs,
            fault_detection,
            watchdog,
        }
    }
}
