//! The rules of Essentials of Compilation's languages that no run would show to be broken: types,
//! the marks of `get!`, live sets and conflicts.

use super::forms::blame;
use crate::common::terminals::notation::Terminal;
use crate::languages::x86_live::Location;
use crate::languages::{Program, eoc::contract::ALLOCATABLE, prelude::*};
use crate::languages::{eoc_gets, x86_interference, x86_live, x86_variables};
use crate::passes::eoc::types::{ClosureTypes, before_closures};
use crate::passes::eoc::{build_interference::build_interference, uncover_live::uncover_live};

/// The faults of `program`, whose names are all bound, and which was read from `forms`.
pub fn faults(program: &Program, forms: &Datum) -> Vec<Diagnostic> {
    let is_runnable = || super::machine::load(forms, program.language().facts()).is_ok();
    match program {
        Program::EocRevealed(program) => before_closures(program).err().unwrap_or_default(),
        Program::EocClosures(program) => ClosureTypes::of(program).err().unwrap_or_default(),
        Program::EocGets(program) => unmarked_reads(program),
        Program::EocBlocks(_) | Program::EocLocals(_) => odd_tests(forms),
        Program::X86Live(program) if is_runnable() => wrong_live_sets(program),
        Program::X86Interference(program) if is_runnable() => wrong_conflicts(program),
        _ => Vec::new(),
    }
}

fn unmarked_reads(program: &eoc_gets::Program) -> Vec<Diagnostic> {
    #[derive(Default)]
    struct Uses {
        assigned: HashSet<Var>,
        reads: Vec<(Span, Var)>,
    }

    impl eoc_gets::Visit for Uses {
        fn on_set(&mut self, set: &eoc_gets::Set) {
            self.assigned.insert(set.var);
            self.carry_set(set);
        }

        fn on_ref(&mut self, read: &eoc_gets::Ref) {
            self.reads.push((read.span, read.var));
        }
    }

    let mut uses = Uses::default();
    eoc_gets::Visit::program(&mut uses, program);
    let unmarked = uses.reads.iter().filter(|(_, x)| uses.assigned.contains(x));
    unmarked
        .map(|&(span, x)| {
            Diagnostic::error(span, format!("`{x}` is assigned, so it needs a `get!`"))
        })
        .collect()
}

fn odd_tests(forms: &Datum) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    forms.walk(&mut |form| {
        if let Some([test, _, _]) = form.operands_of("if")
            && test
                .head()
                .and_then(TypedPrimitive::from_datum)
                .and_then(TypedPrimitive::condition_code)
                .is_none()
        {
            faults.push(blame(test, "is not a comparison"));
        }
    });
    faults
}

/// No other register can make a difference to the allocation.
fn matters(location: &&Location) -> bool {
    !matches!(location, Location::Register(register) if !ALLOCATABLE.contains(register))
}

/// The live sets that the built-in pass finds, given just the code.
fn analysed(
    span: Span, name: Label, locals: &[x86_live::Parameter], blocks: Vec<x86_variables::Block>,
) -> x86_live::Program {
    let procedure = x86_variables::Procedure { span, name, locals: locals.to_vec(), blocks };
    uncover_live(x86_variables::Program { span, procedures: vec![procedure] })
}

/// Between the jumps that end a block there is more than one right answer, and nothing is written.
fn wrong_live_sets(program: &x86_live::Program) -> Vec<Diagnostic> {
    use x86_live::Instruction::{Jmp, JmpIf, TailJmp};
    let mut faults = Vec::new();
    for x86_live::Procedure { span, name, locals, blocks } in &program.procedures {
        let bare = blocks.iter().map(|block| x86_variables::Block {
            span: block.span,
            label: block.label,
            instructions: block.steps.iter().map(|step| step.instruction.clone()).collect(),
        });
        let right = analysed(*span, *name, locals, bare.collect()).procedures.remove(0).blocks;
        let steps = blocks
            .iter()
            .zip(&right)
            .flat_map(|(given, right)| given.steps.iter().zip(&right.steps));
        for (given, right) in
            steps.filter(|it| !matches!(it.0.instruction, Jmp(_) | JmpIf(_) | TailJmp(_)))
        {
            let lacking = right.live.iter().filter(matters).filter(|it| !given.live.contains(it));
            let dead = given
                .live
                .iter()
                .filter(|it| matches!(it, Location::Var(_)) && !right.live.contains(it));
            let wrongs = lacking.map(|it| (it, "is live after this, but is not listed"));
            for (location, fault) in
                wrongs.chain(dead.map(|it| (it, "is listed, but is not live after this")))
            {
                faults
                    .push(Diagnostic::error(given.span, format!("`{}` {fault}", location.print())));
            }
        }
    }
    faults
}

fn wrong_conflicts(program: &x86_interference::Program) -> Vec<Diagnostic> {
    let edges = |conflicts: &[x86_interference::Conflict]| -> OrderedSet<[Location; 2]> {
        let from = |it: &x86_interference::Conflict| {
            Vec::from_iter(
                it.neighbours.iter().filter(matters).map(|&other| [it.var.into(), other]),
            )
        };
        conflicts
            .iter()
            .flat_map(from)
            .flat_map(|[one, other]| [[one, other], [other, one]])
            .collect()
    };
    let mut faults = Vec::new();
    for x86_interference::Procedure { span, name, locals, conflicts, blocks } in &program.procedures
    {
        let bare = blocks.iter().map(|it| x86_variables::Block {
            span: it.span,
            label: it.label,
            instructions: it.instructions.clone(),
        });
        let right =
            build_interference(analysed(*span, *name, locals, bare.collect())).procedures.remove(0);
        let (given, right) = (edges(conflicts), edges(&right.conflicts));
        let lacking =
            right.difference(&given).map(|edge| (edge, "must be kept apart, but have no edge"));
        let needless =
            given.difference(&right).map(|edge| (edge, "have an edge, but could share a home"));
        if let Some((&[one, other], fault)) = lacking.chain(needless).next() {
            let place = conflicts
                .iter()
                .find(|it| Location::from(it.var) == one)
                .map_or(*span, |it| it.span);
            faults.push(Diagnostic::error(
                place,
                format!("`{}` and `{}` {fault}", one.print(), other.print()),
            ));
        }
    }
    faults
}
