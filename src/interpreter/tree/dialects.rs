//! Resolves those forms of L5, L4 and the typed language that are not Scheme's, or mean something
//! else.

use super::{Action, Address, Node, Scoped};
use super::{resolve::Resolver, scope::Sight};
use crate::common::layout::{FALSE, TRUE};
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{items, key, parts};
use crate::interpreter::world::fixnum;
use crate::languages::{dialects::wrong_count, facts::Fact, prelude::*};

pub(super) const TOP_LEVEL: Sight = Sight::Nothing("its parameters and its own variables");

impl<'a> Resolver<'a> {
    fn is_typed(&self) -> bool {
        self.facts.has(Fact::Typed)
    }

    pub(super) fn is_dialect(&self) -> bool {
        self.is_typed() || self.facts.has(Fact::L5)
    }

    pub(super) fn dialect_program(&mut self, forms: &'a [Datum]) -> Node<'a> {
        let (functions, body) = match forms {
            [program] if self.facts.has(Fact::LabelledFunctions) => {
                (parts(program).1, program.head())
            }
            [functions @ .., main] if self.is_typed() && main.is_form("define") => {
                (functions, items(main).last())
            }
            [functions @ .., body] => (functions, Some(body)),
            [] => (forms, None),
        };
        let signature = |function: &'a Datum| match items(function) {
            [_, header, _, _, body] => Some((header.head()?, parts(header).1, body)),
            [label, parameters, body] => Some((label, items(parameters), body)),
            _ => None,
        };
        // A top-level function holds nothing, and this is how its name is told from a variable's.
        let names = functions.iter().filter_map(signature).map(|(name, ..)| key(name));
        self.layouts.extend(names.map(|name| (name, Vec::new())));
        for (name, parameters, body) in functions.iter().filter_map(signature) {
            self.function(Some(name), parameters, TOP_LEVEL, body);
        }
        let body = body.map_or(Node::Void, |body| self.expr(body));
        if self.is_typed() { body } else { Node::Sequence(vec![body, Node::Void]) }
    }

    fn function(
        &mut self, name: Option<&'a Datum>, parameters: &'a [Datum], sight: Sight<'a>,
        body: &'a Datum,
    ) -> usize {
        let vars = parameters.iter().map(|parameter| Some(parameter.head().unwrap_or(parameter)));
        self.procedure(name, [None].into_iter().chain(vars), false, sight, |this| this.expr(body))
    }

    /// Each mention of a top-level function is a new closure.
    fn function_value(&mut self, name: &'a Datum) -> Node<'a> {
        Node::make_procedure(name, self.linker.procedure(name, None), 0)
    }

    /// Checks that `form` gives the primitive called `name` as many operands as it takes.
    pub(super) fn check_count(&mut self, form: &Datum, name: &str, wanted: usize) {
        let count = parts(form).1.len();
        if count != wanted {
            self.linker.faults.push(wrong_count(form.span, &format!("`{name}`"), wanted, count));
        }
    }

    /// `None` for a form that is as in Scheme.
    pub(super) fn dialect_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        if let Some(literal) = TypedLiteral::from_datum(form) {
            return Some(Node::Constant(self.linker.memory.immediate(literal.into())));
        }
        let node = if self.is_typed() { self.typed_expr(form) } else { self.l5_expr(form) };
        let is_call = form.head().is_some()
            && !matches!(parts(form).0, "let" | "lambda" | "if" | "begin" | "set!");
        node.or_else(|| is_call.then(|| self.apply(form, Action::Call, items(form))))
    }

    fn l5_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        if let Some(primitive) = L5Primitive::from_datum(form) {
            let parameter = |index| Node::Variable(Address { ribs_out: 0, index }, form);
            let operands = Vec::from_iter((1..=primitive.arity()).map(parameter));
            let body = |_: &mut Self| Node::apply(form, Action::L5(primitive), operands);
            let parameters = vec![None; 1 + primitive.arity()];
            let procedure = self.procedure(None, parameters, false, TOP_LEVEL, body);
            return Some(self.anonymous(procedure, form));
        }
        if self.facts.has(Fact::LabelledFunctions) && L4Label::starts(form) {
            return Some(self.function_value(form));
        }
        use Action::Scheme;
        Some(match parts(form) {
            ("if", [test, then, otherwise]) => {
                let operands = [self.expr(test), Node::Constant(fixnum(0))];
                let is_false = Node::primitive(form, Primitive::IsEq, operands);
                Node::choose(is_false, self.expr(otherwise), self.expr(then))
            }
            ("letrec", [bindings, body]) => self.letrec(form, bindings, body, fixnum(0)),
            ("new-tuple", operands) => self.apply(form, Scheme(Primitive::Vector), operands),
            ("make-closure", operands) => self.apply(form, Scheme(Primitive::Cons), operands),
            ("closure-proc", operands) => self.apply(form, Scheme(Primitive::Car), operands),
            ("closure-vars", operands) => self.apply(form, Scheme(Primitive::Cdr), operands),
            (name, operands) => {
                let primitive = L5Primitive::from_datum(form.head()?)?;
                self.check_count(form, name, primitive.arity());
                self.apply(form, Action::L5(primitive), operands)
            }
        })
    }

    /// Operand counts are left to the type checker, which is a pass.
    fn typed_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        if form.identifier().is_some()
            && self.layouts.contains_key(&key(form))
            && !self.scope.binds(form)
        {
            if self.facts.has(Fact::RevealsFunctions) {
                self.linker.blame(form, "is a top-level function, so it needs a `fun-ref`");
            }
            return Some(self.function_value(form));
        }
        Some(match parts(form) {
            ("fun-ref", [name]) => self.function_value(name),
            ("lambda:", [parameters, .., body]) => {
                let procedure = self.function(None, items(parameters), Sight::Everything, body);
                self.anonymous(procedure, form)
            }
            ("and", [first, second]) => {
                Node::choose(self.expr(first), self.expr(second), Node::Constant(FALSE))
            }
            ("or", [first, second]) => {
                Node::choose(self.expr(first), Node::Constant(TRUE), self.expr(second))
            }
            ("while", [test, body]) => {
                let join = self.tree.joins.len();
                let goto = |ribs_out: usize| Node::apply(form, Action::Goto { join, ribs_out }, []);
                self.tree.joins.push(Scoped::default());
                self.scope.push([]);
                let (test, step) =
                    (self.expr(test), Node::Sequence(vec![self.expr(body), goto(1)]));
                self.tree.joins[join] = self.scope.pop(Node::choose(test, step, Node::Void));
                goto(0)
            }
            (_, operands) => {
                self.apply(form, Action::Typed(TypedPrimitive::from_datum(form.head()?)?), operands)
            }
        })
    }
}
