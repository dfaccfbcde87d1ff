//! The programs of a folder.

use crate::Fallible;
use std::fs;
use std::path::{Path, PathBuf};

pub struct Program {
    /// Absolute, because executables run with it as their working directory.
    pub folder: PathBuf,
    pub name: String,
}

impl Program {
    /// The programs in `folder` with these `names`, or all of them if there are no names.
    pub fn find(folder: &Path, names: &[String]) -> Fallible<Vec<Self>> {
        let mut present = Vec::new();
        for entry in fs::read_dir(folder)? {
            present.extend(
                entry?.file_name().to_string_lossy().strip_suffix(".scm").map(str::to_owned),
            );
        }
        present.sort();
        if let Some(name) = names.iter().find(|name| !present.contains(name)) {
            return Err(format!(
                "`{name}` is neither a folder nor a program in {}",
                folder.display()
            )
            .into());
        }
        if present.is_empty() {
            return Err(format!("there is no .scm file in {}", folder.display()).into());
        }
        let folder = folder.canonicalize()?;
        let chosen = if names.is_empty() { &present } else { names };
        Ok(chosen.iter().map(|name| Self { folder: folder.clone(), name: name.clone() }).collect())
    }

    pub fn file(&self, extension: &str) -> PathBuf {
        self.folder.join(format!("{}.{extension}", self.name))
    }
}

/// Measures each program, and gives `report` the results of those that work before failing for the
/// rest.
pub fn measure_each<T>(
    programs: &[Program], measure: impl Fn(&Program) -> Fallible<T>,
    report: impl FnOnce(&[(&str, T)]),
) -> Fallible<()> {
    let (mut results, mut failed) = (Vec::new(), Vec::new());
    for (index, program) in programs.iter().enumerate() {
        let name = program.name.as_str();
        eprintln!("[{}/{}] {name}", index + 1, programs.len());
        match measure(program) {
            Ok(result) => results.push((name, result)),
            Err(error) => {
                eprintln!("error: {name}: {error}");
                failed.push(name);
            }
        }
    }
    if !results.is_empty() {
        report(&results);
    }
    if failed.is_empty() {
        Ok(())
    } else {
        Err(format!("these failed: {}", failed.join(" ")).into())
    }
}
