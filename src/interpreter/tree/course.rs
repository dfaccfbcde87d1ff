//! Resolves those forms of the Indiana course that are not the main line's, or mean something else.

use super::resolve::Resolver;
use super::{Action, Node};
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{items, parts};
use crate::interpreter::world::Memory;
use crate::interpreter::world::words::Operation;
use crate::languages::{facts::Fact, prelude::*};

impl<'a> Resolver<'a> {
    /// `None` for a form that is as in the main line.
    pub(super) fn course_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        if Label::starts(form) {
            return Some(Node::Constant(Memory::code(self.linker.procedure(form, None))));
        }
        let (head, (keyword, operands)) = (form.head()?, parts(form));
        if keyword == "nop" {
            return Some(Node::Void);
        }
        if self.facts.has(Fact::RawWords) {
            if let Some(operation) = on_raw_words(head, keyword) {
                return Some(self.apply(form, Action::Words(operation), operands));
            }
        } else if let Some(primitive) = CoursePrimitive::from_datum(head) {
            self.check_count(form, &head.to_string(), primitive.arity());
            return Some(self.apply(form, Action::Course(primitive), operands));
        }
        // A call of a label is checked when it runs, like any other: it may be in dead code.
        let is_call = head.identifier().is_none() || Var::starts(head);
        (Label::starts(head) || is_call && self.facts.has(Fact::CodeValues)).then(|| {
            if let Some(first) = operands.first().filter(|_| Label::starts(head)) {
                self.direct_calls.push((head, first));
            }
            self.apply(form, Action::CallAddress, items(form))
        })
    }
}

fn on_raw_words(head: &Datum, keyword: &str) -> Option<Operation> {
    Some(match keyword {
        "alloc" => Operation::AllocateRaw,
        "mref" => Operation::Load(Unit::Word, 0),
        "mset!" => Operation::Store(Unit::Word, 0),
        _ if let Some(operator) = Binop::from_datum(head) => Operation::Binary(operator.on_words()),
        _ => Operation::Compare(Relop::from_datum(head)?.on_words()),
    })
}
