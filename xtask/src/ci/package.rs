//! The project as a user gets it: packaged, or from a git URL. The URL gives the last commit.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::cmd;

use crate::project::Project;
use crate::tool;

const OUTPUT_FOLDERS: [&str; 2] = ["target", "node_modules"];
const OUTPUT_ENDINGS: [&str; 5] = [".vcd", ".elf", ".uf2", ".o", ".rlib"];

/// Cargo would take the packaged crate's builds and the repository's for each other, unless a
/// setting differs.
const BUILD_APART: &str = "--config=profile.dev.package.display-chips.codegen-units=8";

pub fn library(project: &Project) -> Result<()> {
    tool::TAR.require()?;
    let sh = project.shell()?;
    let scratch = sh.create_temp_dir()?;
    let scratch = scratch.path();
    cmd!(
        sh,
        "cargo package --quiet --locked --allow-dirty --no-verify --target-dir {scratch}"
    )
    .run()?;
    let name = format!("{}-{}", project.library.name, project.library.version);
    // With -m the files are new, so that no earlier build counts as fresh.
    for file in cmd!(sh, "tar -xmvzf {scratch}/package/{name}.crate -C {scratch}")
        .read()?
        .lines()
    {
        let is_output = file.split('/').any(|part| OUTPUT_FOLDERS.contains(&part))
            || OUTPUT_ENDINGS.iter().any(|ending| file.ends_with(ending));
        ensure!(!is_output, "the package holds build output: {file}");
    }

    let package = scratch.join(name);
    sh.change_dir(&package);
    // The `test` step runs the tests. Here they only have to find every file that they include.
    cmd!(
        sh,
        "cargo check --quiet --all-features --tests {BUILD_APART}"
    )
    .run()?;
    for example in project
        .library
        .targets
        .iter()
        .filter(|target| target.is_example())
    {
        let name = &example.name;
        cmd!(
            sh,
            "cargo run --quiet --all-features {BUILD_APART} --example {name}"
        )
        .ignore_stdout()
        .run()?;
    }

    let readme = sh.read_file("README.md")?;
    follow(
        project,
        &readme,
        &scratch.join("the-package"),
        &format!("path = '{}'", package.display()),
    )?;
    follow(
        project,
        &readme,
        &scratch.join("a-git-url"),
        &format!("git = '{}'", git_url(project)),
    )
}

/// Runs the README's example in an empty project. `source` takes the place of its `path = "..."`.
fn follow(project: &Project, readme: &str, folder: &Path, source: &str) -> Result<()> {
    let dependencies = first_block(readme, "toml")?;
    let (before, after) = dependencies
        .split_once("path = \"")
        .and_then(|(before, rest)| Some((before, rest.split_once('"')?.1)))
        .context("the README's dependency has no path")?;

    let sh = project.shell()?;
    cmd!(sh, "cargo new --quiet --vcs none {folder}").run()?;
    sh.change_dir(folder);
    let manifest = sh.read_file("Cargo.toml")?.replace("[dependencies]", "");
    sh.write_file("Cargo.toml", [&manifest, before, source, after].concat())?;
    sh.write_file("src/main.rs", first_block(readme, "rust")?)?;
    cmd!(sh, "cargo run --quiet").run()?;
    println!("The README's example runs with {source}");
    Ok(())
}

fn first_block<'a>(markdown: &'a str, language: &str) -> Result<&'a str> {
    let block = markdown
        .split_once(&format!("```{language}\n"))
        .and_then(|(_, rest)| rest.split_once("```"));
    Ok(block
        .with_context(|| format!("the README has no {language} block"))?
        .0)
}

pub fn desk_tool(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    let scratch = sh.create_temp_dir()?;
    let (root, url) = (scratch.path(), git_url(project));
    // Cargo never sees a change in a git checkout, so it would install whichever build of the tool
    // it found. With a harmless setting that differs for each commit, it builds the library and the
    // tool anew, and shares only the other dependencies with the other steps.
    let commit = cmd!(sh, "git rev-parse HEAD").read()?;
    let units = u32::from_str_radix(&commit[..7], 16)? + 1;
    let apart = format!("--config=profile.dev.package.display-chips.codegen-units={units}");
    let unoptimised = "--config=profile.dev.package.display-chips-cli.opt-level=0";
    cmd!(
        sh,
        "cargo install --quiet --locked --debug {apart} {unoptimised} --git {url} --root {root} display-chips-cli"
    )
    .run()?;
    for job in ["table", "check"] {
        cmd!(sh, "{root}/bin/display-chips {job} --help")
            .ignore_stdout()
            .run()?;
    }
    Ok(())
}

fn git_url(project: &Project) -> String {
    format!("file://{}", project.root.display())
}
