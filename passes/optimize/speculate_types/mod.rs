//! Makes a fast version of each numeric procedure, for when its numbers are of the kinds expected.
//!
//! In the fast version every variable that has a guess is of that kind: it is tested where it is
//! set. So arithmetic needs no tests of its own, and a flonum is kept as a raw float, in a variable
//! whose number ends in `f`. A wrong guess or an overflow jumps to the same point of a cold,
//! generic copy, which tries to come back at the top of each loop.
//!
//!     (procedure f$1 (x.2)
//!       (entry$3 (set! y.4 (* x.2 '1.5)) (set! z.5 (+ y.4 x.2)) (return z.5)))
//!  => (procedure f$1 (x.2)
//!       (entry$10
//!         (branch (is flonum x.2) guessed$12 entry$9))
//!       (guessed$12
//!         (set! x.6f (flonum->float x.2))
//!         (set! y.7f (fl* x.6f '1.5))
//!         (set! z.8f (fl+ y.7f x.6f))
//!         (set! z.13 (float->flonum z.8f))
//!         (return z.13))
//!       (entry$9
//!         cold
//!         (set! y.4 (* x.2 '1.5))
//!         (set! z.5 (+ y.4 x.2))
//!         (return z.5)))

mod fast_forms;
mod guesses;
mod versions;

use crate::languages::{blocks::*, prelude::*};
use crate::passes::analysis::{graph::Graph, liveness::Steps};
use crate::passes::rewrites::tidy::tidy;
use fast_forms::Guesses;
use guesses::Guess;

/// The most instructions to have two versions of: for the sake of fixnums, and of flonums.
const LARGEST_FOR_FIXNUMS: usize = 600;
const LARGEST_FOR_FLONUMS: usize = 4000;

pub fn speculate_types(mut program: Program, names: &mut Names) -> Program {
    let all = guesses::guess(&program);
    for procedure in &mut program.procedures {
        let graph = Graph::of(&procedure.blocks);
        let guesses = worth_testing(procedure, &graph, &all);
        if !guesses.is_empty() {
            procedure.blocks = tidy(versions::build(procedure, &graph, guesses, names));
        }
    }
    program
}

/// The guesses that arithmetic in `procedure` would gain by. Generic fixnum arithmetic is already
/// quick, so it gains only where it is repeated.
fn worth_testing(procedure: &Procedure, graph: &Graph, all: &HashMap<Var, Guess>) -> Guesses {
    let size: usize = procedure.blocks.iter().map(|block| block.instructions.len() + 1).sum();
    let mut instructions = procedure.blocks.iter().flat_map(|block| &block.instructions);
    let is_recursive = instructions.any(|instruction| callee(instruction) == Some(procedure.label));
    let (mut work, mut copies) = (Vec::new(), HashMap::<Var, Vec<Var>>::default());
    let depths = graph.loop_depths();
    // A wrong guess outside a loop would keep the loop from its fast version too.
    let has_loop = depths.iter().any(|&depth| depth > 0);
    for (block, depth) in procedure.blocks.iter().zip(depths) {
        let is_numeric = block.instructions.iter().map(fast_forms::is_numeric);
        let compares = compares_numbers(&block.exit);
        let steps = block.steps().zip(is_numeric.chain([compares]));
        for (step, _) in steps.filter(|(_, is_numeric)| *is_numeric) {
            let mut vars = Vec::from_iter(step.written());
            step.reads(&mut |var| vars.push(var));
            let has_flonum = vars.iter().any(|var| all.get(var) == Some(&Guess::Flonum));
            let is_worth_it = if has_flonum {
                size <= LARGEST_FOR_FLONUMS && (depth > 0 || !has_loop)
            } else {
                size <= LARGEST_FOR_FIXNUMS && (depth > 0 || is_recursive)
            };
            if is_worth_it {
                work.append(&mut vars);
            }
        }
        for (target, source) in block.instructions.iter().filter_map(as_copy) {
            copies.entry(source).or_default().push(target);
            copies.entry(target).or_default().push(source);
        }
    }
    let mut chosen = Guesses::default();
    while let Some(var) = work.pop() {
        if let Some(&guess @ (Guess::Fixnum | Guess::Flonum)) = all.get(&var)
            && chosen.insert(var, guess).is_none()
            && let Some(others) = copies.get(&var)
        {
            work.extend(others.iter().filter(|other| all.get(other) == Some(&guess)));
        }
    }
    chosen
}

fn callee(instruction: &Instruction) -> Option<Label> {
    let Instruction::Set(set) = instruction else { return None };
    let Operation::Call(call) = &set.value else { return None };
    if let Callee::Label(label) = call.callee { Some(label) } else { None }
}

fn compares_numbers(exit: &Exit) -> bool {
    let Exit::Branch(branch) = exit else { return false };
    matches!(&branch.test, Test::CompareNumbers(test) if test.relation != GenericRelation::Eqv)
}

/// The target and the source, if `instruction` copies one variable to another.
fn as_copy(instruction: &Instruction) -> Option<(Var, Var)> {
    let Instruction::Set(set) = instruction else { return None };
    let Operation::Leaf(leaf) = &set.value else { return None };
    if let Atom::Var(source) = leaf.atom { Some((set.target, source)) } else { None }
}
