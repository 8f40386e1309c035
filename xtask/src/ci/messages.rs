//! What the compiler says about a user's mistakes. A `compile_fail` doctest cannot check the words.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::project::Project;

const IMPORTS: &str = "use display_chips::{constant, mx82c171::*}; use embedded_hal::*;";

/// Each mistake, and what the compiler must say about it.
const MISTAKES: [(&str, &str); 3] = [
    (
        r#"const _: Palette = constant!(Palette::parse(b"0 0 0\n0 256 0"));"#,
        "line 2: a level is above 255",
    ),
    (
        "fn start<A: DataPin, B: digital::OutputPin>(
            mut dac: Mx82c171<GpioReadBus<[A; 8], (B, B), B>>, delay: &mut impl delay::DelayNs,
        ) { dac.init(delay); }",
        "call_with_mixed_errors",
    ),
    (
        "fn start<A: digital::OutputPin, B: digital::OutputPin>(
            mut dac: Mx82c171<GpioBus<(B, B, B, A, B, B, B, B), (B, B), B>>,
            delay: &mut impl delay::DelayNs,
        ) { dac.init(delay); }",
        "call_with_mixed_errors",
    ),
];

pub fn check(project: &Project) -> Result<()> {
    let sh = project.shell()?;
    let (scratch, root) = (sh.create_temp_dir()?, &project.root);
    sh.change_dir(scratch.path());
    cmd!(sh, "cargo init --quiet --lib --vcs none --name mistakes").run()?;
    cmd!(sh, "cargo add --quiet --offline --path {root}").run()?;
    cmd!(sh, "cargo add --quiet --offline embedded-hal@1").run()?;
    for (mistake, words) in MISTAKES {
        sh.write_file("src/lib.rs", [IMPORTS, mistake].join("\n"))?;
        let check = cmd!(sh, "cargo check --quiet --offline --color never");
        let message = check.ignore_status().read_stderr()?;
        ensure!(
            message.contains(words),
            "the compiler does not say {words:?}:\n{message}"
        );
    }
    Ok(())
}
