//! Resolves those forms of Essentials of Compilation that are not the typed language's.

use super::dialects::TOP_LEVEL;
use super::resolve::Resolver;
use super::{Action, Node, Scoped};
use crate::common::layout::VOID;
use crate::common::syntax::diagnostic::counted;
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{items, key, parts};
use crate::interpreter::world::{eoc::Deed, fixnum};
use crate::languages::eoc::contract::ARGUMENTS;
use crate::languages::{facts::Fact, prelude::*};

/// The position among the joins of each block of a procedure.
type Blocks = HashMap<Symbol, usize>;

impl<'a> Resolver<'a> {
    pub(super) fn eoc_program(&mut self, forms: &'a Datum) -> Node<'a> {
        let result = if self.facts.has(Fact::Statements) {
            self.procedures(items(forms))
        } else {
            for header in items(forms).iter().filter_map(|it| it.operands_of("define")?.first()) {
                self.check_parameters(header);
            }
            self.dialect_program(items(forms))
        };
        Node::apply(forms, Action::Eoc(Deed::Finish), [result])
    }

    fn check_parameters(&mut self, header: &Datum) {
        let has_limit = self.facts.has(Fact::LimitsParameters) || self.facts.has(Fact::Statements);
        if has_limit && parts(header).1.len() > ARGUMENTS.len() {
            let message = format!("there are registers for only {} parameters", ARGUMENTS.len());
            self.linker.fault(header, message);
        }
    }

    /// `None` for a form that is as in the typed language.
    pub(super) fn eoc_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        if form.identifier().is_some() {
            let is_variable = self.scope.binds(form) || !self.layouts.contains_key(&key(form));
            return is_variable.then(|| Node::Variable(self.scope.find(form), form));
        }
        if i64::starts(form) {
            return Some(Node::Constant(self.linker.memory.quoted(form)));
        }
        let head = form.head()?;
        if let Some(primitive) = TypedPrimitive::from_datum(head) {
            return self.eoc_primitive(form, primitive);
        }
        let allocate = |length: &Datum, arity| {
            let length = Node::Constant(fixnum(length.fixnum()?));
            Some(Node::apply(form, Action::Eoc(Deed::Allocate { arity }), [length]))
        };
        match parts(form) {
            ("let" | "if" | "set!" | "begin" | "while" | "lambda:", _) => None,
            _ if head.identifier().is_some()
                && (self.scope.binds(head) || self.layouts.contains_key(&key(head))) =>
            {
                Some(self.apply(form, Action::Call, items(form)))
            }
            ("get!", [var]) => Some(Node::Variable(self.scope.find(var), var)),
            ("closure", [arity, items @ ..]) => {
                Some(self.apply(form, Action::Eoc(Deed::Closure { arity: arity.fixnum()? }), items))
            }
            ("allocate", [length, _]) => allocate(length, None),
            ("allocate-closure", [length, _, arity]) => allocate(length, arity.fixnum()),
            ("allocate-array", [length, _]) => {
                Some(self.apply(form, Action::Eoc(Deed::Allocate { arity: None }), [length]))
            }
            ("global-value", [name]) => Some(Node::apply(
                form,
                Action::Eoc(Deed::Global(RuntimeVariable::from_datum(name)?)),
                [],
            )),
            _ => None,
        }
    }

    fn eoc_primitive(&mut self, form: &'a Datum, primitive: TypedPrimitive) -> Option<Node<'a>> {
        use TypedPrimitive::*;
        let (name, operands) = parts(form);
        let (least, most) = primitive.operand_counts();
        if !(least..=most).contains(&operands.len()) {
            self.linker.fault(
                form,
                format!("`{name}` cannot take {}", counted(operands.len(), "operand")),
            );
        }
        let removed_by = match primitive {
            And | Or if self.facts.has(Fact::Shrunk) => "shrink",
            Vector | MakeVector if self.facts.has(Fact::ExposesAllocation) => "expose-allocation",
            And | Or => return None,
            ArrayRef | ArraySet if self.facts.has(Fact::ChecksBounds) => {
                return Some(self.apply(form, Action::Eoc(Deed::Unchecked(primitive)), operands));
            }
            _ => return Some(self.apply(form, Action::Eoc(Deed::Primitive(primitive)), operands)),
        };
        self.linker.fault(form, format!("`{name}` is left, which `{removed_by}` is to remove"));
        Some(Node::Void)
    }

    /// Gives the call of the last one.
    fn procedures(&mut self, forms: &'a [Datum]) -> Node<'a> {
        let mut main = Node::Void;
        for form in forms {
            let [_, header, _, rest @ ..] = items(form) else { continue };
            self.check_parameters(header);
            let blocks =
                Vec::from_iter(rest.iter().filter(|it| it.head().is_some_and(Label::starts)));
            let parameters = [None].into_iter().chain(parts(header).1.iter().map(Datum::head));
            let number = self.procedure(header.head(), parameters, false, TOP_LEVEL, |this| {
                this.blocks(form, &blocks)
            });
            main = Node::apply(header, Action::CallDirect(number), [Node::Constant(VOID)]);
        }
        main
    }

    fn blocks(&mut self, procedure: &'a Datum, blocks: &[&'a Datum]) -> Node<'a> {
        if blocks.is_empty() {
            self.linker.fault(procedure, "a procedure needs a block");
        }
        for statement in blocks.iter().flat_map(|block| items(block)) {
            if let ("assign", [var, _]) = parts(statement) {
                self.scope.introduce(var);
            }
        }
        let first = self.tree.joins.len();
        self.tree.joins.resize_with(first + blocks.len(), Scoped::default);
        let joins: Blocks = blocks.iter().map(|block| key(&items(block)[0])).zip(first..).collect();
        for (join, block) in (first..).zip(blocks) {
            self.scope.push([]);
            let nodes = parts(block).1.iter().map(|it| self.statement(it, &joins)).collect();
            self.tree.joins[join] = self.scope.pop(Node::Sequence(nodes));
        }
        Node::apply(procedure, Action::Goto { join: first, ribs_out: 0 }, [])
    }

    fn statement(&mut self, form: &'a Datum, blocks: &Blocks) -> Node<'a> {
        match parts(form) {
            ("assign", [var, exp]) => {
                let address = self.scope.find(var);
                self.apply(form, Action::Assign(address), [exp])
            }
            ("return", [exp]) => self.apply(form, Action::Eoc(Deed::Return), [exp]),
            ("tail-call", call) => self.apply(form, Action::Call, call),
            ("goto", [label]) => match blocks.get(&key(label)) {
                Some(&join) => Node::apply(form, Action::Goto { join, ribs_out: 1 }, []),
                None => {
                    self.linker.blame(label, "is not a block of this procedure");
                    Node::Void
                }
            },
            ("if", [test, then, otherwise]) => Node::choose(
                self.operand(test),
                self.statement(then, blocks),
                self.statement(otherwise, blocks),
            ),
            _ => self.operand(form),
        }
    }
}
