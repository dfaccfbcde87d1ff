//! Runs a program in any of the intermediate languages.
//!
//! A program is *loaded* from the forms of its dump, so a form means the same in every language
//! that has it, and the language's [facts](crate::language::facts) say the rest. Loading is also
//! the check of the rules that no grammar can state: whatever loads can be run.
//!
//! | Part | Job |
//! |---|---|
//! | `checks` | The rules that are the same for both interpreters |
//! | `tree` | Loads and runs the languages of nested expressions |
//! | `flat` | Loads and runs the back end's, from blocks to x86-64 |
//! | `linker` | Gives labels and constants their words, for both |
//! | `world` | Memory, primitives, services, input and output, for both |

mod checks;
mod flat;
mod forms;
mod linker;
mod tree;
mod world;

pub use world::{Budget, Input, Trap};

use crate::language::Program;
use crate::language::facts::{Fact, Facts};
use crate::language::prelude::*;
use flat::Code;
use tree::Tree;
use world::{Memory, World};

/// A program that has passed its checks, and the memory that it starts with.
pub struct Checked<'a>(Loaded<'a>, Memory);

enum Loaded<'a> {
    Tree(Tree<'a>),
    Flat(Code<'a>),
}

/// What a run of a program did.
pub struct Behaviour {
    pub output: String,
    pub ending: Trap,
    /// Where it ended, in the dump.
    pub place: Span,
    pub steps: u64,
}

/// Loads `program`, which was read from `forms`, and checks that the `facts` are true of it.
pub fn load<'a>(
    program: &Program,
    forms: &'a Datum,
    facts: Facts,
) -> Result<Checked<'a>, Vec<Diagnostic>> {
    let faults = checks::faults(program, forms, facts);
    if !faults.is_empty() {
        return Err(faults);
    }
    if facts.has(Fact::Flat) {
        let (code, memory) = flat::load(forms, facts)?;
        Ok(Checked(Loaded::Flat(code), memory))
    } else {
        let (tree, memory) = tree::resolve(forms, facts)?;
        Ok(Checked(Loaded::Tree(tree), memory))
    }
}

impl Checked<'_> {
    pub fn interpret(self, input: &Input, budget: Budget) -> Behaviour {
        let mut world = World::new(self.1, input, budget);
        let (ending, place) = match &self.0 {
            Loaded::Tree(tree) => tree::run(tree, &mut world),
            Loaded::Flat(code) => flat::run(code, &mut world),
        };
        Behaviour {
            output: world.output,
            ending,
            place,
            steps: world.steps,
        }
    }
}
