//! Sizes.

use probes::*;

probes! {
    "ram" => ram::sizes(),
    "futures" => futures::sizes(),
}
