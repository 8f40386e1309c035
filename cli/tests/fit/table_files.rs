//! A table as makers print it and users save it gives the clean table, or the cause.

use super::ramps::RELEASED_TABLE;
use super::tables::{WIRED, wired_codes};
use super::*;

/// Grey level, and the upper and lower voltage.
const TAPS: [(u16, f64, f64); 4] = [
    (0, 8.5, 7.5),
    (51, 10.0, 6.0),
    (204, 11.8, 4.2),
    (255, 14.0, 2.0),
];

fn by_tap(heading: &str, row: impl Fn(u16, f64, f64) -> String) -> String {
    format!("{heading}\n")
        + &TAPS
            .map(|(grey, upper, lower)| row(grey, upper, lower) + "\n")
            .concat()
}

/// From the highest voltage, with pins that count from 1.
fn by_pin(heading: &str, row: impl Fn(usize, u16, f64) -> String) -> String {
    let uppers = TAPS.iter().rev().map(|tap| (tap.0, tap.1));
    let pins = (1..).zip(uppers.chain(TAPS.iter().map(|tap| (tap.0, tap.2))));
    let rows = pins.map(|(pin, (grey, volts))| row(pin, grey, volts) + "\n");
    format!("{heading}\n") + &rows.collect::<String>()
}

fn no_greys() -> String {
    by_pin("pin,volts", |pin, _, volts| format!("GM{pin},{volts}"))
}

#[track_caller]
fn assert_is_the_makers(file: &str, options: &str) {
    let run = table(file, options);
    let volts = [14.0, 11.8, 10.0, 8.5, 7.5, 6.0, 4.2, 2.0, 2.0];
    assert_eq!(run.codes()[..9], volts.map(code), "{file}");
    for role in ["A: grey 255,", "B: grey 204,", "F: grey 51,", "I: spare"] {
        assert!(run.stdout.contains(role), "{file}{}", run.stdout);
    }
}

#[test]
fn a_makers_table_in_any_layout_goes_to_the_channels_by_falling_voltage() {
    for file in [
        by_pin("volts,grey,pin", |pin, grey, v| {
            format!("{v},{grey},V{pin}")
        }),
        by_pin("pin,gray,volts", |pin, grey, volts| {
            format!("GM{pin},{grey},{volts}")
        }),
        by_pin(
            "Gamma voltages, 7 inch\nSymbol;Data;Min;Typ;Max;Unit",
            |pin, grey, v| format!("V{pin};L{grey};1;{};16000;mV", v * 1e3),
        ),
        by_pin("Pin\tGray level\tVoltage (mV)", |pin, grey, v| {
            format!("{pin}\t{grey}\t{}", v * 1e3)
        }),
        by_tap("Gray,Positive,Negative", |grey, upper, lower| {
            format!("{grey},{upper},{lower}")
        }),
        by_tap("level,V-,V+", |grey, upper, lower| {
            format!("{grey},{lower},{upper}")
        }),
        by_tap("grey,upper,lower", |grey, upper, lower| {
            format!("{grey:02X}H,{upper},{lower}")
        }),
        by_tap("grey,upper,lower", |grey, upper, lower| {
            format!("{grey:#x},{upper},{lower}")
        }),
        by_tap("grey (hex),upper,lower", |grey, upper, lower| {
            format!("{grey:X},{upper},{lower}")
        }),
        by_tap("grey (%),upper,lower", |grey, upper, lower| {
            format!("{},{upper},{lower}", grey * 100 / 255)
        }),
        by_tap("grey,upper,lower", |grey, upper, lower| {
            format!("{},{upper},{lower}", f64::from(grey) / 255.0)
        }),
        by_tap("grey,upper,lower\n,V,V", |grey, upper, lower| {
            format!("{grey},{upper},{lower}")
        }),
        by_tap("grey,upper,lower\n-,[mV],[mV]", |grey, u, l| {
            format!("{grey},{},{}", u * 1e3, l * 1e3)
        }),
        by_tap("grey upper lower", |grey, upper, lower| {
            format!("{grey} {upper} {lower}")
        }) + "End of table",
    ] {
        assert_is_the_makers(&file, "");
    }
    let two_sets = by_tap("grey,pos 25C,neg 25C,pos 60C,neg 60C", |g, u, l| {
        format!("{g},{u},{l},{u},{l}")
    });
    table(two_sets, "").assert_refused("Keep one pair");
    table(
        by_tap("grey,upper,lower", |g, u, l| format!("{g},{u},{l}")),
        "",
    )
    .assert_says("channels A to H feed the taps");
    let with_vcom = by_pin("pin,gray,volts", |pin, grey, v| {
        format!("GM{pin},{grey},{v}")
    }) + "Vcom,-,7.4";
    assert_eq!(table(with_vcom, "").codes()[18], code(7.4));
}

#[test]
fn taps_gives_the_greys_of_a_list_that_has_none() {
    table(no_greys(), "").assert_refused("Give them with --taps");
    assert_is_the_makers(&no_greys(), "--taps 0,51,204,255");
    let normally_white = table(no_greys(), "--taps 0,51,204,255 --normally-white");
    assert!(normally_white.stdout.contains("B: grey 51,"));
    table(no_greys(), "--taps 0,128,255").assert_refused("there are 8 voltages");
    let mistyped = no_greys().replace("GM2,11.8", "GM2,1.8");
    table(mistyped, "--taps 0,51,204,255").assert_refused("line 4: the voltages are out of order");
    table(WIRED, "--taps 0,127,255").assert_refused("grey levels of its own");
}

#[test]
fn a_table_file_is_read_as_a_spreadsheet_saves_it() {
    for file in [
        WIRED.replace(',', ";").replace('.', ",").to_uppercase(),
        WIRED
            .replace(',', "\t")
            .to_lowercase()
            .replace('\n', "\r\n\r\n"),
        WIRED.replace(',', ", "),
        WIRED
            .replace("channel", "pin")
            .replace("\nC", "\nC (V1)")
            .replace("\nA", "\nU3 OUTA"),
        WIRED.replace("channel", "Output").replace("\nA", "\nOUTA"),
        WIRED
            .replace("H,,3.3", "H,,3.3,VCOM")
            .replace("volts", "volts,note"),
        format!("\u{FEFF}Board 7, voltages\n\n{WIRED}# checked\nEnd\n"),
    ] {
        assert_eq!(table(&file, "").codes(), wired_codes(), "{file}");
    }
}

#[test]
fn the_heading_counts_among_any_notes() {
    let own = "DICOM at 8 bits, with REFL at 1 V and REFH at 15 V";
    let source =
        |heading: &str| RELEASED_TABLE.replacen(RELEASED_TABLE.lines().next().unwrap(), heading, 1);
    for file in [
        source(&format!("/// {own}. Panel #2")),
        source(&format!(
            "// Was gamma 2.4 for the EL5525.\n/// Panel 2: {own} (checked)"
        )),
        source(&format!(
            "// /// sRGB at 6 bits.\n/// {}",
            own.replace(" and", "\n/// and")
        )),
        format!("\"# {own}\",,\n{WIRED}"),
        format!("# el5625, REFL = 1.0 V, REFH: 15V, 8-bit, dicom\n{WIRED}"),
    ] {
        assert!(
            table(&file, "").stdout.starts_with("/// DICOM at 8 bits"),
            "{file}"
        );
        table(file.replacen("15", "14", 1), "").assert_refused("--refl and --refh must match");
    }
    table(format!("# EL5525\n{WIRED}"), "").assert_refused("--chip must match");
    table(format!("# sRGB, not DICOM\n{WIRED}"), "").assert_refused("two targets");
}

#[test]
fn only_the_live_code_of_rust_source_counts() {
    let edited = |to: &str| {
        table(
            RELEASED_TABLE.replace("constant!(Code::new(1299)),", to),
            "",
        )
    };
    for to in [
        "constant!(Code::new(0x514)),",
        "constant!(Code::new(0b101_0001_0100)),",
        "constant!(Code::new( 1_300u16 )),",
        "/* constant!(Code::new(1299)), */ constant!(Code::new(1300)),",
        "constant!(Code::new(/* 1299 /* µ */ */ 1300)),",
        "/*\nconstant!(Code::new(1299)), // E: grey 128, old\n*/ constant!(Code::new(1300)),",
        "// constant!(Code::new(1299)), // E: grey 128, old\nconstant!(Code::new(1300)),",
    ] {
        assert_eq!(edited(to).codes()[4], 1300, "{to}");
    }
    edited("constant!(Code::new(1299 + 1)),")
        .assert_refused("line 9: the code is not a plain number");
    edited("").assert_refused("there are 17 codes");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damage_never_panics_and_what_is_read_comes_back(
        file in prop_oneof![damaged(WIRED.into()), damaged(RELEASED_TABLE.into()), damaged(no_greys())],
    ) {
        let run = table(&file, if file.starts_with(b"pin") { "--taps 0,51,204,255" } else { "" });
        prop_assert!(matches!(run.status, Some(0 | 2)), "{}", run.stderr);
        if run.status == Some(0) {
            prop_assert_eq!(table(table(&run.stdout, "--format csv").stdout, "").stdout, run.stdout);
        }
    }
}
