//! Builds the executable that is the REPL and runs transformers, and keeps it for the next start.
//!
//! Its name comes from the compiler's own file, so an upgrade makes another. It is put in place
//! whole, so starts may overlap or be interrupted. It is built again if the checksum at its end is
//! wrong, or if it no longer starts, as when the C library has changed. Where nothing can be kept in
//! private, it is built each time.

use crate::common::loader::{Disk, cause};
use crate::common::syntax::encoding;
use crate::common::syntax::source::{Sources, Span};
use crate::driver::toolchain::{self, Linking};
use crate::driver::{self, Stop};
use crate::passes::Context;
use crate::passes::options::{HIGHEST_LEVEL, Options};
use crate::passes::{pass::Artifact, pipeline::pipeline};
use std::fs::{self, File, Metadata, Permissions};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::os::fd::AsRawFd;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, io};

const PROGRAM: &str = "(import (schist repl)) (serve-schist)";
/// Other compilers' executables are removed at this age.
const LONGEST_KEPT: Duration = Duration::from_secs(7 * 24 * 60 * 60);
const PRIVATE: u32 = 0o700;
/// The usual Fx hash will not do: it forgets all that comes before a certain constant of its own,
/// and the executable has that constant in its code.
const HASHER: BuildHasherDefault<DefaultHasher> = BuildHasherDefault::new();

/// A folder that only this user can enter.
pub struct Folder {
    handle: File,
    pub path: PathBuf,
}

impl Folder {
    /// Schist's folder under the one that `variable` names, or else under `usual` in the home folder.
    pub fn open(variable: &str, usual: &str) -> Option<Self> {
        let named = |name: &str| env::var_os(name).map(PathBuf::from).filter(|it| it.is_absolute());
        let path = named(variable).or_else(|| Some(named("HOME")?.join(usual)))?.join("schist");
        fs::DirBuilder::new().recursive(true).mode(PRIVATE).create(&path).ok()?;
        let handle = File::options().read(true).custom_flags(libc::O_DIRECTORY).open(&path).ok()?;
        let folder = Self { handle, path };
        let facts = || folder.handle.metadata().ok();
        // A link may be someone else's, and lead to a folder that is open on purpose.
        if !is_private(&facts()?) && is_own(&facts()?) && !folder.path.is_symlink() {
            folder.handle.set_permissions(Permissions::from_mode(PRIVATE)).ok()?;
            folder.remove_executables(Duration::ZERO).ok()?;
        }
        is_private(&facts()?).then_some(folder)
    }

    /// This path leads into the very folder that was checked, even if others can rename that.
    fn entry(&self, name: &str) -> PathBuf {
        format!("/proc/self/fd/{}/{name}", self.handle.as_raw_fd()).into()
    }

    fn remove_executables(&self, least_age: Duration) -> io::Result<()> {
        for entry in fs::read_dir(self.entry(""))? {
            let entry = entry?;
            let age = entry.metadata()?.modified()?.elapsed().unwrap_or_default();
            if age >= least_age && entry.file_name().to_string_lossy().starts_with("repl-") {
                remove(&entry.path())?;
            }
        }
        Ok(())
    }
}

/// Gives `spawn` the path of the executable.
pub fn start<T>(spawn: impl Fn(&Path) -> io::Result<T>) -> Result<T, String> {
    let folder = Folder::open("XDG_CACHE_HOME", ".cache");
    let kept = folder.as_ref().and_then(|folder| Some((folder, folder.entry(&name()?))));
    let spawn_kept = || {
        let (_, path) = kept.as_ref()?;
        (is_whole(path) && starts(path)).then(|| spawn(path).ok())?
    };
    if let Some(child) = spawn_kept() {
        return Ok(child);
    }
    // Of several that start together, one builds it and the others wait.
    if let Some(child) =
        folder.as_ref().and_then(|it| it.handle.lock().ok().and_then(|()| spawn_kept()))
    {
        return Ok(child);
    }
    let mut executable = build()?;
    executable.extend(checksum(&executable));
    if let Some((folder, path)) = &kept {
        _ = folder.remove_executables(LONGEST_KEPT);
        _ = remove(path);
        if toolchain::install(path, &executable, true).is_ok()
            && fs::set_permissions(path, Permissions::from_mode(PRIVATE)).is_ok()
            && let Ok(child) = spawn(path)
        {
            return Ok(child);
        }
    }
    let cannot = |error: io::Error| {
        format!("cannot start a program in {}: {}", env::temp_dir().display(), cause(&error))
    };
    let folder = toolchain::private_folder().map_err(cannot)?;
    let path = folder.path().join("repl");
    toolchain::install(&path, &executable, true)?;
    spawn(&path).map_err(cannot)
}

fn build() -> Result<Vec<u8>, String> {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    sources.add("<repl>", encoding::decode(PROGRAM.as_bytes()))?;
    let options = Options { level: HIGHEST_LEVEL, polls: true, ..Options::default() };
    let mut context = Context::new(options, &mut sources, &disk);
    context.calculate = crate::interpreter::calculate;
    let mut source = driver::read(None, &mut context).map_err(Stop::from);
    if let Ok(Artifact::Source(forms)) = &mut source
        && let Some(call) = forms.last_mut()
    {
        // It is not the user's, so no backtrace should show it.
        call.span = Span::BUILT_IN;
    }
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

fn name() -> Option<String> {
    let own = fs::metadata("/proc/self/exe").ok()?;
    let identity = (own.ino(), own.len(), own.mtime(), own.mtime_nsec(), own.ctime());
    Some(format!("repl-{:016x}", HASHER.hash_one(identity)))
}

/// It finds accidents. The folder is what keeps others out.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    HASHER.hash_one(bytes).to_le_bytes()
}

fn is_own(facts: &Metadata) -> bool {
    // SAFETY: the call has no preconditions.
    facts.uid() == unsafe { libc::geteuid() }
}

fn is_private(facts: &Metadata) -> bool {
    is_own(facts) && facts.mode() & 0o077 == 0
}

fn is_whole(path: &Path) -> bool {
    let has_checksum = |bytes: Vec<u8>| {
        bytes.split_last_chunk().is_some_and(|(executable, sum)| checksum(executable) == *sum)
    };
    fs::symlink_metadata(path).is_ok_and(|facts| facts.is_file() && is_private(&facts))
        && fs::read(path).is_ok_and(has_checksum)
}

fn starts(path: &Path) -> bool {
    let mut probe = Command::new(path);
    probe.arg0("schist probe").stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    // A setting that is wrong is no fault of the executable's.
    for setting in ["SCHIST_HEAP_LIMIT", "SCHIST_STACK_LIMIT", "SCHIST_GC_STRESS"] {
        probe.env_remove(setting);
    }
    probe.status().is_ok_and(|status| status.success())
}

fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|_| fs::remove_dir_all(path))
}
