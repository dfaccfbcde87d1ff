//! Lists the pairs of locations that must be kept apart: one is written while the other is live.
//!
//! The two ends of a `movq` have one value, so it does not set them apart. A call writes every
//! caller-saved register. One that can collect also moves the objects, and only the root stack is
//! told, so a pointer that outlives it is kept from every register.
//!
//!     (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer] [z.5 : Integer])
//!       (start$2
//!         [(movq 5 x.3) (live-after x.3)]
//!         [(movq x.3 y.4) (live-after x.3 y.4)]
//!         [(movq 1 z.5) (live-after x.3 y.4 z.5)]
//!         [(addq x.3 z.5) (live-after y.4 z.5)]
//!         [(addq y.4 z.5) (live-after z.5)]
//!         [(movq z.5 rax) (live-after rax)]
//!         [(jmp conclusion) (live-after)]))
//!  => (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer] [z.5 : Integer])
//!       (conflicts [x.3 z.5] [y.4 z.5] [z.5 x.3 y.4])
//!       (start$2
//!         (movq 5 x.3)
//!         (movq x.3 y.4)
//!         (movq 1 z.5)
//!         (addq x.3 z.5)
//!         (addq y.4 z.5)
//!         (movq z.5 rax)
//!         (jmp conclusion)))

use crate::languages::eoc::contract::{ALLOCATABLE, CALLER_SAVED};
use crate::languages::{prelude::*, x86_interference::*, x86_live as source};
use crate::passes::analysis::liveness::Access;

pub fn build_interference(program: source::Program) -> Program {
    let procedures = program.procedures.into_iter().map(|it| at(it.span, || procedure(it)));
    Program { span: program.span, procedures: procedures.collect() }
}

fn procedure(procedure: source::Procedure) -> Procedure {
    let source::Procedure { name, locals, blocks, .. } = procedure;
    let pointers = locals.iter().filter(|it| it.declared.is_pointer()).map(|it| it.var.into());
    let pointers: HashSet<Location> = pointers.collect();
    let mut graph = Interference(locals.iter().map(|it| (it.var, OrderedSet::default())).collect());
    for source::Step { instruction, live, .. } in blocks.iter().flat_map(|block| &block.steps) {
        for &other in live {
            if can_collect(instruction) && pointers.contains(&other) {
                graph.separate(other, ALLOCATABLE);
            } else if instruction.is_call() {
                graph.separate(other, CALLER_SAVED);
            } else if copied(instruction) != Some(other) {
                graph.separate(other, instruction.written());
            }
        }
    }
    let conflicts = graph.0.into_iter().map(|(x, neighbours)| conflict! { [,x ,@neighbours] });
    let blocks = blocks.into_iter().map(|block| {
        block! { (,block.label ,@(block.steps.into_iter().map(|step| step.instruction))) }
    });
    procedure! { (procedure ,name (locals ,@locals) (conflicts ,@conflicts) ,@blocks) }
}

fn can_collect(instruction: &Instruction) -> bool {
    match instruction {
        Instruction::Callq(it) => it.function == RuntimeFunction::Collect,
        other => other.is_call(),
    }
}

/// The source of a move.
fn copied(instruction: &Instruction) -> Option<Location> {
    match instruction {
        Instruction::Instr(it) if it.opcode == Opcode::Movq => it.args[0].location(),
        _ => None,
    }
}

/// The neighbours of each variable.
struct Interference(OrderedMap<Var, OrderedSet<Location>>);

impl Interference {
    fn separate(&mut self, one: Location, others: impl IntoIterator<Item: Into<Location>>) {
        for other in others.into_iter().map(Into::into).filter(|&other| other != one) {
            for (from, to) in [(one, other), (other, one)] {
                if let Location::Var(x) = from {
                    self.0[&x].insert(to);
                }
            }
        }
    }
}
