//! Calls the whole blocking API on values that the optimiser cannot know, so that whatever any call
//! might reach is linked. It is searched for symbols, and never run.
#![no_std]
#![no_main]

mod delay;
mod el920x;
mod gamma;
mod max6978;
mod mx82c171;
mod opaque;
mod palette_file;
mod record;
mod sign;
mod units;

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    units::call_all();
    delay::call_all();
    gamma::call_all();
    record::call_all();
    el920x::call_all();
    mx82c171::call_all();
    palette_file::call_all();
    max6978::call_all();
    sign::call_all();
    probes::host::fail()
}
