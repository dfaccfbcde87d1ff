//! Builds `runtime/` into the one object file that the compiler embeds and links with each program.
//!
//! A folder with its own `Cargo.toml` is left out of a package, so the manifest is written here.

use crate::services::{self, write_if_changed};
use std::{env, error::Error, fs, path::Path, process::Command};

/// Writes `runtime.o`, and the two files that describe the services, into `out`.
pub fn build(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-changed=build/runtime.ld");
    // The compiler embeds this folder, and cargo would not notice a new file in it.
    println!("cargo::rerun-if-changed=lib");
    let root = env::current_dir()?;
    let entries = services::generate(&root.join("runtime"), out)?;
    // Elsewhere the compiler still prints dumps and assembly, but has nothing to link them with.
    let target = env::var("TARGET")?;
    if !target.starts_with("x86_64-") || !target.contains("-linux-") || target.ends_with("x32") {
        return Ok(fs::write(out.join("runtime.o"), [])?);
    }

    let package = out.join("runtime");
    fs::create_dir_all(&package)?;
    write_if_changed(
        &package.join("Cargo.toml"),
        &manifest(&root.join("runtime/lib.rs")),
    )?;
    compile(&root, &package, &target)?;

    // Cutting the archive down to what programs can reach, once, makes each later link fast.
    run(c_compiler()
        .args(["-r", "-nostdlib", "-Wl,--gc-sections,-S,-u,schist_start"])
        .args(entries.iter().map(|entry| format!("-Wl,-u,{entry}")))
        .arg(
            package
                .join("target")
                .join(target)
                .join("release/libschist_runtime.a"),
        )
        .arg("-o")
        .arg(package.join("reachable.o")))?;
    run(c_compiler()
        .args(["-r", "-nostdlib", "-T", "build/runtime.ld"])
        .arg(package.join("reachable.o"))
        .arg("-o")
        .arg(out.join("runtime.o")))
}

/// Cargo has just downloaded the runtime's dependencies for the compiler, so no network is needed.
/// But `cargo install` ignores the lock file, and may have fetched other versions than it names.
fn compile(root: &Path, package: &Path, target: &str) -> Result<(), Box<dyn Error>> {
    let cargo = env::var("CARGO")?;
    let attempt = |flags: &[&str]| {
        run(Command::new(&cargo)
            .args([
                "build",
                "--release",
                "--quiet",
                "--target-dir",
                "target",
                "--target",
                target,
            ])
            .args(flags)
            .current_dir(package)
            // Flags and wrappers meant for the compiler (lints, coverage, sanitizers) are not for
            // programs.
            .env(
                "CARGO_ENCODED_RUSTFLAGS",
                format!(
                    "-Ctarget-feature=+popcnt\x1f--remap-path-prefix={}=schist",
                    root.display()
                ),
            )
            .env_remove("RUSTFLAGS")
            .env_remove("RUSTC_WORKSPACE_WRAPPER"))
    };
    let lock = package.join("Cargo.lock");
    fs::write(&lock, fs::read(root.join("Cargo.lock")).unwrap_or_default())?;
    attempt(&["--offline"]).or_else(|_| {
        fs::remove_file(&lock)?;
        attempt(&["--offline"]).or_else(|_| attempt(&[]))
    })
}

/// As with make, `CC` may be a command with arguments.
fn c_compiler() -> Command {
    let compiler = env::var("CC").unwrap_or_default();
    let mut words = compiler.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or("cc"));
    command.args(words);
    command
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

fn run(command: &mut Command) -> Result<(), Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let status = command
        .status()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    if status.success() {
        Ok(())
    } else {
        Err(format!("{program} failed on the runtime").into())
    }
}
