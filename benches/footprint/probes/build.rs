//! Hands the memory layout to the linker.

fn main() {
    println!("cargo::rerun-if-changed=link.x");
    println!(
        "cargo::rustc-link-search={}",
        std::env::var("CARGO_MANIFEST_DIR").unwrap()
    );
    println!("cargo::rustc-link-arg-bins=-Tlink.x");
    // The benchmark follows them to find what a function needs.
    println!("cargo::rustc-link-arg-bins=--emit-relocs");
}
