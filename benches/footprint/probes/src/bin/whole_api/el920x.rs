//! The EL9200, EL9201 and EL9202, and the flicker search and meter that serve the EL5625 too.

use display_chips::el920x::*;
use display_chips::{InputError, NoPin, el5625, flicker};

use crate::opaque::{Fault, Hal, call, display};

type Pins = TwoPinCtl<Hal>;
type Sensor<T = Setting> = fn(T, &mut Hal) -> Result<u32, Fault>;

pub fn call_all() {
    driver::<Pins, NoPin>();
    driver::<&mut Pins, Hal>();
    el5625_search();
    meter();
    call! {
        El920x::<Pins, Hal>::new[_, _];
        El920x::<Pins, Hal>::with_program_switch[_, Hal];
        El920x::<Pins, Hal, Hal>::store[_, &mut Hal];
        El920x::<Pins, Hal, Hal>::start_store[_];
        Pins::new[_, _];
        Pins::release[_];
        Setting::new[_];
        Setting::get[_];
        Setting::try_from[u8];
        u8::from[Setting];
        Timing::new[_, _];
        Timing::behind_filter[_];
        Timing::pulse[_];
        Timing::rest[_];
        Timing::default[];
        Search::new[];
        Search::default[];
        Search::averaging[_];
        Search::within[_, _, _];
        Search::with_max_flicker[_, _];
        Search::with_background[_, _];
        Search::refusing_ends[_];
        Search::next_setting[_];
        Search::result[_];
        Search::best[_];
        Search::record[_, _];
        Circuit::new[_, _, _, _];
        Circuit::for_range[_, _, _, _, _];
        Circuit::rset[_];
        Circuit::range[_];
        Circuit::current[_, _];
        Circuit::voltage[_, _];
        Circuit::setting[_, _];
        Error::<Fault, Fault>::from[InputError];
    }
    display::<Setting>();
    display::<SearchError>();
    display::<Error<Fault, Fault, Fault>>();
    display::<CalibrationError<Fault, Error<Fault, Fault>>>();
}

fn driver<CTL: Ctl, SW: ProgramSwitch>() {
    call! {
        El920x::<CTL, Hal, SW>::with_timing[_, _];
        El920x::<CTL, Hal, SW>::release[_];
        El920x::<CTL, Hal, SW>::setting[_];
        El920x::<CTL, Hal, SW>::assume[_, _, _];
        El920x::<CTL, Hal, SW>::enable[_, &mut Hal];
        El920x::<CTL, Hal, SW>::disable[_, &mut Hal];
        El920x::<CTL, Hal, SW>::set[_, _, &mut Hal];
        El920x::<CTL, Hal, SW>::set_voltage[_, _, _, &mut Hal];
        El920x::<CTL, Hal, SW>::step[_, _, &mut Hal];
        El920x::<CTL, Hal, SW>::calibrate[_, _, &mut Hal, Sensor];
        El920x::<CTL, Hal, SW>::find_least_flicker[_, _, &mut Hal, Sensor];
        El920x::<CTL, Hal, SW>::start_enable[_];
        El920x::<CTL, Hal, SW>::start_disable[_];
        El920x::<CTL, Hal, SW>::start_set[_, _];
        El920x::<CTL, Hal, SW>::start_step[_, _];
        El920x::<CTL, Hal, SW>::poll[_, _];
        El920x::<CTL, Hal, SW>::cancel[_];
    }
}

fn el5625_search() {
    call! {
        el5625::VcomSearch::new[];
        el5625::VcomSearch::default[];
        el5625::VcomSearch::averaging[_];
        el5625::VcomSearch::within[_, _, _];
        el5625::VcomSearch::with_max_flicker[_, _];
        el5625::VcomSearch::with_background[_, _];
        el5625::VcomSearch::refusing_ends[_];
        el5625::VcomSearch::next_code[_];
        el5625::VcomSearch::record[_, _];
        el5625::VcomSearch::result[_];
        el5625::El5625::<Hal>::calibrate_vcom[_, _, _, &mut Hal, Sensor<el5625::Code>];
        el5625::VarChain::<Hal, 3>::calibrate_vcom[_, _, _, _, &mut Hal, Sensor<el5625::Code>];
        el5625::Chain::<Hal, 3>::calibrate_vcom[_, _, _, _, &mut Hal, Sensor<el5625::Code>];
    }
}

fn meter() {
    call! {
        flicker::Meter::new[_, _];
        flicker::Meter::with_full_scale[_, _];
        flicker::Meter::is_done[_];
        flicker::Meter::push[_, _];
        flicker::Meter::result[_];
        flicker::Error::message[_];
    }
    display::<flicker::Error>();
}
