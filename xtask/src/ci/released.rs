//! Programs written against the released API must keep compiling. The released commit's own tests
//! and examples stand for them.
//!
//! They are built and not run, since some pin results that were wrong.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::cross::{self, CORTEX_M0};
use crate::project::{EMBASSY, PICO, Project};
use crate::tool;

/// The GitHub workflow gives the same commit to cargo-semver-checks.
const RELEASE: &str = "a970d1b";

const LINUX: &str = "examples/linux";

pub fn build(project: &Project) -> Result<()> {
    tool::GIT.require()?;
    tool::TAR.require()?;
    let sh = project.shell()?;
    let scratch = sh.create_temp_dir()?;
    let copy = scratch.path();
    cmd!(
        sh,
        "git archive --output {copy}/released.tar {RELEASE} tests examples"
    )
    .run()
    .context("this clone lacks the released commit. Run: git fetch --unshallow")?;
    sh.change_dir(copy);
    cmd!(sh, "tar -xf released.tar").run()?;

    sh.write_file("Cargo.toml", include_str!("released.toml"))?;
    for folder in [".", LINUX, PICO, EMBASSY] {
        use_todays_library(project, &sh, folder)?;
    }
    // With today's versions of the dependencies, their builds are shared with the other steps.
    for (from, to) in [(".", "."), (".", LINUX), (PICO, PICO), (EMBASSY, EMBASSY)] {
        sh.copy_file(project.root.join(from).join("Cargo.lock"), to)?;
    }

    // A build and not a check, which would leave generic constants unevaluated.
    cmd!(sh, "cargo build --quiet --all-features --all-targets").run()?;
    // The others are only checked: a build would put them in the place of today's programs.
    cmd!(
        sh,
        "cargo check --quiet --all-targets --manifest-path {LINUX}/Cargo.toml"
    )
    .run()?;
    for folder in [PICO, EMBASSY] {
        sh.change_dir(copy.join(folder));
        cross::cargo(&sh, CORTEX_M0, "check")?
            .args(["--quiet", "--release"])
            .run()?;
    }
    Ok(())
}

fn use_todays_library(project: &Project, sh: &Shell, folder: &str) -> Result<()> {
    const OLD_PATH: &str = r#"path = "../..""#;
    let file = format!("{folder}/Cargo.toml");
    let manifest = sh.read_file(&file)?;
    ensure!(
        manifest.contains(OLD_PATH),
        "{file} does not use the library"
    );
    let manifest = manifest
        .replace(OLD_PATH, &format!("path = '{}'", project.root.display()))
        // Or Cargo would take what it built of today's example for this one.
        .replacen(r#"version = "0.1.0""#, r#"version = "0.0.0""#, 1);
    Ok(sh.write_file(file, manifest)?)
}
