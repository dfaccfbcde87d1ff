//! Runs a program in any of the intermediate languages.
//!
//! A program is *loaded* from the forms of its dump, so a form means the same in every language
//! that has it, and the language's [facts](crate::languages::facts) say the rest. Loading is also
//! the check of the rules that no grammar can state: whatever loads can be run.
//!
//! | Part | Job |
//! |---|---|
//! | `checks`, `eoc_checks` | The rules that are checked on a program's own types |
//! | `tree` | Loads and runs the languages of nested expressions |
//! | `flat` | Loads and runs the back end's, from blocks to x86-64 |
//! | `machine` | Loads and runs the x86 of Essentials of Compilation, under its conventions |
//! | `linker` | Gives labels and constants their words |
//! | `world` | Memory, primitives, input and output, and a host for the services that executables use |
//! | `trace` | Records a run, for stepping through it |

mod checks;
mod continuations;
mod eoc_checks;
mod flat;
mod forms;
mod linker;
mod machine;
pub(crate) mod trace;
mod tree;
mod world;

pub use world::{Budget, Call, Costs, Input, Trap, calculate, with_empty_memory};

use crate::common::syntax::source::Sources;
use crate::common::terminals::names::stem;
use crate::languages::Program;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;
use flat::Code;
use linker::Legend;
use trace::{Places, Recorder, Trace};
use tree::Tree;
use world::{Memory, World};

/// A program that has passed its checks, and the memory that it starts with.
pub struct Checked<'a>(Loaded<'a>, Memory, Legend<'a>);

enum Loaded<'a> {
    Tree(Tree<'a>),
    Flat(Code<'a>),
    Machine(machine::Code<'a>),
}

/// What a run of a program did.
#[derive(Clone)]
pub struct Behaviour {
    pub output: String,
    /// What it wrote to standard error.
    pub complaints: String,
    pub ending: Trap,
    /// Where it ended, in the dump.
    pub place: Span,
    /// Other places that had a part in a wrong ending, and what part.
    pub clues: Vec<(Span, String)>,
    /// After an error in a language of expressions, the calls in progress, newest first.
    pub calls: Vec<Call>,
    pub steps: u64,
    pub costs: Costs,
    /// What it has looked at that may rightly differ from one language to the next.
    pub caveat: Option<&'static str>,
}

/// Loads `program`, which was read from `forms`, and checks that the `facts` are true of it.
pub fn load<'a>(
    program: &Program, forms: &'a Datum, facts: Facts,
) -> Result<Checked<'a>, Vec<Diagnostic>> {
    let faults = checks::faults(program, forms, facts);
    if !faults.is_empty() {
        return Err(faults);
    }
    load_forms(forms, facts)
}

/// The same for forms of Essentials of Compilation that follow no one grammar, as a student's need not.
pub(crate) fn load_forms(forms: &Datum, facts: Facts) -> Result<Checked<'_>, Vec<Diagnostic>> {
    if facts.has(Fact::EocX86) {
        let code = machine::load(forms, facts)?;
        Ok(Checked(Loaded::Machine(code), Memory::default(), Legend::default()))
    } else if facts.has(Fact::Flat) {
        let (code, memory, legend) = flat::load(forms, facts)?;
        Ok(Checked(Loaded::Flat(code), memory, legend))
    } else {
        let (tree, memory, legend) = tree::resolve(forms, facts)?;
        Ok(Checked(Loaded::Tree(tree), memory, legend))
    }
}

impl Checked<'_> {
    pub fn interpret(self, input: &Input, budget: Budget) -> Behaviour {
        self.0.run(World::new(self.1, input, budget), None, &self.2)
    }

    /// The same for a program that has just been compiled from `sources`. With those, an error
    /// names the procedure that an executable's would.
    pub fn interpret_from(self, sources: &Sources, input: &Input, budget: Budget) -> Behaviour {
        let mut world = World::new(self.1, input, budget);
        world.sources = Some(sources);
        let name = |it: &Option<&Datum>| it.and_then(Datum::name).map_or("", stem);
        world.memory.names = self.2.procedures.iter().map(name).collect();
        self.0.run(world, None, &self.2)
    }

    /// Also records the first steps of the forms that have `places`, and stops if there are more.
    pub(crate) fn trace(
        self, input: &Input, budget: Budget, places: &Places, most_moments: usize,
    ) -> (Behaviour, Trace) {
        let mut recorder = Recorder::new(places, &self.2, most_moments);
        let mut world = World::new(self.1, input, budget);
        world.memory.journal = Some(Vec::new());
        (self.0.run(world, Some(&mut recorder), &self.2), recorder.trace)
    }
}

impl Loaded<'_> {
    fn run(
        &self, mut world: World, mut recorder: Option<&mut Recorder>, legend: &Legend,
    ) -> Behaviour {
        let words_at_start = world.memory.size();
        let (ending, place) = match self {
            Self::Tree(tree) => tree::run(tree, &mut world, recorder.as_deref_mut(), legend),
            Self::Flat(code) => flat::run(code, &mut world, recorder.as_deref_mut()),
            Self::Machine(code) => machine::run(code, &mut world, recorder.as_deref_mut()),
        };
        if let Some(recorder) = recorder {
            recorder.end_step(&world);
        }
        let World { surroundings, steps, mut costs, trail: calls, clues, memory, .. } = world;
        costs.words += memory.size() - words_at_start;
        let (output, complaints) = (surroundings.output(), surroundings.complaints());
        let caveat = surroundings.caveat.get();
        Behaviour { output, complaints, ending, place, clues, calls, steps, costs, caveat }
    }
}
