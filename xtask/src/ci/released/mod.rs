//! Programs written against a release must keep working. Each release's own tests and examples stand
//! for them, and run against today's library and desk tool.
//!
//! To run one release alone: `RELEASE=67fc0e2 cargo xtask ci released`.

mod cases;
mod failure;
mod verdict;

use std::env::{self, consts::EXE_SUFFIX};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::cross::{self, CORTEX_M0};
use crate::project::{EMBASSY, PICO, Project};
use crate::tool;

struct Release {
    commit: &'static str,
    /// In the order in which they run: the desk tool's tests read what the tour leaves.
    host_packages: &'static [&'static str],
    /// A file of its tests, a text in that file, and what takes the text's place.
    edits: &'static [[&'static str; 3]],
}

/// The GitHub workflow gives the same commits to cargo-semver-checks.
const RELEASES: [Release; 3] = [
    Release {
        commit: "a970d1b",
        host_packages: &[LIBRARY, LINUX],
        edits: &[],
    },
    Release {
        commit: "3017c2f",
        host_packages: &[LIBRARY, LINUX, DESK_TOOL],
        // What was then the only way to place the taps now has an option.
        edits: &[[
            "cli/tests/fit/main.rs",
            r#"["fit", name]"#,
            r#"["fit", name, "--exact-taps"]"#,
        ]],
    },
    Release {
        commit: "67fc0e2",
        host_packages: &[LIBRARY, LINUX, DESK_TOOL],
        edits: &[],
    },
];

const LIBRARY: &str = ".";
const LINUX: &str = "examples/linux";
const DESK_TOOL: &str = "cli";

pub fn run(project: &Project) -> Result<()> {
    tool::GIT.require()?;
    tool::TAR.require()?;
    let only = env::var("RELEASE").ok();
    let is_left_out = |commit: &str| only.as_ref().is_some_and(|only| only != commit);
    let (left_out, releases): (Vec<_>, Vec<_>) =
        (RELEASES.iter()).partition(|release| is_left_out(release.commit));
    ensure!(
        !releases.is_empty(),
        "RELEASE names no commit in {}",
        file!()
    );

    let sh = project.shell()?;
    cmd!(
        sh,
        "cargo build --quiet --locked --package display-chips-cli"
    )
    .run()?;
    let desk_tool = format!("debug/display-chips{EXE_SUFFIX}");

    let copy_of = |release: &Release| project.target_dir.join("released").join(release.commit);
    let mut outcomes = Vec::new();
    for release in &releases {
        let copy = copy_of(release);
        unpack(project, release, &copy)?;
        for package in release.host_packages {
            let sh = project.shell_in(copy.join(package))?;
            sh.set_var(
                "CARGO_BIN_EXE_display-chips",
                project.target_dir.join(&desk_tool),
            );
            outcomes.extend(cases::run_all(&sh, release.commit)?);
        }
    }
    let list = sh.read_file(verdict::LIST)?;
    let applies = |line: &&str| !left_out.iter().any(|other| line.starts_with(other.commit));
    verdict::judge(&outcomes, list.lines().filter(applies))?;

    for release in releases {
        // Only checked: a build would put them in the place of today's programs.
        for firmware in [PICO, EMBASSY] {
            let sh = project.shell_in(copy_of(release).join(firmware))?;
            cross::cargo(&sh, CORTEX_M0, "check")?
                .args(["--quiet", "--release"])
                .run()?;
        }
    }
    Ok(())
}

/// Puts the release's tests and examples in `copy`, as packages that depend on today's library.
fn unpack(project: &Project, release: &Release, copy: &Path) -> Result<()> {
    let sh = project.shell()?;
    sh.remove_path(copy)?;
    sh.create_dir(copy)?;
    let commit = release.commit;
    let has_desk_tool = release.host_packages.contains(&DESK_TOOL);
    let desk_tests = has_desk_tool.then_some("cli/tests");
    cmd!(
        sh,
        "git archive --output {copy}/released.tar {commit} tests examples {desk_tests...}"
    )
    .run()
    .context("this clone lacks a released commit. Run: git fetch --unshallow")?;
    sh.change_dir(copy);
    cmd!(sh, "tar -xf released.tar").run()?;
    for [file, old, new] in release.edits {
        let text = sh.read_file(file)?;
        ensure!(text.contains(old), "{file} of {commit} lacks {old}");
        sh.write_file(file, text.replace(old, new))?;
    }

    sh.write_file("Cargo.toml", include_str!("library.toml"))?;
    if has_desk_tool {
        sh.write_file("cli/Cargo.toml", include_str!("desk_tool.toml"))?;
    }
    // With today's versions of the dependencies, their builds are shared with the other steps.
    let host = release
        .host_packages
        .iter()
        .map(|&folder| (folder, LIBRARY));
    for (folder, lock_from) in host.chain([(PICO, PICO), (EMBASSY, EMBASSY)]) {
        use_todays_library(project, &sh, folder, commit)?;
        sh.copy_file(project.root.join(lock_from).join("Cargo.lock"), folder)?;
    }
    Ok(())
}

fn use_todays_library(project: &Project, sh: &Shell, folder: &str, commit: &str) -> Result<()> {
    const OLD_PATH: &str = r#"path = "../..""#;
    const OLD_VERSION: &str = r#"version = "0.1.0""#;
    // Or Cargo would take its build of today's package, or of another release's, for this one.
    let own_version = format!(r#"version = "0.0.0-{commit}""#);
    let file = format!("{folder}/Cargo.toml");
    let manifest = sh.read_file(&file)?;
    ensure!(
        manifest.contains(OLD_PATH) && manifest.contains(OLD_VERSION),
        "{file} lacks {OLD_PATH} or {OLD_VERSION}"
    );
    let mut manifest = manifest
        .replace(OLD_PATH, &format!("path = '{}'", project.root.display()))
        .replacen(OLD_VERSION, &own_version, 1);
    if !manifest.contains("[workspace]") {
        manifest += "\n[workspace]\n";
    }
    Ok(sh.write_file(file, manifest)?)
}
