//! The tests of the workspace's packages.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::project::Project;
use crate::tool;

/// The README's two commands.
pub fn library(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    tour(&sh)?;
    Ok(cmd!(sh, "cargo test --quiet --locked --all-features").run()?)
}

fn tour(sh: &Shell) -> Result<()> {
    Ok(cmd!(
        sh,
        "cargo run --quiet --locked --example tour --features sim"
    )
    .run()?)
}

pub fn tools(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    // An ignored test of the desk tool checks the waveforms that the tour leaves.
    tour(&sh)?;
    for package in ["display-chips-cli", "production", "set-gamma"] {
        cmd!(
            sh,
            "cargo test --quiet --locked --package {package} -- --include-ignored"
        )
        .run()?;
    }
    Ok(())
}

pub fn xtask(project: &Project) -> Result<()> {
    tool::SIGROK.require()?;
    let sh = project.shell()?;
    Ok(cmd!(sh, "cargo test --quiet --locked --package xtask").run()?)
}
