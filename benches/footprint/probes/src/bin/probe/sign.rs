//! Grey scale on the MAX6978.

use probes::*;

probes! {
    "grey_steps" => sign::steps(),
    "grey_frame_per_level" => sign::frame_per_level(),
    "grey_show" => sign::show(),
}
