//! The linker's arguments. In `.cargo/config.toml`, any `RUSTFLAGS` would silently replace them.

use std::env;

fn main() {
    let (board, scripts) = match env::var_os("CARGO_FEATURE_PICO2") {
        None => ("pico", &["link.x", "link-rp.x"][..]),
        Some(_) => ("pico2", &["link.x"][..]),
    };
    let project = env!("CARGO_MANIFEST_DIR");
    println!("cargo::rerun-if-changed=memory");
    println!("cargo::rustc-link-search={project}/memory/{board}");
    println!("cargo::rustc-link-arg-bins=--nmagic");
    for script in scripts {
        println!("cargo::rustc-link-arg-bins=-T{script}");
    }
}
