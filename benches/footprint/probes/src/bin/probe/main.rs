//! One probe, chosen with `--cfg probe="name"`. Each is linked alone, so that none changes how
//! another is inlined.
#![no_std]
#![no_main]

/// Declares `run`, which runs the chosen probe if it is one of these.
macro_rules! probes {
    ($($name:literal => $run:expr,)*) => {
        #[inline(always)]
        pub fn run() {
            $(if cfg!(probe = $name) { $run })*
        }
    };
}

mod gamma;
mod leds;
mod palette;
mod ram;
mod sign;
mod vcom;

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    gamma::run();
    leds::run();
    palette::run();
    ram::run();
    sign::run();
    vcom::run();
    probes::host::fail()
}
