//! The command line.

use std::io::Write;
use std::process::{Command, Stdio};

use crate::check;
use crate::formats::{OPTIONS, one_word};
use crate::sessions::SESSIONS;

fn named(names: [&str; 3]) -> String {
    let mut word = one_word();
    word.names = names.map(String::from).into();
    word.to_sigrok(10)
}

#[test]
fn channels_are_matched_by_name_or_by_option() {
    check(named(["/Ena", "sclk", "SDI"]), "--chip EL5525")
        .assert(0, "Pins: ENA on /Ena, SCLK on sclk, SDI\n");
    let options = "--chip el5525 --pin ENA=CS# --pin sclk=clk --pin SDI=libsigrok.MOSI";
    check(named(["CS#", "CLK", "MOSI"]), options).assert(0, "C=513");
    check(
        named(["ENA", "SDI", "SCLK"]),
        "--chip el5525 --pin SCLK=SDI --pin SDI=SCLK",
    )
    .assert(0, "C=513");
}

#[test]
fn a_pin_can_be_tied() {
    check(one_word().to_saleae(), "--chip el5625 --pin RD_WRBAR=high").assert(1, "WriteInReadMode");
}

#[test]
fn a_missing_channel_gets_the_list_of_channels() {
    let run = check(named(["D0", "SCLK", "MISO"]), OPTIONS);
    run.assert(2, "no channel for ENA, SDI.");
    run.assert(2, r#"channels are "D0", "SCLK", "MISO""#);
}

#[test]
fn pins_that_are_packed_into_one_number_get_the_export_to_use() {
    let file = "#Digilent WaveForms Logic Analyzer Raw Data\n\nTime (s),Data\n0,1\n1e-06,6\n";
    let run = check(file, OPTIONS);
    run.assert(2, "all the pins in one number");
    run.assert(2, "\"Acquisition\"");
    assert!(!run.error.contains("--pin"), "{}", run.error);
}

#[test]
fn the_usual_spi_names_match_where_only_one_fits() {
    for names in [
        ["CS#", "CLK", "MOSI"],
        ["nSS", "sck", "COPI"],
        ["Enable", "Clock", "MOSI"],
    ] {
        check(named(names), OPTIONS).assert(0, "C=513");
    }
    check(named(["CS", "SS", "MOSI"]), OPTIONS).assert(2, "could be ENA");
    check(named(["CS", "SCK", "MOSI"]), "--chip max6978").assert(2, "no channel for LE.");
    let with_spare =
        named(["CS", "SCLK", "SDI"]).replace("$upscope", "$var wire 1 a CLK $end $upscope");
    check(with_spare, OPTIONS).assert(0, "Pins: ENA on CS, SCLK, SDI\n");
}

#[test]
fn a_pin_can_be_left_out() {
    let file = SESSIONS[0].record(&[]);
    check(&file, OPTIONS).assert(1, "--pin PIN=none");
    check(&file, "--chip el5525 --pin SDO=none").assert(0, "not checked: SDO\n");
    check(&file, "--chip el5525 --pin SDI=none").assert(2, "SDI cannot be left out");
}

#[test]
fn a_channel_is_never_guessed_or_used_twice() {
    let file = one_word().to_saleae();
    check(named(["ENA", "ena", "SDI"]), OPTIONS).assert(2, "could be ENA");
    check(&file, "--chip el5525 --pin SDI=SCLK").assert(2, "no channel for SCLK");
    check(&file, "--chip el5525 --pin SDI=SDI --pin SDO=SDI").assert(2, "on both SDI and SDO");
    check(&file, "--chip el5525 --pin SDI=SDI --pin SDI=low").assert(2, "names SDI twice");
}

#[test]
fn bad_options_name_their_cause() {
    let cases = [
        ("el5525 --pin LE=ENA", "Its pins are ENA, SCLK, SDI, SDO"),
        (
            "el5525 --pin SDO=D7",
            "no channel \"D7\". The capture's channels are",
        ),
        ("el5525 --pin ENA", "expected PIN=CHANNEL"),
        ("el5525 --chips 0", "1..=1024"),
        ("el5525 --sample-rate 0", "expected a frequency"),
        ("el5525 --from soon", "expected a time"),
        (
            "el5525 --from 2ms --to 1ms",
            "--from 2 ms is not before --to 1 ms",
        ),
        ("el5525 --ignore-under 20", "from 0 to 1 ms, such as 20ns"),
        ("el5525 --supply 5", "--supply does not apply to the el5525"),
        ("el920x --chips 2", "--chips does not apply"),
        ("el920x --filter-us nan", "--filter-us must be"),
        ("el920x --setting 129", "1..=128"),
        ("mx82c171 --pixel-clock 40MHz", "100 kHz to 35 MHz"),
        ("max6978 --supply 12V", "3 to 5.5 V"),
        ("max7219", "possible values: el5525"),
    ];
    for (options, message) in cases {
        check(one_word().to_saleae(), &format!("--chip {options}")).assert(2, message);
    }
}

#[test]
fn the_boards_own_values_reach_the_simulator() {
    let [_, _, vcom, palette, _] = SESSIONS.each_ref().map(|session| session.record(&[]));
    check(palette, "--chip mx82c171 --pixel-clock 1MHz").assert(1, "required at least 3000 ns");
    check(&vcom, "--chip el9201 --filter-us 100").assert(1, "CtlRest");
    let one_pulse = "Time [ms],CE,CTL_A,CTL_B\n0,1,1,0\n1,1,0,0\n2,1,1,0\n";
    check(one_pulse, "--chip el920x --setting 20").assert(0, "setting 20 to 21");
}

#[test]
fn quiet_leaves_out_the_traffic() {
    let run = check(one_word().to_saleae(), "--chip el5525 --quiet");
    run.assert(0, "C=513");
    assert!(!run.out.contains("0A01"), "{}", run.out);
}

#[test]
fn the_status_holds_with_a_pipe_in_and_nobody_reading_the_output() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_display-chips"));
    command.args(["check", "-", "--chip", "el5525", "--chips", "2"]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    child
        .stdin
        .take()
        .unwrap()
        .write_all(one_word().to_saleae().as_bytes())
        .unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(1));
}

#[test]
fn a_rate_that_the_edges_rule_out_is_refused() {
    let short = one_word().shortened("SCLK", true, 50);
    for file in [short.to_saleae(), short.to_sigrok(10)] {
        for rate in ["100", "100kHz", "5MHz"] {
            check(&file, &format!("{OPTIONS} --sample-rate {rate}")).assert(2, "apart. Give");
        }
        check(&file, &format!("{OPTIONS} --sample-rate 100MHz")).assert(1, "ClockWidth");
    }
}
