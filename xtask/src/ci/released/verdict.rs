//! Holds the outcomes to the list of tests that pin a wrong result.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::cases::Outcome;

/// Exactly the tests in `list` must have failed.
pub fn judge(outcomes: &[Outcome], list: &str) -> Result<()> {
    let is_name = |line: &&str| !line.is_empty() && !line.starts_with('#');
    let mut listed: BTreeSet<&str> = list.lines().filter(is_name).collect();
    let expected = listed.len();

    let mut surprises = Vec::new();
    for Outcome { name, failure } in outcomes {
        match (failure, listed.remove(name.as_str())) {
            (Some(printed), false) => {
                println!("--- {name}\n{printed}");
                surprises.push(format!("fails, and is not listed: {name}"));
            }
            (None, true) => surprises.push(format!("is listed, and passes: {name}")),
            (Some(_), true) | (None, false) => {}
        }
    }
    let missing = |name| format!("is listed, and does not exist: {name}");
    surprises.extend(listed.into_iter().map(missing));
    surprises.sort();
    ensure!(
        surprises.is_empty(),
        "the released tests disagree with xtask/src/ci/released/wrong_results.txt:\n{}",
        surprises.join("\n")
    );
    let passed = outcomes.len() - expected;
    println!("{passed} released tests and examples pass, and {expected} pin a wrong result");
    Ok(())
}

#[test]
fn exactly_the_listed_tests_must_fail() {
    let outcomes = [("sound", false), ("pinned", true)].map(|(name, failed)| Outcome {
        name: name.into(),
        failure: failed.then(String::new),
    });
    let complaint = |list| judge(&outcomes, list).unwrap_err().to_string();

    judge(&outcomes, "# A reason.\n\npinned\n").unwrap();
    assert!(complaint("").ends_with("fails, and is not listed: pinned"));
    assert!(complaint("pinned\nsound").ends_with("is listed, and passes: sound"));
    assert!(complaint("pinned\ngone").ends_with("is listed, and does not exist: gone"));
}
