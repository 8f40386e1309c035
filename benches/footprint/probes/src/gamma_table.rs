//! All 18 channels of an EL5525.

use core::array::from_fn;

use display_chips::el5525::{Code, El5525, References};
use display_chips::{Voltage, constant};
use embedded_hal::spi::SpiDevice;

use crate::gamma_channel::word;
use crate::hal::Device;
use crate::host::{code, go_on, input, measure, valid};

/// Inputs: 18 codes.
pub fn ours() -> ! {
    let mut gamma = El5525::new(Device::start());
    loop {
        measure(&mut gamma, &from_fn(|_| code()), (), |gamma, table, ()| {
            valid(gamma.set_all(table))
        });
    }
}

pub fn floor() -> ! {
    fn set_all(spi: &mut Device, table: &[u16; 18], (): ()) {
        #[expect(clippy::needless_range_loop, reason = "an iterator is 8 bytes larger")]
        for channel in 0..18 {
            valid(spi.write(&word::<10>(channel as u8, table[channel])));
        }
    }

    let mut spi = Device::start();
    loop {
        measure(&mut spi, &from_fn(|_| input()), (), set_all);
    }
}

/// Declares two probes that send one constant table, the first stated in volts and the second in codes.
macro_rules! constant_table {
    ($($millivolts:literal => $code:literal),*) => {
        constant_table!(const_voltages, constant!(REFERENCES.codes(&[$(Voltage::from_millivolts($millivolts)),*])));
        constant_table!(const_codes, [$(constant!(Code::new($code))),*]);
    };
    ($name:ident, $table:expr) => {
        pub fn $name() -> ! {
            const TABLE: [Code; 18] = $table;
            let mut gamma = El5525::new(Device::start());
            loop {
                go_on();
                measure(&mut gamma, (), (), |gamma, (), ()| valid(gamma.set_all(&TABLE)));
            }
        }
    };
}

const REFERENCES: References = constant!(References::new(
    Voltage::from_volts(2),
    Voltage::from_volts(13)
));

constant_table! {
    12500 => 977, 11600 => 894, 11100 => 847, 10600 => 801, 10100 => 754, 9700 => 717,
    9300 => 680, 8900 => 642, 8000 => 559, 7000 => 465, 6100 => 382, 5700 => 344,
    5300 => 307, 4900 => 270, 4400 => 223, 3900 => 177, 3400 => 130, 2500 => 47
}
