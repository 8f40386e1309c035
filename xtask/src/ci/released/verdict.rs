//! Holds the outcomes to the list of tests that pin a wrong result.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use super::cases::Outcome;
use super::failure;

pub const LIST: &str = "xtask/src/ci/released/wrong_results.txt";
/// In the list, this stands between a test's name and the start of its failure.
const ARROW: &str = " => ";

/// Exactly the tests in `list` must have failed, each in the way that is listed.
pub fn judge<'a>(outcomes: &[Outcome], list: impl Iterator<Item = &'a str>) -> Result<()> {
    let entries = list.filter(|line| !line.is_empty() && !line.starts_with('#'));
    let entry = |line: &'a str| {
        (line.trim_end().split_once(ARROW)).with_context(|| format!("no failure is listed: {line}"))
    };
    let mut listed: BTreeMap<_, _> = entries.map(entry).collect::<Result<_>>()?;
    let expected = listed.len();

    let mut surprises = BTreeMap::<_, Vec<_>>::new();
    let mut note = |title, line| surprises.entry(title).or_default().push(line);
    for Outcome { name, failure } in outcomes {
        let pinned = listed.remove(name.as_str());
        let Some(printed) = failure else {
            if pinned.is_some() {
                note("These are listed, but pass", name.clone());
            }
            continue;
        };
        let summary = failure::summary(printed);
        let title = match pinned {
            Some(pinned) if summary.starts_with(pinned) => continue,
            Some(_) => "These fail in another way than is listed",
            None => "These fail, and are not listed",
        };
        println!("--- {name}\n{printed}");
        note(title, format!("{name}{ARROW}{summary}"));
    }
    for name in listed.into_keys() {
        note("These are listed, but do not exist", name.into());
    }

    let sections = Vec::from_iter(surprises.into_iter().map(|(title, mut lines)| {
        lines.sort();
        format!("{title}:\n{}", lines.join("\n"))
    }));
    ensure!(
        sections.is_empty(),
        "the released tests disagree with {LIST}. If a test pins a result that has been corrected, \
         copy its line there.\n\n{}",
        sections.join("\n\n")
    );
    let passed = outcomes.len() - expected;
    println!("{passed} released tests and examples pass, and {expected} pin a wrong result");
    Ok(())
}

#[test]
fn exactly_the_listed_tests_must_fail_in_the_listed_way() {
    let outcomes = [("sound", None), ("pinned", Some("Error: got 2, not 1"))];
    let outcomes = outcomes.map(|(name, failure)| Outcome {
        name: name.into(),
        failure: failure.map(String::from),
    });
    let line = "pinned => Error: got 2, not 1";
    judge(&outcomes, ["# A reason.", "", line].into_iter()).unwrap();

    let cases = [
        (["", ""], format!("are not listed:\n{line}")),
        (
            ["", "pinned => Error: got 3"],
            format!("than is listed:\n{line}"),
        ),
        (
            ["", "pinned => "],
            "no failure is listed: pinned => ".into(),
        ),
        ([line, "sound => Error"], "but pass:\nsound".into()),
        ([line, "gone => Error"], "do not exist:\ngone".into()),
    ];
    for (list, ending) in cases {
        let complaint = judge(&outcomes, list.into_iter()).unwrap_err().to_string();
        assert!(complaint.ends_with(&ending), "{complaint}");
    }
}
