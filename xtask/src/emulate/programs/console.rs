//! The console, through the emulated USB port. Its commands have tests of their own, so these are
//! about its pins, its ADC, its delay and USB. GP13 is never wired, so driving it fails the run.

use anyhow::{Result, ensure};
use display_chips::sim::{self, Reading};
use embedded_hal::digital::PinState;

use super::{Fault, Program, Scenario, el5625, expect_eq, max6978, ms, mx82c171};
use crate::rig::{Action, Bench};

pub const PROGRAM: Program = Program {
    name: "console",
    scenarios: SCENARIOS,
    faults: &[Fault {
        what: "half a line that outlives a closed port",
        file: "examples/console/src/main.rs",
        sound: "!control.dtr() => console.hang_up()",
        faulty: "!control.dtr() => {}",
        complaint: "is driven, but not wired",
    }],
};

const SCENARIOS: &[Scenario] = &[
    Scenario {
        claim: "no pin is driven before a chip is named, and a closed port drops half a line",
        check: drives_nothing_unasked,
    },
    Scenario {
        claim: "two EL5525s are counted, and one channel is set",
        check: sets_an_el5525,
    },
    Scenario {
        claim: "an EL5625 passes its test through the ADC, and takes a table",
        check: tests_and_loads_an_el5625,
    },
    Scenario {
        claim: "an EL920x is set and let go, and nothing is stored",
        check: sets_an_el920x,
    },
    Scenario {
        claim: "an MX82C171 passes its test, and takes a colour",
        check: tests_an_mx82c171,
    },
    Scenario {
        claim: "a MAX6978 stays lit while nobody takes the console's reply",
        check: keeps_leds_lit,
    },
];

const ADC_GPIO: u8 = 26;
const DIVIDER: f64 = 20.0 / (100.0 + 20.0);

fn enter(line: &str) -> Action {
    Action::Enter(line.into())
}

/// Requires each reply to contain its part of `parts`, and to end in `ok`.
fn expect_replies(replies: &[String], parts: &[&str]) -> Result<()> {
    let fits = |(reply, part): (&String, &&str)| reply.contains(part) && reply.ends_with("ok");
    ensure!(
        replies.len() == parts.len() && replies.iter().zip(parts).all(fits),
        "the replies are {replies:#?}, expected {parts:?}"
    );
    Ok(())
}

fn drives_nothing_unasked(bench: Bench) -> Result<()> {
    let replies = bench.converse([
        Action::Type("chip max6978"),
        Action::Close(ms(10)),
        enter(""),
        enter("HELP"),
    ])?;
    expect_replies(&replies, &["Type help", "lets go of the chip"])
}

fn sets_an_el5525(mut bench: Bench) -> Result<()> {
    let chain = sim::El5525::new(&bench.board, 2);
    bench.wiring.connect_spi(&[16, 18, 19], chain.spi_bus());
    bench.wiring.connect(17, chain.ena());
    let replies = bench.converse(["chip el5525 2 13", "set C 7.5"].map(enter))?;
    expect_replies(&replies, &["", "2 chips answered"])?;
    expect_eq(
        "OUTC",
        [0, 1].map(|chip| chain.output_volts(chip)[2]),
        [Some(7.5); 2],
    )
}

fn tests_and_loads_an_el5625(mut bench: Bench) -> Result<()> {
    let chip = el5625::wire(&mut bench);
    let measured = chip.clone();
    let volts = move |_| Some(measured.vcom_volts(0).unwrap_or(0.0) * DIVIDER);
    bench.wiring.connect_analog(ADC_GPIO, volts);

    let codes: [u16; 18] = std::array::from_fn(|channel| 2_000 - 100 * channel as u16);
    let record = crate::record::el5625([2_000_000, 13_000_000], codes, 0x300);
    let load = (record.iter()).fold("load ".to_owned(), |line, byte| format!("{line}{byte:02x}"));

    let replies = bench.converse(["chip el5625 2 13", "test vcom", "yes", &load].map(enter))?;
    let measurement = "pass        VCOM's transfer function: measured 7.50 2.00 12.99 V";
    expect_replies(
        &replies,
        &["", "unplugged?", measurement, "1 chip answered"],
    )?;
    expect_eq("the table", chip.codes(0), codes.map(Some))?;
    expect_eq("VCOM", chip.vcom_code(0), Some(0x300))
}

fn sets_an_el920x(mut bench: Bench) -> Result<()> {
    let chip = sim::El920x::new(&bench.board, 100);
    for (gpio, pin) in [(10, chip.ctl_a()), (11, chip.ctl_b()), (12, chip.ce())] {
        bench.wiring.connect(gpio, pin);
    }
    let reloads = bench.readings.contains(&Reading::ReloadOnDisable);
    let replies = bench.converse(["chip el920x", "set 42", "off"].map(enter))?;
    expect_replies(&replies, &["", "6.511", ""])?;
    expect_eq(
        "the setting",
        chip.setting(),
        Some(if reloads { 100 } else { 42 }),
    )?;
    expect_eq("CE", chip.ce().level(), Some(PinState::Low))?;
    expect_eq("EEPROM writes", chip.store_count(), 0)
}

fn tests_an_mx82c171(mut bench: Bench) -> Result<()> {
    let chip = mx82c171::wire(&mut bench);
    let answer = match bench.readings.contains(&Reading::AddressReadsAhead) {
        true => "AddressReadsAhead: yes",
        false => "AddressReadsAhead: no",
    };
    let replies = bench.converse(["chip mx82c171", "test", "set 7 63 0 21"].map(enter))?;
    expect_replies(&replies, &["", answer, ""])?;
    expect_eq(
        "brown and the next entry",
        &chip.palette()[6..8],
        &[Some([42, 21, 0]), Some([63, 0, 21])],
    )
}

fn keeps_leds_lit(mut bench: Bench) -> Result<()> {
    let chain = max6978::wire(&mut bench, &[16, 18, 19]);
    let replies = bench.converse([
        enter("chip max6978"),
        enter("set ff 81"),
        Action::Type("help\r"),
        Action::Close(ms(1_500)),
        Action::Wait(ms(10)),
        enter("help"),
    ])?;
    expect_replies(&replies, &["", "2 chips answered", "lets go of the chip"])?;
    expect_eq("the lit LEDs", chain.lit(), vec![0xFF, 0x81])?;
    expect_eq("the watchdog's blanks", chain.watchdog_blanks(), 0)
}
