//! The drivers run on the simulators, and sigrok's decoders read the pins. The waveforms stay in
//! target/tmp, for PulseView.

mod gamma;
mod leds;
mod palette;
mod sigrok;
