//! Where the user's libraries are looked for.

use super::Expander;
use crate::common::loader;
use std::path::{Path, PathBuf};

/// In each folder, the first of these is taken.
const EXTENSIONS: [&str; 3] = ["schist.sls", "sld", "sls"];
/// Programs have these too, so such a file is a library only when there is no other.
const LOOSE_EXTENSIONS: [&str; 2] = ["ss", "scm"];
const FOR_CHEZ: &str = "chezscheme.sls";

impl Expander<'_> {
    pub(super) fn library_exists(&self, path: &str) -> bool {
        self.libraries.offered.contains_key(path)
            || loader::standard_library(path).is_some()
            || built_in_srfi(path).is_some()
            || self
                .find_file(path, &EXTENSIONS)
                .or_else(|| self.find_file(path, &[FOR_CHEZ]))
                .is_some()
    }

    /// A file that may hide the built-in library at `path`.
    pub(super) fn replacing_file(&self, path: &str) -> Option<PathBuf> {
        self.find_file(path, &EXTENSIONS)
    }

    /// Collections of SRFIs spell a colon in a file's name as `%3a`.
    pub(super) fn library_file(&self, path: &str) -> Option<PathBuf> {
        let escaped = Some(path.replace(':', "%3a")).filter(|escaped| escaped != path);
        self.file_named(path).or_else(|| self.file_named(&escaped?))
    }

    fn file_named(&self, path: &str) -> Option<PathBuf> {
        let groups = [&EXTENSIONS[..], &[FOR_CHEZ], &LOOSE_EXTENSIONS];
        let in_folders = groups.iter().find_map(|extensions| self.find_file(path, extensions));
        // R6RS systems look under the working folder.
        let all = groups.into_iter().flatten().filter(|&&extension| extension != "sld");
        in_folders.or_else(|| self.first_that_exists(all.map(|it| file(Path::new(""), path, it))))
    }

    fn find_file(&self, path: &str, extensions: &[&str]) -> Option<PathBuf> {
        let folders = self.context.loader.library_folders().iter();
        self.first_that_exists(
            folders.flat_map(|folder| extensions.iter().map(|it| file(folder, path, it))),
        )
    }
}

fn file(folder: &Path, path: &str, extension: &str) -> PathBuf {
    folder.join(format!("{path}.{extension}"))
}

/// R6RS cannot have a number in a library's name, and writes `(srfi 1)` as `(srfi :1 lists)`.
pub fn built_in_srfi(path: &str) -> Option<String> {
    let mut parts = path.strip_prefix("srfi/:")?.split('/');
    let path = format!("srfi/{}", parts.next()?);
    (parts.count() < 2 && loader::standard_library(&path).is_some()).then_some(path)
}
