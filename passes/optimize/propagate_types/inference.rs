//! Finds what holds at the start of every block of the program.
//!
//! It starts from nothing being reachable, and widens until nothing changes. Procedures tell each
//! other things through *summaries*, and one is looked at again when a summary that it read grows.

use super::facts::{self, FIXNUM, Fact, LONGEST, NUMBER, PROCEDURE, RECORD};
use super::state::State;
use crate::language::blocks::*;
use crate::language::prelude::*;
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::Liveness;
use std::collections::BTreeSet;

/// After so many looks at one procedure, it stops listening to summaries and assumes the worst.
const MOST_VISITS: usize = 12;
/// How many variables are followed from one block to the next.
const MOST_FOLLOWED: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Summary {
    Parameter(Label, usize),
    Result(Label),
    Global(Label),
    /// A word of the records of one type or the closures of one procedure, by its offset. With no
    /// label, it is what has been stored at that offset in objects of unknown identity.
    Word(Option<Label>, i64),
}

pub struct Inference<'a> {
    procedures: OrderedMap<Label, &'a Procedure>,
    statics: &'a HashMap<Label, Fact>,
    /// Each with the procedures that have read it.
    summaries: HashMap<Summary, (Fact, OrderedSet<usize>)>,
    shapes: HashMap<usize, (Graph, Liveness<Var>)>,
    visits: Vec<usize>,
    stale: OrderedSet<usize>,
    pub current: usize,
    /// For each procedure, the state at the start of each block that can be reached.
    pub states: Vec<Vec<Option<State<'a>>>>,
}

impl<'a> Inference<'a> {
    pub fn of(program: &'a Program, statics: &'a HashMap<Label, Fact>) -> Self {
        let count = program.procedures.len();
        let mut inference = Self {
            procedures: program
                .procedures
                .iter()
                .map(|procedure| (procedure.label, procedure))
                .collect(),
            statics,
            summaries: HashMap::default(),
            shapes: HashMap::default(),
            visits: vec![0; count],
            stale: (0..count.min(1)).collect(),
            current: 0,
            states: vec![Vec::new(); count],
        };
        for definition in &program.definitions {
            if let Definition::DefineClosure(closure) = definition {
                inference.expose(closure.code);
            }
        }
        while !inference.stale.is_empty() {
            std::mem::take(&mut inference.stale)
                .into_iter()
                .for_each(|procedure| inference.visit(procedure));
        }
        inference
    }

    fn read(&mut self, summary: Summary) -> Fact {
        if self.visits[self.current] > MOST_VISITS {
            return Fact::ANYTHING;
        }
        let (fact, readers) = self
            .summaries
            .entry(summary)
            .or_insert_with(|| (Fact::NOTHING, OrderedSet::default()));
        readers.insert(self.current);
        *fact
    }

    fn write(&mut self, summary: Summary, more: Fact) {
        let (fact, readers) = self
            .summaries
            .entry(summary)
            .or_insert_with(|| (Fact::NOTHING, OrderedSet::default()));
        if std::mem::replace(fact, fact.widen(more)) != *fact {
            self.stale.extend(
                readers
                    .iter()
                    .filter(|&&reader| self.visits[reader] <= MOST_VISITS),
            );
        }
    }

    /// Notes a call of `label`. The first look at it is now, so that its result is there to read.
    fn enter(&mut self, label: Label, arguments: impl Iterator<Item = Fact>) {
        arguments
            .enumerate()
            .for_each(|(position, fact)| self.write(Summary::Parameter(label, position), fact));
        let callee = self
            .procedures
            .get_index_of(&label)
            .unwrap_or_else(|| panic!("{label} is not a procedure"));
        if self.visits[callee] == 0 {
            let caller = self.current;
            self.visit(callee);
            self.current = caller;
        }
    }

    /// A procedure that has a closure may be called with anything.
    fn expose(&mut self, code: Label) {
        let others = self.procedures[&code]
            .formals
            .vars()
            .skip(1)
            .map(|_| Fact::ANYTHING);
        self.enter(
            code,
            std::iter::once(Fact::identified(PROCEDURE, code)).chain(others),
        );
    }

    fn visit(&mut self, index: usize) {
        let Procedure {
            label,
            formals,
            blocks,
            ..
        } = self.procedures[index];
        (self.current, self.visits[index]) = (index, self.visits[index] + 1);
        let (graph, liveness) = self.shapes.remove(&index).unwrap_or_else(|| {
            let graph = Graph::of(blocks);
            let liveness = Liveness::of(blocks, &graph);
            (graph, liveness)
        });
        let facts = formals
            .vars()
            .enumerate()
            .map(|(position, var)| (var, self.read(Summary::Parameter(*label, position))))
            .collect();
        let mut states: Vec<Option<State>> = vec![None; blocks.len()];
        states[0] = Some(State {
            facts,
            statics: self.statics,
        });
        let mut work = BTreeSet::from([0]);
        while let Some((at, mut state)) = work
            .pop_first()
            .and_then(|at| Some((at, states[at].clone()?)))
        {
            if !blocks[at]
                .instructions
                .iter()
                .all(|instruction| self.step(instruction, &mut state))
            {
                continue;
            }
            for (&next, refinement) in
                graph.successors[at]
                    .iter()
                    .zip(self.leave(*label, &blocks[at].exit, &state))
            {
                let Some(refinement) = refinement else {
                    continue;
                };
                let arriving = |var: Var| {
                    refinement
                        .iter()
                        .filter(|(atom, _)| *atom == var.into())
                        .fold(state.get(var.into()), |fact, more| fact.and(more.1))
                };
                if merge(
                    &mut states[next],
                    arriving,
                    &liveness.at_start[next],
                    next <= at,
                    self.statics,
                ) {
                    work.insert(next);
                }
            }
        }
        self.states[index] = states;
        self.shapes.insert(index, (graph, liveness));
    }

    /// For each way out of a block, what is learned by taking it, if it can be taken.
    fn leave(
        &mut self,
        procedure: Label,
        exit: &Exit,
        state: &State,
    ) -> [Option<Vec<(Atom, Fact)>>; 2] {
        let result = match exit {
            Exit::Jump(_) => return [Some(Vec::new()), None],
            Exit::Branch(branch) => {
                return [true, false]
                    .map(|outcome| state.given(&branch.test, outcome).map(Vec::from));
            }
            Exit::Return(exit) => state.get(exit.value),
            Exit::TailCall(tail) => self.call(&tail.call, state),
        };
        self.write(Summary::Result(procedure), result);
        [None, None]
    }

    /// The label that `call` is sure to reach with a count of arguments that it takes.
    pub fn target(&self, call: &Call, state: &State) -> Option<Label> {
        match &call.callee {
            Callee::Label(label) => Some(*label),
            Callee::Code(code) => state.get(code.closure).identity.filter(|label| {
                let formals = self
                    .procedures
                    .get(label)
                    .map(|procedure| &procedure.formals);
                formals.is_some_and(|formals| {
                    formals.rest.is_none() && formals.accepts(call.operands.len())
                })
            }),
            _ => None,
        }
    }

    fn call(&mut self, call: &Call, state: &State) -> Fact {
        match (self.target(call, state), &call.callee) {
            (Some(label), _) => {
                self.enter(
                    label,
                    call.operands.iter().map(|&operand| state.get(operand)),
                );
                self.read(Summary::Result(label))
            }
            (_, Callee::Service(service)) if !service.returns() => Fact::NOTHING,
            (_, Callee::Service(service)) => Primitive::Service(*service)
                .signature()
                .result
                .map_or(Fact::ANYTHING, Fact::of_type),
            _ => Fact::ANYTHING,
        }
    }

    /// Updates `state` for `instruction`, and says whether the code after it can be reached.
    pub fn step(&mut self, instruction: &Instruction, state: &mut State) -> bool {
        match instruction {
            Instruction::Set(set) => {
                let fact = self.operation(&set.value, state);
                state.facts.insert(set.target, fact);
                return fact.kinds != 0;
            }
            Instruction::Action(Action::Check(check)) => {
                return state
                    .given(&check.test, true)
                    .map(|refinement| state.refine(refinement))
                    .is_some();
            }
            Instruction::Action(Action::Store(store)) => {
                self.store(&store.address, store.value, state)
            }
            Instruction::Action(Action::Mutate(store)) => {
                self.store(&store.address, store.value, state)
            }
            Instruction::Action(Action::StorePlace(store))
                if let Place::Label(label) = store.place =>
            {
                self.write(Summary::Global(label), state.get(store.value))
            }
            Instruction::Action(Action::StoreCode(store)) => {
                state.learn(store.closure, Fact::identified(PROCEDURE, store.code));
                self.expose(store.code);
            }
            Instruction::Action(Action::StorePlace(_)) | Instruction::CheckHeap(_) => {}
        }
        true
    }

    fn store(&mut self, address: &Address, value: Atom, state: &mut State) {
        match value {
            Atom::Label(descriptor) if address.offset == -Type::Record.tag() => {
                state.learn(address.base, Fact::identified(RECORD, descriptor))
            }
            _ if is_followed(address) => self.write(
                Summary::Word(state.get(address.base).identity, address.offset),
                state.get(value),
            ),
            _ => {}
        }
    }

    fn operation(&mut self, operation: &Operation, state: &mut State) -> Fact {
        match operation {
            Operation::Leaf(leaf) => state.get(leaf.atom),
            Operation::Load(load) => match (load.unit, state.get(load.address.base).identity) {
                (Unit::Char, _) => Fact::of_type(Type::Char),
                (Unit::Byte, _) => Fact::of_type(Type::Byte),
                (Unit::Word, identity @ Some(_)) if is_followed(&load.address) => self
                    .read(Summary::Word(identity, load.address.offset))
                    .or(self.read(Summary::Word(None, load.address.offset))),
                (Unit::Word, _) => Fact::ANYTHING,
            },
            Operation::LoadPlace(load) => {
                if let Place::Label(label) = load.place {
                    self.read(Summary::Global(label))
                } else {
                    Fact::ANYTHING
                }
            }
            Operation::Allocate(allocate) => Fact::of_type(allocate.kind),
            Operation::Unary(unary) => match unary.operator {
                UnaryOperator::VectorLength
                | UnaryOperator::StringLength
                | UnaryOperator::BytevectorLength => Fact::range(0, LONGEST),
                UnaryOperator::CharToFixnum => Fact::of_type(Type::CodePoint),
                UnaryOperator::FixnumToChar => Fact::of_type(Type::Char),
                UnaryOperator::Address => Fact::of_type(Type::Fixnum),
                UnaryOperator::ValuesMarker => Fact::of_type(Type::Values),
                UnaryOperator::FloatToFlonum => Fact::of_type(Type::Flonum),
                _ => Fact::ANYTHING,
            },
            Operation::Binary(binary) if binary.operator.is_on_floats() => Fact::ANYTHING,
            Operation::Binary(binary) => facts::result(
                binary.operator,
                state.get(binary.left),
                state.get(binary.right),
            )
            .and(Fact::of_kinds(FIXNUM)),
            Operation::Arithmetic(sum) => {
                let on_fixnums = on_fixnums(sum, state).map(|(_, result)| result);
                [sum.left, sum.right]
                    .into_iter()
                    .for_each(|operand| state.learn(operand, Fact::of_kinds(NUMBER)));
                on_fixnums.unwrap_or(Fact::of_kinds(NUMBER))
            }
            Operation::Call(call) => self.call(call, state),
        }
    }
}

/// If both operands are fixnums that the fixnum operator takes: that operator, and the result.
pub fn on_fixnums(sum: &Arithmetic, state: &State) -> Option<(WordOperator, Fact)> {
    let (left, right) = (state.get(sum.left), state.get(sum.right));
    let operator = sum.operator.on_fixnums().filter(|operator| {
        left.is(FIXNUM) && right.is(FIXNUM) && (!operator.divides() || right.low > 0)
    })?;
    Some((operator, facts::result(operator, left, right)))
}

/// Whether `address` is a field of a record or a slot of a closure. Its offset includes the tag.
fn is_followed(address: &Address) -> bool {
    address.index.is_none()
        && [Type::Record, Type::Procedure]
            .iter()
            .any(|kind| (address.offset + kind.tag()) % 8 == 0)
}

/// Lets `state` allow for another way in, and says whether that changed it.
fn merge<'a>(
    state: &mut Option<State<'a>>,
    arriving: impl Fn(Var) -> Fact,
    live: &[Var],
    widens: bool,
    statics: &'a HashMap<Label, Fact>,
) -> bool {
    let Some(state) = state else {
        let known = live
            .iter()
            .rev()
            .map(|&var| (var, arriving(var)))
            .filter(|(_, fact)| *fact != Fact::ANYTHING);
        *state = Some(State {
            facts: known.take(MOST_FOLLOWED).collect(),
            statics,
        });
        return true;
    };
    let mut has_changed = false;
    for (&var, fact) in &mut state.facts {
        let wider = if widens {
            fact.widen(arriving(var))
        } else {
            fact.or(arriving(var))
        };
        has_changed |= std::mem::replace(fact, wider) != wider;
    }
    has_changed
}
