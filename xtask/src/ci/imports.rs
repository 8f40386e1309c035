//! Fails if an import runs against the layers in docs/architecture.md.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use crate::project::Project;
use crate::source::{self, Path, Scopes};

const CHIPS: [&str; 5] = ["el5525", "el5625", "el920x", "max6978", "mx82c171"];

/// A module with one of these names belongs to the drivers, wherever it is.
const DRIVER_NAMES: [&str; 3] = ["bus", "driver", "driver_async"];
/// So do these. Every module that no list has is pure logic, and a module takes its parent's layer.
const OTHER_DRIVERS: [&str; 8] = [
    "el920x::ctl",
    "el920x::engine",
    "el920x::poll",
    "el920x::switch",
    "max6978::oe",
    "max6978::sign::pins",
    "pin",
    "wait",
];
const UNITS: [&str; 3] = ["input", "math", "units"];

/// All that a simulator may take from the drivers.
const NAMES_FOR_SIMULATORS: [&str; 4] = [
    "el920x::Ctl",
    "el920x::CtlLevel",
    "max6978::Part",
    "mx82c171::DataPin",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Units,
    PureLogic,
    Drivers,
}

pub fn check(project: &Project) -> Result<()> {
    let scopes = library(project)?;
    for listed in OTHER_DRIVERS.iter().chain(&UNITS) {
        let exists = scopes.0.contains_key(&in_crate(listed));
        ensure!(exists, "{} lists {listed}, which is no module", file!());
    }
    let complaints = Vec::from_iter(
        scopes
            .0
            .keys()
            .flat_map(|module| complaints(&scopes, module)),
    );
    ensure!(complaints.is_empty(), "{}", complaints.join("\n"));
    println!("Imports run one way.");
    Ok(())
}

fn library(project: &Project) -> Result<Scopes> {
    let mut scopes = Scopes::default();
    for module in source::modules(project)? {
        if !module.conditions.contains(&"test".into()) {
            scopes.add(&module)?;
        }
    }
    Ok(scopes)
}

/// Each complaint about a module, at the first line that earns it.
fn complaints(scopes: &Scopes, module: &Path) -> Vec<String> {
    let scope = &scopes.0[module];
    let mut found = BTreeMap::new();
    for item in &scope.items {
        for (line, path) in &item.paths {
            let target = scopes.resolve(module, path);
            let objection = crossing(scopes, module, path).or_else(|| {
                // A re-export is judged in the modules that use it.
                let (own, other) = (layer_of_module(module), layer_of(scopes, &target, &[]));
                (!item.is_reexport && other > own)
                    .then(|| format!("{own:?} imports from {other:?}"))
            });
            if let Some(objection) = objection {
                found
                    .entry(format!("{objection}: {}", target.join("::")))
                    .or_insert(line);
            }
        }
    }
    let file = scope.file.display();
    Vec::from_iter(
        found
            .iter()
            .map(|(text, line)| format!("{file}:{line}: {text}")),
    )
}

/// The objection to a path that leads from one chip to another, or into or out of the simulators.
fn crossing(scopes: &Scopes, module: &[String], path: &[String]) -> Option<String> {
    // The crate's root names everything.
    let home = module.get(1)?;
    if home == "sim" {
        let target = scopes.resolve(module, path);
        let is_drivers_item =
            target.get(1).is_some_and(|top| top != "sim") && !scopes.0.contains_key(&target);
        let is_allowed = |name: &&str| scopes.resolve(module, &in_crate(name)) == target;
        return (is_drivers_item && !NAMES_FOR_SIMULATORS.iter().any(is_allowed))
            .then(|| "a simulator takes more than a name from the drivers".into());
    }
    // Every step counts, since a chip's module also re-exports what the chips share.
    (1..=path.len()).find_map(|steps| {
        let place = scopes.resolve(module, &path[..steps]);
        let top = place.get(1).filter(|&top| top != home)?;
        (top == "sim" || CHIPS.contains(&top.as_str()))
            .then(|| format!("{top} is used outside its own module"))
    })
}

/// The crate's root, a chip's own module and `gamma` gather items of every layer.
fn is_front(module: &[String]) -> bool {
    match module {
        [_, top] => top == "gamma" || CHIPS.contains(&top.as_str()),
        _ => module.len() == 1,
    }
}

fn layer_of_module(module: &[String]) -> Layer {
    let is_under = |list: &[&str]| list.iter().any(|name| module.starts_with(&in_crate(name)));
    let has_drivers_name = module
        .iter()
        .any(|word| DRIVER_NAMES.contains(&word.as_str()));
    if is_front(module) || has_drivers_name || is_under(&OTHER_DRIVERS) || is_under(&["sim"]) {
        Layer::Drivers
    } else if is_under(&UNITS) {
        Layer::Units
    } else {
        Layer::PureLogic
    }
}

/// The layer of what a path resolves to. An item of a front module, such as a type alias, is in the
/// highest layer that it names. `open` has those that are being judged already.
fn layer_of(scopes: &Scopes, target: &Path, open: &[&Path]) -> Layer {
    match target.split_last() {
        Some((outside, [])) if outside.starts_with("embedded_hal") => Layer::Drivers,
        // To name a module is not yet to use anything in it.
        _ if scopes.0.contains_key(target) || open.contains(&target) => Layer::Units,
        Some((name, module)) if is_front(module) => {
            let open = [open, &[target]].concat();
            let items = scopes.0[module].items.iter();
            (items.filter(|item| item.name.as_ref() == Some(name)))
                .flat_map(|item| &item.paths)
                .map(|(_, path)| {
                    layer_of(scopes, &scopes.resolve(module, path), &open).max(Layer::PureLogic)
                })
                .max()
                .unwrap_or(Layer::Units)
        }
        Some((_, module @ [_, ..])) => layer_of_module(module),
        _ => Layer::Units,
    }
}

fn in_crate(path: &str) -> Path {
    Vec::from_iter(
        ["crate"]
            .into_iter()
            .chain(path.split("::"))
            .map(String::from),
    )
}

#[test]
fn a_fault_that_is_planted_in_the_library_is_caught_however_it_is_written() {
    const UP: &str = "PureLogic imports from Drivers";
    const ACROSS: &str = "is used outside its own module";
    const BORROWED: &str = "a simulator takes more than a name";
    #[rustfmt::skip]
    let plants = [
        ("gamma::new", "use embedded_hal as hal;", UP),
        ("gamma::new", "fn f(_: impl embedded_hal_async::spi::SpiBus) {}", UP),
        ("gamma::new", "use crate::CycleDelay;", UP),
        ("gamma::new", "use super::Chain as Other;", UP),
        ("gamma::new", "use super::*; fn f(_: Chain) {}", UP),
        ("gamma::new", "pub use super::Chain; fn f(_: Chain) {}", UP),
        ("gamma::new", "fn f() { use crate::gamma as g; m!(g::Chain::new()) }", UP),
        ("el5625::new", "use super::El5625;", UP),
        ("el920x::new", "use crate::el920x::{self}; type T = el920x::El920x;", UP),
        ("units::new", "use crate::flicker::Meter;", "Units imports from PureLogic"),
        ("units::new", "use crate::gamma::MAX_SPI_CLOCK;", "Units imports from PureLogic"),
        ("el5525::driver", "use crate::el5625::Channel;", ACROSS),
        ("el5525::driver", "pub use super::super::el920x;", ACROSS),
        ("gamma::driver::new", "use crate as c; use c::el5625::Trim;", ACROSS),
        ("gamma::driver::new", "use crate::sim::*;", ACROSS),
        ("sim::new", "use crate::el920x::{Ctl, Timing};", BORROWED),
        ("sim::new", "use crate::el920x; const T: u32 = el920x::STORE_TIME;", BORROWED),
        // These are sound.
        ("gamma::new", "pub use super::Chain; use super::{Code, MAX_SPI_CLOCK};", ""),
        ("gamma::new", "/// [`crate::sim::Board`]\nfn f(el5625: bool) { \"super::Chain\"; }", ""),
        ("el5625::new", "use super::{Code, Trim};", ""),
        ("el5625::driver::new", "use super::super::El5625; use embedded_hal::spi;", ""),
        ("sim::new", "pub(crate) use crate::{el920x::{Ctl, CtlLevel}, sim::Board};", ""),
    ];
    let mut scopes = library(&Project::find().unwrap()).unwrap();
    for (module, text, expected) in plants {
        scopes.add(&source::Module::of_text(module, text)).unwrap();
        let found = complaints(&scopes, &in_crate(module)).join("\n");
        assert!(
            found.contains(expected) && found.is_empty() == expected.is_empty(),
            "{module}: {text}\n{found}"
        );
    }
}
