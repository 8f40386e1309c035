//! The video signals, from one PIO state machine. Once started, they need no help from the processor.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use defmt::unwrap;
use display_chips_pico::Pio0;
use rp2040_hal::dma::Channels;
use rp2040_hal::gpio::{
    DynPinId, FunctionNull, FunctionPio0, OutputOverride, OutputSlewRate, Pin, PinId, PullDown,
    ValidFunction,
};
use rp2040_hal::pac::{Interrupt, NVIC, interrupt};
use rp2040_hal::pio::{Buffers, PIOBuilder, PinDir, ShiftDirection};

use crate::dma::{self, Playlist};
use crate::frame::Frame;

/// `video.pio` takes five cycles of the system clock for each pixel clock.
pub const PIXEL_CLOCK_HZ: u32 = 125_000_000 / 5;

static BLANK_BEGAN: AtomicBool = AtomicBool::new(false);

type VideoPin = Pin<DynPinId, FunctionPio0, PullDown>;

pub fn pin<ID>(pin: Pin<ID, FunctionNull, PullDown>) -> VideoPin
where
    ID: PinId + ValidFunction<FunctionPio0>,
{
    pin.into_function().into_dyn_pin()
}

/// All but `clock` must be neighbours, in this order.
pub struct Pins {
    pub pixel: [VideoPin; 8],
    pub not_blank: VideoPin,
    pub hsync: VideoPin,
    pub vsync: VideoPin,
    pub clock: VideoPin,
}

pub struct Video(());

impl Video {
    /// Shows `frame` for ever, beginning with its vertical blank.
    pub fn start(
        mut pio: Pio0,
        channels: Channels,
        mut pins: Pins,
        frame: &'static Frame,
        playlist: &'static mut Playlist,
    ) -> Self {
        let controls = [&mut pins.not_blank, &mut pins.hsync, &mut pins.vsync];
        let (first, clock) = (pins.pixel[0].id().num, pins.clock.id().num);
        let outputs = first..first + 11;
        let numbers = pins.pixel.iter().chain(controls.iter().map(|pin| &**pin));
        defmt::assert!(
            numbers.map(|pin| pin.id().num).eq(outputs.clone()),
            "the video pins must be neighbours"
        );
        // All three are active low. Inverted, they rest while the program sends only pixels.
        for pin in controls {
            pin.set_output_override(OutputOverride::Invert);
        }
        pins.clock.set_slew_rate(OutputSlewRate::Fast);

        let program = pio::pio_file!("src/bin/vga/video.pio").program;
        let program = unwrap!(pio.block.install(&program).ok(), "PIO0 is full");
        let (mut machine, _, fifo) = PIOBuilder::from_installed_program(program)
            .out_pins(first, 11)
            .side_set_pin_base(clock)
            .out_shift_direction(ShiftDirection::Right)
            .autopull(true)
            .buffers(Buffers::OnlyTx)
            .build(pio.machine);
        machine.set_pindirs(outputs.chain([clock]).map(|pin| (pin, PinDir::Output)));

        playlist.play(frame, channels.ch0, channels.ch1, &fifo);
        // A machine that ran out of words would stop the pixel clock.
        while !fifo.is_full() {}
        machine.start();
        // SAFETY: no critical section here relies on this interrupt's mask.
        unsafe { NVIC::unmask(Interrupt::DMA_IRQ_0) };
        Self(())
    }

    /// Sleeps until the next vertical blank. At least 35 lines of it, or 1.1 ms, are then left.
    pub fn wait_for_vertical_blank(&mut self) {
        BLANK_BEGAN.store(false, Relaxed);
        while !BLANK_BEGAN.load(Relaxed) {
            // If the interrupt comes just before this, the sleep ends with the next blank's.
            cortex_m::asm::wfi();
        }
    }
}

#[interrupt]
fn DMA_IRQ_0() {
    dma::acknowledge_interrupt();
    BLANK_BEGAN.store(true, Relaxed);
}
