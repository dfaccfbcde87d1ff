//! The programs that `schist grade` is told to use.

use crate::cli::{output::Failure, verify::input_beside};
use clap::Args;
use schist::common::loader::{Disk, Loader, cause};
use schist::passes::options::Dialect;
use schist::teaching::grade::compiler::{Generation, Test, tests};
use schist::teaching::grade::samples::{Author, USUAL_GENERATED};
use schist::teaching::grade::{Assignment, Sample};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Choice {
    /// The programs to grade on, as files or folders [default: built-in and generated ones]
    #[arg(value_name = "PROGRAMS", conflicts_with_all = ["also", "seed", "generate"])]
    programs: Vec<PathBuf>,

    /// Add this program, or folder of them, to the built-in ones
    #[arg(long, value_name = "PROGRAMS")]
    also: Vec<PathBuf>,

    /// Make the generated programs from this number
    #[arg(long, value_name = "NUMBER", default_value_t = 0)]
    seed: u64,

    /// Make this many of them
    #[arg(long, value_name = "COUNT", default_value_t = USUAL_GENERATED)]
    generate: u16,
}

impl Choice {
    pub fn samples(&self, assignment: &Assignment) -> Result<Vec<Sample>, Failure> {
        let mut samples = Vec::new();
        for path in self.programs.iter().chain(&self.also) {
            samples.extend(read_all(path, assignment.options.dialect)?);
        }
        if self.programs.is_empty() {
            samples.extend(assignment.usual_samples(self.seed, self.generate.into()));
        }
        Ok(samples)
    }

    /// For a whole compiler: the teacher's tests, of which `first` may name some more, and the seed and the
    /// count of the generated ones, unless those are to stand alone.
    pub fn tests(&self, first: Option<&Path>) -> Result<(Vec<Test>, Option<Generation>), Failure> {
        let mut all = Vec::new();
        for path in
            first.into_iter().chain(self.programs.iter().chain(&self.also).map(PathBuf::as_path))
        {
            let found = tests(path, Path::new(""), Author::Teacher).map_err(Failure::Usage)?;
            if found.is_empty() {
                return Err(Failure::Usage(format!(
                    "{} holds no .rkt or .py file",
                    path.display()
                )));
            }
            all.extend(found);
        }
        Ok((
            all,
            first.is_none().then_some(Generation { seed: self.seed, count: self.generate.into() }),
        ))
    }
}

/// What is in `folder`, in order, but for what systems and archivers hide there.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let entries = std::fs::read_dir(folder).map_err(|error| unreadable(folder, &cause(&error)))?;
    let is_hidden = |name: &str| name.starts_with('.') || name == "__MACOSX";
    let shown = entries.flatten().filter(|it| !is_hidden(&it.file_name().to_string_lossy()));
    let mut paths = Vec::from_iter(shown.map(|entry| entry.path()));
    paths.sort();
    Ok(paths)
}

/// The program at `path`, or those of the `dialect` in the folder there.
fn read_all(path: &Path, dialect: Dialect) -> Result<Vec<Sample>, Failure> {
    let mut files = vec![path.to_owned()];
    if path.is_dir() {
        let extensions = dialect.extensions();
        let is_wanted = |name: &str| extensions.iter().any(|it| it.eq_ignore_ascii_case(name));
        files = entries(path)?;
        files.retain(|file| file.extension().is_some_and(|it| is_wanted(&it.to_string_lossy())));
        if files.is_empty() {
            let message = format!("{} holds no .{} file", path.display(), extensions[0]);
            return Err(Failure::Usage(message));
        }
    }
    let read = |file: &PathBuf| {
        Ok(Sample {
            name: file.display().to_string(),
            author: Author::Teacher,
            source: Disk::default().read(file).map_err(|cause| unreadable(file, &cause))?,
            input: input_beside(file)?.unwrap_or_default(),
            library_folders: Vec::from_iter(file.parent().map(Path::to_owned)),
        })
    };
    files.iter().map(read).collect()
}

fn unreadable(path: &Path, cause: &str) -> Failure {
    Failure::Usage(format!("cannot read {}: {cause}", path.display()))
}
