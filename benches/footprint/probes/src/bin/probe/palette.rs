//! The MX82C171.

use probes::*;

probes! {
    "palette_port" => palette::ours(palette_bus::Port),
    "palette_port_floor" => palette::floor(palette_bus::Port),
    "palette_counted" => palette::ours(palette_bus::CountedPort),
    "palette_counted_floor" => palette::floor(palette_bus::CountedPort),
    "palette_pins" => palette::ours(palette_bus::pins()),
    "palette_pins_floor" => palette::floor(palette_bus::pins()),
}
