//! The MX82C171.

use probes::*;

probes! {
    "palette_port" => palette::ours(palette_bus::Port),
    "palette_port_floor" => palette::floor(palette_bus::Port),
    "palette_pico" => palette::ours(palette_bus::pico()),
    "palette_pico_floor" => palette::floor(palette_bus::pico()),
    "palette_fade" => palette::fade(palette_bus::pico()),
    "palette_blend" => palette::blend(palette_bus::pico()),
    "palette_pins" => palette::ours(palette_bus::pins()),
    "palette_pins_floor" => palette::floor(palette_bus::pins()),
}
