//! `schist grade`.

mod compiler;
mod programs;

use super::flags::PipelineFlags;
use super::output::{Failure, print};
use super::selection;
use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use schist::common::loader::cause;
use schist::driver::toolchain;
use schist::passes::options::Dialect;
use schist::teaching::grade::report::{self, Gradebook, Report};
use schist::teaching::grade::{Assignment, Paper, Submission};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[derive(Args)]
pub struct Request {
    /// The pass, or several with commas between; `schist passes --lang=p423` lists the course's. With
    /// --lang=eoc it may instead be the folder of a whole compiler, which needs no SUBMISSION
    #[arg(value_name = "PASSES")]
    passes: String,

    /// A shell command that reads the pass's input and prints its output; or a .scm, .ss or .py
    /// file that does; or a folder that has such a file, or an executable, named after each pass
    submission: Option<String>,

    #[command(flatten)]
    programs: programs::Choice,

    #[command(flatten)]
    pipeline: PipelineFlags,

    /// Take SUBMISSION for a folder of students' folders or files, and print their scores as CSV
    #[arg(long, conflicts_with = "format")]
    class: bool,

    /// With --class, write each student's report in this folder
    #[arg(long, value_name = "FOLDER", requires = "class")]
    reports: Option<PathBuf>,

    /// How to print the result
    #[arg(long, value_name = "FORMAT", default_value = "text")]
    format: Format,

    /// Stop the command after this long on one program
    #[arg(long, value_name = "SECONDS", default_value_t = Assignment::USUAL_SECONDS, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,

    /// Give up interpreting a source program after this many steps
    #[arg(long, value_name = "COUNT", default_value_t = Assignment::USUAL_STEPS)]
    steps: u64,

    /// Run the command on this many programs at once [default: one for each core]
    #[arg(long, short, value_name = "COUNT")]
    jobs: Option<NonZero<u8>>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    /// JUnit's XML
    Junit,
    /// Gradescope's results.json, which leaves out the built-in pass's output
    Gradescope,
}

pub fn grade(request: &Request) -> Result<(), Failure> {
    if request.is_for_compiler() {
        return request.grade_compilers();
    }
    let Some(command) = &request.submission else {
        return Err(Failure::Usage(match request.pipeline.dialect() {
            Some(Dialect::Eoc) => format!(
                "there is no folder {}; to grade one pass, add its SUBMISSION",
                request.passes
            ),
            _ => "a SUBMISSION must follow the PASSES".to_owned(),
        }));
    };
    let (papers, path) = (request.papers()?, Path::new(command));
    if request.class {
        return request.grade_passes_of_class(&papers, path);
    }
    let progress = progress_bar(program_count(&papers));
    let mark = |paper| {
        let submission = match path {
            _ if path.is_dir() => handed_in(path, paper),
            _ if papers.len() > 1 => {
                return Err(Failure::Usage(format!(
                    "{} is not a folder, which several passes need",
                    path.display()
                )));
            }
            _ if Submission::is_source(path) && !is_script(path) => Submission::of_file(path),
            _ => Ok(Submission::Command(command.clone())),
        };
        request.mark(paper, submission, &progress)
    };
    let reports: Vec<Report> = papers.iter().map(mark).collect::<Result<_, _>>()?;
    progress.finish_and_clear();
    request.conclude(&reports)
}

/// Grades what one student has handed in at a path.
type Mark<'a> = &'a dyn Fn(&Path) -> Result<Vec<Report>, Failure>;

impl Request {
    fn conclude(&self, reports: &[Report]) -> Result<(), Failure> {
        print(&match self.format {
            Format::Text => report::text(reports),
            Format::Json => report::json(reports),
            Format::Junit => report::junit(reports),
            Format::Gradescope => report::gradescope(reports),
        })?;
        if reports.iter().all(Report::is_perfect) { Ok(()) } else { Err(Failure::Reported) }
    }

    fn papers(&self) -> Result<Vec<Paper>, Failure> {
        let names = Vec::from_iter(self.passes.split(',').map(str::trim));
        let options = self.pipeline.options(Dialect::P423, 0, &names);
        let passes = selection::passes(options)?;
        let (most_steps, time_limit) = (self.steps, Duration::from_secs(self.time_limit.into()));
        let paper = |name: &&str| {
            let position = selection::position(&passes, name, options)?;
            let assignment = Assignment { options, position, most_steps, time_limit };
            Paper::new(assignment, self.programs.samples(&assignment)?).map_err(Failure::Usage)
        };
        names.iter().map(paper).collect()
    }

    fn mark(
        &self, paper: &Paper, submission: Result<Submission, String>, progress: &ProgressBar,
    ) -> Result<Report, Failure> {
        let submission = match submission {
            Ok(submission) => submission,
            Err(reason) => {
                progress.inc(paper.cases.len() as u64);
                return Ok(Report::of_nothing(paper, &reason));
            }
        };
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let jobs = self.jobs.map_or(cores, |jobs| jobs.get().into());
        let ask = |input: &str| submission.ask(input, paper.assignment.time_limit);
        let crashed = |cause| Failure::Build(format!("internal compiler error: {cause}"));
        paper.mark(&ask, jobs, &|| progress.inc(1)).map_err(crashed)
    }

    fn grade_passes_of_class(&self, papers: &[Paper], class: &Path) -> Result<(), Failure> {
        if let Some(paper) = papers.iter().find(|paper| !paper.has_work()) {
            return Err(Failure::Usage(format!(
                "none of the programs gives {} any work",
                paper.pass
            )));
        }
        let mut students = programs::entries(class)?;
        students.retain(|it| it.is_dir() || papers.len() == 1 && Submission::is_source(it));
        let progress = progress_bar(program_count(papers) * students.len());
        let mark = |student: &Path| {
            papers.iter().map(|it| self.mark(it, handed_in(student, it), &progress)).collect()
        };
        let passes = Vec::from_iter(papers.iter().map(|paper| paper.pass.clone()));
        self.grade_class(class, &students, &passes, &progress, &mark)
    }

    fn grade_class(
        &self, class: &Path, students: &[PathBuf], columns: &[String], progress: &ProgressBar,
        mark: Mark,
    ) -> Result<(), Failure> {
        if students.is_empty() {
            return Err(Failure::Usage(format!(
                "{} has no student's folder in it",
                class.display()
            )));
        }
        if let Some(folder) = &self.reports {
            let failure = |error| {
                Failure::Build(format!("cannot make {}: {}", folder.display(), cause(&error)))
            };
            std::fs::create_dir_all(folder).map_err(failure)?;
        }
        let mut gradebook = Gradebook::new(columns);
        for student in students {
            let name = if student.is_dir() { student.file_name() } else { student.file_stem() };
            let name = name.unwrap_or_default().to_string_lossy();
            progress.set_message(name.escape_debug().to_string());
            let reports = mark(student)?;
            gradebook.add(&name, &reports);
            if let Some(folder) = &self.reports {
                let (path, text) = (folder.join(format!("{name}.txt")), report::text(&reports));
                toolchain::install(&path, text.as_bytes(), false).map_err(Failure::Build)?;
            }
        }
        progress.finish_and_clear();
        print(&gradebook.csv())
    }
}

/// A student's answer to `paper`: the file at `path`, or one in the folder there.
fn handed_in(path: &Path, paper: &Paper) -> Result<Submission, String> {
    let file =
        if path.is_dir() { Submission::find(path, &paper.pass) } else { Some(path.to_owned()) };
    let name = paper.pass.trim_end_matches('*');
    Submission::of_file(
        &file.ok_or_else(|| {
            format!("there is no {name}.scm, .ss or .py, and no executable {name}")
        })?,
    )
}

/// Such a file is a command, and says itself how it is to be run.
fn is_script(file: &Path) -> bool {
    file.components().count() > 1 && std::fs::read(file).is_ok_and(|text| text.starts_with(b"#!/"))
}

fn program_count(papers: &[Paper]) -> usize {
    papers.iter().map(|paper| paper.cases.len()).sum()
}

/// It is drawn only on a terminal.
fn progress_bar(length: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {percent:>3}%, {eta} left {wide_msg}");
    ProgressBar::new(length as u64).with_style(style.expect("the template is valid"))
}
