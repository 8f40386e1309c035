//! Seeded trials, which count the searches that are right, refused and wrong. They keep the manual's
//! tables true.

mod disturbances;
mod light;
mod recipe;
mod sensor;
mod time;

use display_chips::el920x::{Search, SearchError};
use display_chips::el5625::VcomSearch;

use crate::common::manual::assert_table;

const PAGE: &str = "docs/accuracy.md";

const PANELS: u32 = 1_000;

/// Of all the panels. The first bound holds at any strength, and the second at a mild one.
const MOST_WRONG: u32 = 5;
const MOST_REFUSED: u32 = 50;

/// A result that is further from the best position than this is wrong.
const SETTINGS_OFF: f64 = 3.0;
const CODES_OFF: f64 = 32.0;

#[derive(Debug, Default)]
struct Counts {
    refused: u32,
    wrong: u32,
    /// How many readings each search took.
    readings: Vec<u32>,
}

impl Counts {
    #[track_caller]
    fn assert_bounds(&self, trial: &str, is_mild: bool) {
        let Self { refused, wrong, .. } = *self;
        assert!(wrong <= MOST_WRONG, "{trial}: {wrong} wrong");
        assert!(
            refused <= MOST_REFUSED || !is_mild,
            "{trial}: {refused} refused"
        );
    }
}

#[derive(Clone, Copy)]
enum AnySearch {
    El920x(Search),
    El5625(VcomSearch),
}

impl AnySearch {
    /// Gives the position found, or the sensor's error, or the search's.
    fn run<E>(
        self,
        mut measure: impl FnMut(u16) -> Result<u32, E>,
    ) -> Result<Result<u16, SearchError>, E> {
        Ok(match self {
            Self::El920x(mut search) => {
                while let Some(setting) = search.next_setting() {
                    search.record(measure(setting.get().into())?);
                }
                search.result().map(|least| least.at.get().into())
            }
            Self::El5625(mut search) => {
                while let Some(code) = search.next_code() {
                    search.record(measure(code.get())?);
                }
                search.result().map(|least| least.at.get())
            }
        })
    }
}

#[track_caller]
fn assert_manual<const N: usize>(name: &str, heading: [&str; N], rows: Vec<[String; N]>) {
    let rows = [heading.map(String::from)].into_iter().chain(rows);
    assert_table(PAGE, name, &rows.map(Vec::from).collect::<Vec<_>>());
}

fn listed(items: impl IntoIterator<Item: ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}
