//! Runs a tree. What remains to be done is kept in a list, not on Rust's stack, so tail calls take
//! no space and recursion is limited only by the budget.

use super::environment::{Activation, Environment, Rib, duplicate, extend, rib};
use super::frames::{Frame, Frames};
use super::watch::{Acting, Run, Watcher};
use super::{Action, Address, Application, Node, Tree};
use crate::common::layout::{self, TAG_BITS};
use crate::common::terminals::notation::Terminal;
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::{Attempt, Call, Memory, Served, Trap, Word, World, fixnum};
use crate::interpreter::{
    continuations::Continuations, forms::key, linker::Legend, trace::Recorder,
};
use crate::languages::prelude::*;
use std::rc::Rc;

/// About what a frame and the rib that it keeps alive take.
const FRAME_WORDS: usize = 8;
/// What a box takes of the interpreter's memory.
const BOX_WORDS: usize = 3;
/// An error notes no more of the calls in progress than this.
const MOST_CALLS: usize = 100_000;

/// Runs `tree` to its end, and gives that with the place where it came.
pub fn run(
    tree: &Tree, world: &mut World, recorder: Option<&mut Recorder>, legend: &Legend,
) -> (Trap, Span) {
    let mut machine = Machine {
        tree,
        world,
        frames: Vec::new(),
        values: Vec::new(),
        captured: Vec::new(),
        continuations: Continuations::default(),
        place: Span::NONE,
        activation: Activation::default(),
        watcher: recorder.map(Watcher::new),
    };
    let mut state = machine.start(0, Vec::new(), None);
    loop {
        state = match machine.step(state).or_else(|trap| machine.recover(trap, legend)) {
            Ok(next) => next,
            Err(trap) => return (trap, machine.place),
        };
    }
}

enum State<'t> {
    Evaluate(&'t Node<'t>, Environment),
    Return(Word),
}

struct Machine<'t, 'w, 'r> {
    tree: &'t Tree<'t>,
    world: &'t mut World<'w>,
    frames: Frames<'t>,
    values: Vec<Word>,
    /// The environment of each lexical closure, which holds its position here.
    captured: Vec<Environment>,
    watcher: Option<Watcher<'t, 'r>>,
    /// Captured frames, with their values.
    continuations: Continuations<(Frames<'t>, Vec<Word>)>,
    /// The form that last acted or failed, and the call that it was in.
    place: Span,
    activation: Activation,
}

impl<'t> Machine<'t, '_, '_> {
    fn step(&mut self, state: State<'t>) -> Attempt<State<'t>> {
        self.world.spend(1)?;
        let value = match state {
            State::Evaluate(node, environment) => return self.evaluate(node, environment),
            State::Return(value) => value,
        };
        let (frame, environment) = self.frames.pop().ok_or_else(|| self.world.finish(value))?;
        self.continuations.note_return_to(self.frames.len());
        Ok(match frame {
            Frame::If([_, then, otherwise]) => {
                State::Evaluate(if value == layout::FALSE { otherwise } else { then }, environment)
            }
            Frame::Sequence(rest) => self.sequence(rest, environment),
            Frame::Operands(application, first) => {
                self.values.push(value);
                self.operands(application, first, environment)?
            }
        })
    }

    fn evaluate(&mut self, node: &'t Node<'t>, environment: Environment) -> Attempt<State<'t>> {
        Ok(match node {
            Node::Void => State::Return(layout::VOID),
            Node::Constant(word) => State::Return(*word),
            Node::Boxes(count) => {
                self.world.costs.words += count * BOX_WORDS;
                State::Return(layout::VOID)
            }
            Node::Variable(address, var) => {
                self.watch(var, &environment, None)?;
                State::Return(self.variable(*address, var, &environment)?)
            }
            Node::Lambda(procedure, form) => {
                self.watch(form, &environment, None)?;
                let contents = [Memory::code(*procedure), fixnum(self.captured.len() as i64)];
                self.captured.push(environment);
                State::Return(self.world.memory.object(layout::PROCEDURE_TAG, &contents))
            }
            Node::If(parts) => {
                self.frames.push((Frame::If(parts), environment.clone()));
                State::Evaluate(&parts[0], environment)
            }
            Node::Sequence(nodes) => self.sequence(nodes, environment),
            Node::Apply(application) => {
                self.operands(application, self.values.len(), environment)?
            }
        })
    }

    /// Records the moment before `form`, which may be `acting` on some of the values.
    fn watch(
        &mut self, form: &Datum, environment: &Environment, acting: Option<Acting<'t>>,
    ) -> Attempt<()> {
        let Self { tree, world, frames, values, captured, watcher, .. } = self;
        let Some(watcher) = watcher else { return Ok(()) };
        watcher.watch(Run { tree, world, frames, values, captured }, form, environment, acting)
    }

    fn variable(&mut self, address: Address, var: &Datum, environment: &Environment) -> Attempt {
        let value = rib(environment, address.ribs_out).values.borrow()[address.index];
        if value != UNSET {
            return Ok(value);
        }
        (self.place, self.activation) = (var.span, environment.activation);
        Err(if self.tree.checks_letrec {
            let name = Var::from_datum(var).map_or_else(|| key(var), |var| var.name);
            self.world.complain(Complaint::Fault(Fault::Early), name.as_str(), &[])
        } else {
            Trap::Stuck(format!("it reads `{var}` before that has a value"))
        })
    }

    fn sequence(&mut self, nodes: &'t [Node<'t>], environment: Environment) -> State<'t> {
        let [first, rest @ ..] = nodes else { return State::Return(layout::VOID) };
        if !rest.is_empty() {
            self.frames.push((Frame::Sequence(rest), environment.clone()));
        }
        State::Evaluate(first, environment)
    }

    /// Goes on with the operands that have no value yet, and acts once all have one.
    fn operands(
        &mut self, application: &'t Application<'t>, first: usize, environment: Environment,
    ) -> Attempt<State<'t>> {
        for operand in &application.operands[self.values.len() - first..] {
            let value = match operand {
                Node::Constant(word) => *word,
                Node::Variable(address, var) => self.variable(*address, var, &environment)?,
                _ => {
                    self.frames.push((Frame::Operands(application, first), environment.clone()));
                    return Ok(State::Evaluate(operand, environment));
                }
            };
            self.values.push(value);
        }
        if let Some(form) = self.watcher.as_ref().and_then(|_| application.shown_form()) {
            self.watch(form, &environment, Some((application, first)))?;
            self.world.assignments += u64::from(form.is_form("set!") && !self.tree.set_binds);
        }
        let operands = self.values.split_off(first);
        self.world.spend(operands.len())?;
        (self.place, self.activation) = (application.form.span, environment.activation);
        self.act(&application.action, operands, environment)
    }

    fn act(
        &mut self, action: &'t Action<'t>, mut operands: Vec<Word>, environment: Environment,
    ) -> Attempt<State<'t>> {
        Ok(State::Return(match action {
            Action::Scheme(Primitive::Apply) => {
                let closure = self.world.checked("apply", Type::Procedure, operands[0])?;
                return self.call(closure, self.world.spread(closure, operands[1])?);
            }
            Action::Scheme(Primitive::CallWithFrames | Primitive::CallWithDepth) => {
                let receiver = self.world.checked("call/cc", Type::Procedure, operands[0])?;
                let frames = self.capture()?;
                return self.call(receiver, vec![receiver, frames]);
            }
            Action::Scheme(Primitive::ReturnToFrames) => {
                self.resume(operands[1])?;
                operands[0]
            }
            Action::Scheme(Primitive::ReturnValuesToFrames) => {
                self.resume(operands[1])?;
                self.as_received(operands[0])?
            }
            Action::Scheme(Primitive::ReturnValues) => self.as_received(operands[0])?,
            Action::Scheme(Primitive::AllValues) => operands[0],
            Action::Scheme(Primitive::Service(service)) => {
                match self.world.serve(*service, &operands)? {
                    Served::Value(result) => result,
                    Served::Call(arguments) => return self.call(arguments[0], arguments.into()),
                }
            }
            Action::Scheme(primitive) => self.world.primitive(*primitive, &operands)?,
            Action::Course(primitive) => self.world.course_primitive(*primitive, &operands)?,
            Action::L5(primitive) => self.world.l5_primitive(*primitive, &operands)?,
            Action::Typed(primitive) => self.world.typed_primitive(*primitive, &operands)?,
            Action::Eoc(deed) => self.world.eoc_deed(*deed, &operands)?,
            Action::Words(operation) => self.world.operate(*operation, &operands)?,
            Action::MakeProcedure { procedure, slots } => {
                let words = slots.saturating_add(1);
                let closure = self.world.allocate(layout::PROCEDURE_TAG, words)?;
                self.world.memory.set_field(closure, 0, Memory::code(*procedure))?;
                closure
            }
            &Action::Assign(Address { ribs_out, index }) => {
                rib(&environment, ribs_out).values.borrow_mut()[index] = operands[0];
                layout::VOID
            }
            Action::Bind(body) => {
                return Ok(State::Evaluate(&body.node, extend(environment, body.shape, operands)));
            }
            Action::Goto { join, ribs_out } => {
                let outer = rib(&environment, *ribs_out).clone();
                let body = &self.tree.joins[*join];
                return Ok(State::Evaluate(&body.node, extend(outer, body.shape, operands)));
            }
            Action::Call => return self.call(operands[0], operands),
            Action::CallCode => return self.call(operands.remove(0), operands),
            Action::CallAddress => {
                self.world.has_room_for(self.frames.len() * FRAME_WORDS)?;
                let procedure = self.world.enter(operands.remove(0), &mut operands)?;
                return Ok(self.start(procedure, operands, None));
            }
            Action::CallDirect(procedure) => {
                self.world.has_room_for(self.frames.len() * FRAME_WORDS)?;
                return Ok(self.start(*procedure, operands, None));
            }
        }))
    }

    /// What the newest frame gets from a `result` that may stand for several values.
    fn as_received(&self, result: Word) -> Attempt {
        match self.frames.last() {
            None => Ok(result),
            Some((Frame::Operands(waiting, _), _))
                if matches!(waiting.action, Action::Scheme(Primitive::AllValues)) =>
            {
                Ok(result)
            }
            Some(_) => self.world.first_value(result),
        }
    }

    fn resume(&mut self, frames: Word) -> Attempt<()> {
        (self.frames, self.values) = self.continuations.resume(frames)?.clone();
        self.frames = self.copy(&self.frames);
        self.world.spend(self.frames.len())
    }

    fn capture(&mut self) -> Attempt {
        let depth = self.frames.len();
        if let Some(frames) = self.continuations.known(depth) {
            return Ok(frames);
        }
        self.world.set_aside((1 + depth) * FRAME_WORDS + self.values.len())?;
        let stack = (self.copy(&self.frames), self.values.clone());
        Ok(self.continuations.add(stack, depth))
    }

    /// Variables that `set!` binds belong to the frames. Any others are shared with the copy.
    fn copy(&self, frames: &Frames<'t>) -> Frames<'t> {
        if !self.tree.set_binds {
            return frames.clone();
        }
        let mut copies = HashMap::default();
        frames.iter().map(|(frame, ribs)| (*frame, duplicate(ribs, &mut copies))).collect()
    }

    fn call(&mut self, closure: Word, mut arguments: Vec<Word>) -> Attempt<State<'t>> {
        if !Type::Procedure.admits(closure) {
            return Err(self.world.complain(Complaint::Fault(Fault::Callee), "", &[closure]));
        }
        self.world.has_room_for(self.frames.len() * FRAME_WORDS)?;
        let procedure = self.world.enter(self.world.memory.field(closure, 0)?, &mut arguments)?;
        let memory = &self.world.memory;
        let mut outer = None;
        if self.tree.procedures[procedure].is_lexical {
            let damaged = || Trap::stuck("it calls a damaged closure");
            let position = memory.field(*arguments.first().ok_or_else(damaged)?, 1)? >> TAG_BITS;
            outer = Some(self.captured.get(position as usize).ok_or_else(damaged)?.clone());
        }
        Ok(self.start(procedure, arguments, outer))
    }

    fn start(
        &mut self, procedure: usize, mut arguments: Vec<Word>, outer: Option<Environment>,
    ) -> State<'t> {
        let body = &self.tree.procedures[procedure].body;
        arguments.resize(self.tree.shapes[body.shape].len(), UNSET);
        let depth = self.frames.last().map_or(0, |(_, waiting)| waiting.activation.depth + 1);
        self.world.calls += 1;
        self.world.costs.depth = self.world.costs.depth.max(depth);
        let caller =
            if depth > self.activation.depth { self.place } else { self.activation.caller };
        let activation = Activation { procedure, depth, caller };
        let rib = Rib { values: arguments.into(), outer, shape: body.shape, activation };
        State::Evaluate(&body.node, Rc::new(rib))
    }

    /// The library's `raise` never returns, so nothing is left to do after it.
    fn recover(&mut self, trap: Trap, legend: &Legend) -> Attempt<State<'t>> {
        let (mut span, mut activation) = (self.place, self.activation);
        let calls = || {
            let mut calls = Vec::new();
            let mut waiting = self.frames.iter().rev().map(|(_, ribs)| ribs.activation);
            while calls.len() < MOST_CALLS {
                let procedure = legend.procedures[activation.procedure].and_then(Datum::name);
                calls.push(Call { span, procedure });
                let Some(older) = waiting.find(|it| it.depth < activation.depth) else { break };
                (span, activation) = (activation.caller, older);
            }
            calls
        };
        let trap = self.world.place(trap, calls);
        let arguments = self.world.deliver(trap)?;
        self.frames.clear();
        self.continuations.note_return_to(0);
        self.call(arguments[0], arguments)
    }
}
