//! A chain of `N` EL5525s, nearest first.

use core::array::from_fn;

use display_chips::el5525::Chain;
use embedded_hal::spi::SpiDevice;

use crate::gamma_channel::word;
use crate::hal::Device;
use crate::host::{channel, code, input, measure, valid};

/// One frame. Inputs: a channel and a code for each chip.
pub fn ours<const N: usize>() -> ! {
    let mut chain = Chain::<_, N>::new(Device::start());
    loop {
        let words = from_fn(|_| (channel(), code()));
        measure(&mut chain, &words, (), |chain, words, ()| {
            valid(chain.set_each(words))
        });
    }
}

#[repr(align(2))]
struct Frame<const N: usize>([[u8; 2]; N]);

pub fn floor<const N: usize>() -> ! {
    let mut state = (Device::start(), Frame([[0; 2]; N]));
    loop {
        measure(&mut state, &from_fn(|_| (input(), input())), (), set_each);
    }
}

fn set_each<const N: usize>(
    (spi, Frame(frame)): &mut (Device, Frame<N>),
    words: &[(u8, u16); N],
    (): (),
) {
    for (slot, &(channel, code)) in frame.iter_mut().rev().zip(words) {
        *slot = word::<10>(channel, code);
    }
    valid(spi.write(frame.as_flattened()));
}

/// Every channel. Inputs: 18 codes for each chip.
pub fn tables<const N: usize>() -> ! {
    let mut chain = Chain::<_, N>::new(Device::start());
    loop {
        let tables = from_fn(|_| from_fn(|_| code()));
        measure(&mut chain, &tables, (), |chain, tables, ()| {
            valid(chain.set_all(tables))
        });
    }
}
