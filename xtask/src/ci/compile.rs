//! The library in each configuration that a user may build.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::cross::{self, CORTEX_M0};
use crate::project::Project;
use crate::tool;

/// The last has a 16-bit `usize`.
const BARE_METAL_TARGETS: [&str; 3] = [CORTEX_M0, "riscv32imc-unknown-none-elf", "msp430-none-elf"];

fn features(project: &Project) -> impl Iterator<Item = &str> {
    project.library.features.keys().map(String::as_str)
}

pub fn each_feature(project: &Project) -> Result<()> {
    tool::CLIPPY.require()?;
    let sh = project.shell()?;
    for feature in [""].into_iter().chain(features(project)) {
        cmd!(
            sh,
            "cargo clippy --quiet --locked --all-targets --features={feature} -- -D warnings"
        )
        .run()?;
    }
    Ok(())
}

pub fn bare_metal(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    let no_std_features: Vec<_> = features(project).filter(|&name| name != "sim").collect();
    for target in BARE_METAL_TARGETS {
        for features in ["", &no_std_features.join(",")] {
            // As the firmware is checked, so that `core` is shared with that.
            cross::cargo(&sh, target, "clippy")?
                .args(["--quiet", "--locked", "--release", "--features", features])
                .args(["--", "-D", "warnings"])
                .run()?;
        }
    }
    Ok(())
}

pub fn documentation(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    cmd!(sh, "cargo doc --quiet --locked --no-deps")
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    // As docs.rs builds it, which marks what needs a feature.
    cmd!(sh, "cargo doc --quiet --locked --no-deps --all-features")
        .env("RUSTC_BOOTSTRAP", "display_chips")
        .env("RUSTDOCFLAGS", "-D warnings --cfg docsrs")
        .run()?;
    let page = project
        .target_dir
        .join("doc/display_chips/max6978/struct.Max6978Async.html");
    ensure!(
        sh.read_file(page)?
            .contains("Available on <strong>crate feature <code>async"),
        "the page of Max6978Async does not say that it needs a feature"
    );
    Ok(())
}
