//! The table of results.

use super::measurement::Measurement;

#[derive(Default)]
pub struct Row {
    work: String,
    measured: String,
    stack: String,
    beside: String,
    budget: String,
    met: Option<bool>,
    caveat: Option<String>,
}

impl Row {
    pub fn new(work: impl Into<String>, measured: impl Into<String>) -> Self {
        let (work, measured) = (work.into(), measured.into());
        Self {
            work,
            measured,
            ..Self::default()
        }
    }

    /// Shows the peak stack of each of these.
    pub fn stack<'a>(self, probes: impl IntoIterator<Item = &'a Measurement>) -> Self {
        let stack = series(probes.into_iter().map(|probe| probe.stack)) + " B";
        Self { stack, ..self }
    }

    /// What it compares with.
    pub fn beside(self, beside: impl Into<String>) -> Self {
        Self {
            beside: beside.into(),
            ..self
        }
    }

    /// The run fails unless the budget is `met`.
    pub fn budget(self, budget: impl Into<String>, met: bool) -> Self {
        Self {
            budget: budget.into(),
            met: Some(met),
            ..self
        }
    }

    /// Stands in for a plain yes.
    pub fn caveat(self, caveat: Option<String>) -> Self {
        Self { caveat, ..self }
    }

    /// The name of the work, if it is over its budget.
    pub fn missed(&self) -> Option<&str> {
        (self.met == Some(false)).then_some(&self.work)
    }
}

/// As Markdown.
pub fn format(rows: &[Row]) -> String {
    let heading = ["work", "measured", "stack", "beside", "budget", "met"];
    let body = rows.iter().map(|row| {
        let verdict = match row.met {
            None => "",
            Some(true) => row.caveat.as_deref().unwrap_or("yes"),
            Some(false) => "**no**",
        };
        [
            &row.work,
            &row.measured,
            &row.stack,
            &row.beside,
            &row.budget,
            verdict,
        ]
    });
    let lines = [heading, ["---"; 6]].into_iter().chain(body);
    lines.fold(String::new(), |table, cells| {
        table + "| " + &cells.join(" | ") + " |\n"
    })
}

/// With commas between the thousands, and one decimal unless that is 0.
pub fn number(value: impl Into<f64>) -> String {
    let tenths = (value.into() * 10.0).round() as u64;
    let mut text = (tenths / 10).to_string();
    for place in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(place, ',');
    }
    match tenths % 10 {
        0 => text,
        decimal => format!("{text}.{decimal}"),
    }
}

pub fn series(values: impl IntoIterator<Item = impl Into<f64>>) -> String {
    values
        .into_iter()
        .map(number)
        .collect::<Vec<_>>()
        .join(" / ")
}

pub fn ratio(value: impl Into<f64>, base: impl Into<f64>) -> String {
    format!("{:.2}×", value.into() / base.into())
}

#[test]
fn numbers_are_grouped_and_rounded() {
    let values = [0.0, 999.0, 1000.0, 257.24, 232.02, 1_512_446.0];
    assert_eq!(series(values), "0 / 999 / 1,000 / 257.2 / 232 / 1,512,446");
}
