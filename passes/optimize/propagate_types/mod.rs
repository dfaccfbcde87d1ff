//! Removes the checks, tests and generic arithmetic that the types of their operands settle.
//!
//! It infers the kinds that each variable can hold at each point, with a range for fixnums, through
//! branches, known calls, top-level variables, record fields and closure slots. A store that cannot
//! be of a pointer loses its write barrier, and a call of a closure whose code is known is direct.
//!
//!     (procedure main$1 () (entry$2 (set! x.3 (call read 46)) (tail (call f$4 x.3))))
//!     (procedure f$4 (v.5)
//!       (entry$6
//!         (check (is vector v.5) (else vector 'f v.5)) (set! n.7 (vector-length v.5))
//!         (check (is vector v.5) (else vector 'f v.5)) (set! m.8 (- n.7 8)) (return m.8)))
//!  => (procedure main$1 ()
//!       (entry$2
//!         (set! x.3 (call read 46))
//!         (tail (call f$4 x.3))))
//!     (procedure f$4 (v.5)
//!       (entry$6
//!         (check (is vector v.5) (else vector 'f v.5))
//!         (set! n.7 (vector-length v.5))
//!         (set! m.8 (fx- n.7 8))
//!         (return m.8)))

mod facts;
mod inference;
mod state;
mod transfer;

use crate::common::layout;
use crate::common::syntax::datum::Kind;
use crate::languages::{blocks::*, prelude::*};
use crate::passes::rewrites::{tidy::tidy, unread::remove_unread};
use facts::{FIXNUM, Fact, NEVER_POINTER};
use inference::Inference;
use state::State;
use transfer::on_fixnums;

pub fn propagate_types(program: Program) -> Program {
    let statics = program.definitions.iter().filter_map(describe).collect();
    let mut inference = Inference::of(&program, &statics);
    let each = program.procedures.iter().enumerate().map(|(index, procedure)| {
        inference.current = index;
        let states = std::mem::take(&mut inference.states[index]);
        let tests: Tests = procedure.blocks.iter().filter_map(only_a_test).collect();
        let each = procedure.blocks.iter().enumerate().map(|(at, block)| {
            match states.get(at).cloned().flatten() {
                Some(state) => simplify(block, state, &tests, &mut inference),
                None => unreachable_end(Block { instructions: Vec::new(), ..block.clone() }),
            }
        });
        let mut blocks = tidy(each.collect());
        remove_unread(&mut blocks);
        Procedure { formals: procedure.formals.clone(), blocks, ..*procedure }
    });
    let procedures = each.collect();
    Program { procedures, ..program }
}

fn describe(definition: &Definition) -> Option<(Label, Fact)> {
    match definition {
        Definition::DefineGlobal(_) => None,
        Definition::DefineClosure(closure) => {
            Some((closure.label, Fact::identified(facts::PROCEDURE, closure.code)))
        }
        Definition::DefineDatum(definition) => {
            let kind = match &definition.datum.kind {
                Kind::List(list) if !list.items.is_empty() => Type::Pair,
                Kind::Vector(_) => Type::Vector,
                Kind::String(_) => Type::String,
                _ => return None,
            };
            Some((definition.label, Fact::of_type(kind)))
        }
    }
}

/// The blocks that do nothing but branch.
type Tests<'a> = HashMap<Label, &'a Branch>;

fn only_a_test(block: &Block) -> Option<(Label, &Branch)> {
    let Exit::Branch(branch) = &block.exit else { return None };
    block.instructions.is_empty().then_some((block.label, &**branch))
}

/// Ends a block that control never gets to the end of. It needs some exit, and this keeps nothing
/// live.
fn unreachable_end(block: Block) -> Block {
    let exit = at(block.span, || exit! { (return ,layout::VOID) });
    Block { cold: Some(Cold::Cold), exit, ..block }
}

/// Replaces each variable that can hold only one word by that word.
impl Rewrite for State<'_> {
    fn on_var_atom(&mut self, var: Var) -> Atom {
        self.get(var.into()).word().map_or(var.into(), Atom::Integer)
    }
}

fn simplify(block: &Block, mut state: State, tests: &Tests, inference: &mut Inference) -> Block {
    let mut simpler = Block { instructions: Vec::new(), exit: block.exit.clone(), ..*block };
    for instruction in &block.instructions {
        let rewritten = state.instruction(instruction.clone());
        if let Some(needed) = cheaper(rewritten, &state, inference) {
            simpler.instructions.push(needed);
        }
        if !inference.step(instruction, &mut state) {
            return unreachable_end(simpler);
        }
    }
    // A jump to a test that is settled here can go straight to its outcome.
    let onward = |label: Label, state: &State| {
        let Some(Branch { test, then, otherwise, .. }) = tests.get(&label) else { return label };
        state.decide(test).map_or(label, |holds| if holds { *then } else { *otherwise })
    };
    simpler.exit = at(block.exit.span(), || match state.exit(simpler.exit) {
        Exit::Jump(jump) => exit! { (jump ,(onward(jump.label, &state))) },
        Exit::Branch(it) => match state.decide(&it.test) {
            Some(true) => exit! { (jump ,(onward(it.then, &state))) },
            Some(false) => exit! { (jump ,(onward(it.otherwise, &state))) },
            None => Branch { test: state.cheaper(&it.test).unwrap_or(it.test), ..*it }.into(),
        },
        Exit::TailCall(tail) => exit! { (tail ,(direct(tail.call, &state, inference))) },
        exit => exit,
    });
    simpler
}

fn direct(call: Call, state: &State, inference: &Inference) -> Call {
    Call { callee: inference.target(&call, state).map_or(call.callee, Callee::from), ..call }
}

/// What `instruction` can be replaced by, if it is needed at all.
fn cheaper(instruction: Instruction, state: &State, inference: &Inference) -> Option<Instruction> {
    Some(match instruction {
        Instruction::Action(Action::Check(check)) if state.decide(&check.test) == Some(true) => {
            return None;
        }
        Instruction::Action(Action::Mutate(store)) if state.get(store.value).is(NEVER_POINTER) => {
            at(store.span, || instruction! { (minit! ,Unit::Word ,store.address ,store.value) })
        }
        Instruction::Set(set) => {
            let value = match set.value {
                Operation::Call(call) => direct(*call, state, inference).into(),
                Operation::Arithmetic(sum)
                    if let Some((operator, result)) = on_fixnums(&sum, state)
                        && result.is(FIXNUM) =>
                {
                    let Arithmetic { span, left, right, .. } = *sum;
                    strength_reduced(Binary { span, operator, left, right }, state)
                }
                value => value,
            };
            Set { value, ..*set }.into()
        }
        instruction => instruction,
    })
}

/// Multiplying by one does nothing. The remainder by a power of two is a mask, unless it may be
/// negative.
fn strength_reduced(binary: Binary, state: &State) -> Operation {
    const ONE: i64 = 1 << layout::TAG_BITS;
    let is_mask = binary.operator == WordOperator::Modulo
        || binary.operator == WordOperator::Remainder && state.get(binary.left).low >= 0;
    match (binary.operator, binary.left, binary.right) {
        (WordOperator::Multiply, x, Atom::Integer(ONE))
        | (WordOperator::Multiply, Atom::Integer(ONE), x) => at(binary.span, || x.into()),
        (_, _, Atom::Integer(word)) if is_mask && word.count_ones() == 1 => {
            Binary { operator: WordOperator::And, right: Atom::Integer(word - ONE), ..binary }
                .into()
        }
        _ => binary.into(),
    }
}
