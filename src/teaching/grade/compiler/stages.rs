//! Checks and runs what each pass has made of one program.

use super::chores::{self, Chore};
use super::shim::{Kind, Output};
use crate::common::syntax::{encoding, source::Sources};
use crate::driver::dump;
use crate::interpreter::{self, Behaviour, Budget, Input};
use crate::languages::facts::{Fact, Facts};
use crate::languages::{eoc_blocks, eoc_source, prelude::*};
use crate::teaching::grade::comparison::laid_out;
use crate::teaching::grade::judge::{OUTPUT, render};
use crate::teaching::grade::work::waste;
use crate::teaching::verify::{Assembly, Expectation, Finding, Stage};

const MEMORY_WORDS: usize = 16 << 20;

/// How far a stage has come.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// It cannot be run.
    #[default]
    Unknown,
    Expressions,
    Statements,
    Instructions,
    Homes,
    Finished,
}

#[derive(Clone, Default)]
pub struct Judged {
    pub level: Level,
    /// As a report shows it.
    pub text: String,
    /// In a line, and in full.
    pub fault: Option<(String, String)>,
    pub chores: HashSet<Chore>,
}

/// `is_whole` says whether the last of the `outputs` is that of the last pass. Each may take
/// so many `steps`.
pub fn judge(
    outputs: &[Output], is_whole: bool, expected: &Expectation, input: &Input, steps: u64,
) -> Vec<Judged> {
    let mut judged: Vec<Judged> = Vec::new();
    for (position, Output { kind, text, leaves }) in outputs.iter().enumerate() {
        let is_last = is_whole && position + 1 == outputs.len();
        let mut stage = Judged { text: text.clone(), ..Judged::default() };
        stage.chores.extend(*leaves);
        let outcome = match (kind, judged.last()) {
            (Kind::Other, _) => Ok(()),
            (_, Some(before)) if *text == outputs[position - 1].text && !is_last => {
                judged.push(before.clone());
                continue;
            }
            (Kind::X86, _) => stage.run_assembly(is_last, expected, input, steps),
            (Kind::L | Kind::C, _) => stage.run_forms(*kind, expected, input, steps),
        };
        stage.fault =
            outcome.err().map(|it| (it.faults[0].message.clone(), render(&it.faults, &it.sources)));
        judged.push(stage);
    }
    judged
}

fn difference(expected: &Expectation, actual: &Behaviour) -> Option<Diagnostic> {
    expected.difference(actual).or_else(|| {
        let Expectation::Racket(source) = expected else { return None };
        let depths = |it: &Behaviour| interpreter::Costs { words: 0, ..it.costs };
        waste(depths(actual), || Some(depths(source)))?;
        let (own, usual) = (actual.costs.depth, source.costs.depth);
        let message = format!(
            "a tail call is lost: {own} calls wait at once, and only {usual} do in the source"
        );
        Some(Diagnostic::error(Span::NONE, message))
    })
}

impl Judged {
    fn run_forms(
        &mut self, kind: Kind, expected: &Expectation, input: &Input, steps: u64,
    ) -> Result<(), Finding> {
        let facts;
        (self.level, facts) = match kind {
            Kind::L => (Level::Expressions, eoc_source::FACTS),
            _ => (Level::Statements, eoc_source::FACTS.with(Fact::Statements)),
        };
        self.text = laid_out(std::mem::take(&mut self.text));
        let mut sources = Sources::default();
        let file = sources.add(OUTPUT, encoding::decode(self.text.as_bytes()));
        let forms = dump::forms(file.map_err(|cause| Diagnostic::error(Span::NONE, cause))?);
        let outcome = forms.and_then(|forms| {
            match kind {
                Kind::L => self.chores = chores::left_in(&forms),
                _ => self.chores.extend(
                    eoc_blocks::Program::read(&forms).err().map(|_| Chore::ComplexOperands),
                ),
            }
            let budget = Budget { steps, words: MEMORY_WORDS };
            let behaviour = interpreter::load_forms(&forms, facts)?.interpret(input, budget);
            difference(expected, &behaviour).map_or(Ok(()), |fault| Err(fault.into()))
        });
        outcome.map_err(|faults| Finding { faults, sources })
    }

    fn run_assembly(
        &mut self, is_last: bool, expected: &Expectation, input: &Input, steps: u64,
    ) -> Result<(), Finding> {
        self.level = if is_last { Level::Finished } else { Level::Instructions };
        let stage = if is_last { Stage::Last } else { Stage::Intermediate };
        let assembly = Assembly::read(OUTPUT, self.text.as_bytes(), stage)?;
        self.level = match (assembly.has_variables(), assembly.is_finished()) {
            (true, _) => Level::Instructions,
            (_, false) => Level::Homes,
            (_, true) => Level::Finished,
        };
        self.chores.extend(assembly.has_variables().then_some(Chore::Variables));
        self.chores.extend(
            (!assembly.obeys(Facts::NONE.with(Fact::Patched))).then_some(Chore::ForbiddenOperands),
        );
        assembly.run(input, steps, |behaviour| difference(expected, behaviour)).map(drop)
    }
}
