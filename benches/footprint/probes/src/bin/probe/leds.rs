//! The MAX6978, and its peer.

use probes::*;

probes! {
    "leds_4" => leds::ours::<4>(),
    "leds_40" => leds::ours::<40>(),
    "leds_400" => leds::ours::<400>(),
    "leds_4_floor" => leds::floor::<4, 5>(),
    "leds_40_floor" => leds::floor::<40, 41>(),
    "leds_400_floor" => leds::floor::<400, 401>(),
    "leds_4_unrolled_floor" => leds::unrolled_floor(),
    "tpic6b595" => leds::tpic6b595(),
    "scan_4" => scan::ours::<4>(),
    "scan_40" => scan::ours::<40>(),
    "scan_400" => scan::ours::<400>(),
}
