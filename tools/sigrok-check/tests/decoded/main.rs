//! The drivers run on the simulators, and sigrok's decoders read the pins. Start it with `../../run`.

mod gamma;
mod leds;
mod palette;
mod sigrok;
