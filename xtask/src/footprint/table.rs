//! The tables of results.

use super::measurement::Measurement;
use super::numbers::series;

#[derive(Default)]
pub struct Row {
    task: String,
    measured: String,
    stack: String,
    beside: String,
    budget: String,
    met: Option<bool>,
    caveat: Option<String>,
    headline: Option<[String; 3]>,
}

impl Row {
    pub fn new(task: impl Into<String>, measured: impl Into<String>) -> Self {
        let (task, measured) = (task.into(), measured.into());
        Self {
            task,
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

    /// How far the budget is not met to the letter.
    pub fn caveat(self, caveat: Option<String>) -> Self {
        Self { caveat, ..self }
    }

    /// Also puts it among the figures that a user chooses by, in plainer words.
    pub fn headline(self, task: &str, cost: String, against_plain_code: &str) -> Self {
        let headline = Some([task.into(), cost, against_plain_code.into()]);
        Self { headline, ..self }
    }

    fn cells(&self) -> [String; 5] {
        let budget = match (self.missed(), &self.caveat) {
            (Some(_), _) => format!("**missed:** {}", self.budget),
            (None, Some(caveat)) => format!("{}, {caveat}", self.budget),
            (None, None) => self.budget.clone(),
        };
        [
            &self.task,
            &self.measured,
            &self.stack,
            &self.beside,
            &budget,
        ]
        .map(String::clone)
    }

    /// The name of the task, if it is over its budget.
    pub fn missed(&self) -> Option<&str> {
        (self.met == Some(false)).then_some(&self.task)
    }
}

pub struct Table {
    pub heading: &'static str,
    pub markdown: String,
}

/// The headlines, and then a table for each section that has rows.
pub fn format(sections: &[(&'static str, Vec<Row>)]) -> Vec<Table> {
    let rows = sections.iter().flat_map(|(_, rows)| rows);
    let headlines = table(
        "Ten figures",
        ["task", "cost", "against plain code"],
        rows.filter_map(|row| row.headline.clone()).collect(),
    );
    let details = sections.iter().filter_map(|(heading, rows)| {
        let columns = ["task", "measured", "stack", "beside", "budget"];
        table(heading, columns, rows.iter().map(Row::cells).collect())
    });
    headlines.into_iter().chain(details).collect()
}

/// Leaves out empty columns.
fn table<const N: usize>(
    heading: &'static str,
    columns: [&str; N],
    rows: Vec<[String; N]>,
) -> Option<Table> {
    let is_used = |column: usize| rows.iter().any(|row| !row[column].is_empty());
    let line = |cells: [&str; N]| {
        let used = (0..N).filter(|&column| is_used(column));
        let cells: Vec<_> = used.map(|column| cells[column]).collect();
        format!("| {} |\n", cells.join(" | "))
    };
    let rule = "|---".repeat((0..N).filter(|&column| is_used(column)).count()) + "|\n";
    let body: String = (rows.iter())
        .map(|row| line(row.each_ref().map(String::as_str)))
        .collect();
    let markdown = line(columns) + &rule + &body;
    (!rows.is_empty()).then_some(Table { heading, markdown })
}
