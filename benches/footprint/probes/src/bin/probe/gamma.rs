//! The EL5525 and EL5625, and their peers.

use display_chips::{el5525, el5625};
use probes::*;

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
    "record" => gamma_record::ours(),
    "panel_fit" => gamma_fit::ours(),
    "chain_4" => gamma_chain::ours::<4>(),
    "chain_40" => gamma_chain::ours::<40>(),
    "chain_400" => gamma_chain::ours::<400>(),
    "chain_4_floor" => gamma_chain::floor::<4>(),
    "chain_40_floor" => gamma_chain::floor::<40>(),
    "chain_400_floor" => gamma_chain::floor::<400>(),
    "chain_tables_4" => gamma_chain::tables::<4>(),
    "chain_tables_40" => gamma_chain::tables::<40>(),
    "chain_tables_400" => gamma_chain::tables::<400>(),
}
