//! The manual: its links, and the parts that come from the compiler, which `UPDATE_EXPECTED=1`
//! rewrites.

use crate::support::{Outcome, each_file, files, same, same_as_file, schist, succeed};
use libtest_mimic::{Failed, Trial};
use schist::common::collections::OrderedMap;
use schist::passes::options::{HIGHEST_LEVEL, Options};
use schist::passes::pass::Pass;
use schist::passes::pipeline::{every_pass, pipeline};
use schist::teaching::explain::{code, languages, marked_grammar};
use std::fs;
use std::path::{Path, PathBuf};

const INTRODUCTION: &str = "\
# The passes

Each entry is the header of a pass's file and the change that the pass makes to the grammar.
`schist explain PASS` prints the same with the whole grammar, and `schist passes` lists the passes in
the order that they run. An entry names the plainest flags that run its pass.

This page is generated: edit the header, then run `UPDATE_EXPECTED=1 cargo test --test schist -- docs:`.
";

const LISTINGS: [&str; 3] = ["README.md", "docs/closures.md", "docs/tour.md"];

pub fn trials() -> Vec<Trial> {
    let reference = || same_as_file(Path::new("docs/passes.md"), &reference());
    let mut trials = vec![Trial::test("docs: reference", reference)];
    trials.extend(each_file("docs: listings", LISTINGS.map(PathBuf::from), check_outputs));
    let pages =
        files("docs").into_iter().filter(|path| path.extension().is_some_and(|kind| kind == "md"));
    trials.extend(each_file("docs: links", pages.chain(["README.md".into()]), check_links));
    trials
}

fn reference() -> String {
    let mut stages: OrderedMap<&str, Vec<(Pass, Options)>> = OrderedMap::default();
    for (pass, options) in passes_in_order() {
        stages.entry(pass.stage).or_default().push((pass, options));
    }
    let (mut contents, mut entries) =
        (String::from("\n| Pass | Runs with | Summary |\n|---|---|---|\n"), String::new());
    let mut times_named: OrderedMap<&str, usize> = OrderedMap::default();
    for (stage, passes) in &stages {
        entries += &format!("\n## Stage: {stage}\n");
        for (pass, options) in passes {
            // Markdown numbers the anchors of headings that repeat.
            let earlier =
                *times_named.entry(&pass.name).and_modify(|times| *times += 1).or_default();
            let suffix = if earlier == 0 { String::new() } else { format!("-{earlier}") };
            let anchor = pass.name.trim_end_matches('*');
            contents += &format!(
                "| [`{}`](#{anchor}{suffix}) | `{options}` | {} |\n",
                pass.name,
                pass.summary()
            );
            entries += &entry(pass, *options);
        }
    }
    format!("{INTRODUCTION}{contents}{entries}")
}

fn entry(pass: &Pass, options: Options) -> String {
    let header = pass.header();
    let changes: String = marked_grammar(pass)
        .iter()
        .filter(|rule| !rule.starts_with(' '))
        .map(|rule| format!("{rule}\n"))
        .collect();
    let changes = if changes.is_empty() { changes } else { format!("```diff\n{changes}```\n\n") };
    format!(
        "\n### `{}`\n\n{}\n\nRuns with `{options}`. Language: {}.\n\n{changes}```scheme\n{};; becomes\n{}```\n",
        pass.name,
        header.prose.trim_end(),
        languages(pass),
        header.before,
        header.after,
    )
}

/// Every pass, with those of one stage in the order that they run.
fn passes_in_order() -> Vec<(Pass, Options)> {
    let mut passes = every_pass();
    passes.sort_by_cached_key(|(pass, options)| {
        let fullest = pipeline(Options { level: HIGHEST_LEVEL, ..*options });
        (
            options.dialect as u8,
            options.closures as u8,
            fullest.iter().position(|other| other.source == pass.source),
        )
    });
    passes
}

/// A line `<!-- schist WORDS -->` says that the code block after it is what that command prints,
/// less its title. `<!-- schist WORDS | TEXT -->` keeps only the procedure whose first line has
/// TEXT, without the directives that only describe its symbols. `<!-- code PASS -->` says
/// that the block is the code of the first pass of that name.
fn check_outputs(path: &Path) -> Outcome {
    let old = fs::read_to_string(path)?;
    let (mut lines, mut new) = (old.split_inclusive('\n'), String::new());
    while let Some(line) = lines.next() {
        new += line;
        let request = line.strip_prefix("<!-- ").and_then(|rest| rest.strip_suffix(" -->\n"));
        let block = match request.and_then(|request| request.split_once(' ')) {
            Some(("schist", request)) => output(request)?,
            Some(("code", name)) => code_of(name)?,
            _ => continue,
        };
        new.extend(lines.next());
        new += &block;
        new += lines.find(|line| line.starts_with("```")).ok_or("a code block does not end")?;
    }
    same_as_file(path, &new)
}

fn code_of(name: &str) -> Result<String, Failed> {
    let passes = pipeline(Options { level: HIGHEST_LEVEL, ..Options::default() });
    let pass = passes.iter().find(|pass| pass.name == name);
    Ok(code(pass.ok_or(format!("there is no pass `{name}`"))?))
}

fn output(request: &str) -> Result<String, Failed> {
    let (words, wanted) =
        request.split_once(" | ").map_or((request, None), |(words, wanted)| (words, Some(wanted)));
    let printed = succeed(schist().args(words.split(' ')), "")?;
    let mut lines = printed.split_inclusive('\n').skip_while(|line| line.starts_with(";; After "));
    let Some(wanted) = wanted else {
        return Ok(lines.collect());
    };
    let first = lines
        .find(|line| line.contains(wanted))
        .ok_or(format!("`{words}` prints no `{wanted}`"))?;
    let inside = lines.take_while(|line| !line.starts_with(['(', '\n']));
    let is_code = |line: &&str| {
        ![".type", ".size"].iter().any(|directive| line.trim_start().starts_with(directive))
    };
    Ok(std::iter::once(first).chain(inside.filter(is_code)).collect())
}

/// Every link to a file of the project must lead to one.
fn check_links(page: &Path) -> Outcome {
    let text = fs::read_to_string(page)?;
    let prose: String = text.split("```").step_by(2).collect();
    let targets = prose.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
    let is_broken =
        |target: &&str| !target.contains("://") && !page.with_file_name(target).exists();
    let broken: Vec<&str> = targets.filter(|target| !target.is_empty()).filter(is_broken).collect();
    same("the broken links", "", &broken.join(" "))
}
