//! Grey scale on the MAX6978.

use probes::*;

probes! {
    "grey_steps" => sign::steps(sign::PLAIN),
    "grey_smooth_steps" => sign::steps(sign::PLAIN.smooth()),
    "grey_frame_per_level" => sign::frame_per_level(),
    "grey_show" => sign::show(sign::PLAIN.smooth()),
    "grey_show_six_bits" => sign::show(sign::SIX_BITS.smooth()),
}
