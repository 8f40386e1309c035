//! The size of each driver, on this HAL's parts, which take no room.

use display_chips::max6978::Max6978;
use display_chips::mx82c171::Mx82c171;
use display_chips::{el5525, el5625};

use crate::hal::{Device, Pin, Spi};
use crate::host::{go_on, measure, output};
use crate::palette_bus::Port;
use crate::vcom::Vcom;

/// Outputs: the four single drivers, and then the three chains at each length.
pub fn sizes() -> ! {
    loop {
        go_on();
        measure(&mut (), (), (), |(), (), ()| report());
    }
}

fn report() {
    size::<el5525::El5525<Device>>();
    size::<el5625::El5625<Device>>();
    size::<Vcom>();
    size::<Mx82c171<Port>>();
    chains::<4>();
    chains::<40>();
    chains::<400>();
}

fn chains<const N: usize>() {
    size::<el5525::Chain<Device, N>>();
    size::<el5625::Chain<Device, N>>();
    size::<Max6978<Spi, Pin<0>, N>>();
}

fn size<T>() {
    output(size_of::<T>() as u32);
}
