//! The MX82C171.

use core::iter::{Repeat, Take};
use core::ops::{Index, IndexMut};

use display_chips::mx82c171::*;
use display_chips::{Frequency, InputError};
use embedded_graphics_core::pixelcolor::{Rgb565, Rgb666, Rgb888};
use embedded_hal::digital::Error as _;

use crate::opaque::{Fault, Hal, call, display};

type Tuple = (Hal, Hal, Hal, Hal, Hal, Hal, Hal, Hal);
type WriteOnly<DATA> = GpioBus<DATA, (Hal, Hal), Hal>;
type Readable<DATA> = GpioReadBus<DATA, (Hal, Hal), Hal>;

pub fn call_all() {
    writes::<WriteOnly<[Hal; 8]>>();
    writes::<WriteOnly<Tuple>>();
    reads::<Readable<[Hal; 8]>>();
    reads::<&mut Readable<Tuple>>();
    writes::<MixedErrors<WriteOnly<Tuple>>>();
    reads::<MixedErrors<Readable<Tuple>>>();
    colors();
    conversions::<Rgb565>();
    conversions::<Rgb666>();
    conversions::<Rgb888>();
    call! {
        WriteOnly::<Tuple>::new[_, _, _];
        WriteOnly::<Tuple>::release[_];
        Readable::<Tuple>::new[_, _, _, _];
        Readable::<Tuple>::release[_];
        Readable::<Tuple>::with_shifter_delay[_, _];
        WriteOnly::<[Hal; 8]>::with_mixed_errors[_];
        Readable::<[Hal; 8]>::with_mixed_errors[_];
        MixedErrors::<Readable<Tuple>>::release[_];
        PinFault::<Fault, Fault>::kind[_];
        Register::bits[_];
        PixelClock::from_hz[_];
        PixelClock::frequency[_];
        DataPin::drive[&mut &mut Hal, _];
        DataPin::float[&mut &mut Hal];
        DataPin::sample[&mut &mut Hal];
        PixelClock::write_gap[_];
        PixelClock::read_gap[_];
        PixelClock::try_from[Frequency];
        Budget::from_writes[_];
        Budget::from_time[_, _];
        Circuit::new[_, _];
        Circuit::for_peak_white[_, _];
        Circuit::iref[_];
        Circuit::peak_white[_];
        Circuit::voltages[_, _];
        Circuit::color[_, _];
        set_blanked[&mut Hal, _];
        Error::<Fault>::from[InputError];
        Error::<Fault>::widen::<Fault>[_];
    }
    display::<Error<Fault>>();
}

fn colors() {
    call! {
        Color::new[_, _, _];
        Color::from_rgb8[_, _, _];
        Color::levels[_];
        Color::to_rgb8[_];
        Color::fade[_, _];
        Color::blend[_, _, _];
        Palette::new[_];
        Palette::default[];
        Palette::from[[Color; 256]];
        Palette::from_bytes[_, _];
        Palette::to_bytes[_, _];
        Palette::colors[_];
        Palette::colors_mut[_];
        Palette::as_ref[_];
        Palette::index[_, _];
        Palette::index_mut[_, _];
        Palette::fade[_, _];
        Palette::blend[_, _, _];
        Palette::rotate[_, _, _];
        Flash::on_bit[_];
        Flash::define[_, _, _, _];
        Flash::mask[_, _];
        Shadow::new[];
        Shadow::default[];
        Shadow::from[&Palette];
        Shadow::color[_, _];
        Shadow::matches[_, _];
    }
}

fn conversions<RGB: From<Color> + Into<Color>>() {
    call! {
        RGB::from[Color];
        RGB::into[_];
    }
}

fn writes<BUS: Bus>() {
    call! {
        Mx82c171::<BUS>::new[_, _];
        Mx82c171::<BUS>::release[_];
        Mx82c171::<BUS>::set_pixel_clock[_, _, &mut Hal];
        Mx82c171::<BUS>::init[_, &mut Hal];
        Mx82c171::<BUS>::write_mask[_, _, &mut Hal];
        Mx82c171::<BUS>::write_color[_, _, _, &mut Hal];
        Mx82c171::<BUS>::write_colors[_, _, _, &mut Hal];
        Mx82c171::<BUS>::write_iter[_, _, Take<Repeat<Color>>, &mut Hal];
        write_faded::<BUS>[_, _, _, _];
        write_blended::<BUS>[_, _, _, _, _];
        Mx82c171::<BUS>::update[_, _, _, _, &mut Hal];
    }
}

type Written<BUS> = Result<(), Error<<BUS as Bus>::Error>>;

fn write_faded<BUS: Bus>(
    dac: &mut Mx82c171<BUS>,
    palette: &Palette,
    brightness: u8,
    delay: &mut Hal,
) -> Written<BUS> {
    dac.write_iter(0, palette.faded(brightness), delay)
}

fn write_blended<BUS: Bus>(
    dac: &mut Mx82c171<BUS>,
    from: &Palette,
    to: &Palette,
    amount: u8,
    delay: &mut Hal,
) -> Written<BUS> {
    dac.write_iter(0, from.blended(to, amount), delay)
}

fn reads<BUS: ReadBus>() {
    writes::<BUS>();
    call! {
        Mx82c171::<BUS>::check_link[_, &mut Hal];
        Mx82c171::<BUS>::read_mask[_, &mut Hal];
        Mx82c171::<BUS>::read_address[_, &mut Hal];
        Mx82c171::<BUS>::read_color[_, _, &mut Hal];
        Mx82c171::<BUS>::read_colors[_, _, _, &mut Hal];
        Mx82c171::<BUS>::verify_colors[_, _, _, &mut Hal];
    }
}
