//! The outside programs that the checks need. Only `.ci/run` installs them.

use anyhow::{Result, ensure};

pub struct Tool {
    command: &'static str,
    /// How to get it.
    remedy: &'static str,
}

const fn tool(command: &'static str, remedy: &'static str) -> Tool {
    Tool { command, remedy }
}

pub const CLIPPY: Tool = tool("cargo-clippy", "Run: rustup component add clippy");
pub const GIT: Tool = tool("git", "Debian's package is git");
pub const LLD: Tool = tool("ld.lld", "Debian's package is lld");
pub const NODE: Tool = tool(
    "node",
    "Install Node.js 18.18 or later. Debian's package is nodejs",
);
pub const NPM: Tool = tool("npm", "It comes with Node.js. Debian's package is npm");
pub const RUSTFMT: Tool = tool("cargo-fmt", "Run: rustup component add rustfmt");
pub const SHELLCHECK: Tool = tool("shellcheck", "Debian's package is shellcheck");
pub const SIGROK: Tool = tool("sigrok-cli", "Debian's package is sigrok-cli");
pub const TAR: Tool = tool("tar", "Debian's package is tar");

impl Tool {
    pub fn require(&self) -> Result<()> {
        let Self { command, remedy } = self;
        ensure!(
            which::which(command).is_ok(),
            "{command} is missing. {remedy}"
        );
        Ok(())
    }
}

#[test]
fn a_missing_tool_is_named() {
    let error = tool("no-such-tool", "Make one").require().unwrap_err();
    assert_eq!(error.to_string(), "no-such-tool is missing. Make one");
}
