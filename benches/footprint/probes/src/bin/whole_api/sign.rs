//! Signs on the MAX6978.

use display_chips::InputError;
use display_chips::max6978::OePin;
use display_chips::max6978::sign::*;
use embedded_graphics_core::Pixel;
use embedded_graphics_core::draw_target::DrawTarget;
use embedded_graphics_core::geometry::OriginDimensions;
use embedded_graphics_core::pixelcolor::{BinaryColor, Gray8};
use embedded_hal::digital::{self, OutputPin, StatefulOutputPin};

use crate::opaque::{Fault, Hal, call, display};

type Pin = LedPin<'static, Hal, Hal, Hal, 3, OePin<Hal>>;
type PinError = LedPinError<Fault, Fault, Fault>;

pub fn call_all() {
    chain::<1>();
    chain::<40>();
    grey::<1, 1>();
    grey::<40, 1>();
    grey::<3, 7>();
    digits::<1, 1>();
    digits::<9, 8>();
    call! {
        Layout::rows[_, _];
        Layout::columns[_, _];
        Layout::mapped[_, _, _];
        Layout::with_serpentine[_];
        Layout::with_outputs_per_line[_, _];
        Layout::with_tiles[_, _, _, _];
        Layout::with_tile_orientation[_, _];
        Layout::with_orientation[_, _];
        Layout::size[_];
        DigitWiring::new[_];
        DigitWiring::with_point[_, _];
        DigitWiring::with_colon[_, _];
        perceptual[_];
        Error::message[_];
        Pin::new[_, _, _];
        Pin::release[_];
        PinError::from[InputError];
        digital::Error::kind[&PinError];
        FramePin::new[_, _];
    }
    pin::<Pin>();
    pin::<FramePin>();
    display::<Error>();
    display::<PinError>();
}

fn chain<const N: usize>() {
    call! {
        Sign::<N>::new[_];
        Sign::<N>::layout[_];
        Sign::<N>::frame[_];
        Sign::<N>::set_pixel[_, _, _, _];
        Sign::<N>::pixel[_, _, _];
        Sign::<N>::fill[_, _];
        Sign::<N>::pixel_of[_, _];
        Sign::<N>::size[_];
        Sign::<N>::draw_iter[_, [Pixel<BinaryColor>; 2]];
        Sign::<N>::clear[_, _];
        Digits::<N>::new[_];
        Modulator::<N>::new[_];
    }
}

fn grey<const N: usize, const ROWS: usize>() {
    call! {
        Levels::<N, ROWS>::new[];
        Levels::<N, ROWS>::default[];
        Levels::<N, ROWS>::set[_, _, _];
        Levels::<N, ROWS>::get[_, _];
        Levels::<N, ROWS>::fill[_, _];
        Levels::<N, ROWS>::set_frame[_, _, _, _];
        GreySign::<N, ROWS>::new[_];
        GreySign::<N, ROWS>::with_perceptual_curve[_];
        GreySign::<N, ROWS>::layout[_];
        GreySign::<N, ROWS>::levels[_];
        GreySign::<N, ROWS>::set_pixel[_, _, _, _];
        GreySign::<N, ROWS>::pixel[_, _, _];
        GreySign::<N, ROWS>::fill[_, _];
        GreySign::<N, ROWS>::pixel_of[_, _, _];
        GreySign::<N, ROWS>::size[_];
        GreySign::<N, ROWS>::draw_iter[_, [Pixel<Gray8>; 2]];
        GreySign::<N, ROWS>::clear[_, _];
        Modulator::<N, ROWS>::multiplexed[_, _];
        Modulator::<N, ROWS>::for_length[_, _, _];
        Modulator::<N, ROWS>::smooth[_];
        Modulator::<N, ROWS>::show[_, _];
        Modulator::<N, ROWS>::is_pending[_];
        Modulator::<N, ROWS>::cycle_ticks[_];
        Modulator::<N, ROWS>::step[_, _];
        Modulator::<N, ROWS>::next_frame[_];
    }
}

fn digits<const DIGITS: usize, const N: usize>() {
    call! {
        Digits::<DIGITS, N>::wired[_];
        Digits::<DIGITS, N>::reversed[_];
        Digits::<DIGITS, N>::set_width[_, _];
        Digits::<DIGITS, N>::frame[_];
        Digits::<DIGITS, N>::set_integer[_, _];
        Digits::<DIGITS, N>::set_fixed[_, _, _];
        Digits::<DIGITS, N>::set_hex[_, _];
        Digits::<DIGITS, N>::set_text[_, _];
        Digits::<DIGITS, N>::write_fmt[_, _];
        Digits::<DIGITS, N>::set_segments[_, _, _];
    }
}

fn pin<P: StatefulOutputPin>() {
    call! {
        OutputPin::set_low[&mut P];
        OutputPin::set_high[&mut P];
        P::is_set_high[_];
        P::is_set_low[_];
    }
}
