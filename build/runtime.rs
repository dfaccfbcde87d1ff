//! Builds `runtime/` into the one object file that the compiler embeds and links with each program.
//!
//! A folder with its own `Cargo.toml` is left out of a package, so the manifest is written here.

use crate::services;
use std::{env, error::Error, fs, path::Path, process::Command};

/// Writes `runtime.o`, and the two files that describe the services, into `out`.
pub fn build(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=runtime");
    // The compiler embeds this folder, and cargo would not notice a new file in it.
    println!("cargo::rerun-if-changed=lib");
    let root = env::current_dir()?;
    let services = services::find(&root.join("runtime/services"))?;
    let shortcuts = fs::read_to_string(root.join("runtime/shortcuts.s"))?;
    write_if_changed(&out.join("service_entries.rs"), &services::entries(&services)?)?;
    write_if_changed(&out.join("service_table.rs"), &services::table(&services, &shortcuts)?)?;

    let package = out.join("runtime");
    fs::create_dir_all(&package)?;
    write_if_changed(&package.join("Cargo.toml"), &manifest(&root.join("runtime/lib.rs")))?;
    // The same versions as the compiler's, which cargo has already downloaded.
    if let Ok(lock) = fs::read(root.join("Cargo.lock")) {
        fs::write(package.join("Cargo.lock"), lock)?;
    }
    let target = env::var("TARGET")?;
    run(Command::new(env::var("CARGO")?)
        .args(["build", "--release", "--offline", "--quiet", "--target-dir", "target", "--target", &target])
        .current_dir(&package)
        // Flags and wrappers meant for the compiler (lints, coverage, sanitizers) are not for programs.
        .env("CARGO_ENCODED_RUSTFLAGS", "-Ctarget-feature=+popcnt")
        .env_remove("RUSTFLAGS")
        .env_remove("RUSTC_WORKSPACE_WRAPPER"))?;

    // Cutting the archive down to what programs can reach, once, makes each later link fast.
    run(Command::new(env::var("CC").unwrap_or_else(|_| "cc".to_owned()))
        .args(["-r", "-nostdlib", "-Wl,--gc-sections,-S,-u,schist_start"])
        .args(services.iter().map(|service| format!("-Wl,-u,{}", service.symbol())))
        .arg(package.join("target").join(target).join("release/libschist_runtime.a"))
        .arg("-o")
        .arg(out.join("runtime.o")))
}

fn manifest(source: &Path) -> String {
    format!(
        r#"[package]
name = "schist-runtime"
version = "0.0.0"
edition = "2024"

[lib]
path = {source:?}
crate-type = ["staticlib"]

[dependencies]
dashu-int = "0.6"
libc = "0.2"

[profile.release]
panic = "abort"
lto = true
codegen-units = 1

[workspace]
"#
    )
}

/// Leaves an unchanged file's date alone, so that cargo does not rebuild what includes it.
fn write_if_changed(path: &Path, text: &str) -> std::io::Result<()> {
    if fs::read_to_string(path).is_ok_and(|old| old == text) {
        return Ok(());
    }
    fs::write(path, text)
}

fn run(command: &mut Command) -> Result<(), Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let status = command.status().map_err(|error| format!("cannot run {program}: {error}"))?;
    if status.success() { Ok(()) } else { Err(format!("{program} failed on the runtime").into()) }
}
