//! Linker settings for Windows. Other systems need none.

use std::env;
use std::path::Path;

const MANIFEST: &str = "packaging/windows.manifest";

fn main() {
    println!("cargo::rerun-if-changed={MANIFEST}");
    if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|it| it == "msvc") {
        let manifest = Path::new(&env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(MANIFEST);
        println!("cargo::rustc-link-arg-bins=/MANIFEST:EMBED");
        println!("cargo::rustc-link-arg-bins=/MANIFESTINPUT:{}", manifest.display());
        // The main thread gets the 8 MB that it has on Linux, in place of 1 MB.
        println!("cargo::rustc-link-arg-bins=/STACK:{}", 8 << 20);
    }
}
