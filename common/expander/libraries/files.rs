//! Finds and reads the user's files: libraries, and those that `include` and `load` name.

use crate::common::expander::prelude::*;
use crate::common::syntax::encoding;
use crate::common::syntax::source::{File, Sources};
use std::path::{Path, PathBuf};

/// In each folder, the first of these is taken.
const EXTENSIONS: [&str; 3] = ["schist.sls", "sld", "sls"];
/// Programs have these too, so such a file is a library only when there is no other.
const LOOSE_EXTENSIONS: [&str; 2] = ["ss", "scm"];
const FOR_CHEZ: &str = "chezscheme.sls";
/// How deeply files may include each other. It stops a cycle whose paths keep changing.
const DEEPEST_INCLUSION: usize = 64;

pub struct Files<'a> {
    loader: &'a dyn Loader,
    /// The folders that `library-directories` has named, which are searched first.
    pub first_folders: Vec<PathBuf>,
    /// The same for `source-directories`.
    pub source_folders: Vec<PathBuf>,
    /// Those that have been looked for and found.
    found: OrderedSet<PathBuf>,
    /// For each that has been read, by where it starts, the form that asked for it.
    askers: HashMap<u32, Span>,
}

impl<'a> Files<'a> {
    pub fn new(loader: &'a dyn Loader) -> Self {
        let (first_folders, source_folders, found, askers) = Default::default();
        Self { loader, first_folders, source_folders, found, askers }
    }

    pub fn found(&self) -> impl Iterator<Item = &PathBuf> {
        self.found.iter()
    }

    /// The files that had these `starts` are gone.
    pub fn forget(&mut self, starts: &HashSet<u32>) {
        self.askers.retain(|start, _| !starts.contains(start));
    }

    pub fn has_library(&mut self, path: &str) -> bool {
        self.replacement(path).or_else(|| self.in_folders(path, &[FOR_CHEZ])).is_some()
    }

    /// A file that may hide the built-in library at `path`.
    pub fn replacement(&mut self, path: &str) -> Option<PathBuf> {
        self.in_folders(path, &EXTENSIONS)
    }

    /// Collections of SRFIs spell a colon in a file's name as `%3a`.
    pub fn library(&mut self, path: &str) -> Option<PathBuf> {
        let escaped = Some(path.replace(':', "%3a")).filter(|escaped| escaped != path);
        self.library_named(path).or_else(|| self.library_named(&escaped?))
    }

    fn library_named(&mut self, path: &str) -> Option<PathBuf> {
        let groups = [&EXTENSIONS[..], &[FOR_CHEZ], &LOOSE_EXTENSIONS];
        let in_folders = groups.iter().find_map(|extensions| self.in_folders(path, extensions));
        // R6RS systems look under the working folder.
        let all = groups.into_iter().flatten().filter(|&&extension| extension != "sld");
        in_folders.or_else(|| self.first_of(all.map(|it| file(Path::new(""), path, it))))
    }

    fn in_folders(&mut self, path: &str, extensions: &[&str]) -> Option<PathBuf> {
        let folders = [&self.first_folders, self.loader.library_folders()].concat();
        let each = |folder| extensions.iter().map(move |extension| file(folder, path, extension));
        self.first_of(folders.iter().map(PathBuf::as_path).flat_map(each))
    }

    /// What is included is beside the file that asks, or else in a folder of libraries.
    pub fn included(&mut self, asker: Option<&Path>, name: &str) -> PathBuf {
        let beside = loader::beside(asker, Path::new(name));
        let others = self.loader.library_folders().iter().map(|folder| folder.join(name));
        self.source(name, std::iter::once(beside.clone()).chain(others)).unwrap_or(beside)
    }

    /// The file `name` in a folder of `source-directories`, or else the first of `others` that exists.
    pub fn source(&mut self, name: &str, others: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
        let named = Vec::from_iter(self.source_folders.iter().map(|folder| folder.join(name)));
        self.first_of(named.into_iter().chain(others))
    }

    /// The first of `files` that exists.
    pub fn first_of(&mut self, mut files: impl Iterator<Item = PathBuf>) -> Option<PathBuf> {
        let file = files.find(|file| self.loader.exists(file))?;
        self.found.insert(file.clone());
        Some(file)
    }

    /// Adds to `sources` the file that the form at `span` asks for, inside this many `libraries`.
    pub fn read<'s>(
        &mut self, sources: &'s mut Sources, span: Span, path: &Path, libraries: usize,
    ) -> Expansion<&'s File> {
        let name = path.display().to_string();
        let fault = |cause: String| fault!(span, "cannot read {name}: {cause}");
        let asker = |file: &&File| sources.file(*self.askers.get(&file.start)?);
        let chain: Vec<&File> = std::iter::successors(sources.file(span), asker).collect();
        if chain.iter().any(|file| Path::new(&file.name) == path) {
            bail!(span, "{name} includes or loads itself");
        }
        if chain.len() > DEEPEST_INCLUSION + libraries {
            return Err(fault(format!("files include each other over {DEEPEST_INCLUSION} deep"))
                .hint("does a file include itself?"));
        }
        let bytes = self.loader.read(path).map_err(fault)?;
        let file = sources.add(&name, encoding::decode(&bytes)).map_err(fault)?;
        self.askers.insert(file.start, span);
        Ok(file)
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
