//! Tries a submission on one program.

use super::samples::Sample;
use super::verdict::{Failure, Verdict};
use crate::common::syntax::datum::{Kind, List};
use crate::common::syntax::printer::brief;
use crate::common::syntax::source::{File, Sources};
use crate::common::terminals::notation::Terminal;
use crate::common::{loader::Disk, syntax::encoding};
use crate::driver::replace::{Mishap, Reply, Silence};
use crate::driver::{self, dump};
use crate::languages::prelude::*;
use crate::languages::{Language, Program};
use crate::passes::Context;
use crate::passes::options::{Dialect, Options};
use crate::passes::pass::{Artifact, Pass};
use crate::passes::pipeline::pipeline;
use crate::teaching::explain::{Palette, diff};
use crate::teaching::verify::{Finding, Input, Verifier};
use std::rc::Rc;
use std::time::Duration;

/// What messages call the submission's output.
const OUTPUT: &str = "<your output>";
/// The shell's statuses for a command that it cannot run, and from there on for one that is killed.
const FIRST_SHELL_STATUS: i32 = 126;
/// Chez Scheme's status after an error, which is above all of those.
const LAST_STATUS: i32 = 255;

pub struct Assignment<'a> {
    pub options: Options,
    /// Of the pass in the pipeline.
    pub position: usize,
    /// Given the pass's input, it gives the output.
    pub submission: &'a (dyn Fn(&str) -> Reply + Sync),
    /// For interpreting a source program.
    pub most_steps: u64,
    /// For running an executable.
    pub time_limit: Duration,
}

impl Assignment<'_> {
    /// Unless it `may_run`, the submission fails every program that it would have been given.
    pub fn judge(&self, sample: &Sample, may_run: bool) -> Verdict {
        let mut sources = Sources::default();
        let disk = Disk { library_folders: sample.library_folders.clone() };
        let source = match sources.add(&sample.name, encoding::decode(&sample.source)) {
            Ok(file) => file.text.clone(),
            Err(cause) => return Verdict::Skipped(cause),
        };
        let passes = pipeline(self.options);
        let mut context = driver::context(self.options, &mut sources, &disk);
        let mut made = Vec::new();
        let reference = driver::read(None, &mut context).and_then(|input| {
            let watch = |_: &Pass, artifact: &Artifact, _| made.push(artifact.clone());
            driver::run(&passes[..=self.position], input, &mut context, watch)
                .map_err(|stop| stop.diagnostics(false))
        });

        let given = Input::of(sample.input.clone());
        let mut verifier =
            Verifier::new(&given, self.most_steps, self.options.dialect == Dialect::Scheme);
        if let Some(Artifact::Program(program)) = made.first()
            && let Err(finding) = verifier.start(&passes[0].name, program)
        {
            return Verdict::Skipped(finding.faults[0].message.clone());
        }
        if made.len() < self.position {
            let faults = reference.err().unwrap_or_default();
            return Verdict::Skipped(format!("it is not a program: {}", faults[0].message));
        }
        let previous = self.position.checked_sub(1);
        let dump_after = |at: usize| dump::write(&made[at], &passes[at].name, self.options, true);
        let input = previous.map_or_else(|| source.clone(), dump_after);
        let mut failure = Failure { source, is_untried: !may_run, ..Failure::default() };
        if !may_run {
            failure.summary =
                "not tried, since the command has had to be stopped so often".to_owned();
            return Verdict::Failed(Box::new(failure));
        }
        let Reply { output, errors } = (self.submission)(&input);
        failure.was_stopped = matches!(output, Err(Silence::Mishap(Mishap::TooSlow(_))));
        failure.errors = errors;
        failure.input = previous.map(|at| text_of(&made[at])).unwrap_or_default();
        failure.reference = reference.as_ref().map(text_of).unwrap_or_default();
        match (output, reference) {
            (Err(silence), Err(_)) if is_refusal(&silence) => return Verdict::Passed,
            (Err(silence), _) => failure.summary = format!("the command {silence}"),
            (Ok(output), Err(faults)) => {
                failure.output = laid_out(&output);
                failure.summary = format!("it must refuse this program: {}", faults[0].message);
                failure.detail = render(&faults, context.sources)
                    + "To refuse one, exit with a status that is not 0.\n";
            }
            (Ok(output), Ok(reference)) => {
                failure.output = match reference {
                    Artifact::Assembly(_) => encoding::decode(&output).text,
                    _ => laid_out(&output),
                };
                let mut trial = Trial { assignment: self, passes: &passes, context, verifier };
                let outcome = trial.examine(&mut failure.output, reference);
                let Err(Finding { faults, sources }) = outcome else { return Verdict::Passed };
                failure.summary = faults[0].message.clone();
                failure.detail = render(&faults, &sources)
                    .replace(&dump::name_after(&passes[self.position].name), OUTPUT);
                failure.difference =
                    difference(&failure.input, &failure.reference, &failure.output);
            }
        }
        Verdict::Failed(Box::new(failure))
    }
}

/// The examination of what a submission has printed.
struct Trial<'a, 'b> {
    assignment: &'a Assignment<'a>,
    passes: &'a [Pass],
    context: Context<'b>,
    verifier: Verifier<'a>,
}

impl Trial<'_, '_> {
    /// Leaves `output` laid out as the faults quote it.
    fn examine(&mut self, output: &mut String, reference: Artifact) -> Result<(), Finding> {
        let Assignment { position, time_limit, .. } = *self.assignment;
        let pass = &self.passes[position];
        let reference_names = self.context.names.clone();
        let mut names = reference_names.clone();
        let artifact = if let Some(language) = pass.output {
            let text = || encoding::decode(output.as_bytes());
            let mut sources = Sources::default();
            let file = sources.add(OUTPUT, text()).map_err(fault)?;
            if let Err(faults) = self.check(file, language, &pass.name) {
                return Err(Finding { faults, sources });
            }
            // The later passes look its spans up among the compilation's files.
            let file = self.context.sources.add(OUTPUT, text()).map_err(fault)?;
            let program;
            (program, names) = dump::read(file, language).expect("it has been read once");
            *output = dump::lay_out(&program.print());
            self.verifier.after(&pass.name, &program)?;
            self.find_work_left(pass, &program, names.clone())?;
            if self.verifier.notes.is_empty() {
                return Ok(());
            }
            Artifact::Program(program)
        } else {
            Artifact::Assembly(output.clone())
        };
        // What cannot be interpreted is built and run.
        let assembly = self.assemble(artifact, names)?;
        self.verifier.finish(&assembly, time_limit)?;
        let built_in = self.assemble(reference, reference_names)?;
        self.verifier.compare_executables(&assembly, &built_in, time_limit)
    }

    fn check(&self, file: &File, language: Language, pass: &str) -> Result<(), Vec<Diagnostic>> {
        dump::read_checked(file, language, pass)?;
        let is_course = self.assignment.options.dialect == Dialect::P423;
        if is_course && let Some(fault) = shared_number(&dump::forms(file)?) {
            return Err(fault.into());
        }
        Ok(())
    }

    /// Doing nothing keeps a program's meaning, so an optimisation must also be seen to have been
    /// done.
    fn find_work_left(
        &mut self, pass: &Pass, program: &Program, names: Names,
    ) -> Result<(), Finding> {
        self.context.names = names;
        let outcome = pass.run_again(Artifact::Program(program.clone()), &mut self.context);
        let Some(Ok(Artifact::Program(again))) = outcome else { return Ok(()) };
        let (before, after) = (program.print(), again.print());
        let Some((left, done)) = first_change(&before, &after) else { return Ok(()) };
        let message = format!("`{}` is left as it was", brief(left));
        let hint = format!("it should become `{}`", brief(done));
        Err(Diagnostic::error(Span::NONE, message).hint(hint).into())
    }

    fn assemble(&mut self, artifact: Artifact, names: Names) -> Result<String, Finding> {
        self.context.names = names;
        let rest = &self.passes[self.assignment.position + 1..];
        match driver::run(rest, artifact, &mut self.context, |_, _, _| ()) {
            Ok(Artifact::Assembly(assembly)) => Ok(assembly),
            Ok(_) => unreachable!("the last pass makes assembly"),
            Err(stop) => Err(fault(stop.diagnostics(true).remove(0).message)),
        }
    }
}

/// The course lets two names have one number only if they are a variable and a label.
fn shared_number(forms: &Datum) -> Option<Diagnostic> {
    let (mut owners, mut fault) = (HashMap::default(), None);
    forms.walk(&mut |part| {
        if let Some(name) = part.name()
            && let Some(suffix) = name.rfind(['.', '$']).map(|at| &name[at..])
            && suffix[1..].parse::<u32>().is_ok()
            && let first = *owners.entry(suffix).or_insert(name)
            && first != name
        {
            let message = format!("`{name}` has the same number as `{first}`");
            let hint = "each name needs a number of its own";
            fault.get_or_insert(Diagnostic::error(part.span, message).hint(hint));
        }
    });
    fault
}

fn fault(message: String) -> Finding {
    Diagnostic::error(Span::NONE, message).into()
}

fn is_refusal(silence: &Silence) -> bool {
    match *silence {
        Silence::Failed(status) => !(FIRST_SHELL_STATUS..LAST_STATUS).contains(&status),
        Silence::PrintedNothing => true,
        Silence::Killed(_) | Silence::Mishap(_) => false,
    }
}

/// The outermost form whose head differs, the first time that the two differ at all.
fn first_change<'a>(before: &'a Datum, after: &'a Datum) -> Option<(&'a Datum, &'a Datum)> {
    let outline = |form: &Datum| (form.head().map(Datum::name), form.children().count());
    if outline(before) != outline(after) {
        return Some((before, after));
    }
    before.children().zip(after.children()).find_map(|(before, after)| first_change(before, after))
}

fn render(faults: &[Diagnostic], sources: &Sources) -> String {
    const MOST_SHOWN: usize = 3;
    faults.iter().take(MOST_SHOWN).map(|fault| fault.render(sources, false) + "\n").collect()
}

fn text_of(artifact: &Artifact) -> String {
    match artifact {
        Artifact::Program(program) => dump::lay_out(&program.print()),
        Artifact::Assembly(text) => text.clone(),
        Artifact::Source(_) => unreachable!("no pass makes source"),
    }
}

fn read(text: &[u8]) -> Option<Datum> {
    dump::forms(Sources::default().add(OUTPUT, encoding::decode(text)).ok()?).ok()
}

fn laid_out(output: &[u8]) -> String {
    read(output).map_or_else(|| encoding::decode(output).text, |forms| dump::lay_out(&forms))
}

/// How `output` differs from `reference`, apart from their brackets and the names that they made
/// up.
fn difference(input: &str, reference: &str, output: &str) -> String {
    let mut given = HashSet::default();
    if let Some(forms) = read(input.as_bytes()) {
        forms.walk(&mut |part| _ = given.insert(part.name()));
    }
    let [reference, output] = [reference, output].map(|text| match read(text.as_bytes()) {
        Some(forms) => dump::lay_out(&renumbered(&forms, &given, &mut OrderedSet::default())),
        None => text.to_owned(),
    });
    diff(&reference, &output, Palette { is_coloured: false })
}

/// `datum`, with each name that is not among those `given` called after its place in `made`.
fn renumbered(
    datum: &Datum, given: &HashSet<Option<&str>>, made: &mut OrderedSet<Option<&str>>,
) -> Datum {
    match (&datum.kind, Var::from_datum(datum)) {
        (Kind::List(list), _) => {
            let items = list.items.iter().map(|item| renumbered(item, given, made)).collect();
            let list = List { items, tail: list.tail.clone(), square: false };
            Datum { span: datum.span, kind: Kind::List(Rc::new(list)) }
        }
        (_, Some(_)) if !given.contains(&datum.name()) => {
            Datum::word(&format!("new.{}", 1 + made.insert_full(datum.name()).0))
        }
        _ => datum.clone(),
    }
}
