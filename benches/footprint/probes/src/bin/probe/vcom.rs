//! The EL920x.

use probes::*;

probes! {
    "vcom" => vcom::ours(),
    "vcom_floor" => vcom::floor(),
    "vcom_start" => vcom_start::ours(),
    "vcom_start_floor" => vcom_start::floor(),
}
