//! The EL5525 and the EL5625.

use core::str::FromStr;

use display_chips::el5625::{Control, Trim};
use display_chips::gamma::*;
use display_chips::{InputError, el5525, el5625};

use crate::opaque::{Fault, Hal, any, call, display};

pub fn call_all() {
    helpers();
    part::<el5525::Chip>();
    part::<el5625::Chip>();
    chain::<1>();
    chain::<3>();
    chain::<40>();
    call! {
        el5525::Word::encode[_];
        el5525::Word::decode[_];
        el5525::select_oscillator[&mut Hal, _];
        el5525::dissipation[_, _, _];
        el5625::Word::encode[_];
        el5625::Word::decode[_];
        el5625::enable_writes[&mut Hal];
        el5625::dissipation[_, _, _, _];
        Trim::from_bits[_];
        Trim::nearest[_];
        Trim::bits[_];
        Trim::microvolts[_];
        Control::new[_, _];
        Control::oscillator[_];
        Control::trim[_];
        el5625::El5625::<Hal>::set_vcom[_, _];
        el5625::El5625::<Hal>::set_vcom_voltage[_, _, _];
        el5625::El5625::<Hal>::set_control[_, _];
        el5625::El5625::<Hal>::set_oscillator[_, _];
        el5625::El5625::<Hal>::set_trim[_, _];
        el5625::El5625::<Hal>::reset[_, &mut Hal, &mut Hal];
    }
}

fn helpers() {
    call! {
        Channel::from_index[_];
        Channel::index[_];
        Channel::try_from[usize];
        Gamma::from_thousandths[_];
        Gamma::thousandths[_];
        Panel::new[_, _];
        Panel::curve::<9>[_, _, _, _];
        Panel::fit[_, _];
        Panel::points[_];
        Panel::transmission[_, _];
        Curve::<9>::with_centres[_, _];
        Curve::<9>::drives[_];
        Curve::<9>::voltages[_];
        Shade::error_ppm[_];
        Channel::from_str[_];
        Gamma::from_str[_];
        CurveError::message[_];
        RefreshClock::external[_, _];
        RefreshClock::settling_time[_, _];
        RefreshClock::wait_settled[_, _, &mut Hal];
        RefreshClock::droop[_];
        max_ambient[_, _];
        max_dissipation[_, _];
        Error::<Fault>::from[InputError];
    }
    display::<Channel>();
    display::<CurveError>();
    display::<Error<Fault>>();
}

fn part<P: Part>() {
    call! {
        Code::<P>::new[_];
        Code::<P>::get[_];
        Code::<P>::default[];
        Code::<P>::try_from[u16];
        u16::from[Code<P>];
        core::fmt::Debug::fmt[&Code<P>, _];
        References::<P>::new[_, _];
        References::<P>::low[_];
        References::<P>::high[_];
        References::<P>::code[_, _];
        References::<P>::codes::<18>[_, _];
        References::<P>::voltage[_, _];
        Curve::<9>::positive::<P>[_, _];
        Curve::<9>::negative::<P>[_, _];
        Curve::<9>::table::<P>[_, _];
        Panel::table::<P>[_, _, _, _, _];
        Table::<P>::outputs[_];
        Table::<P>::codes[_];
        Table::<P>::worst_shade[_];
        Driver::<P, Hal>::new[_];
        Driver::<P, Hal>::release[_];
        Driver::<P, Hal>::set[_, _, _];
        Driver::<P, Hal>::set_voltage[_, _, _, _];
        Driver::<P, Hal>::set_many[_, _];
        Driver::<P, Hal>::set_all[_, _];
        Driver::<P, Hal>::check_link[_, _, _];
    }
    for shade in any::<&Table<P>>().grey_scale() {
        core::hint::black_box(shade);
    }
    display::<Code<P>>();
}

fn chain<const N: usize>() {
    shared_chain::<el5525::Chip, N>();
    shared_chain::<el5625::Chip, N>();
    call! {
        el5625::Chain::<Hal, N>::set_vcom_each[_, _];
        el5625::Chain::<Hal, N>::set_vcom[_, _, _];
        el5625::Chain::<Hal, N>::set_vcom_voltage[_, _, _, _];
        el5625::Chain::<Hal, N>::set_control_each[_, _];
        el5625::Chain::<Hal, N>::set_oscillator[_, _, _];
        el5625::Chain::<Hal, N>::set_trim[_, _, _];
        el5625::Chain::<Hal, N>::reset[_, &mut Hal, &mut Hal];
        el5625::VarChain::<Hal, N>::set_vcom_each[_, _];
        el5625::VarChain::<Hal, N>::set_vcom[_, _, _];
        el5625::VarChain::<Hal, N>::set_vcom_voltage[_, _, _, _];
        el5625::VarChain::<Hal, N>::set_control_each[_, _];
        el5625::VarChain::<Hal, N>::set_oscillator[_, _, _];
        el5625::VarChain::<Hal, N>::set_trim[_, _, _];
        el5625::VarChain::<Hal, N>::reset[_, &mut Hal, &mut Hal];
    }
}

fn shared_chain<P: Part, const N: usize>() {
    call! {
        Chain::<P, Hal, N>::new[_];
        Chain::<P, Hal, N>::release[_];
        Chain::<P, Hal, N>::set_each[_, _];
        Chain::<P, Hal, N>::set_all[_, _];
        Chain::<P, Hal, N>::set[_, _, _, _];
        Chain::<P, Hal, N>::set_voltage[_, _, _, _, _];
        Chain::<P, Hal, N>::check_link[_, _];
        VarChain::<P, Hal, N>::new[_];
        VarChain::<P, Hal, N>::release[_];
        VarChain::<P, Hal, N>::set_each[_, _];
        VarChain::<P, Hal, N>::set_all[_, _];
        VarChain::<P, Hal, N>::set[_, _, _, _];
        VarChain::<P, Hal, N>::set_voltage[_, _, _, _, _];
        VarChain::<P, Hal, N>::check_link[_, _];
        VarChain::<P, Hal, N>::length[_];
        VarChain::<P, Hal, N>::set_length[_, _];
        VarChain::<P, Hal, N>::detect_length[_, _, _];
    }
}
