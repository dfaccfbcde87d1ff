//! Where the expander gets files from. It is the only way that a pass can reach the disk.

use crate::source::MOST_SOURCE_BYTES;
use include_dir::{Dir, include_dir};
use std::io::Read;
use std::path::{Path, PathBuf};

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/lib");

/// The source of a library that is built in, such as `scheme/base`.
pub fn standard_library(path: &str) -> Option<&'static str> {
    LIBRARY.get_file(format!("{path}.sld"))?.contents_utf8()
}

/// The built-in libraries that programs may import, with the likeliest home of a name first.
pub fn public_libraries() -> impl Iterator<Item = String> {
    let files = ["scheme", "srfi"]
        .into_iter()
        .filter_map(|folder| LIBRARY.get_dir(folder))
        .flat_map(Dir::files);
    let mut paths: Vec<String> = files
        .map(|file| file.path().with_extension("").display().to_string())
        .collect();
    paths.sort_by_key(|path| (path == "scheme/r5rs", path.clone()));
    paths
        .into_iter()
        .chain(["schist/course", "schist/match"].map(str::to_owned))
}

/// Those whose names a program with no `import` sees.
pub fn script_libraries() -> impl Iterator<Item = String> {
    let standard = public_libraries().filter(|path| path.starts_with("scheme/"));
    standard.chain(["schist/course".to_owned()])
}

pub trait Loader {
    /// The folders to look for the user's libraries in, in order.
    fn library_folders(&self) -> &[PathBuf];

    fn exists(&self, path: &Path) -> bool;

    /// Fails with the cause.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;
}

#[derive(Default)]
pub struct Disk {
    pub library_folders: Vec<PathBuf>,
}

impl Loader for Disk {
    fn library_folders(&self) -> &[PathBuf] {
        &self.library_folders
    }

    fn exists(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        read_source(std::fs::File::open(path).map_err(|error| cause(&error))?)
    }
}

/// Reads to the end, or stops at the limit: the source might be a device that has no end.
pub fn read_source(source: impl Read) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    source
        .take(MOST_SOURCE_BYTES as u64 + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| cause(&error))?;
    if bytes.len() > MOST_SOURCE_BYTES {
        return Err(format!(
            "it is longer than the limit of {} MB",
            MOST_SOURCE_BYTES >> 20
        ));
    }
    Ok(bytes)
}

/// The system's words for `error`, without its number.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
