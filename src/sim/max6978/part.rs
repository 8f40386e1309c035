//! The selector guide.

// A name and no more: the features below are read from the datasheet anew.
use crate::max6978::Part;

#[derive(Clone, Copy)]
pub(super) struct Features {
    pub(super) name: &'static str,
    pub(super) outputs: usize,
    pub(super) fault_detection: bool,
    pub(super) watchdog: bool,
}

impl Features {
    pub(super) fn of(part: Part) -> Self {
        let (name, outputs, fault_detection, watchdog) = match part {
            Part::Max6968 => ("MAX6968", 8, false, false),
            Part::Max6977 => ("MAX6977", 8, true, false),
            Part::Max6978 => ("MAX6978", 8, true, true),
            Part::Max6970 => ("MAX6970", 8, false, false),
            Part::Max6981 => ("MAX6981", 8, true, false),
            Part::Max6980 => ("MAX6980", 8, true, true),
            Part::Max6969 => ("MAX6969", 16, false, false),
            Part::Max6984 => ("MAX6984", 16, true, false),
            Part::Max6979 => ("MAX6979", 16, true, true),
            Part::Max6971 => ("MAX6971", 16, false, false),
            Part::Max6982 => ("MAX6982", 16, true, false),
            Part::Max6983 => ("MAX6983", 16, true, true),
        };
        Self {
            name,
            outputs,
            fault_detection,
            watchdog,
        }
    }
}
