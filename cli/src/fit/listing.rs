//! The table as Rust source. No text of the user's goes into it.

use std::fmt::{self, Write};

use display_chips::Voltage;
use display_chips::gamma::{Channel, Part, References, Table};

use super::Arguments;

/// A `const` that needs no import, for the chip whose module is `module`.
pub fn constant<P: Part>(
    module: &str,
    arguments: &Arguments,
    references: &References<P>,
    table: &Table<'_, P>,
) -> Result<String, fmt::Error> {
    let mut source = format!(
        "/// Gamma {} at {} bits, with REFL at {} and REFH at {}.\n\
         pub const GAMMA_TABLE: [display_chips::{module}::Code; 18] = {{\n    \
             use display_chips::{{constant, {module}::Code}};\n    \
             [\n",
        f64::from(arguments.gamma.thousandths()) / 1e3,
        arguments.bits,
        references.low(),
        references.high(),
    );
    for (channel, code) in Channel::ALL.into_iter().zip(table.codes()) {
        let output = table.outputs().get(channel.index());
        let role = output.map_or("spare".to_owned(), |output| format!("grey {}", output.grey));
        let (volts, code) = (volts(references.voltage(code)), code.get());
        let entry = format!("constant!(Code::new({code})),");
        writeln!(
            source,
            "        {entry:<27} // {channel:?}: {role}, {volts:.3} V, code {code}"
        )?;
    }
    Ok(source + "    ]\n};\n")
}

pub fn volts(voltage: Voltage) -> f64 {
    f64::from(voltage.microvolts()) / 1e6
}
