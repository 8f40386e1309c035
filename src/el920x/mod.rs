//! EL920x.
mod ctl;
pub use ctl::{Ctl, CtlLevel, TwoPinCtl};
