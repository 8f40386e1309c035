//! A scan of `N` LED chips, with LE on GPIO 0. Outputs: the chip and the output of each open LED.

use display_chips::max6978::Max6978;

use crate::duplex::Duplex;
use crate::hal::{Delay, Pin, Spi};
use crate::host::{fail, go_on, measure, output, valid};

pub fn ours<const N: usize>() -> ! {
    Spi::start(0);
    let mut leds = Max6978::<_, _, N>::new(Duplex, Pin::<0>);
    valid(leds.init(&mut Delay));
    loop {
        go_on();
        // The result is read inside, so that its stack counts too.
        measure(&mut leds, (), (), |leds, (), ()| {
            let Ok(open) = &leds.find_open_leds(&mut Delay) else {
                fail()
            };
            for led in open.iter() {
                output(led.chip() as u32);
                output(led.output().into());
            }
        });
    }
}
