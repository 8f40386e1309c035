//! Keeps the copy of the table in docs/footprint.md true.

use std::fs;
use std::ops::Range;

use anyhow::{Context, Result, ensure};

use crate::project::Project;

const PAGE: &str = "docs/footprint.md";
const OPENING: &str = "Built with ";

pub fn update(project: &Project, compiler: &str, table: &str) -> Result<()> {
    let (mut page, generated) = read(project)?;
    page.replace_range(generated, &(heading(compiler) + table));
    Ok(fs::write(project.root.join(PAGE), page)?)
}

/// Another compiler gives other figures, so only the page's own compiler can find it stale.
pub fn check(project: &Project, compiler: &str, table: &str) -> Result<()> {
    let (page, generated) = read(project)?;
    match page[generated].strip_prefix(&heading(compiler)) {
        Some(documented) => ensure!(
            documented == table,
            "{PAGE} is stale. Run: cargo xtask footprint --update-docs"
        ),
        None => eprintln!("note: {PAGE} has the figures of another compiler"),
    }
    Ok(())
}

fn heading(compiler: &str) -> String {
    format!("{OPENING}{compiler}.\n\n")
}

/// The page, and where its heading and table are.
fn read(project: &Project) -> Result<(String, Range<usize>)> {
    let page = fs::read_to_string(project.root.join(PAGE))?;
    let generated = page.find(OPENING).and_then(|start| {
        let length = page[start..].find("|\n\n")? + "|\n".len();
        Some(start..start + length)
    });
    Ok((
        page,
        generated.with_context(|| format!("{PAGE} has lost its table"))?,
    ))
}
