//! One probe, chosen with `--cfg probe="name"`. Each is linked alone, so that none changes how
//! another is inlined.
#![no_std]
#![no_main]

use display_chips::{el5525, el5625};
use probes::*;

macro_rules! probes {
    ($($name:literal => $run:expr,)*) => {
        #[unsafe(no_mangle)]
        extern "C" fn reset() -> ! {
            $(if cfg!(probe = $name) { $run })*
            host::fail()
        }
    };
}

probes! {
    "el5525" => gamma_channel::ours::<el5525::Chip>(),
    "el5525_floor" => gamma_channel::floor::<10>(),
    "el5625" => gamma_channel::ours::<el5625::Chip>(),
    "el5625_floor" => gamma_channel::floor::<11>(),
    "max7219" => gamma_channel::max7219(),
    "dac8568" => gamma_channel::dac8568(),
    "el5525_conversion" => conversion::ours::<el5525::Chip>(),
    "el5625_conversion" => conversion::ours::<el5625::Chip>(),
    "table" => gamma_table::ours(),
    "table_floor" => gamma_table::floor(),
    "const_voltages" => gamma_table::const_voltages(),
    "const_codes" => gamma_table::const_codes(),
    "chain_4" => gamma_chain::ours::<4>(),
    "chain_40" => gamma_chain::ours::<40>(),
    "chain_400" => gamma_chain::ours::<400>(),
    "chain_4_floor" => gamma_chain::floor::<4>(),
    "chain_40_floor" => gamma_chain::floor::<40>(),
    "chain_400_floor" => gamma_chain::floor::<400>(),
    "chain_tables_4" => gamma_chain::tables::<4>(),
    "chain_tables_40" => gamma_chain::tables::<40>(),
    "chain_tables_400" => gamma_chain::tables::<400>(),
    "leds_4" => leds::ours::<4>(),
    "leds_40" => leds::ours::<40>(),
    "leds_400" => leds::ours::<400>(),
    "leds_4_floor" => leds::floor::<4, 5>(),
    "leds_40_floor" => leds::floor::<40, 41>(),
    "leds_400_floor" => leds::floor::<400, 401>(),
    "leds_4_unrolled_floor" => leds::unrolled_floor(),
    "tpic6b595" => leds::tpic6b595(),
    "palette_port" => palette::ours(palette_bus::Port),
    "palette_port_floor" => palette::floor(palette_bus::Port),
    "palette_counted" => palette::ours(palette_bus::CountedPort),
    "palette_counted_floor" => palette::floor(palette_bus::CountedPort),
    "palette_pins" => palette::ours(palette_bus::pins()),
    "palette_pins_floor" => palette::floor(palette_bus::pins()),
    "vcom" => vcom::ours(),
    "vcom_floor" => vcom::floor(),
    "ram" => ram::sizes(),
}
