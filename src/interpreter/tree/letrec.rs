//! `letrec` and `letrec*`, while their inits may be any expressions.

use super::resolve::{Resolver, bindings_of};
use super::{Action, Address, Node};
use crate::interpreter::forms::key;
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::{Word, boolean};
use crate::languages::{facts::Fact, prelude::*};

impl<'a> Resolver<'a> {
    /// Each variable holds `early` until its init has been evaluated.
    pub(super) fn letrec(
        &mut self, form: &'a Datum, bindings: &'a Datum, body: &'a Datum, early: Word,
    ) -> Node<'a> {
        let placeholders = bindings_of(bindings).map(|_| Node::Constant(early)).collect();
        self.bind(form, bindings_of(bindings).map(|(var, _)| var), placeholders, |this| {
            let initialize = |(index, (var, init))| {
                let assign = Action::Assign(Address { ribs_out: 0, index });
                Node::apply(var, assign, [this.init(var, init)])
            };
            let mut steps: Vec<Node> = bindings_of(bindings).enumerate().map(initialize).collect();
            steps.push(this.body(body));
            Node::Sequence(steps)
        })
    }

    /// Whether a continuation that returns to one of `bindings` again must assign them all.
    pub(super) fn assigns_all_again(&self, bindings: &Datum) -> bool {
        self.facts.has(Fact::ChecksLetrec)
            && !self.facts.has(Fact::SequencesLetrec)
            && bindings_of(bindings).any(|(_, init)| !init.is_form("lambda"))
    }

    /// After the variables, its rib has what each init gave, and then whether the body has been
    /// reached.
    pub(super) fn reentrant_letrec(
        &mut self, form: &'a Datum, bindings: &'a Datum, body: &'a Datum,
    ) -> Node<'a> {
        let vars = Vec::from_iter(bindings_of(bindings).map(|(var, _)| var));
        let count = vars.len();
        let slot = |index| Address { ribs_out: 0, index };
        let assign = |index: usize, value| {
            Node::apply(vars.get(index).unwrap_or(&form), Action::Assign(slot(index)), [value])
        };
        let copy = |index: usize| assign(index, Node::Variable(slot(count + index), vars[index]));

        self.scope.push(vars.iter().copied().map(Some).chain(vec![None; count + 1]));
        let mut steps = Vec::new();
        for (index, (var, init)) in bindings_of(bindings).enumerate() {
            steps.extend([assign(count + index, self.init(var, init)), copy(index)]);
        }
        let body = self.body(body);

        // A variable that has had a value keeps one, so the flags of `check-letrec` stay set.
        let again = (0..count).filter(|&index| !self.flags.contains(&key(vars[index])));
        let again = Node::Sequence(again.map(copy).chain([Node::Void]).collect());
        let first_time = assign(2 * count, Node::Constant(boolean(true)));
        let has_reached_body = Node::Variable(slot(2 * count), form);
        steps.extend([Node::choose(has_reached_body, again, first_time), body]);
        let contents = std::iter::repeat_n(UNSET, 2 * count).chain([boolean(false)]);
        let action = Action::Bind(self.scope.pop(Node::Sequence(steps)));
        Node::apply(form, action, Vec::from_iter(contents.map(Node::Constant)))
    }
}
