//! Where things are.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cargo_metadata::{MetadataCommand, Package};
use xshell::{Shell, cmd};

use crate::tool;

pub const PICO: &str = "examples/pico";
pub const EMBASSY: &str = "examples/embassy";
pub const CONSOLE: &str = "examples/console";
pub const PROBES: &str = "benches/footprint/probes";
pub const EMULATOR: &str = "xtask/emulator";

pub struct Project {
    pub root: PathBuf,
    /// One folder for every Cargo project, so that they share what they can.
    pub target_dir: PathBuf,
    pub library: Package,
}

impl Project {
    pub fn find() -> Result<Self> {
        let metadata = MetadataCommand::new()
            .manifest_path(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.toml"))
            .no_deps()
            .exec()?;
        let library = metadata.root_package().context("no package at the root")?;
        Ok(Self {
            library: library.clone(),
            root: metadata.workspace_root.into(),
            target_dir: metadata.target_directory.into(),
        })
    }

    /// A shell at the root.
    pub fn shell(&self) -> Result<Shell> {
        self.shell_in(&self.root)
    }

    /// A shell in `folder`, which is absolute or counts from the root.
    pub fn shell_in(&self, folder: impl AsRef<Path>) -> Result<Shell> {
        let sh = Shell::new()?;
        sh.change_dir(self.root.join(folder));
        sh.set_var("CARGO_TARGET_DIR", &self.target_dir);
        Ok(sh)
    }

    /// Every file that git does not ignore, committed or not, counting from the root.
    pub fn files(&self) -> Result<Vec<PathBuf>> {
        tool::GIT.require()?;
        let sh = self.shell()?;
        let list = cmd!(sh, "git ls-files -z --cached --others --exclude-standard").read()?;
        let files = list.split_terminator('\0').map(PathBuf::from);
        Ok(files.filter(|file| sh.path_exists(file)).collect())
    }
}
