//! Builds `runtime/` into the two object files that the compiler embeds: the one that is linked
//! with most programs, and one that also has the expander, for those that use `eval`.
//!
//! A folder with its own `Cargo.toml` is left out of a package, so the manifests are written here.

use crate::sections;
use crate::services::{self, write_if_changed};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, error::Error, fs};

/// Writes the object files, and the files that describe the services, into `out`.
pub fn build(out: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=runtime");
    println!("cargo::rerun-if-changed=build/runtime.ld");
    // The compiler embeds these folders, and cargo would not notice a new file in them.
    println!("cargo::rerun-if-changed=lib");
    println!("cargo::rerun-if-changed=teaching");
    println!("cargo::rerun-if-changed=common");
    println!("cargo::rerun-if-env-changed=DOCS_RS");
    let root = env::current_dir()?;
    println!("cargo::rustc-env=SCHIST_ROOT={}", root.display());
    let entries = services::generate(&root.join("runtime"), out)?;
    // Elsewhere the compiler still prints dumps and assembly, but has nothing to link them with.
    let target = env::var("TARGET")?;
    let is_supported =
        target.starts_with("x86_64-") && target.contains("-linux-") && !target.ends_with("x32");
    if !is_supported || env::var_os("DOCS_RS").is_some() {
        fs::write(out.join("with_expander.o"), [])?;
        return Ok(fs::write(out.join("runtime.o"), [])?);
    }

    let package = out.join("runtime");
    fs::create_dir_all(&package)?;
    write_if_changed(
        &package.join("Cargo.toml"),
        &manifest(&root, env::var("PROFILE")? == "release"),
    )?;
    compile(&root, &package, &target)?;

    let archive = package.join("target").join(target).join("release").join("libschist_runtime.a");
    for (name, has_expander) in [("runtime", false), ("with_expander", true)] {
        // Cutting the archive down to what programs can reach, once, makes each later link fast.
        let cut_down = |has_rare: bool, object: &Path| {
            let entries = entries.iter().filter(|entry| {
                (has_expander || !entry.needs_expander) && (has_rare || !entry.is_rare)
            });
            run(c_compiler()
                .args(["-r", "-nostdlib", "-Wl,--gc-sections,-S,-u,schist_start"])
                .args(entries.map(|entry| format!("-Wl,-u,{}", entry.symbol)))
                .arg(&archive)
                .arg("-o")
                .arg(object))
        };
        let (reachable, common) = (package.join("reachable.o"), package.join("common.o"));
        cut_down(true, &reachable)?;
        cut_down(false, &common)?;
        // A section goes to the first rule that names it.
        let script = sections::script_keeping_apart(&reachable, &common)?
            + &fs::read_to_string("build/runtime.ld")?;
        fs::write(package.join("runtime.ld"), script)?;
        run(c_compiler()
            .args(["-r", "-nostdlib", "-T"])
            .args([package.join("runtime.ld"), reachable])
            .arg("-o")
            .arg(out.join(format!("{name}.o"))))?;
    }
    Ok(())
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
                .env("SCHIST_ROOT", root)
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
        run(cargo(&["build", "--release", "--target-dir", "target", "--target", target])?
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
        (package.parent().unwrap_or(package).to_owned(), "generated".to_owned()),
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

/// A build for development keeps what it can from the last one, and so cannot be optimised whole.
fn manifest(root: &Path, is_release: bool) -> String {
    let source = root.join("runtime/lib.rs");
    let profile = if is_release {
        "lto = true\ncodegen-units = 1"
    } else {
        "opt-level = 1\nincremental = true"
    };
    format!(
        r#"[package]
name = "schist-runtime"
version = "0.0.0"
edition = "2024"

[lib]
path = {source:?}
crate-type = ["staticlib"]

[dependencies]
annotate-snippets = "0.12"
corosensei = {{ version = "0.3", default-features = false }}
dashu-int = "0.6"
encoding_rs = "0.8"
include_dir = "0.7"
indexmap = "2"
lalrpop-util = {{ version = "0.23", default-features = false, features = ["std"] }}
libc = "0.2"
logos = "0.16"
postcard = {{ version = "1", default-features = false, features = ["alloc"] }}
pretty = "0.12"
rustc-hash = "2"
serde = {{ version = "1", features = ["derive", "rc"] }}
strsim = "0.11"
unicode-normalization = "0.1"
unicode-properties = {{ version = "0.1", default-features = false, features = ["general-category"] }}
unicode-segmentation = "1"

[workspace]

[profile.release]
panic = "abort"
{profile}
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
