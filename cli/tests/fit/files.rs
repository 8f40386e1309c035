//! A sweep as spreadsheets and instruments save it gives the clean table, or the cause.

use super::*;

#[track_caller]
fn same(file: impl AsRef<[u8]>) {
    assert_eq!(fit(file, "").codes(), default_codes());
}

fn with_line(line: usize, text: &str) -> String {
    let clean = clean();
    let mut lines: Vec<&str> = clean.lines().collect();
    lines[line - 1] = text;
    lines.join("\n")
}

#[test]
fn separators_and_line_ends() {
    for separator in [";", "\t", " ", " , ", "|"] {
        same(clean().replace(',', separator));
    }
    for line_end in ["\r\n", "\r", "\n\n", ",\n", "\n,\n"] {
        same(clean().replace('\n', line_end));
    }
    same("sep=;\n".to_owned() + &clean().replace(',', ";"));
}

#[test]
fn numbers() {
    same(clean().replace(',', ";").replace('.', ","));
    same(clean().replace(',', "\t").replace('.', ","));
    same(rows(|v, t| {
        format!("\"{v:.3}\" \"{t}\"")
            .replace('.', ",")
            .replace(' ', ",")
    }));
    same(rows(|v, t| format!("{v:+.6E},{t:e}")));
    same(rows(|v, t| format!("{v} V,{} %", t * 100.0)));
    same(rows(|v, t| format!("{v},{:e}", t * 1e-9)));
    same(rows(|v, t| format!("{v},{}", t - 0.004)));
}

#[test]
fn encodings() {
    let text = "Zelle 5 µm, 25 °C\n".to_owned() + &clean();
    let marked = format!("\u{FEFF}{text}");
    same(&marked);
    same(encoding_rs::WINDOWS_1252.encode(&text).0);
    same(
        encoding_rs::WINDOWS_1251
            .encode(&format!("Ячейка\n{}", clean()))
            .0,
    );
    for text in [text, marked] {
        for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            same(text.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>());
        }
    }
}

#[test]
fn titles_and_headings() {
    let data = rows(|v, t| format!("{v},{t}"));
    same(&data);
    same(format!("Cell 7\nPoints,49\n\n{}End of sweep\n", clean()));
    same(format!("Points,49\n{data}"));
    same(clean() + &clean());
    same("T (%),Voltage\n".to_owned() + &rows(|v, t| format!("{t},{v}")));
    same("Lv,V\n".to_owned() + &rows(|v, t| format!("{t},{v}")));
    same("Time,Drive,Light\n".to_owned() + &rows(|v, t| format!("{},{v},{t}", 9.0 - v)));
}

#[test]
fn millivolts() {
    let data = rows(|v, t| format!("{},{t}", v * 1e3));
    same(format!("U [mV],T\n{data}"));
    same(format!("drive_mv,light\n{data}"));
    same(format!("Drive,Light\nmV,%\n{data}"));
    assert_eq!(fit(&data, "--millivolts").codes(), default_codes());
    fit(&data, "").assert_refused("line 2: the voltage \"125\" is over 50 V");
}

#[test]
fn columns_that_are_not_clear_are_asked_for() {
    let file = "a,b,c\n".to_owned() + &rows(|v, t| format!("{t},7,{v}"));
    fit(&file, "").assert_refused("column 1 (\"a\"), column 2 (\"b\"), column 3 (\"c\")");
    let chosen = fit(&file, "--voltage-column C --transmission-column 1");
    assert_eq!(chosen.codes(), default_codes());
    fit(&file, "--voltage-column d").assert_refused("there is no column \"d\"");
}

#[test]
fn a_column_that_is_something_else_is_not_taken() {
    let curve = rows(|v, t| format!("{},{v}", t * t));
    fit(curve, "").assert_refused("which columns to use is not clear");
    fit(with_line(1, "Time (s),Light"), "").assert_refused("which columns to use is not clear");
    for third in ["Transmission error", "Humidity (%)"] {
        let data = rows(|v, t| format!("{v},{t},{}", t.sqrt()));
        fit(format!("Voltage,Mean,{third}\n{data}"), "").assert_refused("is not clear");
        same(format!("Voltage,Light,{third}\n{data}"));
    }
}

#[test]
fn a_colorimeters_other_columns_and_a_target_drive_leave_no_doubt() {
    for third in ["Lv", "Y"] {
        let data = rows(|v, t| format!("{v},{t},{}", t * t));
        same(format!("Voltage,Transmission,{third}\n{data}"));
    }
    same(with_line(1, "Target,Light"));
}

#[test]
fn headings_between_spaces_stay_over_their_columns() {
    let data = rows(|v, t| format!("7 {} {t} {}", v * 1e3, t * t));
    let run = fit(format!("# n Drive (mV) Light [%] x\n{data}"), "");
    assert_eq!(run.codes(), default_codes());
    let source =
        "voltage from column 2 (\"Drive (mV)\"), transmission from column 3 (\"Light [%]\")";
    assert!(run.stderr.contains(source), "{}", run.stderr);
    fit(format!("Point no Drive Light x\n{data}"), "").assert_refused("is not clear");
}

#[test]
fn a_scale_that_would_give_a_wrong_table_is_refused() {
    for heading in ["Absorbance", "OD", "L*", "log10(T)", "Lightness", "LAB_L"] {
        fit(with_line(1, &format!("V,{heading}")), "").assert_refused("not proportional");
    }
    for heading in ["Drive (Vpp)", "Voltage peak-to-peak", "U (Vp-p)", "V pk-pk"] {
        fit(with_line(1, &format!("{heading},T")), "").assert_refused("peak to peak");
    }
    fit(with_line(1, "V,Power (dBuW)"), "").assert_refused("decibels");
    let ranging = rows(|v, t| match t {
        ..0.5 => format!("{v},{},uW", t * 2e3),
        _ => format!("{v},{},mW", t * 2.0),
    });
    fit(ranging, "").assert_refused("line 25: the unit of column 2 changes");
    same(rows(|v, t| format!("{v},V,{t},mW")));
}

#[test]
fn a_sweep_that_stops_half_way_gets_a_warning() {
    let half: Vec<_> = clean().lines().take(26).map(str::to_owned).collect();
    assert!(fit(half.join("\n"), "").stderr.contains("still changing"));
    assert!(!fit(clean(), "").stderr.contains("warning"));
}

#[test]
fn a_damaged_row_is_named_by_its_line() {
    for line in [2, 20, 50] {
        for (row, cause) in [
            ("2.5,#DIV/0!", "\"#DIV/0!\" in column 2"),
            ("2.5,NaN", "\"NaN\" in column 2"),
            ("#N/A,0.3", "\"#N/A\" in column 1"),
            ("2.5,9.9E+37", "\"9.9E+37\" is an instrument's mark"),
            ("2.5,", "column 2 (\"transmission\") is empty"),
            ("2,5,0,3", "4 cells"),
            ("-2.5,0.3", "the voltage \"-2.5\" is negative"),
            ("2.5,-0.7", "the transmission \"-0.7\" is far below zero"),
        ] {
            fit(with_line(line, row), "").assert_refused(&format!("line {line}: {cause}"));
        }
    }
    let spaced = with_line(20, "2.5,x").replace('\n', "\r\n\r\n");
    fit(spaced, "").assert_refused("line 39:");
}

#[test]
fn what_is_no_sweep_is_refused() {
    fit("", "").assert_refused("no line has two numbers");
    fit(b"PK\x03\x04", "").assert_refused("save the sheet as CSV");
    fit(rows(|v, _| format!("{v},0.5")), "").assert_refused("no contrast");
    fit(with_line(1, "volts,T (dB)"), "").assert_refused("decibels");
    fit(vec![b'1'; (4 << 20) + 1], "").assert_refused("over the limit of 4 MiB");
}

#[test]
fn a_glitch_below_zero_gives_the_same_table_as_no_reading() {
    let sweep = panels::PANELS[0].sweep(0.0, &mut rand::SeedableRng::seed_from_u64(0));
    // In the bright, the steep and the dark part, and at each end.
    for line in [1, 20, 45, 71, 105, 111] {
        let mut lines: Vec<String> = sweep.lines().map(str::to_owned).collect();
        let drive = lines.remove(line).split(',').next().unwrap().to_owned();
        let without = best_fit(&lines.join("\n"), "");
        lines.insert(line, format!("{drive},-14"));
        let with = best_fit(&lines.join("\n"), "");
        assert_eq!(with.codes(), without.codes(), "{line}");
        with.assert_says(&format!(
            "warning: line {}: \"-14\" is below zero",
            line + 1
        ));
    }
}

#[test]
fn a_named_column_is_taken_with_a_warning_if_its_heading_looks_wrong() {
    let named = fit(with_line(1, "V,Light log"), "--transmission-column 2");
    assert_eq!(named.codes(), default_codes());
    named.assert_says("warning: by its heading, column 2 (\"Light log\") is not proportional");
    fit(with_line(1, "Vpp,T"), "--voltage-column vpp").assert_says("is peak to peak");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damage_never_panics(file in damaged(clean())) {
        let run = fit(file, "");
        prop_assert!(matches!(run.status, Some(0 | 2)), "{}", run.stderr);
    }
}
