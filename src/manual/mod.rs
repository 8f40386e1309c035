//! The manual: recipes for whole jobs, and pages to look things up in. This module has no code.
//!
//! | your job | start here |
//! |---|---|
//! | I have a chip on my desk | [The console](console) |
//! | I have a panel to tune | [Tuning a panel's gamma](panel) |
//! | I am building a sign | [Signs](signs) |
//! | I want tests for my firmware | [Testing your firmware](testing) |
//!
//! # In the repository
//!
//! Some links in the manual lead here, because their files are in the repository and not in this
//! reference.
//!
//! | for | open |
//! |---|---|
//! | the Pico's programs, and how to wire each chip to it | `examples/pico/README.md` |
//! | the VCOM calibrator, and its sensor's circuit | `examples/pico/src/bin/find_vcom/README.md` |
//! | the LED sign and the lamp | `examples/pico/src/bin/led_sign.rs`, `examples/pico/src/bin/lamp/README.md` |
//! | a fast bus for the palette DAC | `examples/pico/src/port_bus.rs` |
//! | async firmware | `examples/embassy/README.md` |
//! | the benchmark's HAL | `benches/footprint/probes/src/hal.rs` |

/// The first definition of a link counts, so those in `links.md` replace the page's own.
macro_rules! pages {
    ($($module:ident: $file:literal,)*) => {$(
        #[doc = concat!(include_str!("links.md"), include_str!(concat!("../../docs/", $file)))]
        pub mod $module {}
    )*};
}

pages! {
    accuracy: "accuracy.md",
    architecture: "architecture.md",
    captures: "captures.md",
    cli: "cli.md",
    console: "console.md",
    datasheet_notes: "datasheet-notes.md",
    delays: "delays.md",
    first_power_up: "first-power-up.md",
    footprint: "footprint.md",
    mocks_el920x: "mocks/el920x.md",
    mocks_gamma: "mocks/gamma.md",
    mocks_max6978: "mocks/max6978.md",
    mocks_mx82c171: "mocks/mx82c171.md",
    other_parts: "other-parts.md",
    palette_files: "palette-files.md",
    panel: "panel.md",
    production: "production.md",
    shared_bus: "shared-bus.md",
    signs: "signs.md",
    tables: "tables.md",
    testing: "testing.md",
    troubleshooting: "troubleshooting.md",
    tuning_loop: "tuning-loop.md",
    upgrading: "upgrading.md",
    vcom: "vcom.md",
}
