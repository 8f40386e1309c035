//! Keeps the tables in docs/footprint.md true, and the rows that the README repeats.

use std::fs;
use std::ops::Range;

use anyhow::{Context, Result, ensure};

use super::table::Table;
use crate::project::Project;

const PAGE: &str = "docs/footprint.md";
const README: &str = "README.md";
const README_HEADING: &str = "Size and speed";
const COMPILER_OPENING: &str = "Built with ";

pub fn update(project: &Project, compiler: &str, tables: &[Table]) -> Result<()> {
    let [page, readme] = [PAGE, README].map(|file| project.root.join(file));
    let text = with_tables(fs::read_to_string(&page)?, compiler, tables)?;
    fs::write(&readme, with_rows_of(&text, fs::read_to_string(&readme)?)?)?;
    Ok(fs::write(page, text)?)
}

/// Another compiler gives other figures, so only the page's own compiler can find it stale.
pub fn check(project: &Project, compiler: &str, tables: &[Table]) -> Result<()> {
    const CURE: &str = "Run: cargo xtask footprint --update-docs";
    let page = fs::read_to_string(project.root.join(PAGE))?;
    let readme = fs::read_to_string(project.root.join(README))?;
    ensure!(
        with_rows_of(&page, readme.clone())? == readme,
        "{README} and {PAGE} disagree. {CURE}"
    );
    if page.contains(&compiler_line(compiler)) {
        let current = with_tables(page.clone(), compiler, tables)?;
        ensure!(current == page, "{PAGE} is stale. {CURE}");
    } else {
        eprintln!("note: {PAGE} has the figures of another compiler");
    }
    Ok(())
}

fn compiler_line(compiler: &str) -> String {
    format!("{COMPILER_OPENING}{compiler}.\n")
}

fn with_tables(mut page: String, compiler: &str, tables: &[Table]) -> Result<String> {
    let mut lines = page.split_inclusive('\n');
    let old_line = lines
        .find(|line| line.starts_with(COMPILER_OPENING))
        .with_context(|| format!("{PAGE} does not name its compiler"))?;
    page = page.replacen(old_line, &compiler_line(compiler), 1);
    for table in tables {
        page.replace_range(table_under(table.heading, &page)?, &table.markdown);
    }
    Ok(page)
}

/// Replaces each row of the README's table with the page's row that has the same first cell.
fn with_rows_of(page: &str, mut readme: String) -> Result<String> {
    let place = table_under(README_HEADING, &readme)?;
    let rows = readme[place.clone()].lines().map(|row| {
        let task = row.split('|').nth(1);
        (page.split_inclusive('\n'))
            .find(|line| line.starts_with('|') && line.split('|').nth(1) == task)
            .with_context(|| format!("{PAGE} has nothing like this row of {README}: {row}"))
    });
    let table: String = rows.collect::<Result<_>>()?;
    readme.replace_range(place, &table);
    Ok(readme)
}

/// Where the first table after a heading is.
fn table_under(heading: &str, text: &str) -> Result<Range<usize>> {
    let find = |from: usize, wanted: &str| Some(from + text[from..].find(wanted)?);
    let place = find(0, &format!("\n## {heading}\n")).and_then(|section| {
        let start = find(section, "\n|")? + 1;
        Some(start..find(start, "|\n\n")? + "|\n".len())
    });
    place.with_context(|| format!("found no table under the heading \"{heading}\""))
}

#[test]
fn the_readme_takes_its_figures_from_the_page() {
    let page = "| task | cost |\n|---|---|\n| a | 1 B |\n| b | 2 B |\n";
    let readme = |row| format!("\n## {README_HEADING}\n\n| task | cost |\n|---|---|\n{row}\n\n");
    assert_eq!(
        with_rows_of(page, readme("| b | 3 B |")).unwrap(),
        readme("| b | 2 B |")
    );
    assert!(with_rows_of(page, readme("| c | 2 B |")).is_err());
}
