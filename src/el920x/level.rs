//! The three levels of the CTL input.

/// A level of the CTL input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum CtlLevel {
    /// Ground. A pulse to it raises the setting and lowers VCOM.
    Low,
    /// VSD/2, between pulses.
    Rest,
    /// VSD. A pulse to it lowers the setting and raises VCOM.
    High,
}
