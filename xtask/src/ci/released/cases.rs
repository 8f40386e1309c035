//! Runs each test and example of a package in a process of its own, since a mock that fails can abort
//! its whole test binary.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::thread;

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Artifact, Message};
use xshell::{Shell, cmd};

pub struct Outcome {
    /// The commit, the test binary or `example`, and the test or the example.
    pub name: String,
    /// What it printed, if it failed.
    pub failure: Option<String>,
}

struct Case {
    name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

pub fn run_all(sh: &Shell, commit: &str) -> Result<Vec<Outcome>> {
    let mut cases = Vec::new();
    let messages = cmd!(
        sh,
        "cargo build --quiet --all-features --all-targets --message-format json-render-diagnostics"
    )
    .read()?;
    for message in Message::parse_stream(messages.as_bytes()) {
        if let Message::CompilerArtifact(artifact) = message? {
            cases.extend(cases_of(sh, commit, artifact)?);
        }
    }
    let folder = sh.current_dir();
    ensure!(!cases.is_empty(), "{} has no test", folder.display());

    let cases = Mutex::new(cases);
    let next = || cases.lock().expect("a worker panicked").pop();
    let work = || Vec::from_iter(std::iter::from_fn(next).map(|case| run(case, &folder)));
    let cores = thread::available_parallelism()?.get();
    thread::scope(|scope| {
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("a worker panicked"))
            .collect()
    })
}

fn cases_of(sh: &Shell, commit: &str, artifact: Artifact) -> Result<Vec<Case>> {
    let Some(program) = artifact.executable else {
        return Ok(Vec::new());
    };
    let case = |name: String, arguments: &[&str]| Case {
        name: format!("{commit} {name}"),
        program: program.clone().into(),
        arguments: arguments.iter().map(|&word| word.into()).collect(),
    };
    let target = &artifact.target.name;
    if artifact.profile.test {
        let list = cmd!(sh, "{program} --list --format terse").read()?;
        let tests = list.lines().filter_map(|line| line.strip_suffix(": test"));
        let alone = |test| {
            let arguments = ["--exact", "--include-ignored", test];
            case(format!("{target} {test}"), &arguments)
        };
        Ok(tests.map(alone).collect())
    } else if artifact.target.is_example() {
        Ok(vec![case(format!("example {target}"), &[])])
    } else {
        Ok(Vec::new())
    }
}

fn run(case: Case, folder: &Path) -> Result<Outcome> {
    let output = Command::new(&case.program)
        .args(&case.arguments)
        .current_dir(folder)
        // A pinned failure must be the same in every run.
        .env("PROPTEST_RNG_SEED", "1")
        .env("RUST_BACKTRACE", "0")
        .output()
        .with_context(|| format!("{} did not start", case.name))?;
    let printed = [output.stdout, output.stderr].concat();
    Ok(Outcome {
        name: case.name,
        failure: (!output.status.success()).then(|| String::from_utf8_lossy(&printed).into()),
    })
}
