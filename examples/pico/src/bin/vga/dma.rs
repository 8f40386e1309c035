//! Two DMA channels that send a frame to the state machine, over and over.
//!
//! The player sends one line, and then starts the loader. The loader copies the next job of a
//! playlist into the player's registers, which starts the player. The last job rewinds the loader.

use core::sync::atomic::{Ordering, compiler_fence};

use rp2040_hal::dma::{CH0, CH1, Channel, SingleChannel};
use rp2040_hal::pac::DMA;
use rp2040_hal::pio::{PIO0SM0, Tx};

use crate::frame::{Frame, LINES, V_FRONT_PORCH};

const PLAYER: u32 = 0;
const LOADER: u32 = 1;

// Fields of a channel's control register.
const ENABLE: u32 = 1;
const WHOLE_WORDS: u32 = 2 << 2;
const STEP_READ: u32 = 1 << 4;
const STEP_WRITE: u32 = 1 << 5;
const WRAP_WRITE_AT_16_BYTES: u32 = 1 << 10 | 4 << 6;
/// A channel that is chained to itself starts no other.
const THEN_START_LOADER: u32 = LOADER << 11;
const PACE_SHIFT: u32 = 15;
const UNPACED: u32 = 0x3F << PACE_SHIFT;
const NO_INTERRUPT: u32 = 1 << 21;

/// A channel's first four registers: read address, write address, count of words, and control.
type Job = [u32; 4];

#[repr(C)]
pub struct Playlist {
    lines: [Job; LINES],
    rewind: Job,
    /// The playlist's own address, for `rewind` to copy.
    start: u32,
}

impl Playlist {
    pub const EMPTY: Self = Self {
        lines: [[0; 4]; LINES],
        rewind: [0; 4],
        start: 0,
    };

    /// Starts the channels. `DMA_IRQ_0` comes in each vertical front porch.
    pub fn play(
        &'static mut self,
        frame: &'static Frame,
        mut player: Channel<CH0>,
        loader: Channel<CH1>,
        fifo: &Tx<PIO0SM0>,
    ) {
        let common = ENABLE | WHOLE_WORDS | THEN_START_LOADER | NO_INTERRUPT;
        let paced = common | STEP_READ | u32::from(fifo.dreq_value()) << PACE_SHIFT;
        let to_fifo = fifo.fifo_address() as u32;
        for (job, words) in self.lines.iter_mut().zip(frame.lines()) {
            *job = [words.as_ptr() as u32, to_fifo, words.len() as u32, paced];
        }
        // The FIFO lets the player run ahead of the monitor, by up to five of these short lines.
        let [.., control] = &mut self.lines[V_FRONT_PORCH - 1];
        *control &= !NO_INTERRUPT;

        let (read_address, control) = (loader.ch().ch_read_addr(), loader.ch().ch_ctrl_trig());
        self.start = &raw const *self as u32;
        let start = &raw const self.start as u32;
        self.rewind = [start, read_address.as_ptr() as u32, 1, common | UNPACED];

        player.enable_irq0();
        let to_player = player.ch().ch_read_addr().as_ptr() as u32;
        let load = common | UNPACED | STEP_READ | STEP_WRITE | WRAP_WRITE_AT_16_BYTES;
        compiler_fence(Ordering::Release);
        // SAFETY: the channels are ours. They read only the playlist and the frame, which stay as
        // they are for ever, and write only each other's registers and the FIFO.
        unsafe {
            read_address.write(|w| w.bits(self.start));
            loader.ch().ch_write_addr().write(|w| w.bits(to_player));
            loader.ch().ch_trans_count().write(|w| w.bits(4));
            control.write(|w| w.bits(load));
        }
    }
}

pub fn acknowledge_interrupt() {
    // SAFETY: the write clears the player's flag, and no other.
    unsafe { DMA::steal().ints0().write(|w| w.bits(1 << PLAYER)) };
}
