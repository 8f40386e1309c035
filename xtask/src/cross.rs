//! Cargo for bare-metal targets.
//!
//! With the target installed through rustup, that is plain cargo. Without it, Debian's compiler
//! builds `core` from source. Those settings stay out of any .cargo/config.toml, so that a stable
//! toolchain builds the same projects unchanged.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::project::Project;
use crate::tool;

pub const CORTEX_M0: &str = "thumbv6m-none-eabi";
pub const CORTEX_M33: &str = "thumbv8m.main-none-eabihf";

/// A file of each Debian package that stands in for a rustup target.
const DEBIAN_PACKAGES: [(&str, &str); 4] = [
    ("rustc-web", "/usr/bin/rustc"),
    ("cargo-web", "/usr/bin/cargo"),
    ("rust-web-clippy", "/usr/bin/cargo-clippy"),
    ("rust-web-src", "/usr/lib/rustlib/src/rust/library"),
];

#[derive(clap::Args)]
pub struct Options {
    /// The Cargo project, counting from the repository's root
    #[arg(long, default_value = ".")]
    folder: PathBuf,
    #[arg(long, default_value = CORTEX_M0)]
    target: String,
    /// Such as build, check or clippy
    subcommand: String,
    /// For the subcommand
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(project: &Project, options: &Options) -> Result<()> {
    let sh = project.shell_in(&options.folder)?;
    let command = cargo(&sh, &options.target, &options.subcommand)?;
    Ok(command.args(&options.arguments).run()?)
}

/// `cargo SUBCOMMAND --target TARGET`, ready for more arguments.
pub fn cargo<'a>(sh: &'a Shell, target: &str, subcommand: &str) -> Result<Cmd<'a>> {
    let command = if rustup_has(sh, target) {
        cmd!(sh, "cargo {subcommand}")
    } else {
        debian_cargo(sh, target, subcommand)?
    };
    // The scenarios read the log, so a level from the caller must not replace the project's.
    Ok(command.args(["--target", target]).env_remove("DEFMT_LOG"))
}

/// Where a release build leaves a program. The next build of the same name overwrites it.
pub fn program_path(project: &Project, target: &str, name: &str) -> PathBuf {
    project.target_dir.join(target).join("release").join(name)
}

fn rustup_has(sh: &Shell, target: &str) -> bool {
    let query = cmd!(sh, "rustc --print target-libdir --target {target}");
    let libraries = query.ignore_stderr().read();
    libraries.is_ok_and(|folder| Path::new(&folder).is_dir())
}

fn debian_cargo<'a>(sh: &'a Shell, target: &str, subcommand: &str) -> Result<Cmd<'a>> {
    let missing: Vec<_> = DEBIAN_PACKAGES
        .into_iter()
        .filter_map(|(package, file)| (!Path::new(file).exists()).then_some(package))
        .collect();
    ensure!(
        missing.is_empty(),
        "the Rust target {target} is missing. Run: rustup target add {target}\n\
         Where rustup lacks it, install Debian's {}",
        missing.join(" ")
    );
    tool::LLD.require()?;

    // Cargo would find rustup's clippy first.
    let program = match subcommand {
        "clippy" => "/usr/bin/cargo-clippy",
        _ => "/usr/bin/cargo",
    };
    Ok(cmd!(sh, "{program} {subcommand} -Zbuild-std=core").envs([
        ("PATH", format!("/usr/bin:{}", env::var("PATH")?).as_str()),
        ("CARGO", "/usr/bin/cargo"),
        ("RUSTC", "/usr/bin/rustc"),
        ("RUSTC_BOOTSTRAP", "1"),
        ("CARGO_TARGET_THUMBV6M_NONE_EABI_LINKER", "ld.lld"),
        ("CARGO_TARGET_THUMBV8M_MAIN_NONE_EABIHF_LINKER", "ld.lld"),
    ]))
}
