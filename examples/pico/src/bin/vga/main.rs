//! Shows a sunset on a VGA monitor through an MX82C171. No pixel changes after it is drawn: the waves
//! move and the light fades because the palette is written again in every vertical blank.
#![no_std]
#![no_main]

mod dma;
mod frame;
mod picture;
mod video;

use defmt::{info, unwrap};
use display_chips::constant;
use display_chips::mx82c171::{Mx82c171, Palette, PixelClock};
use display_chips_pico::{Pico, PortBus};
use embedded_hal::digital::{OutputPin, PinState};

use dma::Playlist;
use frame::Frame;
use video::Video;

const SUNSET: Palette = constant!(Palette::parse(include_bytes!("sunset.gpl")));
const PIXEL_CLOCK: PixelClock = constant!(PixelClock::from_hz(video::PIXEL_CLOCK_HZ));

#[rp2040_hal::entry]
fn main() -> ! {
    // `entry` makes each of these a `&'static mut`.
    static mut FRAME: Frame = Frame::EMPTY;
    static mut PLAYLIST: Playlist = Playlist::EMPTY;

    let pico = Pico::start();
    let (pins, mut delay) = (pico.pins, pico.delay);
    let mut running = pins.gpio25.into_push_pull_output_in_state(PinState::Low);
    #[rustfmt::skip]
    let bus = PortBus::new((
        pins.gpio0, pins.gpio1, pins.gpio2, pins.gpio3, pins.gpio4, pins.gpio5,
        pins.gpio6, pins.gpio7, pins.gpio8, pins.gpio9, pins.gpio10, pins.gpio11,
    ));
    let video_pins = video::Pins {
        pixel: [
            video::pin(pins.gpio12),
            video::pin(pins.gpio13),
            video::pin(pins.gpio14),
            video::pin(pins.gpio15),
            video::pin(pins.gpio16),
            video::pin(pins.gpio17),
            video::pin(pins.gpio18),
            video::pin(pins.gpio19),
        ],
        not_blank: video::pin(pins.gpio20),
        hsync: video::pin(pins.gpio21),
        vsync: video::pin(pins.gpio22),
        clock: video::pin(pins.gpio26),
    };

    FRAME.draw(picture::entry_at);
    let mut video = Video::start(pico.pio0, pico.dma, video_pins, FRAME, PLAYLIST);

    // The chip needs PCLK, so it is set up in the blank with which the video begins.
    video.wait_for_vertical_blank();
    let mut dac = Mx82c171::new(bus, PIXEL_CLOCK);
    unwrap!(dac.init(&mut delay));
    let Ok(()) = running.set_high();
    info!("showing 640 x 480 at 60 Hz");

    let (mut cycled, mut shown) = (SUNSET, SUNSET);
    let mut time = 0_u8;
    loop {
        unwrap!(dac.write_colors(0, shown.colors(), &mut delay));

        // The next palette is worked out ahead, which leaves the blank to the bus.
        time = time.wrapping_add(1);
        unwrap!(cycled.rotate(picture::SEA, 1));
        unwrap!(cycled.rotate(picture::GLITTER, 1));
        shown = cycled.fade(brightness(time));
        video.wait_for_vertical_blank();
    }
}

/// From full down to nearly black and back, in 256 frames.
fn brightness(time: u8) -> u8 {
    255 - 2 * time.min(255 - time)
}
