//! The grammar that `explain` shows for a pipeline has all that its dumps do, and defines its
//! terms.

use crate::support::{Outcome, files, is_source};
use libtest_mimic::Trial;
use schist::common::collections::HashMap;
use schist::common::loader::Disk;
use schist::common::syntax::datum::Datum;
use schist::common::syntax::encoding;
use schist::common::syntax::source::Sources;
use schist::driver;
use schist::languages::TerminalKind;
use schist::languages::glossary::look_up;
use schist::languages::rules::{Count, Grammar, Shape, Sort};
use schist::passes::options::{Chapter, ClosureStyle, Dialect, Options};
use schist::passes::pass::Artifact;
use schist::passes::pipeline::pipeline;
use schist::teaching::explain::{Palette, describe};
use std::path::{Path, PathBuf};

pub fn trials() -> Vec<Trial> {
    let mut cases: Vec<(PathBuf, Options)> = Vec::new();
    let scheme = [
        "tests/dumps/everything.scm",
        "tests/verify/sound/calls.scm",
        "tests/verify/sound/numbers.scm",
    ];
    let course = ["program-stream", "vector-variable-index"]
        .map(|name| format!("teaching/programs/{name}.scm"));
    let dialects = ["tests/dumps", "tests/verify/sound"]
        .into_iter()
        .flat_map(files)
        .filter(|it| is_source(it));
    for level in 0..=2 {
        let options = |dialect| Options { level, dialect, ..Options::default() };
        cases.extend(scheme.iter().map(|path| (path.into(), options(Dialect::Scheme))));
        cases.extend(course.iter().map(|path| (path.into(), options(Dialect::P423))));
        for path in
            dialects.clone().filter(|path| !path.to_string_lossy().ends_with(".scm") && level != 1)
        {
            let dialect = Dialect::of_extension(&path.extension().unwrap().to_string_lossy());
            cases.push((path, options(dialect)));
        }
    }
    for closures in [ClosureStyle::EnvFlat, ClosureStyle::EnvShared, ClosureStyle::EnvKnown] {
        cases
            .push((scheme[0].into(), Options { closures, statistics: true, ..Options::default() }));
    }
    for (name, chapter) in [
        ("var-large", Chapter::Variables),
        ("if-or", Chapter::Conditionals),
        ("array-past-end", Chapter::Arrays),
        ("lambda-counter", Chapter::All),
    ] {
        let options = Options { dialect: Dialect::Eoc, chapter, ..Options::default() };
        cases.push((format!("teaching/programs/eoc/{name}.rkt").into(), options));
    }
    let trial = |(path, options): (PathBuf, Options)| {
        Trial::test(format!("grammars fit {} {options}", path.display()), move || {
            fit(&path, options)
        })
    };
    let plain = Trial::test("grammars at -O0 have no optimiser's forms", plain);
    cases.into_iter().map(trial).chain([plain]).collect()
}

fn plain() -> Outcome {
    for dialect in [Dialect::Scheme, Dialect::P423, Dialect::L5] {
        let options = Options { dialect, ..Options::default() };
        for pass in pipeline(options) {
            let page = describe(&pass, options, Palette { is_coloured: false });
            let forms = [
                "(loop ",
                "`loop`",
                "goto",
                "define-global",
                "Label Label ...",
                "sharer",
                "share-closures",
                "fl+",
            ];
            if let Some(form) = forms.iter().find(|form| page.contains(*form)) {
                return Err(format!("`{form}` is in the page for {} {options}", pass.name).into());
            }
        }
    }
    Ok(())
}

fn fit(path: &Path, options: Options) -> Outcome {
    let (mut sources, disk) = (Sources::default(), Disk::default());
    sources.add("program", encoding::decode(&std::fs::read(path)?))?;
    let mut context = driver::context(options, &mut sources, &disk);
    let mut artifact = driver::read(None, &mut context).unwrap();
    for pass in pipeline(options) {
        artifact = pass.run(artifact, &mut context).unwrap();
        let Artifact::Program(program) = &artifact else {
            continue;
        };
        let grammar = Grammar::of(program.language(), &pass.extras());
        let words = grammar
            .terminals()
            .into_iter()
            .map(|kind| (kind, look_up(kind, &pass.extras()).spelling.words()));
        let mut matcher = Matcher { words: words.collect(), grammar: &grammar, stranger: None };
        if !matcher.all(&grammar.0["Program"][0], program.print().list().unwrap(), None) {
            let stranger = matcher.stranger.map(|it| schist::common::syntax::printer::brief(&it));
            return Err(format!("after {}, the grammar lacks {stranger:?}", pass.name).into());
        }
    }
    Ok(())
}

struct Matcher<'a> {
    grammar: &'a Grammar,
    words: HashMap<TerminalKind, Option<Vec<&'static str>>>,
    /// The latest list that fitted nothing, unless it holds the one before.
    stranger: Option<Datum>,
}

impl Matcher<'_> {
    fn is(&mut self, sort: Sort, datum: &Datum) -> bool {
        match sort {
            Sort::Terminal(kind) => {
                let is_listed =
                    |words: &Vec<_>| datum.name().is_some_and(|name| words.contains(&name));
                self.words[&kind].as_ref().is_none_or(is_listed) && kind.admits(datum)
            }
            Sort::Nonterminal(name) => {
                let earlier = self.stranger.take();
                let fits = self.grammar.0[name].iter().any(|form| self.one(&form[0], datum));
                let inner = self.stranger.take();
                self.stranger = if fits {
                    earlier
                } else {
                    earlier.or(inner).or(datum.head().map(|_| datum.clone()))
                };
                fits
            }
        }
    }

    fn one(&mut self, shape: &Shape, datum: &Datum) -> bool {
        match shape {
            Shape::Keyword(word) => datum.name() == Some(word),
            Shape::Field { sort, .. } => self.is(*sort, datum),
            Shape::List { items, .. } => {
                let (data, tail) = datum.items_and_tail();
                self.all(items, data, tail)
            }
        }
    }

    /// Each field takes what it can, but leaves one datum for each later field that needs one.
    fn all(&mut self, shapes: &[Shape], mut data: &[Datum], mut tail: Option<&Datum>) -> bool {
        let count = |shape: &Shape| {
            if let Shape::Field { count, .. } = shape { *count } else { Count::One }
        };
        for (position, shape) in shapes.iter().enumerate() {
            let reserved =
                shapes[position + 1..].iter().filter(|it| count(it) == Count::One).count();
            let most = match count(shape) {
                Count::Tail => {
                    tail = tail.filter(|tail| !self.one(shape, tail));
                    continue;
                }
                Count::Many => usize::MAX,
                Count::One | Count::Optional => 1,
            };
            let room = data.len().saturating_sub(reserved).min(most);
            let taken = data[..room].iter().take_while(|it| self.one(shape, it)).count();
            if taken == 0 && count(shape) == Count::One {
                return false;
            }
            data = &data[taken..];
        }
        data.is_empty() && tail.is_none()
    }
}
