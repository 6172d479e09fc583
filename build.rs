//! Gives the Windows program its icon, version, manifest and stack. Other systems need none of this.

use std::{env, io};

const ICON: &str = "packaging/icon.ico";
const MANIFEST: &str = "packaging/windows.manifest";
/// The main thread gets the 8 MB that it has on Linux, in place of 1 MB.
const STACK_BYTES: usize = 8 << 20;

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed={ICON}");
    println!("cargo::rerun-if-changed={MANIFEST}");
    if env::var_os("CARGO_CFG_WINDOWS").is_none() {
        return Ok(());
    }
    if env::var("CARGO_CFG_TARGET_ENV").is_ok_and(|it| it == "msvc") {
        println!("cargo::rustc-link-arg-bins=/STACK:{STACK_BYTES}");
    } else {
        println!("cargo::rustc-link-arg-bins=-Wl,--stack,{STACK_BYTES}");
    }
    winresource::WindowsResource::new()
        .set("ProductName", "Dispatch Console")
        .set("FileDescription", "Dispatch Console")
        .set_icon(ICON)
        .set_manifest_file(MANIFEST)
        .compile()
}
