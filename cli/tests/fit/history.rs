//! The history file: whose it is, and that it stays whole.

use std::fs;

use super::rounds::Station;
use super::units::noisy;
use super::*;

/// As version 1 wrote it. Every later release must read it.
const VERSION_1: &str = r#"{"format":"display-chips tune history","version":1,"board":{"chip":"EL5625","refl_microvolts":1000000,"refh_microvolts":15000000,"bits":8,"taps":[[0,"C","D"],[128,"B","E"],[255,"A","F"]]},"rounds":[{"codes":[[1170,878],[1317,731],[1755,293]],"resolution":0.0,"ramp":[[0,0.2113],[64,25.1007],[128,50.0931],[192,125.0312],[255,200.0177]]}]}
"#;
const ITS_TABLE: &str = "grey,upper,lower\n0,9,7\n128,10,6\n255,13,3\n";
const ITS_RAMP: &str = "0,0.2113\n64,25.1007\n128,50.0931\n192,125.0312\n255,200.0177\n";
/// The same panel, with the middle tap at 0.8 V above its threshold in place of 1 V.
const NEXT_TABLE: &str = "grey,upper,lower\n0,9,7\n128,9.8,6.2\n255,13,3\n";
const NEXT_RAMP: &str = "0,0.2113\n64,20.1\n128,40.1\n192,120.1\n255,200.0177\n";

/// The run, and the history afterwards.
fn with_history(history: &[u8], ramp: &str, table: &str, options: &str) -> (Run, Vec<u8>) {
    let files = [
        ("ramp", ramp.as_bytes()),
        ("table", table.as_bytes()),
        ("history", history),
    ];
    let run = run(
        "tune",
        &files,
        &format!("--loaded table --history history {options}"),
    );
    assert_eq!(fs::read_dir(&run.folder).unwrap().count(), 3);
    let after = fs::read(run.folder.path().join("history")).unwrap();
    (run, after)
}

#[test]
fn version_1_is_written_and_read() {
    let (_, written) = with_history(b"", ITS_RAMP, ITS_TABLE, CHIP);
    assert_eq!(String::from_utf8(written).unwrap(), VERSION_1);
    let (run, _) = with_history(VERSION_1.as_bytes(), NEXT_RAMP, NEXT_TABLE, CHIP);
    run.assert_says("round 2 of 2");
}

#[test]
fn the_same_round_twice_counts_once() {
    let mut station = Station::new(7);
    station.round(|light| light, "");
    let ramp = station.unit.ramp(&station.drives, noisy(0.003, 0));
    let (first, history) = (station.tune(&ramp, ""), fs::read(&station.history).unwrap());
    let again = station.tune(&ramp.replace(',', ";"), "");
    again.assert_says("round 2 of 2");
    assert_eq!((again.stdout, again.stderr), (first.stdout, first.stderr));
    assert_eq!(fs::read(&station.history).unwrap(), history);
}

#[test]
fn a_run_that_fails_leaves_the_file_as_it_was() {
    let ours = VERSION_1.to_owned();
    let (other_chip, plot) = (
        CHIP.replace("el5625", "el5525"),
        format!("{CHIP} --plot no/such.svg"),
    );
    for (history, table, options, cause) in [
        (
            &ours,
            NEXT_TABLE.to_owned(),
            &*other_chip,
            "for another chip",
        ),
        (
            &ours,
            NEXT_TABLE.into(),
            &CHIP.replace("15", "14"),
            "other references",
        ),
        (
            &ours,
            NEXT_TABLE.replace("128", "127"),
            CHIP,
            "taps or wiring",
        ),
        (
            &ours,
            NEXT_TABLE.replace("13,3", "12,4"),
            CHIP,
            "another black or white",
        ),
        (
            &ours,
            NEXT_TABLE.replace("9.8,6.2", "9.9,6.3"),
            CHIP,
            "other centres",
        ),
        (&ours, ITS_TABLE.into(), CHIP, "from another unit"),
        (&ours, NEXT_TABLE.into(), &plot, "no/such.svg"),
        (
            &ours.replace(":1,", ":2,"),
            NEXT_TABLE.into(),
            CHIP,
            "needs a later release",
        ),
        (
            &ours.replace("1317", "9317"),
            NEXT_TABLE.into(),
            CHIP,
            "damaged",
        ),
        (&ours[..200].to_owned(), NEXT_TABLE.into(), CHIP, "damaged"),
        (
            &ITS_RAMP.to_owned(),
            NEXT_TABLE.into(),
            CHIP,
            "not a history",
        ),
    ] {
        let (run, after) = with_history(history.as_bytes(), NEXT_RAMP, &table, options);
        run.assert_refused(cause);
        assert_eq!(after, history.as_bytes());
    }
}

/// The limit on a file's size stops the tool part of the way through its write.
#[cfg(unix)]
#[test]
fn a_write_that_is_cut_short_leaves_the_file_as_it_was() {
    let mut station = Station::new(7);
    let folder = station.round(|light| light, "").folder;
    let before = fs::read(&station.history).unwrap();
    fs::write(folder.path().join("table"), &station.table).unwrap();
    fs::write(
        folder.path().join("ramp"),
        station.unit.ramp(&station.drives, |light| light),
    )
    .unwrap();
    let script = format!(
        "ulimit -c 0; ulimit -f 1; exec \"$0\" tune ramp {CHIP} --loaded table --history \"$1\""
    );
    let output = Command::new("sh")
        .current_dir(&folder)
        .args(["-c", &script, env!("CARGO_BIN_EXE_display-chips")])
        .arg(&station.history)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), None, "{output:?}");
    assert_eq!(fs::read(&station.history).unwrap(), before);
}

#[test]
fn another_units_ramp_is_refused() {
    const COUNT: usize = 42;
    let heading = [
        "the second ramp's panel has a threshold that differs by",
        "units",
        "refused",
    ];
    let mut rows = vec![heading.map(String::from).to_vec()];
    for difference in [0.0, 0.01, 0.02, 0.05] {
        let is_refused = |&number: &usize| {
            let (mut station, mut sensor) = (Station::new(number), noisy(0.003, number));
            station.round(&mut sensor, "");
            station.unit.threshold += difference;
            station
                .round(&mut sensor, "")
                .stderr
                .contains("from another unit")
        };
        let refused = (0..COUNT).filter(is_refused).count();
        assert!(difference > 0.0 || refused == 0);
        assert!(difference < 0.05 || refused == COUNT);
        rows.push(vec![
            percent(difference),
            COUNT.to_string(),
            refused.to_string(),
        ]);
    }
    manual::assert_table(ACCURACY_PAGE, "another unit", &rows);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn damage_never_panics(at in 0..VERSION_1.len(), byte in b','..=b'e') {
        let mut history = VERSION_1.as_bytes().to_vec();
        history[at] = byte;
        let (run, _) = with_history(&history, NEXT_RAMP, NEXT_TABLE, CHIP);
        prop_assert!(matches!(run.status, Some(0 | 2)), "{}", run.stderr);
    }
}
