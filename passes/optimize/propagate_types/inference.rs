//! Finds what holds at the start of every block of the program.
//!
//! # Method
//!
//! This is abstract interpretation (Cousot and Cousot, 1977): the program is run on *facts* in
//! place of values. As in Wegman and Zadeck, "Constant Propagation with Conditional Branches", it
//! starts from nothing being reachable, and follows only the ways out of a branch that the facts
//! allow.
//!
//! **The lattice.** A [`Fact`] has three parts, each ordered from knowing most to knowing least:
//!
//! | Part | From | To |
//! |---|---|---|
//! | The kinds that the value may be | None, for code that gives no value | All sixteen |
//! | Its range, if it is a fixnum | One number | Every fixnum |
//! | Its code or its record type | One label | Unknown |
//!
//! A [`State`] has a fact for each variable. An assignment replaces one (`transfer.rs`), a check or
//! a branch narrows those of its operands (`state.rs`), and where paths meet the facts are joined.
//!
//! **Within a procedure,** a work list holds the blocks whose starting state has grown, and the
//! earliest is taken first. When it is empty, each state covers every way into its block.
//!
//! **Between procedures,** facts pass through *summaries*: one for each parameter, result,
//! top-level variable, record field and closure slot. A summary joins all that is written to it
//! from anywhere, so all callers share one view of a procedure. It remembers who has read it, and
//! when it grows, those procedures are analysed again from the start. A procedure that has a
//! closure may be called from anywhere, so its parameters may be anything.
//!
//! **Why it ends.** Facts at the start of a block, and summaries, only grow. Kinds and labels can
//! do so only a few times, but a range could grow by one each time round a loop. So a summary, and
//! a jump to a block that is not further on, *widen*: a bound that moves goes to the next of a few
//! fixed stops. Every cycle has such a jump. One stop is the greatest length of an object, which is
//! how adding one to an index is known not to overflow.
//!
//! **The cost.** Two limits give up precision to keep it near linear. A block starts with facts for
//! at most `MOST_FOLLOWED` live variables. After `MOST_VISITS` visits, a procedure gets a last one,
//! in which every summary reads as anything.

use super::facts::{Fact, PROCEDURE};
use super::state::State;
use crate::languages::{blocks::*, prelude::*};
use crate::passes::analysis::{graph::Graph, liveness::Liveness};
use std::collections::BTreeSet;

/// After so many looks at one procedure, it stops listening to summaries and assumes the worst.
const MOST_VISITS: usize = 12;
/// How many variables are followed from one block to the next.
const MOST_FOLLOWED: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Summary {
    Parameter(Label, usize),
    Result(Label),
    Global(Label),
    /// A word of the records of one type or the closures of one procedure, by its offset. With no
    /// label, it is what has been stored at that offset in objects of unknown identity.
    Word(Option<Label>, i64),
    /// What a service may have put in any field of any record.
    AnyField,
}

/// What a way out of a block shows of the operands of its test.
type Learnt = Vec<(Atom, Fact)>;

pub struct Inference<'a> {
    pub procedures: OrderedMap<Label, &'a Procedure>,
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
            procedures: program.procedures.iter().map(|it| (it.label, it)).collect(),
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
            for procedure in std::mem::take(&mut inference.stale) {
                inference.visit(procedure);
            }
        }
        inference
    }

    pub fn read(&mut self, summary: Summary) -> Fact {
        if self.visits[self.current] > MOST_VISITS {
            return Fact::ANYTHING;
        }
        let (fact, readers) =
            self.summaries.entry(summary).or_insert_with(|| (Fact::NOTHING, OrderedSet::default()));
        readers.insert(self.current);
        *fact
    }

    pub fn write(&mut self, summary: Summary, more: Fact) {
        let (fact, readers) =
            self.summaries.entry(summary).or_insert_with(|| (Fact::NOTHING, OrderedSet::default()));
        if std::mem::replace(fact, fact.widen(more)) != *fact {
            self.stale.extend(readers.iter().filter(|&&reader| self.visits[reader] <= MOST_VISITS));
        }
    }

    /// Notes a call of `label`. The first look at it is now, so that its result is there to read.
    pub fn enter(&mut self, label: Label, arguments: impl Iterator<Item = Fact>) {
        for (position, fact) in arguments.enumerate() {
            self.write(Summary::Parameter(label, position), fact);
        }
        let callee = self.procedures.get_index_of(&label);
        let callee = callee.unwrap_or_else(|| panic!("{label} is not a procedure"));
        if self.visits[callee] == 0 {
            let caller = self.current;
            self.visit(callee);
            self.current = caller;
        }
    }

    /// A procedure that has a closure may be called with anything.
    pub fn expose(&mut self, code: Label) {
        let others = self.procedures[&code].formals.vars().skip(1).map(|_| Fact::ANYTHING);
        self.enter(code, std::iter::once(Fact::identified(PROCEDURE, code)).chain(others));
    }

    fn visit(&mut self, index: usize) {
        let Procedure { label, formals, blocks, .. } = self.procedures[index];
        (self.current, self.visits[index]) = (index, self.visits[index] + 1);
        let (graph, liveness) = self.shapes.remove(&index).unwrap_or_else(|| {
            let graph = Graph::of(blocks);
            let liveness = Liveness::of(blocks, &graph);
            (graph, liveness)
        });
        let given = |(position, var)| (var, self.read(Summary::Parameter(*label, position)));
        let facts = formals.vars().enumerate().map(given).collect();
        let mut states: Vec<Option<State>> = vec![None; blocks.len()];
        states[0] = Some(State { facts, statics: self.statics });
        let mut work = BTreeSet::from([0]);
        while let Some(at) = work.pop_first() {
            let mut state = states[at].clone().expect("a block on the work list has been reached");
            let mut instructions = blocks[at].instructions.iter();
            if !instructions.all(|instruction| self.step(instruction, &mut state)) {
                continue;
            }
            let refinements = self.leave(*label, &blocks[at].exit, &state);
            for (&next, refinement) in graph.successors[at].iter().zip(refinements) {
                let Some(refinement) = refinement else { continue };
                let arriving = |var: Var| {
                    let learnt = refinement.iter().filter(|(atom, _)| *atom == var.into());
                    learnt.fold(state.get(var.into()), |fact, more| fact.and(more.1))
                };
                let live = &liveness.at_start[next];
                if merge(&mut states[next], arriving, live, next <= at, self.statics) {
                    work.insert(next);
                }
            }
        }
        self.states[index] = states;
        self.shapes.insert(index, (graph, liveness));
    }

    /// For each way out of a block, what is learned by taking it, if it can be taken.
    fn leave(&mut self, procedure: Label, exit: &Exit, state: &State) -> [Option<Learnt>; 2] {
        let result = match exit {
            Exit::Jump(_) => return [Some(Vec::new()), None],
            Exit::Branch(branch) => {
                let given = |outcome| state.given(&branch.test, outcome).map(Vec::from);
                return [given(true), given(false)];
            }
            Exit::Return(exit) => state.get(exit.value),
            Exit::TailCall(tail) => self.call(&tail.call, state),
        };
        self.write(Summary::Result(procedure), result);
        [None, None]
    }
}

/// Lets `state` allow for another way in, and says whether that changed it.
fn merge<'a>(
    state: &mut Option<State<'a>>, arriving: impl Fn(Var) -> Fact, live: &[Var], widens: bool,
    statics: &'a HashMap<Label, Fact>,
) -> bool {
    let Some(state) = state else {
        let facts = live.iter().rev().map(|&var| (var, arriving(var)));
        let known = facts.filter(|(_, fact)| *fact != Fact::ANYTHING);
        *state = Some(State { facts: known.take(MOST_FOLLOWED).collect(), statics });
        return true;
    };
    let mut has_changed = false;
    for (&var, fact) in &mut state.facts {
        let wider = if widens { fact.widen(arriving(var)) } else { fact.or(arriving(var)) };
        has_changed |= std::mem::replace(fact, wider) != wider;
    }
    has_changed
}
