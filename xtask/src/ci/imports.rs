//! Fails if an import runs against the layers in docs/architecture.md.

use anyhow::{Result, ensure};

use crate::project::Project;
use crate::source::{self, Module};

const CHIPS: [&str; 5] = ["el5525", "el5625", "el920x", "max6978", "mx82c171"];

/// All that a simulator may take from the drivers.
const NAMES_FOR_SIMULATORS: [&str; 4] = [
    "el920x::Ctl",
    "el920x::CtlLevel",
    "max6978::Part",
    "mx82c171::DataPin",
];

/// The modules that touch no bus, pin or delay, with all that is below them.
const PURE_LOGIC: &str = "
    clock flicker input link math search thermal units

    gamma::channel gamma::code gamma::curve gamma::curve_error gamma::exponent gamma::fit
    gamma::frame gamma::panel gamma::part gamma::references gamma::table gamma::tap gamma::thermal

    el5625::chain_core el5625::control el5625::word

    el920x::circuit el920x::route el920x::search el920x::sequence el920x::setting el920x::timing

    max6978::circuit max6978::frame max6978::part max6978::scan max6978::silence max6978::state
    max6978::sign::bit max6978::sign::digits max6978::sign::glyphs max6978::sign::graphics
    max6978::sign::grey_sign max6978::sign::layout max6978::sign::levels max6978::sign::line
    max6978::sign::modulator max6978::sign::orientation max6978::sign::pixel_sign
    max6978::sign::digit_wiring max6978::sign::pieces max6978::sign::placement max6978::sign::timing

    mx82c171::design mx82c171::palette
";

pub fn check(project: &Project) -> Result<()> {
    let modules = source::modules(project)?;
    for pure in PURE_LOGIC.split_whitespace() {
        let exists = modules.iter().any(|module| module.path.join("::") == pure);
        ensure!(
            exists,
            "{pure} is listed as pure logic in {}, but there is no such module",
            file!()
        );
    }
    let mut complaints = Vec::new();
    for module in &modules {
        for (line, path) in source::paths_in(module)? {
            if let Some(objection) = objection(module, &path) {
                complaints.push(format!(
                    "{}:{line}: {objection}: {}",
                    module.file.display(),
                    path.join("::")
                ));
            }
        }
    }
    ensure!(complaints.is_empty(), "{}", complaints.join("\n"));
    println!("Imports run one way.");
    Ok(())
}

fn objection(module: &Module, path: &[String]) -> Option<&'static str> {
    // The crate's root names everything.
    let home = module.path.first()?;
    if home == "sim" {
        let taken = path.strip_prefix(&["crate".to_owned()])?;
        taken.first().filter(|&first| first != "sim")?;
        let is_a_name = NAMES_FOR_SIMULATORS
            .iter()
            .any(|name| starts_with(taken, name));
        return (!is_a_name).then_some("a simulator takes more than a name from the drivers");
    }

    // Any word of a path counts, since the crate can be renamed. A word alone may be a variable.
    let names = |module: &str| path.len() > 1 && path.iter().any(|word| word == module);
    let is_pure = PURE_LOGIC
        .split_whitespace()
        .any(|pure| starts_with(&module.path, pure));
    if is_pure && path[0].starts_with("embedded_hal") {
        Some("pure logic uses embedded-hal")
    } else if names("sim") {
        Some("a driver uses a simulator")
    } else if CHIPS.iter().any(|chip| chip != home && names(chip)) {
        Some("a chip is used outside its own module")
    } else {
        None
    }
}

fn starts_with(path: &[String], prefix: &str) -> bool {
    let mut path = path.iter();
    prefix
        .split("::")
        .all(|word| path.next().is_some_and(|own| own == word))
}

#[test]
fn each_rule_catches_its_import_however_it_is_written() {
    let cases = [
        ("el5525", "use crate::el5625::Code;", 1),
        ("el5525", "use crate::{gamma, el5625 as other, sim::*};", 2),
        ("el5625::word", "use super::super::el920x;", 1),
        (
            "el5625::word",
            "use super::Code; use crate::el5625::Trim;",
            0,
        ),
        (
            "el5625::word",
            "/// [`crate::sim::Board`]\nconst A: &str = \"sim::Board\";",
            0,
        ),
        ("gamma::driver", "fn f() { m!(crate::max6978::MARKER) }", 1),
        ("gamma::driver", "use crate as c; use c::el5625::Trim;", 1),
        (
            "gamma::driver",
            "pub(crate) fn f(&self, el5625: bool) {}",
            0,
        ),
        ("gamma::driver", "use embedded_hal::spi::SpiDevice;", 0),
        ("gamma::code", "use embedded_hal as hal;", 1),
        (
            "sim::board",
            "pub(crate) fn f(&self) {} pub(super) struct A;",
            0,
        ),
        (
            "gamma::code",
            "fn f(_: impl embedded_hal_async::spi::SpiBus) {}",
            1,
        ),
        (
            "sim::el920x",
            "use crate::{el920x::{Ctl, CtlLevel}, sim::Board};",
            0,
        ),
        ("sim::el920x", "use crate::el920x::{Ctl, Timing};", 1),
        ("sim::el920x", "const T: u32 = super::super::math::ONE;", 1),
    ];
    for (path, text, expected) in cases {
        let module = Module::of_text(path, text);
        let paths = source::paths_in(&module).unwrap();
        let objections = paths
            .iter()
            .filter_map(|(_, path)| objection(&module, path));
        assert_eq!(objections.count(), expected, "{path}: {text}");
    }
}
