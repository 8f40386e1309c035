//! For each rule, a sequence that just breaks it and one that just keeps it.

mod el920x;
mod gamma;
mod max6978;
mod mx82c171;

use display_chips::sim::{Board, Reading, Rule};

use crate::bench::broken;

/// A sequence with one parameter, the value that breaks `rule` alone, and the value that is legal.
struct Case {
    rule: Rule,
    wrong: u64,
    right: u64,
    run: fn(&Board, u64),
}

const fn case(rule: Rule, wrong: u64, right: u64, run: fn(&Board, u64)) -> Case {
    Case {
        rule,
        wrong,
        right,
        run,
    }
}

const fn at_least(rule: Rule, minimum: u64, run: fn(&Board, u64)) -> Case {
    case(rule, minimum - 1, minimum, run)
}

/// A sequence that goes wrong when its parameter is 1.
const fn mistake(rule: Rule, run: fn(&Board, u64)) -> Case {
    case(rule, 1, 0, run)
}

fn cases() -> impl Iterator<Item = &'static Case> {
    [gamma::CASES, el920x::CASES, mx82c171::CASES, max6978::CASES]
        .into_iter()
        .flatten()
}

#[test]
fn each_rule_trips_just_past_its_limit_and_not_on_it() {
    for readings in [&[], Reading::ALL] {
        for &Case {
            rule,
            wrong,
            right,
            run,
        } in cases()
        {
            for (value, expected) in [(wrong, vec![rule]), (right, vec![])] {
                let board = Board::with_readings(readings);
                run(&board, value);
                assert_eq!(
                    broken(&board),
                    expected,
                    "{rule:?} at {value}: {:?}",
                    board.violations()
                );
            }
        }
    }
}

#[test]
fn no_rule_is_left_out() {
    for rule in Rule::ALL {
        assert!(
            cases().any(|case| case.rule == *rule),
            "{rule:?} has no case"
        );
    }
}
