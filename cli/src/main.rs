//! The desk tool of `display-chips`. The manual is `docs/cli.md`.

use clap::Parser;

/// Fits a gamma table to a measured panel, and checks a real board's waveforms.
#[derive(Parser)]
#[command(name = "display-chips", version)]
struct Command {}

fn main() {
    Command::parse();
}
