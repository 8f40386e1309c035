//! Proves that the scenarios can fail.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use super::programs::{Fault, Program};
use super::{build, play};
use crate::project::Project;

pub fn plant_each(project: &Project, folder: &str, programs: &[&Program]) -> Result<()> {
    let mut programs = programs.to_vec();
    programs.retain(|program| !program.faults.is_empty());
    ensure!(!programs.is_empty(), "there are no faults to plant in that");

    let sh = project.shell()?;
    let copy = sh.create_temp_dir()?;
    for file in project.files()? {
        sh.write_file(copy.path().join(&file), sh.read_binary_file(&file)?)?;
    }
    let outcome = programs.iter().try_for_each(|program| {
        program.faults.iter().try_for_each(|fault| {
            expect_caught(project, copy.path(), folder, program, fault).context(fault.what)
        })
    });
    // Puts the sound programs back, so that nobody flashes a faulty one.
    build(project, folder, &programs)?;
    outcome
}

fn expect_caught(
    project: &Project,
    copy: &Path,
    folder: &str,
    program: &Program,
    fault: &Fault,
) -> Result<()> {
    let Fault {
        what,
        file,
        sound,
        faulty,
        complaint,
    } = fault;
    let sh = project.shell_in(copy)?;
    let source = sh.read_file(file)?;
    ensure!(source.contains(sound), "{file} does not contain '{sound}'");
    sh.write_file(file, source.replace(sound, faulty))?;
    let firmware = build(project, copy.join(folder), &[program])?.remove(0);
    sh.write_file(file, source)?;

    let mut other_reports = Vec::new();
    for scenario in program.scenarios {
        let Err(error) = play(scenario, &firmware) else {
            continue;
        };
        let report = format!("{error:#}");
        if report.contains(complaint) {
            println!("caught {what} in {}\n      {report}", program.name);
            return Ok(());
        }
        other_reports.push(report);
    }
    ensure!(!other_reports.is_empty(), "it went unnoticed");
    bail!("it failed, but not with '{complaint}': {other_reports:#?}")
}
