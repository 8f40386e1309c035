//! The EL9200, EL9201 and EL9202.

use core::fmt::Write;

use display_chips::el920x::{Circuit, El920x, Setting, TwoPinCtl};
use display_chips::{Resistance, Voltage, constant};

use crate::reply::{Outcome, say};
use crate::words::Words;
use crate::{Board, Hal};

/// As in the datasheet and the Pico examples.
const DEFAULT_CIRCUIT: Circuit = constant!(Circuit::new(
    Voltage::from_volts(15),
    Resistance::from_kilohms(200),
    Resistance::from_kilohms(200),
    Resistance::from_ohms(24_900),
));

type Driver<'a, P> = El920x<TwoPinCtl<&'a mut P>, &'a mut P>;

pub fn parse(mut words: Words) -> Outcome<Circuit> {
    if words.is_empty() {
        return Ok(DEFAULT_CIRCUIT);
    }
    let avdd = words.voltage("AVDD")?;
    let mut ohms = |name| {
        words
            .number(name, 1_000..=4_000_000)
            .map(Resistance::from_ohms)
    };
    let circuit = Circuit::new(avdd, ohms("R1")?, ohms("R2")?, ohms("RSET")?)?;
    words.end().map(|()| circuit)
}

/// Leaves CE high, because a chip may go back to its stored setting when CE falls.
pub fn set(
    circuit: &Circuit,
    mut words: Words,
    board: &mut Board<impl Hal>,
    out: &mut dyn Write,
) -> Outcome {
    let setting = Setting::new(words.number("SETTING", 1..=128)?)?;
    words.end()?;
    let voltage = circuit.voltage(setting)?;
    move_to(board, setting)?;
    say!(out, "VCOM should be {voltage}. This chip cannot answer.");
    say!(
        out,
        "CE is high, so type off before you switch the power off."
    );
    Ok(())
}

/// Raises CE, and goes to `setting` by way of an end stop.
pub fn move_to(board: &mut Board<impl Hal>, setting: Setting) -> Outcome {
    let (mut vcom, delay) = driver(board);
    vcom.enable(delay)?;
    Ok(vcom.set(setting, delay)?)
}

pub fn driver<H: Hal>(board: &mut Board<H>) -> (Driver<'_, H::Pin>, &mut H::Delay) {
    let ctl = TwoPinCtl::new(&mut board.not_wr_or_ctl_a, &mut board.not_rd_or_ctl_b);
    (El920x::new(ctl, &mut board.ce), &mut board.delay)
}
