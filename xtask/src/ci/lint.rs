//! Formatters and linters.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::cross::{self, CORTEX_M0};
use crate::project::{CONSOLE, EMBASSY, EMULATOR, PICO, PROBES, Project};
use crate::{rig, tool};

const FIRMWARE: [&str; 4] = [PICO, EMBASSY, CONSOLE, PROBES];

const JAVASCRIPT: [&str; 5] = ["mjs", "cjs", "js", "mts", "ts"];

/// JavaScript is only the thin end that rp2040js needs. The rest of the rig belongs in Rust.
const MOST_JAVASCRIPT_LINES: usize = 400;

pub fn format(project: &Project) -> Result<()> {
    tool::RUSTFMT.require()?;
    let sh = project.shell()?;
    cmd!(sh, "cargo fmt --check --all").run()?;
    for folder in FIRMWARE {
        cmd!(sh, "cargo fmt --check --manifest-path {folder}/Cargo.toml").run()?;
    }
    Ok(())
}

pub fn host(project: &Project) -> Result<()> {
    tool::CLIPPY.require()?;
    let sh = project.shell()?;
    // The library goes alone, so that no other package switches on features of its dependencies.
    for packages in [&[][..], &["--workspace", "--exclude", "display-chips"]] {
        cmd!(sh, "cargo clippy --quiet --locked --all-features --all-targets {packages...} -- -D warnings").run()?;
    }
    Ok(())
}

pub fn firmware(project: &Project) -> Result<()> {
    for folder in FIRMWARE {
        println!("In {folder}");
        let sh = project.shell_in(folder)?;
        cross::cargo(&sh, CORTEX_M0, "clippy")?
            .args(["--quiet", "--locked", "--release", "--", "-D", "warnings"])
            .run()?;
    }
    // Clippy does not link, and this is the one program that the emulator never builds.
    cross::cargo(&project.shell_in(EMBASSY)?, CORTEX_M0, "build")?
        .args(["--quiet", "--locked", "--release", "--bin", "palette"])
        .run()?;
    Ok(())
}

pub fn scripts(project: &Project) -> Result<()> {
    tool::SHELLCHECK.require()?;
    tool::NPM.require()?;
    let sh = project.shell()?;
    let (mut shell_scripts, mut javascript_lines) = (Vec::new(), 0);
    for file in project.files()? {
        let kind = file.extension().unwrap_or_default();
        if JAVASCRIPT.iter().any(|&ending| kind == ending) {
            ensure!(
                file.starts_with(EMULATOR) && kind == "mjs",
                "{} must be a .mjs file in {EMULATOR}, where the linters look",
                file.display()
            );
            javascript_lines += sh.read_file(&file)?.lines().count();
        } else if kind == "sh" || starts_a_shell(&sh.read_binary_file(&file)?) {
            shell_scripts.push(file);
        }
    }
    cmd!(sh, "shellcheck --external-sources {shell_scripts...}").run()?;

    rig::install(project)?;
    cmd!(sh, "npm --prefix {EMULATOR} run --silent lint").run()?;
    ensure!(
        javascript_lines <= MOST_JAVASCRIPT_LINES,
        "there are {javascript_lines} lines of JavaScript, and the limit is {MOST_JAVASCRIPT_LINES}"
    );
    Ok(())
}

fn starts_a_shell(file: &[u8]) -> bool {
    let first_line = file.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let mut words = first_line.split(|byte| b" /".contains(byte));
    first_line.starts_with(b"#!") && words.any(|word| word == b"sh" || word == b"bash")
}

#[test]
fn a_shell_script_is_known_by_its_first_line() {
    for script in ["#!/usr/bin/env bash\n", "#!/bin/sh\nls", "#!/bin/bash -e"] {
        assert!(starts_a_shell(script.as_bytes()), "{script}");
    }
    for other in ["", "#![no_std]\n// a sh b", "#!/usr/bin/env python3\nsh"] {
        assert!(!starts_a_shell(other.as_bytes()), "{other}");
    }
}
