//! The EL920x, the flicker searches and the meter.

use probes::*;

probes! {
    "vcom" => vcom::ours(),
    "vcom_floor" => vcom::floor(),
    "vcom_start" => vcom_start::ours(),
    "vcom_start_floor" => vcom_start::floor(),
    "el920x_search" => flicker::el920x_search(),
    "el5625_search" => flicker::el5625_search(),
    "meter" => flicker::meter(),
    "meter_push" => flicker::meter_push(),
}
