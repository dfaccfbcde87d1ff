//! Runs the example in the header of each pass.
//!
//! An example must show a rewrite, unless its header says that there is none. The result of a pass
//! that only checks may be `error:` and its message.
//!
//! An example that is too long to show may have `...` between two forms that differ only in their
//! numbers. A line that ends in `; library` counts as the library's code.

use crate::support::{Outcome, files, is_updating, same};
use libtest_mimic::{Failed, Trial};
use schist::common::loader::Disk;
use schist::common::syntax::datum::{Datum, Kind, List};
use schist::common::syntax::encoding;
use schist::common::syntax::source::{File, Sources, Span};
use schist::common::terminals::names::Names;
use schist::driver::{self, dump};
use schist::passes::options::Options;
use schist::passes::pass::{Artifact, Pass};
use schist::passes::pipeline::every_pass;
use std::fs;
use std::rc::Rc;

const LIBRARY_MARK: &str = "; library";
const NO_REWRITE: &str = "The program does not change.";

pub fn trials() -> Vec<Trial> {
    let trial = |(index, (pass, _)): (usize, (Pass, Options))| {
        Trial::test(format!("header {}", pass.name), move || check(index))
    };
    every_pass().into_iter().enumerate().map(trial).collect()
}

fn check(index: usize) -> Outcome {
    let (pass, options) = every_pass().swap_remove(index);
    let header = pass.header();
    if !pass.summary().ends_with('.') || header.before.is_empty() {
        return Err("a header needs a sentence of summary and an example".into());
    }
    let before = written_out(&header.before);
    let actual = run(&pass, options, &before)?;
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    let input = match read(&pass, options, &before, &mut Sources::default())?.0 {
        Artifact::Program(program) => dump::lay_out(&program.print()),
        _ => before,
    };
    if words(&input) == words(&actual) && !words(&header.prose).contains(NO_REWRITE) {
        return Err(format!("the example needs a rewrite, or the words: {NO_REWRITE}").into());
    }
    let expected = words(&written_out(&header.after));
    if is_updating() && expected != words(&actual) {
        return rewrite(&header.before, &actual);
    }
    same("the example's result", &expected, &words(&actual))
}

/// `text`, with each run such as `x.1 ... x.9` in full. Any other `...` is a macro's.
fn written_out(text: &str) -> String {
    let (mut done, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once(" ... ") {
        let first = &before[before.len() - form_length(before.chars().rev(), ')', '(')..];
        let last = &after[..form_length(after.chars(), '(', ')')];
        done += before;
        done += " ";
        done += &between(first, last).unwrap_or("... ".to_owned());
        rest = after;
    }
    done + rest
}

/// The length of the form that `letters` start with.
fn form_length(letters: impl Iterator<Item = char>, open: char, close: char) -> usize {
    let (mut depth, mut length) = (0, 0);
    for letter in letters {
        if depth == 0 && (letter.is_whitespace() || letter == close) {
            break;
        }
        depth += i32::from(letter == open) - i32::from(letter == close);
        length += letter.len_utf8();
    }
    length
}

/// The forms after `first` and before `last`, in which each number that differs counts up.
fn between(first: &str, last: &str) -> Option<String> {
    let pieces = |form: &str| -> Vec<String> {
        let runs = form.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| String::from_utf8_lossy(run).into_owned()).collect()
    };
    let (first, last) = (pieces(first), pieces(last));
    let (low, high) = first.iter().zip(&last).find(|(low, high)| low != high)?;
    let mut forms = String::new();
    for step in 1..high.parse::<u32>().ok()?.checked_sub(low.parse().ok()?)? {
        for (piece, end) in first.iter().zip(&last) {
            if piece == end {
                forms += piece;
            } else {
                forms += &(piece.parse::<u32>().ok()? + step).to_string();
            }
        }
        forms += " ";
    }
    Some(forms)
}

fn run(pass: &Pass, options: Options, text: &str) -> Result<String, Failed> {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    let (input, names) = read(pass, options, text, &mut sources)?;
    let mut context = driver::context(options, &mut sources, &disk);
    context.names = names;
    let output = match pass.run(input, &mut context) {
        Ok(output) => output,
        Err(faults) => return Ok(format!("error: {}", faults[0].message)),
    };
    match output {
        Artifact::Program(program) => Ok(dump::lay_out(&program.print())),
        // The tables that follow the code would fill a page.
        Artifact::Assembly(text) => Ok(text.split("\n\n").nth(1).unwrap_or_default().to_owned()),
        Artifact::Source(_) => Err("no pass makes source".into()),
    }
}

fn read(
    pass: &Pass, options: Options, text: &str, sources: &mut Sources,
) -> Result<(Artifact, Names), Failed> {
    sources.add("example", encoding::decode(text.as_bytes()))?;
    let disk = Disk::default();
    let mut context = driver::context(options, sources, &disk);
    let mut input = driver::read_language(pass.input, &mut context);
    let names = context.names;
    if let Some(language) = pass.input.filter(|_| input.is_ok() && text.contains(LIBRARY_MARK)) {
        let file = &sources.user_files()[0];
        input = dump::forms(file)
            .and_then(|forms| Ok(language.read(&with_library_spans(&forms, file))?))
            .map(Artifact::Program);
    }
    Ok((input.map_err(|faults| faults[0].render(sources, false))?, names))
}

/// Gives a library span to each part of `datum` that lies within one marked line.
fn with_library_spans(datum: &Datum, file: &File) -> Datum {
    let mut datum = datum.clone();
    let line = file.position(datum.span.start).line;
    let is_marked = |text: &str| text.ends_with(LIBRARY_MARK);
    if line == file.position(datum.span.end).line
        && file.text.lines().nth(line - 1).is_some_and(is_marked)
    {
        datum.span = Span::BUILT_IN;
    }
    if let Kind::List(list) = &datum.kind {
        let items = list.items.iter().map(|item| with_library_spans(item, file));
        datum.kind = Kind::List(Rc::new(List {
            items: items.collect(),
            tail: list.tail.clone(),
            square: list.square,
        }));
    }
    datum
}

/// Puts `after` in the header that has the example `before`.
fn rewrite(before: &str, after: &str) -> Outcome {
    let before: String = before.lines().map(|line| format!("//!     {line}\n")).collect();
    for path in files("passes") {
        if let Some((start, rest)) = fs::read_to_string(&path)?.split_once(&before) {
            let lines = after.lines().enumerate().map(|(number, line)| {
                format!("//! {} {line}\n", if number == 0 { " =>" } else { "   " })
            });
            let code: String =
                rest.split_inclusive('\n').skip_while(|line| line.starts_with("//!")).collect();
            return Ok(fs::write(
                path,
                format!("{start}{before}{}{code}", lines.collect::<String>()),
            )?);
        }
    }
    Err("no file has this header".into())
}
