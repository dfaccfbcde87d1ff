//! Shows the state of the tree's machine to a recorder, as calls with their variables.

use super::environment::{Environment, rib};
use super::frames::{Frame, Frames};
use super::{Action, Address, Application, Node, Tree};
use crate::common::layout::TAG_BITS;
use crate::interpreter::forms::{items, key};
use crate::interpreter::trace::{Binding, MOST_FRAMES, Reading, Recorder, Role, Scene};
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::{Attempt, Word, World, eoc::Deed, words::Operation};
use crate::languages::prelude::*;
use std::cell::RefCell;

pub struct Watcher<'t, 'r> {
    recorder: &'t mut Recorder<'r>,
    /// For each lambda, where the variables that it takes from outside are.
    free: RefCell<HashMap<usize, Vec<(&'t Datum, Address)>>>,
}

/// The parts of a run that a picture is made from.
pub(super) struct Run<'t, 'm> {
    pub tree: &'t Tree<'t>,
    pub world: &'m World<'m>,
    pub frames: &'m Frames<'t>,
    pub values: &'m [Word],
    /// The environment of each lexical closure.
    pub captured: &'m [Environment],
}

/// An application, and where its operands start among the values.
pub(super) type Acting<'t> = (&'t Application<'t>, usize);

impl<'a> Application<'a> {
    /// Among raw words, whether the operand at `position` may be an offset, a mask or the like.
    fn may_take_raw(&self, position: usize) -> bool {
        let is_stored = matches!(self.action, Action::Words(Operation::Store(..)))
            && position + 1 == self.operands.len();
        let is_whole = match &self.operands[position] {
            Node::Variable(..) => true,
            Node::Apply(it) => {
                matches!(it.action, Action::CallAddress | Action::Words(Operation::Load(..)))
            }
            _ => false,
        };
        matches!(self.action, Action::Words(_)) && !is_stored && !is_whole
    }

    /// What to point at when this acts, unless it only does part of the work of some larger form.
    pub(super) fn shown_form(&self) -> Option<&'a Datum> {
        match (&self.action, &self.operands[..]) {
            (Action::Bind(_), [_, ..]) if self.form.is_form("let") => items(self.form).get(1),
            (Action::Bind(_) | Action::Scheme(Primitive::AllValues), _) => None,
            (Action::Eoc(Deed::Finish), _) => None,
            (Action::Assign(_), _) if self.form.is_form("letrec") => None,
            (Action::Assign(_), [Node::Lambda(..)]) if self.form.name().is_some() => None,
            _ => Some(self.form),
        }
    }
}

impl<'t, 'r> Watcher<'t, 'r> {
    pub fn new(recorder: &'t mut Recorder<'r>) -> Self {
        Self { recorder, free: RefCell::default() }
    }

    /// Records the moment before `form`, which may be `acting` on some of the values.
    pub(super) fn watch(
        &mut self, run: Run<'t, '_>, form: &Datum, environment: &Environment,
        acting: Option<Acting<'t>>,
    ) -> Attempt<()> {
        let Self { recorder, free } = self;
        if !recorder.comes_to(form, run.world) {
            return Ok(());
        }
        let (tree, depth) = (run.tree, environment.activation.depth);
        let seen_by = |procedure: usize, outer: &Environment| {
            let mut free = free.borrow_mut();
            let free =
                free.entry(procedure).or_insert_with(|| free_variables(tree, procedure, outer));
            let value = |at: Address| rib(outer, at.ribs_out).values.borrow()[at.index];
            Vec::from_iter(free.iter().map(|&(var, at)| (var, value(at))))
        };
        let (mut calls, mut applications) = (vec![environment], Vec::from_iter(acting));
        for (frame, waiting) in run.frames.iter().rev() {
            if let (&Frame::Operands(outer, first), true) =
                (frame, waiting.activation.depth == depth)
            {
                applications.push((outer, first));
            }
            if calls.len() > MOST_FRAMES {
                break;
            } else if waiting.activation.depth < calls[calls.len() - 1].activation.depth {
                calls.push(waiting);
            }
        }

        let mut scene = Scene { is_deeper: calls.len() > MOST_FRAMES, ..Scene::default() };
        let first = applications.last().map_or(run.values.len(), |&(_, first)| first);
        let in_hand = run.values.iter().enumerate().skip(first).map(|(at, &word)| {
            let owner = applications.iter().find(|&&(_, first)| first <= at);
            let is_raw =
                tree.has_raw_words && owner.is_some_and(|(it, first)| it.may_take_raw(at - first));
            ("", if is_raw { Reading::Raw(word) } else { Reading::Value(word) })
        });
        scene.groups.push((Role::Aside, "operands", in_hand.collect()));
        for innermost in calls.into_iter().take(MOST_FRAMES) {
            let procedure = innermost.activation.procedure;
            let (mut variables, outer) = own_variables(tree, innermost);
            // The procedures that it calls would only crowd each frame.
            let mut seen = outer.map_or(Vec::new(), |outer| seen_by(procedure, outer));
            seen.retain(|&(_, value)| !Type::Procedure.admits(value));
            variables.splice(..0, seen);
            variables.retain(|&(var, value)| value != UNSET && recorder.shows(var));
            let (role, title) = recorder.frame_of(procedure);
            scene.groups.push((role, title, bindings(variables)));
        }

        let memory = &run.world.memory;
        let is_shown = recorder.places();
        let captured = |object: Word| {
            let code = memory.field(object, 0).ok().filter(|_| Type::Procedure.admits(object))?;
            let (procedure, _) = memory.procedure_at(code).ok()?;
            let position =
                memory.field(object, 1).ok().filter(|_| tree.procedures[procedure].is_lexical)?;
            let mut variables =
                seen_by(procedure, run.captured.get((position >> TAG_BITS) as usize)?);
            variables.retain(|&(var, _)| is_shown.contains_key(&std::ptr::from_ref(var)));
            Some(bindings(variables))
        };
        recorder.record(form, scene, run.world, captured)
    }
}

fn bindings(variables: Vec<(&Datum, Word)>) -> Vec<Binding> {
    let named = |(var, value): (&Datum, Word)| (key(var).as_str(), Reading::Value(value));
    variables.into_iter().map(named).collect()
}

/// The variables that a call has bound, outermost first, and the environment of its closure.
fn own_variables<'t, 'e>(
    tree: &Tree<'t>, mut rib: &'e Environment,
) -> (Vec<(&'t Datum, Word)>, Option<&'e Environment>) {
    let (mut variables, first) = (Vec::new(), tree.procedures[rib.activation.procedure].body.shape);
    loop {
        let values = rib.values.borrow();
        let named = tree.shapes[rib.shape].iter().zip(values.iter()).rev();
        variables.extend(named.filter_map(|(var, &value)| Some(((*var)?, value))));
        match &rib.outer {
            Some(outer) if rib.shape != first => rib = outer,
            outer => {
                variables.reverse();
                return (variables, outer.as_ref());
            }
        }
    }
}

/// The variables of `outer`, the environment that a lambda was made in, that the lambda reads.
fn free_variables<'t>(
    tree: &Tree<'t>, procedure: usize, outer: &Environment,
) -> Vec<(&'t Datum, Address)> {
    let (mut read, mut joins) = (HashSet::default(), HashSet::default());
    let mut work = vec![&tree.procedures[procedure].body.node];
    while let Some(node) = work.pop() {
        match node {
            Node::Void | Node::Constant(_) | Node::Boxes(_) => {}
            Node::Variable(_, var) => read.extend(var.identifier().map(|it| it.name)),
            Node::Lambda(inner, _) => work.push(&tree.procedures[*inner].body.node),
            Node::If(parts) => work.extend(parts.iter()),
            Node::Sequence(nodes) => work.extend(nodes),
            Node::Apply(application) => {
                work.extend(&application.operands);
                match application.action {
                    Action::Bind(ref body) => work.push(&body.node),
                    Action::Goto { join, .. } if joins.insert(join) => {
                        work.push(&tree.joins[join].node)
                    }
                    _ => {}
                }
            }
        }
    }
    let mut found = Vec::new();
    let ribs = std::iter::successors(Some(outer), |rib| rib.outer.as_ref());
    for (ribs_out, rib) in ribs.enumerate() {
        for (index, var) in tree.shapes[rib.shape].iter().enumerate().rev() {
            if let Some(var) = var.filter(|var| read.remove(&key(var))) {
                found.push((var, Address { ribs_out, index }));
            }
        }
    }
    found.reverse();
    found
}
