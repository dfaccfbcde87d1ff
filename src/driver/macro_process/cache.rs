//! Builds the executable that is the REPL and runs transformers, and keeps it for the next start.
//!
//! Its name comes from the compiler's own file, so an upgrade makes another. It is put in place
//! whole, so starts may overlap or be interrupted, and it ends with its length, so that a damaged
//! one is noticed. Where nothing can be kept, it is built each time.

use crate::common::loader::{Disk, cause};
use crate::common::syntax::encoding;
use crate::common::syntax::source::Sources;
use crate::driver::toolchain::{self, Linking};
use crate::driver::{self, Stop};
use crate::passes::Context;
use crate::passes::options::{HIGHEST_LEVEL, Options};
use crate::passes::{pass::Artifact, pipeline::pipeline};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs, io};

const PROGRAM: &str = "(import (schist repl)) (serve-schist)";
/// Other compilers' executables are removed at this age.
const LONGEST_KEPT: Duration = Duration::from_secs(7 * 24 * 60 * 60);

/// Schist's folder under the one that `variable` names, or else under `usual` in the home folder.
pub fn folder(variable: &str, usual: &str) -> Option<PathBuf> {
    let named = |name: &str| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
    let folder = named(variable).or_else(|| Some(named("HOME")?.join(usual)))?.join("schist");
    fs::create_dir_all(&folder).ok().map(|()| folder)
}

/// Gives `spawn` the path of the executable.
pub fn start<T>(spawn: impl Fn(&Path) -> io::Result<T>) -> Result<T, String> {
    let kept = kept_path();
    let spawn_kept = || spawn(kept.as_deref().filter(|path| is_whole(path))?).ok();
    if let Some(child) = spawn_kept() {
        return Ok(child);
    }
    // Of several that start together, one builds it and the others wait.
    let folder = kept.as_ref().and_then(|path| fs::File::open(path.parent()?).ok());
    if let Some(child) = folder.as_ref().and_then(|it| it.lock().ok()).and_then(|()| spawn_kept()) {
        return Ok(child);
    }
    let mut executable = build()?;
    executable.extend((executable.len() as u64).to_le_bytes());
    if let Some(path) = &kept
        && toolchain::install(path, &executable, true).is_ok()
        && let Ok(child) = spawn(path)
    {
        _ = remove_old(path);
        _ = folder.map(|folder| folder.unlock());
        return Ok(child);
    }
    let cannot = |error: io::Error| {
        format!("cannot start a program in {}: {}", env::temp_dir().display(), cause(&error))
    };
    let folder = tempfile::tempdir().map_err(cannot)?;
    let path = folder.path().join("repl");
    toolchain::install(&path, &executable, true)?;
    spawn(&path).map_err(cannot)
}

fn build() -> Result<Vec<u8>, String> {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    sources.add("<repl>", encoding::decode(PROGRAM.as_bytes()))?;
    let options = Options { level: HIGHEST_LEVEL, ..Options::default() };
    let mut context = Context::new(options, &mut sources, &disk);
    let source = driver::read(None, &mut context).map_err(Stop::from);
    let compile = |source| driver::run(&pipeline(options), source, &mut context, |_, _, _| ());
    match source.and_then(compile) {
        Ok(Artifact::Assembly(assembly)) => toolchain::link(&assembly, Linking::default()),
        Ok(_) => unreachable!("the last pass makes assembly"),
        Err(stop) => {
            let faults = stop.diagnostics(false);
            Err(faults.iter().map(|it| it.render(&sources, false) + "\n").collect())
        }
    }
}

fn kept_path() -> Option<PathBuf> {
    let (own, mut hasher) = (fs::metadata("/proc/self/exe").ok()?, DefaultHasher::new());
    (own.ino(), own.len(), own.mtime(), own.mtime_nsec(), own.ctime()).hash(&mut hasher);
    Some(folder("XDG_CACHE_HOME", ".cache")?.join(format!("repl-{:016x}", hasher.finish())))
}

fn is_whole(path: &Path) -> bool {
    let check = || {
        let (file, mut ending) = (fs::File::open(path).ok()?, [0; 8]);
        let length = file.metadata().ok()?.len().checked_sub(8)?;
        file.read_exact_at(&mut ending, length).ok()?;
        Some(u64::from_le_bytes(ending) == length)
    };
    check() == Some(true)
}

fn remove_old(kept: &Path) -> io::Result<()> {
    for entry in fs::read_dir(kept.with_file_name(""))? {
        let entry = entry?;
        let is_old = entry.metadata()?.modified()?.elapsed().is_ok_and(|age| age > LONGEST_KEPT);
        if is_old && entry.file_name().to_string_lossy().starts_with("repl-") {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}
