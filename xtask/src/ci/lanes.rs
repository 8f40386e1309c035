//! Runs several series of steps at once. Each step is a process, so that its output stays together.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::Command;
use std::time::Instant;
use std::{env, thread};

use anyhow::{Result, ensure};

use crate::project::Project;

/// Every step runs, even after one has failed.
pub fn run(project: &Project, lanes: &[Vec<&str>]) -> Result<()> {
    let start = Instant::now();
    let scratch = project.shell()?.create_temp_dir()?;
    // A copy, since a step may link xtask anew.
    let xtask = scratch
        .path()
        .join("xtask")
        .with_extension(env::consts::EXE_EXTENSION);
    fs::copy(env::current_exe()?, &xtask)?;

    let failed = thread::scope(|scope| {
        let lanes = Vec::from_iter(
            lanes
                .iter()
                .map(|lane| scope.spawn(|| failures_of(&xtask, lane))),
        );
        let failures = lanes
            .into_iter()
            .map(|lane| lane.join().expect("a lane panicked"));
        failures.collect::<Result<Vec<_>>>()
    })?
    .concat();
    ensure!(
        failed.is_empty(),
        "these steps failed: {}",
        failed.join(" ")
    );
    println!("=== all checks passed in {} s", start.elapsed().as_secs());
    Ok(())
}

fn failures_of<'a>(xtask: &Path, lane: &[&'a str]) -> Result<Vec<&'a str>> {
    let mut failed = Vec::new();
    for &step in lane {
        let start = Instant::now();
        let log_path = xtask.with_file_name(format!("{step}.log"));
        let log = File::create(&log_path)?;
        let status = Command::new(xtask)
            .args(["ci", step])
            .stdout(log.try_clone()?)
            .stderr(log)
            .status()?;
        let verdict = if status.success() {
            "passed"
        } else {
            failed.push(step);
            "FAILED"
        };
        let mut out = io::stdout().lock();
        out.write_all(&fs::read(log_path)?)?;
        writeln!(
            out,
            "=== {step} {verdict} in {} s\n",
            start.elapsed().as_secs()
        )?;
    }
    Ok(failed)
}
