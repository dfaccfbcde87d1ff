//! `schist explore`.

use super::output::{Failure, print};
use super::selection;
use super::{explain::StudyFlags, flags::RecordedFlags, job::Job, verify::input_beside};
use clap::{Args, Parser, ValueEnum};
use schist::common::collections::OrderedSet;
use schist::passes::options::{ClosureStyle, Dialect, HIGHEST_LEVEL, Options};
use schist::teaching::explore::{self, Route};
use schist::teaching::verify::Input;
use std::path::{Path, PathBuf};

/// A longer program is compared with one other pipeline, not with all, and less of its run is
/// recorded, to keep its page small.
const LONGEST_SHORT_PROGRAM: usize = 8 << 10;

#[derive(Args)]
pub struct Request {
    /// The program, or - for standard input
    file: PathBuf,

    /// Where to write the page [default: FILE's name, ending in .html]
    #[arg(short, value_name = "OUT", allow_hyphen_values = true)]
    output: Option<PathBuf>,

    #[command(flatten)]
    flags: StudyFlags,

    /// Also hold the pipeline with these flags, such as -O2; repeatable [default: other levels and
    /// styles]
    #[arg(long, value_name = "FLAGS", allow_hyphen_values = true)]
    compare: Vec<String>,

    /// Record this many steps of the run after each pass [default: 1000, or 200 for a long program]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    steps: Option<u32>,
}

pub fn explore(request: &Request) -> Result<(), Failure> {
    let flags = request.flags.to_flags();
    let mut job = Job::new(&request.file, &flags, "asm", 0)?;
    let asked = request.compare.iter().map(|words| compared(words, job.options));
    let asked = asked.collect::<Result<Vec<_>, _>>()?;
    job.require_a_pass()?;
    // This reports faults and warnings once, however many pipelines follow.
    job.compile(|_, _| ())?;
    let length = job.sources().user_files().iter().map(|file| file.text.len()).sum();
    let is_plain = flags.from.is_none() && flags.replacements.names().next().is_none();
    let mut pipelines = OrderedSet::from_iter([job.options]);
    if asked.is_empty() && is_plain {
        pipelines.extend(usual_comparisons(job.options, length));
    }
    pipelines.extend(asked);
    let route = |options: Options, passes: Vec<_>, note: &str| -> Result<Route, Failure> {
        let from = flags.from.as_ref().map(|name| selection::position(&passes, name, options));
        let (title, macro_limits) = (format!("{options}{note}"), flags.macros.limits());
        Ok(Route { title, options, from: from.transpose()?, passes, macro_limits })
    };
    let mut routes = Vec::new();
    // The pipeline with the commands comes first, to be compared with the one without.
    if let Some(passes) = flags.replacements.pipeline(job.options, 0..=usize::MAX)? {
        let names = Vec::from_iter(flags.replacements.names()).join(", ");
        routes.push(route(job.options, passes, &format!(", with your {names}"))?);
    }
    for options in pipelines {
        routes.push(route(options, selection::passes(options)?, "")?);
    }
    let file = &job.sources().user_files()[0];
    let input = Input::of(input_beside(&request.file)?.unwrap_or_default());
    let steps = request.steps.unwrap_or(if length > LONGEST_SHORT_PROGRAM { 200 } else { 1000 });
    let command = command_line();
    let page =
        explore::with_all_answers(file, job.disk(), &routes, &command, &input, steps as usize)
            .map_err(Failure::Build)?;
    let name = request.file.file_name().filter(|&name| name != "-").unwrap_or("a".as_ref());
    match request.output.clone().unwrap_or_else(|| Path::new(name).with_extension("html")) {
        path if path == Path::new("-") => print(&page),
        path => job.write(&path, page.as_bytes(), false),
    }
}

/// `main`, changed by the flags in `words`.
fn compared(words: &str, main: Options) -> Result<Options, Failure> {
    let parsed = RecordedFlags::try_parse_from(words.split_whitespace()).map(|it| it.pipeline);
    let flags = parsed.ok().filter(|flags| flags.lang.is_none()).ok_or_else(|| {
        let usage = "--compare takes -O and --closures, as in --compare='-O1 --closures=flat'";
        Failure::Usage(format!("{usage}, not `{words}`"))
    })?;
    let options = Options {
        level: flags.level.unwrap_or(main.level),
        closures: flags.closures.unwrap_or(main.closures),
        statistics: flags.stats || main.statistics,
        ..main
    };
    selection::passes(options).map(|_| options)
}

fn usual_comparisons(main: Options, source_bytes: usize) -> Vec<Options> {
    if main.dialect.is_the_books() {
        return Vec::new();
    }
    if source_bytes > LONGEST_SHORT_PROGRAM {
        let level = if main.level == HIGHEST_LEVEL { 0 } else { HIGHEST_LEVEL };
        return vec![Options { level, ..main }];
    }
    let levels = (0..=HIGHEST_LEVEL).map(|level| Options { level, ..main });
    let styles = ClosureStyle::value_variants().iter().filter(|_| main.dialect == Dialect::Scheme);
    levels.chain(styles.map(|&closures| Options { closures, ..main })).collect()
}

/// As it could be typed again.
fn command_line() -> String {
    let is_plain = |letter: char| letter.is_alphanumeric() || "-_=./+,:".contains(letter);
    let words = std::env::args_os().skip(1).map(|word| match word.to_string_lossy() {
        word if word.chars().all(is_plain) => format!(" {word}"),
        word => format!(" '{}'", word.replace('\'', r"'\''")),
    });
    format!("schist{}", words.collect::<String>())
}
