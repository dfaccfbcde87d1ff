//! The programs that a pass is graded on.

use include_dir::{Dir, include_dir};
use std::path::PathBuf;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/teaching/programs");

#[derive(Clone)]
pub struct Sample {
    pub name: String,
    pub source: Vec<u8>,
    /// Its standard input.
    pub input: Vec<u8>,
    /// Where its libraries are looked for.
    pub library_folders: Vec<PathBuf>,
}

/// Programs in the course's Scheme, and others that its `parse-scheme` must refuse, by name.
pub fn built_in() -> Vec<Sample> {
    let each = BUILT_IN.files().map(|file| Sample {
        name: file.path().display().to_string(),
        source: file.contents().to_vec(),
        input: Vec::new(),
        library_folders: Vec::new(),
    });
    let mut samples: Vec<Sample> = each.collect();
    samples.sort_by(|a, b| a.name.cmp(&b.name));
    samples
}
