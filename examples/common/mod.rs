//! What the host examples share: where their files go, and how they check their results.

use std::fmt::Debug;
use std::path::PathBuf;

use display_chips::sim::Board;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// A path for `name` in `target/examples/`.
pub fn output_path(name: &str) -> Result<PathBuf> {
    let folder = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("target/examples");
    std::fs::create_dir_all(&folder)?;
    println!("  writing target/examples/{name}");
    Ok(folder.join(name))
}

/// Prints what the simulated chip did, and fails unless that is `expected`.
pub fn check<T: PartialEq + Debug>(asked: &str, found: T, expected: T) -> Result {
    println!("  {asked:<50} -> {found:?}");
    check_quietly(asked, found, expected)
}

/// Fails unless the simulated chip did what was `expected`.
pub fn check_quietly<T: PartialEq + Debug>(asked: &str, found: T, expected: T) -> Result {
    if found != expected {
        return Err(format!("{asked}: expected {expected:?}, found {found:?}").into());
    }
    Ok(())
}

/// Fails if any rule of a datasheet was broken.
pub fn check_rules(board: &Board) -> Result {
    let summary = board.summary();
    if !summary.is_empty() {
        eprintln!("{summary}");
    }
    check("datasheet rules broken", board.violations().len(), 0)
}
