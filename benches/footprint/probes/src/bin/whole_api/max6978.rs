//! The MAX6978.

use core::convert::Infallible;
use core::hint::black_box;

use display_chips::max6978::*;
use display_chips::{InputError, NoPin};
use embedded_hal::spi::{self, SpiBus};

use crate::opaque::{Fault, Hal, any, call, display};

pub fn call_all() {
    chain::<1>();
    chain::<3>();
    chain::<40>();
    call! {
        Led::new[_, _];
        Led::chip[_];
        Led::output[_];
        Part::outputs[_];
        Part::max_output[_];
        Part::has_watchdog[_];
        Part::has_fault_status[_];
        Part::max_rset[_];
        Part::rset[_, _];
        Part::led_current[_, _];
        Status::decode[_, _];
        Package::max_ambient[_, _];
        rset[_];
        led_current[_];
        dissipation[_, _, _];
        Load::new[_, _];
        Load::of_part[_, _, _];
        Load::with_lit_outputs[_, _];
        Load::with_brightness[_, _];
        OePin::<Hal>::release[_];
        OePwm::<Hal>::release[_];
        SharedBus::<Hal>::new[_];
        SharedBus::<Hal>::read[_, _];
        SharedBus::<Hal>::write[_, _];
        SharedBus::<Hal>::transfer[_, _, _];
        SharedBus::<Hal>::transfer_in_place[_, _];
        SharedBus::<Hal>::flush[_];
        ExclusiveBus::<Hal>::new[_];
        ExclusiveBus::<Hal>::release[_];
        ExclusiveBus::<Hal>::read[_, _];
        ExclusiveBus::<Hal>::write[_, _];
        ExclusiveBus::<Hal>::transfer[_, _, _];
        ExclusiveBus::<Hal>::transfer_in_place[_, _];
        ExclusiveBus::<Hal>::flush[_];
        spi::Error::kind[&SharedBusError<Fault>];
        Error::<Fault, Fault>::from[InputError];
        Error::<Infallible, Fault, Fault>::widen::<Fault>[_];
    }
    display::<Led>();
    display::<Error<Fault, Fault, Fault>>();
    display::<SharedBusError<Fault>>();
}

fn chain<const N: usize>() {
    driver::<N, NoPin>();
    driver::<N, OePin<Hal>>();
    driver::<N, OePwm<Hal>>();
    call! {
        Max6978::<Hal, Hal, N>::new[_, _];
        Max6978::<Hal, Hal, N>::with_oe_pin[_, Hal];
        Max6978::<Hal, Hal, N>::with_oe_pwm[_, Hal, _];
        Max6978::<Hal, Hal, N>::with_inverted_oe_pwm[_, Hal, _];
        Max6978::<NoBus, Hal, N>::without_bus[_];
        Max6978::<Hal, Hal, N, OePin<Hal>>::set_blanked[_, _];
        Max6978::<Hal, Hal, N, OePwm<Hal>>::set_blanked[_, _];
        Max6978::<Hal, Hal, N, OePwm<Hal>>::set_brightness[_, _];
        OpenLeds::<N>::is_empty[_];
        OpenLeds::<N>::as_frame[_];
    }
    for led in any::<&OpenLeds<N>>().iter() {
        black_box(led);
    }
}

fn driver<const N: usize, OE: Oe>() {
    call! {
        Max6978::<Hal, Hal, N, OE>::set_part[_, _];
        Max6978::<Hal, Hal, N, OE>::release[_];
        Max6978::<Hal, Hal, N, OE>::frame[_];
        Max6978::<Hal, Hal, N, OE>::init[_, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::write[_, _, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::set_led[_, _, _, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::refresh[_, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::keep_alive[_, _, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::status[_, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::find_open_leds[_, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::check_link[_];
        Max6978::<Hal, Hal, N, OE>::check_latch[_, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::find_open_leds_among[_, _, &mut Hal];
        Max6978::<Hal, Hal, N, OE>::set_length[_, _];
        Max6978::<Hal, Hal, N, OE>::length[_];
        Max6978::<Hal, Hal, N, OE>::is_lit[_, _];
        Max6978::<Hal, Hal, N, OE>::write_slice[_, _, &mut Hal];
        Max6978::<ExclusiveBus<Hal>, Hal, N, OE>::shift[_, _];
        Max6978::<ExclusiveBus<Hal>, Hal, N, OE>::shift_slice[_, _];
        Max6978::<ExclusiveBus<Hal>, Hal, N, OE>::latch[_, &mut Hal];
        Max6978::<NoBus, Hal, N, OE>::on[_, Hal];
        Max6978::<Hal, Hal, N, &mut OE, &mut DriverState<N>>::init[_, &mut Hal];
    }
}
