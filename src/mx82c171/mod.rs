//! MX82C171.
mod data_pin;
pub use data_pin::DataPin;
