//! Builds `runtime/` into the one object file that the compiler embeds and links with each program.
//!
//! A folder with its own `Cargo.toml` is left out of a package, so the manifest is written here.

use crate::services::{self, write_if_changed};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, error::Error, fs};

/// Writes `runtime.o`, and the two files that describe the services, into `out`.
pub fn build(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-changed=build/runtime.ld");
    // The compiler embeds these folders, and cargo would not notice a new file in them.
    println!("cargo::rerun-if-changed=lib");
    println!("cargo::rerun-if-changed=teaching");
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
    let attempt = |flags: &[&str]| {
        let cargo = |arguments: &[&str]| -> Result<Command, Box<dyn Error>> {
            let mut command = Command::new(env::var("CARGO")?);
            command
                .args(arguments)
                .args(flags)
                .arg("--quiet")
                .current_dir(package);
            // Flags and wrappers meant for the compiler (lints, coverage, sanitizers) are not for
            // programs.
            command
                .env_remove("CARGO_ENCODED_RUSTFLAGS")
                .env_remove("RUSTFLAGS")
                .env_remove("RUSTC_WORKSPACE_WRAPPER");
            Ok(command)
        };
        let metadata = output(
            cargo(&["metadata", "--format-version=1"])?.args(["--filter-platform", target]),
        )?;
        let mut rustc_flags = "-Ctarget-feature=+popcnt".to_owned();
        for (folder, name) in source_folders(root, package, &metadata)? {
            rustc_flags += &format!("\x1f--remap-path-prefix={}={name}", folder.display());
        }
        run(cargo(&[
            "build",
            "--release",
            "--target-dir",
            "target",
            "--target",
            target,
        ])?
        .env("CARGO_ENCODED_RUSTFLAGS", rustc_flags))
    };
    let lock = package.join("Cargo.lock");
    fs::write(&lock, fs::read(root.join("Cargo.lock")).unwrap_or_default())?;
    attempt(&["--offline"]).or_else(|_| {
        fs::remove_file(&lock)?;
        attempt(&["--offline"]).or_else(|_| attempt(&[]))
    })
}

/// Each folder that the runtime's source may come from, and the name to give it. A panic's message
/// holds its file's path, and no path of the builder's belongs in a user's executable.
fn source_folders(
    root: &Path,
    package: &Path,
    metadata: &str,
) -> Result<Vec<(PathBuf, String)>, Box<dyn Error>> {
    let sysroot = output(Command::new(env::var("RUSTC")?).args(["--print", "sysroot"]))?;
    let mut folders = vec![
        (root.to_owned(), "schist".to_owned()),
        (
            package.parent().unwrap_or(package).to_owned(),
            "generated".to_owned(),
        ),
        (sysroot.trim_end().into(), "rust".to_owned()),
    ];
    // A dependency may be in Cargo's home, or vendored anywhere.
    for rest in metadata.split(r#""manifest_path":""#).skip(1) {
        if let Some((folder, _)) = rest.split_once(r#"/Cargo.toml""#) {
            let name = folder.rsplit('/').next().unwrap_or_default();
            folders.push((folder.into(), name.to_owned()));
        }
    }
    // The last prefix that matches is used, so a folder must follow those that it is inside.
    folders.sort();
    Ok(folders)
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
    output(command).map(drop)
}

/// What `command` prints. Its complaints are passed on.
fn output(command: &mut Command) -> Result<String, Box<dyn Error>> {
    let program = command.get_program().display().to_string();
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .map_err(|error| format!("cannot run {program}: {error}"))?;
    if output.status.success() {
        Ok(String::from_utf8_lossy(&output.stdout).into_owned())
    } else {
        Err(format!("{program} failed on the runtime").into())
    }
}
