//! A ramp and a loaded table as users have them give the clean result, or the cause.

use super::panels::{PANELS, table_in_volts};
use super::*;

/// What `fit` printed in the first release that had it.
pub const RELEASED_TABLE: &str = include_str!("pasted.rs");

/// Grey level and cd/m² of a display with gamma 1.8.
pub fn readings() -> impl DoubleEndedIterator<Item = (f64, f64)> {
    let greys = (0..=17).map(|step| f64::from(step) * 15.0);
    greys.map(|grey| (grey, 0.2 + 199.8 * (grey / 255.0).powf(1.8)))
}

pub fn ramp_rows(heading: &str, row: impl Fn(f64, f64) -> String) -> String {
    let rows = readings().map(|(grey, light)| row(grey, light) + "\n");
    format!("{heading}\n") + &rows.collect::<String>()
}

pub fn clean_ramp() -> String {
    ramp_rows("grey,cd/m2", |grey, light| format!("{grey},{light}"))
}

pub fn ti3() -> String {
    let heading = "CTI3\nLUMINANCE_XYZ_CDM2 \"190 200 217\"\nBEGIN_DATA_FORMAT\n\
                   SAMPLE_ID RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n\
                   0 100 0 0 41 21 2";
    let patch = |grey: f64, light: f64| format!("1 {0} {0} {0} 9 {1} 9", grey / 2.55, light / 2.0);
    ramp_rows(heading, patch) + "END_DATA\n"
}

pub fn of_ramp(ramp: impl AsRef<[u8]>) -> Run {
    tune(ramp, RELEASED_TABLE, "")
}

fn of_table(table: impl AsRef<[u8]>) -> Run {
    tune(clean_ramp(), table, "")
}

#[test]
fn a_released_table_is_tuned_to_the_best_for_its_panel() {
    // The panel of that table, whose light is in proportion to the drive past 1 V.
    let codes = default_codes();
    let light = |tap: usize| f64::from(codes[8 - tap] - codes[8]);
    let rows = (0..9).map(|tap| format!("{},{}\n", GREYS[tap], light(tap)));
    let run = of_ramp("grey,light\n".to_owned() + &rows.collect::<String>());
    let form = |table: &str| -> Vec<String> {
        let roles = table
            .lines()
            .map(|line| line.split_once("// ").unwrap_or(("", line)).1);
        roles
            .map(|role| role.split(", ").next().unwrap().to_owned())
            .collect()
    };
    assert_eq!(form(&run.stdout), form(RELEASED_TABLE));
    for (tuned, best) in run.codes().into_iter().zip(best_fit(&clean(), "").codes()) {
        assert!(tuned.abs_diff(best) <= 1, "{}", run.stdout);
    }
    run.assert_says("with under 17 greys");
}

#[test]
fn a_ramp_in_any_order_unit_or_format_gives_the_same_table() {
    let clean = of_ramp(clean_ramp()).codes();
    assert_ne!(clean, default_codes());
    let backwards = readings().rev().map(|(g, l)| format!("{g};{l}\r\n"));
    for ramp in [
        "\u{FEFF}Unit 7\r\n\r\nGRAY;Brightness\r\n".to_owned()
            + &backwards.collect::<String>().replace('.', ","),
        ramp_rows("", |grey, light| format!("{grey}\t{light}")),
        ramp_rows("Lv,x,Gray", |grey, light| format!("{light},0.31,{grey}")),
        ramp_rows("grey (%),Y", |grey, l| format!("{:.1},{l}", grey / 2.55)),
        ramp_rows("grey,Y", |grey, l| format!("{:.4},{l}", grey / 255.0)),
        clean_ramp() + &clean_ramp(),
        ti3(),
    ] {
        assert_eq!(of_ramp(&ramp).codes(), clean, "{ramp}");
    }
}

#[test]
fn a_ramp_that_cannot_be_used_is_refused_with_its_cause() {
    let without = |start: &str| {
        let ramp = clean_ramp();
        let rows = ramp.lines().filter(|row| !row.starts_with(start));
        rows.collect::<Vec<_>>().join("\n")
    };
    let with = |light: fn(f64, f64) -> f64| {
        ramp_rows("grey,Y", |grey, l| format!("{grey},{}", light(grey, l)))
    };
    for (ramp, cause) in [
        (without("0,"), "lacks black"),
        (without("255,"), "lacks white"),
        (with(|_, light| 200.2 - light), "falls from black to white"),
        (with(|_, _| 7.0), "hardly changes"),
        (
            with(|grey, light| if grey == 120.0 { 9.0 } else { light }),
            "falls from grey 105 to grey 120",
        ),
        (
            clean_ramp().replace("255,200", "255,2000"),
            "jumps from grey 240 to white",
        ),
        (
            ramp_rows("Gray,Target luminance,Measured", |grey, l| {
                format!("{grey},{grey},{l}")
            }),
            "which columns to use is not clear",
        ),
        (clean_ramp() + "1023,200\n", "not from 0 to 255"),
        (clean(), "Give it to `display-chips fit`"),
        (ti3().replace("END_DATA\n", ""), "cut short"),
        (ti3().replace("XYZ_Y", "LAB_L"), "no field XYZ_Y"),
    ] {
        of_ramp(ramp).assert_refused(cause);
    }
}

#[test]
fn a_sensor_that_may_clip_gets_a_warning() {
    let clipped = ramp_rows("grey,Y", |grey, l| format!("{grey},{}", l.min(150.0)));
    of_ramp(clipped).assert_says("If the sensor clips");
    assert!(!of_ramp(clean_ramp()).stderr.contains("warning"));
}

#[test]
fn the_target_is_the_loaded_tables_unless_another_is_named() {
    let srgb = tune(clean_ramp(), RELEASED_TABLE, "--target srgb");
    assert!(of_table(&srgb.stdout).stdout.starts_with("/// sRGB at 8"));
    for target in ["--target dicom", "--target bt1886"] {
        let in_nits = tune(clean_ramp(), RELEASED_TABLE, target).codes();
        assert_eq!(tune(ti3(), RELEASED_TABLE, target).codes(), in_nits);
        let no_unit = clean_ramp().replace("cd/m2", "light");
        tune(&no_unit, RELEASED_TABLE, target).assert_refused("--nits");
        let stated = tune(&no_unit, RELEASED_TABLE, &format!("{target} --nits"));
        assert_eq!(stated.codes(), in_nits);
    }
}

#[test]
fn a_loaded_table_is_read_as_a_shell_or_a_spreadsheet_saves_it() {
    let marked = format!("\u{FEFF}{}", RELEASED_TABLE.replace('\n', "\r\n"));
    let utf_16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(of_table(utf_16).stdout, of_table(RELEASED_TABLE).stdout);
    let volts = table_in_volts(&PANELS[0].straight());
    let german = volts.replace(',', ";").replace('.', ",").to_uppercase();
    for saved in [german, volts.replace(',', ", ")] {
        assert_eq!(of_table(saved).codes(), of_table(&volts).codes());
    }
}

#[test]
fn a_loaded_table_that_does_not_fit_is_refused_with_its_cause() {
    let edited = |from: &str, to: &str| RELEASED_TABLE.replace(from, to);
    let rows = |rows: &str| format!("grey,upper,lower\n{rows}");
    for (table, cause) in [
        (String::new(), "give the new table another name"),
        (edited("15 V", "14 V"), "--refl and --refh must match"),
        (edited("el5625", "el5525"), "--chip must match"),
        (edited("new(1610)", "new(2048)"), "line 7"),
        (edited("new(1610)", "new(1700)"), "out of order at grey 240"),
        (rows("0,9,7\n255,16,3"), "outside --refl and --refh"),
        (rows("0,7,9\n255,3,13"), "below the lower"),
        (rows("0,9,7\n0,10,6\n255,13,3"), "grey 0 is there twice"),
    ] {
        of_table(table).assert_refused(cause);
    }
}

#[test]
fn the_plot_shows_both_tables() {
    let run = tune(clean_ramp(), RELEASED_TABLE, "--plot tune.svg");
    let svg = std::fs::read_to_string(run.folder.path().join("tune.svg")).unwrap();
    for label in ["with the loaded table", "with the table", "error in L*"] {
        assert!(svg.lines().any(|line| line == label), "{label}");
    }
}
