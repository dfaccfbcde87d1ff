//! `schist grade --lang=eoc FOLDER`: a whole compiler, or a class's.

use super::{Request, programs, progress_bar};
use crate::cli::{output::Failure, selection};
use schist::passes::options::Dialect;
use schist::teaching::grade::compiler::Exam;
use schist::teaching::grade::report::Report;
use std::path::Path;
use std::time::Duration;

/// How finely the progress bar shows one student's work.
const PARTS: usize = 100;

impl Request {
    /// Whether the first word is the place of a compiler, and not a list of passes.
    pub(super) fn is_for_compiler(&self) -> bool {
        let options = self.pipeline.options(Dialect::P423, 0, &[]);
        let first = self.passes.split(',').next().unwrap_or_default().trim();
        let is_pass = selection::passes(options)
            .is_ok_and(|all| all.iter().any(|it| selection::is_called(it, first)));
        options.dialect == Dialect::Eoc
            && Path::new(&self.passes).exists()
            && (self.submission.is_none() || !is_pass)
    }

    pub(super) fn grade_compilers(&self) -> Result<(), Failure> {
        let options = self.pipeline.options(Dialect::Eoc, 0, &[]);
        selection::passes(options)?;
        let (tests, usual) = self.programs.tests(self.submission.as_deref().map(Path::new))?;
        let time_limit = Duration::from_secs(self.time_limit.into());
        let exam =
            Exam { chapter: options.chapter, tests, usual, most_steps: self.steps, time_limit };
        let path = Path::new(&self.passes);
        let mut students =
            if self.class { programs::entries(path)? } else { vec![path.to_owned()] };
        students.retain(|it| it.is_dir() || !self.class);
        let progress = progress_bar(PARTS * students.len());
        let mark = |student: &Path| {
            let start = progress.position();
            let tick = |done: usize, all: usize| {
                progress.set_position(start + (PARTS * done / all) as u64)
            };
            exam.grade(student, &tick).map(|report| vec![report]).map_err(Failure::Usage)
        };
        if self.class {
            return self.grade_class(
                path,
                &students,
                &[Report::title_for(options)],
                &progress,
                &mark,
            );
        }
        let reports = mark(path)?;
        progress.finish_and_clear();
        self.conclude(&reports)
    }
}
