//! An EL5625's stored record. Inputs: REFL and REFH in microvolts, and the record's bytes. Outputs:
//! the 18 codes and VCOM.

use core::array::from_fn;
use core::hint::black_box;

use display_chips::Voltage;
use display_chips::el5625::{Record, References};

use crate::host::{input, measure, output, valid};

pub fn ours() -> ! {
    let voltage = || Voltage::from_microvolts(input());
    loop {
        let mut references = valid(References::new(voltage(), voltage()));
        let bytes: [u8; Record::SIZE] = from_fn(|_| input());
        let bytes = black_box(&bytes[..]);
        let record = valid(measure(
            &mut references,
            bytes,
            (),
            |references, bytes, ()| Record::from_bytes(bytes, references),
        ));
        for code in record.table().iter().copied().chain(record.vcom()) {
            output(code.get().into());
        }
    }
}
