//! Finds a compiler and its tests in a folder that is laid out as the course's support code is.

use crate::common::loader::{Disk, Loader};
use crate::common::syntax::encoding;
use crate::passes::options::Chapter;
use crate::teaching::grade::samples::{Author, Sample};
use clap::ValueEnum;
use std::path::{Path, PathBuf};

/// An archive often has a folder or two around what was handed in, and tests are sorted into families.
const DEEPEST_FOLDER: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Edition {
    Racket,
    Python,
}

impl Edition {
    pub fn of(file: &Path) -> Option<Self> {
        match file.extension()?.to_str()? {
            "rkt" => Some(Self::Racket),
            "py" => Some(Self::Python),
            _ => None,
        }
    }
}

/// A program, with what the files beside it say.
#[derive(Clone)]
pub struct Test {
    pub sample: Sample,
    pub edition: Edition,
    /// The text of its `.res` or its `.golden`.
    pub result: Option<String>,
    /// Whether it has a `.tyerr`.
    pub is_ill_typed: bool,
}

/// The files at `path` and in the folders beneath it, outermost first.
fn files(path: &Path) -> Vec<PathBuf> {
    let (mut all, mut level) = (Vec::new(), vec![path.to_owned()]);
    for _ in 0..=DEEPEST_FOLDER + 1 {
        all.extend(level.iter().filter(|it| it.is_file()).cloned());
        let entries = level.iter().filter_map(|it| std::fs::read_dir(it).ok()).flatten().flatten();
        let is_hidden = |name: &str| name.starts_with('.') || name == "__MACOSX";
        level = entries
            .filter(|it| !is_hidden(&it.file_name().to_string_lossy()))
            .map(|it| it.path())
            .collect();
        level.sort();
    }
    all
}

/// The file at `path`, or the one there that has the passes. Without a `compiler.rkt` or a
/// `compiler.py`, that is one whose name adds this chapter's, or else the nearest later chapter's.
pub fn compiler_file(path: &Path, chapter: Chapter) -> Result<(PathBuf, Edition), String> {
    let found =
        Vec::from_iter(files(path).into_iter().filter_map(|it| Some((Edition::of(&it)?, it))));
    let chapters =
        Chapter::value_variants().iter().filter(|it| it.includes(chapter.min(Chapter::Lambda)));
    let values = Vec::from_iter(chapters.filter_map(ValueEnum::to_possible_value));
    let mut endings =
        [""].into_iter().chain(values.iter().flat_map(|it| it.get_name_and_aliases()));
    let with_ending = |ending: &str| {
        found.iter().find(|(_, file)| {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
            path.is_file()
                || stem
                    .strip_prefix("compiler")
                    .is_some_and(|it| it.trim_start_matches(['-', '_']) == ending)
        })
    };
    let (edition, file) = endings
        .find_map(with_ending)
        .ok_or_else(|| format!("{} has no compiler.rkt or compiler.py", path.display()))?;
    Ok((std::path::absolute(file).unwrap_or_else(|_| file.clone()), *edition))
}

/// The test at `path`, or those beneath it. Each is named by its path from `base`.
pub fn tests(path: &Path, base: &Path, author: Author) -> Result<Vec<Test>, String> {
    let read = |file: &Path| {
        Disk::default()
            .read(file)
            .map_err(|cause| format!("cannot read {}: {cause}", file.display()))
    };
    let mut tests = Vec::new();
    for (edition, file) in files(path).into_iter().filter_map(|it| Some((Edition::of(&it)?, it))) {
        let beside = |ending: &str| {
            Some(file.with_extension(ending))
                .filter(|it| it.is_file())
                .map(|it| read(&it))
                .transpose()
        };
        let name = file.strip_prefix(base).unwrap_or(&file).display().to_string();
        let mut sample = Sample::new(&name, author, &read(&file)?);
        sample.input = beside("in")?.or(sample.noted("input").map(Vec::from)).unwrap_or_default();
        let result = beside(if edition == Edition::Racket { "res" } else { "golden" })?;
        let result = result.map(|bytes| encoding::decode(&bytes).text).or(sample.noted("output"));
        tests.push(Test { sample, edition, result, is_ill_typed: beside("tyerr")?.is_some() });
    }
    Ok(tests)
}
