//! Compiles what users build with the compiler that `rust-version` names.

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::project::Project;

pub fn check(project: &Project) -> Result<()> {
    let version = project
        .library
        .rust_version
        .as_ref()
        .context("no rust-version")?;
    let version = format!("{}.{}", version.major, version.minor);
    let sh = project.shell()?;
    let folder = project.target_dir.join("msrv");

    // Where rustup lacks that compiler, .ci/run unpacks Debian's here.
    let unpacked = folder.join("root/usr");
    let rustc = match rustups_compiler(&sh, &version) {
        Some(rustc) => rustc,
        None => {
            ensure!(
                unpacked.is_dir(),
                "Rust {version} is missing. Run: rustup toolchain install {version}"
            );
            let (unpacked, machine) = (unpacked.display(), cmd!(sh, "cc -dumpmachine").read()?);
            sh.set_var(
                "LD_LIBRARY_PATH",
                format!("{unpacked}/lib/{machine}:{unpacked}/lib"),
            );
            sh.set_var("CARGO_ENCODED_RUSTFLAGS", format!("--sysroot={unpacked}"));
            format!("{unpacked}/bin/rustc")
        }
    };
    let found = cmd!(sh, "{rustc} --version").read()?;
    ensure!(
        found.starts_with(&format!("rustc {version}.")),
        "wanted Rust {version}, found {found}"
    );
    println!("{found}");

    sh.set_var("RUSTC", rustc);
    sh.set_var("CARGO_TARGET_DIR", folder.join("build"));
    cmd!(
        sh,
        "cargo check --quiet --locked --all-features --all-targets"
    )
    .run()?;
    Ok(cmd!(
        sh,
        "cargo check --quiet --locked --package display-chips-cli"
    )
    .run()?)
}

fn rustups_compiler(sh: &Shell, version: &str) -> Option<String> {
    let list = cmd!(sh, "rustup toolchain list").read().ok()?;
    let toolchain = list
        .split_whitespace()
        .find(|name| name.starts_with(version))?;
    cmd!(sh, "rustup which --toolchain {toolchain} rustc")
        .read()
        .ok()
}
