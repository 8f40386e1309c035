//! A ramp as measuring programs save it gives the clean result, or the cause.

use super::ramps::{RELEASED_TABLE, clean_ramp, of_ramp, ramp_rows, readings, ti3};
use super::*;

#[track_caller]
fn assert_is_the_clean_ramp(ramp: &str, options: &str) -> Run {
    let run = tune(ramp, RELEASED_TABLE, options);
    assert_eq!(run.codes(), of_ramp(clean_ramp()).codes(), "{ramp}");
    run
}

#[test]
fn a_ramp_on_its_side_is_read() {
    let row = |name: &str, cell: &dyn Fn(f64, f64) -> f64| {
        let cells = readings().map(|(grey, light)| format!(";\"{}\"", cell(grey, light)));
        format!("\"{name}\"{}\n", cells.collect::<String>())
    };
    let (count, percent) = (
        row("Measure", &|grey, _| grey / 15.0),
        row("% White", &|grey, _| (grey / 2.55).min(100.0)),
    );
    let file = [
        count,
        percent,
        row("X", &|_, light| 0.9 * light),
        row("Y", &|_, light| light),
    ]
    .concat();
    assert_is_the_clean_ramp(&file, "").assert_says("luminance from row 4 (\"Y\")");
    of_ramp(file.replacen("\"0.2\"", "\"?\"", 1)).assert_refused("column 2");
}

#[test]
fn the_greys_are_the_patches_with_equal_red_green_and_blue() {
    let three = ramp_rows("R,G,B,X,Y,Z\n255,0,0,9,50,9\n0,0,255,9,20,9", |g, l| {
        format!("{g},{g},{g},9,{l},9")
    });
    assert_is_the_clean_ramp(&three, "");
    assert_is_the_clean_ramp(&three, "--grey-column R");
    let hex = |grey: f64| format!("#{0:02x}{0:02x}{0:02x}", grey as u8);
    for file in [
        ramp_rows("0 61 #ff0000", |grey, l| {
            format!("{} {l} {}", grey / 15.0 + 1.0, hex(grey))
        }),
        ramp_rows("colour,Lv\n#00ff00,170", |grey, light| {
            format!("{},{light}", hex(grey))
        }),
        ramp_rows("rgb;Lv\n(9, 0, 0);5", |g, light| {
            format!("({g}, {g}, {g});{light}")
        }),
    ] {
        assert_is_the_clean_ramp(&file, "");
    }
}

#[test]
fn a_capital_y_is_the_luminance() {
    for heading in [
        "code,X,Y,x,y",
        "code,X_mean,Y_mean,x_mean,y_mean",
        "code,Y_std,XYZ_Y,x,y",
    ] {
        let file = ramp_rows(heading, |grey, light| {
            format!("{grey},{grey},{light},0.31,0.33")
        });
        assert_is_the_clean_ramp(&file, "");
        let name = heading.split(',').nth(2).unwrap();
        assert_is_the_clean_ramp(&file, &format!("--luminance-column {name}"));
    }
}

#[test]
fn a_specification_beside_the_readings_is_not_taken_for_them() {
    let wanted = |grey: f64| 0.2 + 199.8 * (grey / 255.0).powf(2.2);
    for heading in ["grey,Spec (nits),Unit 42", "Gray,Gamma 2.2 Lv,DUT"] {
        let file = ramp_rows(heading, |grey, light| {
            format!("{grey},{},{light}", wanted(grey))
        });
        of_ramp(&file).assert_refused("which columns to use is not clear");
        assert_is_the_clean_ramp(&file, "--luminance-column 3");
    }
}

#[test]
fn levels_can_run_from_minus_one_to_one() {
    assert_is_the_clean_ramp(
        &ramp_rows("level,Y", |g, l| format!("{},{l}", g / 127.5 - 1.0)),
        "",
    );
}

#[test]
fn repeats_in_columns_are_averaged_and_nan_is_missing() {
    let row = |grey: f64, light: f64| match grey {
        60.0 => format!("{grey},nan,{light}"),
        90.0 => format!("{grey},{light},"),
        _ => format!("{grey},{},{}", light * 0.99, light * 1.01),
    };
    for heading in ["grey,Luminance0,Luminance1", "grey,run 1,run 2"] {
        assert_is_the_clean_ramp(&ramp_rows(heading, row), "");
    }
    assert_is_the_clean_ramp(
        &ramp_rows("grey,first,second", row),
        "--luminance-column 2,3",
    );
    assert_is_the_clean_ramp(&(clean_ramp() + "100,NaN"), "").assert_says("line 20 has no reading");
}

#[test]
fn repeats_that_disagree_are_never_averaged() {
    let (grey, light) = readings().nth(8).unwrap();
    for wild in [0.0, 0.9 * light, 1.1 * light, 10.0 * light] {
        let two = format!("{}{grey},{wild}\n", clean_ramp());
        for place in ["on line 10", "on line 20"] {
            of_ramp(&two).assert_refused(place);
        }
        let three = assert_is_the_clean_ramp(&format!("{two}{grey},{light}"), "");
        three.assert_says("on line 20 is far from the other readings of grey 120");
    }
    let other_round = ramp_rows("", |grey, _| {
        format!("{grey},{}", 0.2 + 199.8 * (grey / 255.0).powf(2.2))
    });
    of_ramp(clean_ramp() + &other_round).assert_refused("disagree");
}

#[test]
fn video_levels_are_named_as_a_cause() {
    let video = |grey: f64| 0.2 + 199.8 * ((grey - 16.0) / 219.0).clamp(0.0, 1.0).powf(2.2);
    of_ramp(ramp_rows("grey,Y", |grey, _| {
        format!("{grey},{}", video(grey))
    }))
    .assert_says("video levels");
    let limited = ramp_rows("grey,Y", |grey, l| {
        format!("{},{l}", (16.0 + grey * 219.0 / 255.0).round())
    });
    of_ramp(limited).assert_refused("it has video levels");
    let encoded = ti3().replace("CTI3\n", "CTI3\nTV_OUTPUT_ENCODING \"YES\"\n");
    of_ramp(&encoded).assert_says("sent in video levels");
    assert_ne!(tune(&encoded, RELEASED_TABLE, "--limit 50").status, Some(0));
    tune(&encoded, RELEASED_TABLE, "--history h").assert_refused("cannot go into a history");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damage_never_panics(file in prop_oneof![damaged(clean_ramp()), damaged(ti3())]) {
        let run = of_ramp(file);
        prop_assert!(matches!(run.status, Some(0 | 2)), "{}", run.stderr);
    }
}
