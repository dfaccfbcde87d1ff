//! The rules of a dump that no grammar can state. Whatever passes them can be interpreted.

use super::behaviour::Behaviour;
use super::flat::{self, Code, Promises};
use super::tree::{self, Tree};
use super::world::{Budget, Input, Memory, World};
use crate::language::prelude::*;
use crate::language::primitives::Context;
use crate::language::{Program, normalized};

/// A program that has passed its checks, and the memory that it starts with.
pub struct Checked<'a>(Loaded<'a>, Memory);

enum Loaded<'a> {
    Tree(Tree<'a>),
    Flat(Code<'a>),
}

/// Checks `program`, which `pass` made, and which was read from `forms`.
pub fn check<'a>(
    program: &Program,
    forms: &'a Datum,
    pass: &str,
) -> Result<Checked<'a>, Vec<Diagnostic>> {
    let language = program.language();
    let mut faults = misbound_names(program, forms);
    if let Program::Normalized(program) = program {
        normalized::Visit::program(&mut Contexts(&mut faults), program);
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    if language
        .description()
        .grammar
        .contains("(procedure NewLabel")
    {
        let (code, memory) = flat::load(forms, language, Promises::after(pass, language))?;
        Ok(Checked(Loaded::Flat(code), memory))
    } else {
        tree::resolve(forms, language).map(|(tree, memory)| Checked(Loaded::Tree(tree), memory))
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

fn misbound_names(program: &Program, forms: &Datum) -> Vec<Diagnostic> {
    let mentions = program.mentions();
    let mut faults = misbound(forms, &mentions.bound_labels, &mentions.used_labels, true);
    // In the back end a variable may be set many times; later still, none is bound at all.
    let grammar = program.language().description().grammar;
    if grammar.contains("NewVar") {
        faults.extend(misbound(
            forms,
            &mentions.bound_vars,
            &mentions.used_vars,
            !grammar.contains("set! NewVar"),
        ));
    }
    faults
}

/// The faults of names that are used and never bound, or bound twice.
fn misbound<N: Syntax + Copy + Eq + std::hash::Hash>(
    forms: &Datum,
    bound: &[N],
    used: &OrderedSet<N>,
    must_be_unique: bool,
) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    let twice: Vec<&N> = bound
        .iter()
        .filter(|&&name| !seen.insert(name) && must_be_unique)
        .collect();
    let never = used
        .iter()
        .filter(|name| !seen.contains(name))
        .map(|name| (name, "is not bound anywhere"));
    let mut faults: HashMap<_, _> = never
        .chain(
            twice
                .into_iter()
                .map(|name| (name, "is bound more than once")),
        )
        .map(|(name, fault)| (name.print().name(), fault))
        .collect();
    let mut diagnostics = Vec::new();
    forms.walk(&mut |datum| {
        diagnostics.extend(
            faults
                .remove(&datum.name())
                .map(|fault| Diagnostic::error(datum.span, format!("`{datum}` {fault}"))),
        );
    });
    diagnostics
}

/// Finds the primitives that `normalize-context` has left in a context that is not theirs.
struct Contexts<'a>(&'a mut Vec<Diagnostic>);

impl Contexts<'_> {
    fn require(&mut self, prim: &normalized::Prim, context: Context) {
        let noun = |context: Context| match context {
            Context::Value => "a Value",
            Context::Predicate => "a Predicate",
            Context::Effect => "an Effect",
        };
        let own = prim.primitive.signature().context;
        if own != context && !matches!(prim.primitive, Primitive::Service(_)) {
            let message = format!(
                "`{}` is {}, but stands where {} is needed",
                prim.primitive.name(),
                noun(own),
                noun(context)
            );
            self.0.push(Diagnostic::error(prim.span, message));
        }
    }
}

impl normalized::Visit for Contexts<'_> {
    fn value(&mut self, value: &normalized::Value) {
        match value {
            normalized::Value::Prim(prim) => self.require(prim, Context::Value),
            _ => self.carry_value(value),
        }
    }

    fn effect(&mut self, effect: &normalized::Effect) {
        match effect {
            normalized::Effect::Prim(prim) => self.require(prim, Context::Effect),
            _ => self.carry_effect(effect),
        }
    }

    fn predicate(&mut self, predicate: &normalized::Predicate) {
        match predicate {
            normalized::Predicate::Prim(prim) => self.require(prim, Context::Predicate),
            _ => self.carry_predicate(predicate),
        }
    }
}
