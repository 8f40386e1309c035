//! A voltage to its code. Inputs: REFL, REFH and the voltage, in microvolts. Output: the code.

use display_chips::Voltage;
use display_chips::gamma::{Part, References};

use crate::host::{input, measure, output, valid};

pub fn ours<P: Part>() -> ! {
    let voltage = || Voltage::from_microvolts(input());
    loop {
        let mut references = valid(References::<P>::new(voltage(), voltage()));
        let code = measure(&mut references, voltage(), (), |references, voltage, ()| {
            references.code(voltage)
        });
        output(valid(code).get().into());
    }
}
