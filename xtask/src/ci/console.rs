//! The console firmware, and what keeps the RP2040's own code off the Pico 2.

use anyhow::{Result, ensure};
use xshell::cmd;

use crate::cross::CORTEX_M33;
use crate::project::{PICO, Project};
use crate::{emulate, uf2};

const RP2350_TARGETS: [&str; 2] = [CORTEX_M33, "riscv32imac-unknown-none-elf"];

pub fn check(project: &Project) -> Result<()> {
    // Planting ends with a sound build, which the scenarios then use.
    for faults in [true, false] {
        let options = emulate::Options {
            console: true,
            faults,
            ..Default::default()
        };
        emulate::run(project, &options)?;
    }
    for pico2 in [false, true] {
        let program = "console".into();
        uf2::run(project, &uf2::Options { program, pico2 })?;
    }
    port_bus_refuses_the_rp2350(project)
}

/// The file cannot compile alone in any case, so only the message counts.
fn port_bus_refuses_the_rp2350(project: &Project) -> Result<()> {
    let sh = project.shell_in(PICO)?;
    for target in RP2350_TARGETS {
        // The host's compiler may have no `core` for the target, but it knows the target's features.
        let features = cmd!(sh, "rustc --print cfg --target {target}").read()?;
        ensure!(
            features.contains(r#"target_has_atomic="32""#),
            "port_bus.rs cannot tell {target} from the RP2040"
        );
    }
    let compile = cmd!(
        sh,
        "rustc --edition 2024 --crate-type lib --emit metadata=- src/port_bus.rs"
    );
    let errors = compile.ignore_status().read_stderr()?;
    ensure!(
        errors.contains("error: port_bus.rs is for the RP2040 only"),
        "port_bus.rs does not refuse a processor with atomics:\n{errors}"
    );
    Ok(())
}
