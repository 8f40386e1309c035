//! Keeps the manual's tables of test results true.

use std::path::Path;
use std::sync::Mutex;
use std::{env, fs};

/// Tests run side by side, and several of them have tables on one page.
static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());

/// Fails unless the table that follows the line `<!-- name -->` in `page` has exactly these rows,
/// of which the first is the heading. With `UPDATE_MANUAL=1` in the environment, it writes them there.
/// `page` counts from the folder of the package under test.
#[track_caller]
pub fn assert_table(page: &str, name: &str, rows: &[Vec<String>]) {
    let line = |cells: &Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rule = format!("{}|\n", "|---".repeat(rows[0].len()));
    let table = line(&rows[0]) + &rule + &rows[1..].iter().map(line).collect::<String>();

    let _guard = ONE_AT_A_TIME.lock();
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(page);
    let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    let marker = format!("<!-- {name} -->\n");
    let Some((before, rest)) = text.split_once(&marker) else {
        panic!("{page} lacks the line {marker}");
    };
    let old: String = (rest.split_inclusive('\n'))
        .take_while(|line| line.starts_with('|'))
        .collect();
    if env::var_os("UPDATE_MANUAL").is_some() {
        fs::write(path, [before, &marker, &table, &rest[old.len()..]].concat()).unwrap();
    } else {
        assert!(
            old == table,
            "the table \"{name}\" in {page} is stale. Run this test with UPDATE_MANUAL=1 to write:\n{table}"
        );
    }
}
