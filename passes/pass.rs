//! A pass as a value, so that passes between different types can stand in one list.

use super::Context;
use crate::languages::facts::{Fact, Facts};
use crate::languages::{Language, Member, Program};
use crate::languages::{extras::Extra, prelude::*};
use std::sync::Arc;

/// A program at any point of the pipeline.
#[derive(Clone)]
pub enum Artifact {
    Source(Vec<Datum>),
    Program(Program),
    Assembly(String),
}

/// A type that a pass takes or gives.
pub trait Stage: Sized {
    const LANGUAGE: Option<Language> = None;

    fn wrap(self) -> Artifact;

    fn unwrap(artifact: Artifact) -> Option<Self>;
}

impl<P: Member> Stage for P {
    const LANGUAGE: Option<Language> = Some(<P as Member>::LANGUAGE);

    fn wrap(self) -> Artifact {
        Artifact::Program(self.into())
    }

    fn unwrap(artifact: Artifact) -> Option<Self> {
        if let Artifact::Program(program) = artifact { P::extract(program) } else { None }
    }
}

impl Stage for Vec<Datum> {
    fn wrap(self) -> Artifact {
        Artifact::Source(self)
    }

    fn unwrap(artifact: Artifact) -> Option<Self> {
        if let Artifact::Source(forms) = artifact { Some(forms) } else { None }
    }
}

impl Stage for String {
    fn wrap(self) -> Artifact {
        Artifact::Assembly(self)
    }

    fn unwrap(artifact: Artifact) -> Option<Self> {
        if let Artifact::Assembly(text) = artifact { Some(text) } else { None }
    }
}

pub type Outcome<T = Artifact> = Result<T, Vec<Diagnostic>>;

/// The three signatures that a pass may have. `Needs` tells them apart.
pub trait PassFunction<Input, Output, Needs> {
    fn apply(&self, input: Input, context: &mut Context) -> Outcome<Output>;
}

impl<I, O, F: Fn(I) -> O> PassFunction<I, O, ()> for F {
    fn apply(&self, input: I, _: &mut Context) -> Outcome<O> {
        Ok(self(input))
    }
}

impl<I, O, F: Fn(I, &mut Names) -> O> PassFunction<I, O, Names> for F {
    fn apply(&self, input: I, context: &mut Context) -> Outcome<O> {
        Ok(self(input, &mut context.names))
    }
}

impl<I, O, F: Fn(I, &mut Context) -> Outcome<O>> PassFunction<I, O, Diagnostic> for F {
    fn apply(&self, input: I, context: &mut Context) -> Outcome<O> {
        self(input, context)
    }
}

type Erased = Arc<dyn Fn(Artifact, &mut Context) -> Outcome + Send + Sync>;

pub struct Pass {
    pub name: String,
    pub stage: &'static str,
    /// The lowest `-O` at which it runs.
    pub level: u8,
    /// `None` for source text.
    pub input: Option<Language>,
    /// `None` for assembly.
    pub output: Option<Language>,
    /// Of its file, from the top of the project.
    pub path: &'static str,
    /// The text of its file, which starts with its header.
    pub source: &'static str,
    /// What is true of its output: its language's facts, and those that passes have promised.
    pub facts: Facts,
    /// The extras that earlier passes have brought in.
    pub inherited: Vec<Extra>,
    /// Those that it brings in itself.
    pub introduced: &'static [Extra],
    /// Whether it is a pass of the main line, at work between two of the course's languages.
    is_borrowed: bool,
    /// Whether it does what a course's support code does for its students.
    pub is_given: bool,
    function: Erased,
    /// What would do any work that it has left, if it is an optimisation that should leave none.
    again: Option<Erased>,
    is_by_procedure: bool,
    needs_built_in_successors: bool,
}

/// The comment at the top of a pass's file.
pub struct Header {
    /// The first sentence is a summary.
    pub prose: String,
    pub before: String,
    pub after: String,
}

impl Pass {
    pub fn new<I: Stage, O: Stage, Needs>(
        name: &str, path: &'static str, source: &'static str,
        function: impl PassFunction<I, O, Needs> + Send + Sync + 'static,
    ) -> Self {
        let function = Arc::new(move |artifact: Artifact, context: &mut Context| {
            let input = I::unwrap(artifact).expect("the pass before gives this language");
            function.apply(input, context).map(O::wrap)
        });
        Self {
            name: name.replace('_', "-"),
            stage: "",
            level: 0,
            input: I::LANGUAGE,
            output: O::LANGUAGE,
            path,
            source,
            facts: O::LANGUAGE.map_or(Facts::NONE, Language::facts),
            inherited: Vec::new(),
            introduced: &[],
            is_borrowed: false,
            is_given: false,
            function,
            again: None,
            is_by_procedure: false,
            needs_built_in_successors: false,
        }
    }

    /// Declares that this pass treats each procedure alone: it needs no other procedure, no
    /// definition, and of its context only the options and fresh names.
    pub(crate) fn by_procedure(self) -> Self {
        Self { is_by_procedure: true, ..self }
    }

    /// Declares that this optimisation makes code which a `--replace` command may not expect, and
    /// so is left out if a later pass is replaced.
    pub(crate) fn before_built_in_passes_only(self) -> Self {
        Self { needs_built_in_successors: true, ..self }
    }

    /// Makes it do nothing, if it is such an optimisation and has not been replaced itself.
    pub(crate) fn give_way_to_a_command(&mut self) {
        if self.needs_built_in_successors {
            self.set_function(|artifact, _| Ok(artifact));
        }
    }

    /// Whether it can work on any part of a program.
    pub(crate) fn is_by_procedure(&self) -> bool {
        self.is_by_procedure
    }

    pub(crate) fn borrowed(self) -> Self {
        Self { is_borrowed: true, ..self }
    }

    pub(crate) fn given(self) -> Self {
        Self { is_given: true, ..self }
    }

    /// Makes it take `language`, whose programs it can read as they are printed.
    pub(crate) fn taking(self, language: Language) -> Self {
        let (work, own) = (self.function.clone(), self.input);
        let function = move |input, context: &mut Context| work(retold(input, own)?, context);
        Self { input: Some(language), function: Arc::new(function), ..self }
    }

    /// Makes it give `language`, which can read its results as they are printed.
    pub(crate) fn giving(self, language: Language) -> Self {
        let (work, output) = (self.function.clone(), Some(language));
        let function = move |input, context: &mut Context| retold(work(input, context)?, output);
        Self { output, facts: language.facts(), function: Arc::new(function), ..self }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self }
    }

    pub fn from_level(self, level: u8) -> Self {
        Self { level, ..self }
    }

    /// Declares that this pass makes `fact` true, though the grammar stays the same.
    pub fn promising(self, fact: Fact) -> Self {
        Self { facts: self.facts.with(fact), ..self }
    }

    pub fn introducing(self, introduced: &'static [Extra]) -> Self {
        Self { introduced, ..self }
    }

    /// Declares that this optimisation leaves nothing for a second run of itself to do.
    pub fn exhaustive(self) -> Self {
        Self { again: Some(self.function.clone()), ..self }
    }

    /// The same for one that changes its language, and so needs another pass for the second run.
    pub fn exhaustive_by(self, again: Self) -> Self {
        Self { again: Some(again.function), ..self }
    }

    /// What a second run makes of `output`, if this pass is exhaustive.
    pub fn run_again(&self, output: Artifact, context: &mut Context) -> Option<Outcome> {
        Some(self.again.as_ref()?(output, context))
    }

    /// Whether it is one of the passes that the Indiana course's students write.
    pub fn is_the_courses(&self) -> bool {
        self.facts.has(Fact::Course)
    }

    /// The extras that its output may have.
    pub fn extras(&self) -> Vec<Extra> {
        [&self.inherited, self.introduced].concat()
    }

    /// Keeps the name and the languages, but does the work with `function`.
    pub fn set_function(
        &mut self, function: impl Fn(Artifact, &mut Context) -> Outcome + Send + Sync + 'static,
    ) {
        self.function = Arc::new(function);
        (self.is_by_procedure, self.needs_built_in_successors) = (false, false);
    }

    pub fn run(&self, input: Artifact, context: &mut Context) -> Outcome {
        (self.function)(input, context)
    }

    pub fn header(&self) -> Header {
        let mut header =
            Header { prose: String::new(), before: String::new(), after: String::new() };
        for line in self.source.lines().map_while(|line| line.strip_prefix("//!")) {
            let (part, text) = match (line.strip_prefix("  => "), line.strip_prefix("     ")) {
                (Some(text), _) => (&mut header.after, text),
                (_, Some(text)) if header.after.is_empty() => (&mut header.before, text),
                (_, Some(text)) => (&mut header.after, text),
                _ => (&mut header.prose, line.trim_start()),
            };
            // The one difference in spelling between the course's languages and the main line's.
            *part +=
                &if self.is_borrowed { text.replace("letrec*", "letrec") } else { text.into() };
            part.push('\n');
        }
        header
    }

    pub fn summary(&self) -> String {
        let text = self.header().prose.split("\n\n").next().unwrap_or_default().replace('\n', " ");
        text.split_once(". ").map_or(text.trim_end().to_owned(), |(first, _)| format!("{first}."))
    }
}

fn retold(artifact: Artifact, language: Option<Language>) -> Outcome {
    match (artifact, language) {
        (Artifact::Program(program), Some(language)) => {
            Ok(Artifact::Program(program.retold_in(language)?))
        }
        (text, _) => Ok(text),
    }
}

/// The pass whose function and file, or folder, have the last name in the path. With `as`, the
/// course borrows it for two of its own languages.
macro_rules! pass {
    ($folder:ident / $name:ident as $input:ident => $output:ident) => {
        Pass::new::<crate::languages::$input::Program, crate::languages::$output::Program, _>(
            stringify!($name),
            concat!("passes/", stringify!($folder), "/", stringify!($name), ".rs"),
            include_str!(concat!(stringify!($folder), "/", stringify!($name), ".rs")),
            super::dialects::course::borrowing::borrowed(super::$folder::$name::$name),
        )
        .borrowed()
    };
    ($($folder:ident)::+ / $name:ident) => {
        pass!($($folder)::+, $name, ".rs")
    };
    ($($folder:ident)::+ / $name:ident / mod) => {
        pass!($($folder)::+, $name, "/mod.rs")
    };
    ($($folder:ident)::+, $name:ident, $ending:literal) => {
        Pass::new(
            stringify!($name),
            concat!("passes/", $(stringify!($folder), "/",)+ stringify!($name), $ending),
            include_str!(concat!($(stringify!($folder), "/",)+ stringify!($name), $ending)),
            super::$($folder)::+::$name::$name,
        )
    };
}
pub(crate) use pass;
