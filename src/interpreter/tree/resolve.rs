//! Resolves the forms that Scheme's languages share. The grammar has been checked already.

use super::scope::{Scope, Sight};
use super::{Action, Node, Procedure, Scoped, Tree};
use crate::common::syntax::diagnostic::counted;
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{arity_of, items, key, parts, receiver, variables};
use crate::interpreter::linker::{Linked, Linker, miscounted};
use crate::interpreter::world::boolean;
use crate::interpreter::world::memory::UNSET;
use crate::languages::facts::{Fact, Facts};
use crate::languages::prelude::*;

pub fn resolve(forms: &Datum, facts: Facts) -> Linked<'_, Tree<'_>> {
    let (checks_letrec, set_binds) = (facts.has(Fact::ChecksLetrec), facts.has(Fact::SetBinds));
    let has_raw_words = facts.has(Fact::RawWords);
    let tree = Tree { checks_letrec, set_binds, has_raw_words, ..Tree::default() };
    let mut resolver = Resolver { facts, tree, ..Resolver::default() };
    resolver.procedure(None, [], false, Sight::Everything, |this| this.program(forms));
    resolver.check_contents();
    resolver.check_direct_calls();
    resolver.linker.faults.append(&mut resolver.scope.faults);
    resolver.tree.shapes = resolver.scope.shapes;
    resolver.linker.finish(resolver.tree)
}

#[derive(Default)]
pub struct Resolver<'a> {
    pub(super) facts: Facts,
    pub(super) linker: Linker<'a>,
    pub(super) scope: Scope<'a>,
    pub(super) tree: Tree<'a>,
    /// Those of the enclosing loops, innermost last.
    joins: Vec<Join>,
    /// The place being walked is a tail position of the loops of the `joins` from here on.
    first_reachable: usize,
    /// What the code at each label, or each environment parameter, expects to be given.
    pub(super) layouts: HashMap<Symbol, Vec<&'a Datum>>,
    /// The label of the code of each closure, and what the closure holds.
    pub(super) contents: Vec<(&'a Datum, &'a [Datum])>,
    /// The variable that `closures` binds to the closure of the code at each label.
    pub(super) closure_of: HashMap<Symbol, &'a Datum>,
    /// The label and the first operand of each.
    pub(super) direct_calls: Vec<(&'a Datum, &'a Datum)>,
    /// The variables that `check-defined` has been seen to test.
    pub(super) flags: HashSet<Symbol>,
}

struct Join {
    label: Symbol,
    number: usize,
    parameters: usize,
    ribs: usize,
}

impl<'a> Resolver<'a> {
    fn program(&mut self, forms: &'a Datum) -> Node<'a> {
        if self.facts.has(Fact::Eoc) {
            return self.eoc_program(forms);
        }
        if self.is_dialect() {
            return self.dialect_program(items(forms));
        }
        let mut body = Node::Void;
        for form in items(forms) {
            if let ("define-closure", [_, code]) = parts(form) {
                self.contents.push((code, &[]));
            }
        }
        for form in self.linker.define_data(items(forms)) {
            match parts(form) {
                ("proc", [label, formals, case]) => self.code(label, formals, case),
                ("in", [inner]) => body = self.expr(inner),
                _ => body = self.expr(form),
            }
        }
        body
    }

    /// Resolves a procedure, and gives its number. The last of its `parameters` may take a rest
    /// list.
    pub(super) fn procedure(
        &mut self, label: Option<&'a Datum>,
        parameters: impl IntoIterator<Item = Option<&'a Datum>>, has_rest: bool, sight: Sight<'a>,
        body: impl FnOnce(&mut Self) -> Node<'a>,
    ) -> usize {
        let (number, parameters) = (self.linker.number(label), Vec::from_iter(parameters));
        let required = parameters.len() as u32 - u32::from(has_rest);
        self.linker.memory.arities[number] = Some(Arity { required, has_rest });
        self.linker.legend.procedures[number] = label;
        self.scope.enter(sight);
        self.scope.push(parameters);
        let body = self.out_of_tail(body);
        let body = self.scope.pop(body);
        self.scope.leave();
        self.tree.procedures.resize_with(self.linker.memory.arities.len(), Procedure::default);
        let is_lexical = !matches!(sight, Sight::Nothing(_));
        self.tree.procedures[number] = Procedure { is_lexical, body };
        number
    }

    /// The procedure that `form` makes, which goes by that until it is bound.
    pub(super) fn anonymous(&mut self, procedure: usize, form: &'a Datum) -> Node<'a> {
        self.linker.legend.procedures[procedure] = Some(form);
        Node::Lambda(procedure, form)
    }

    /// An operand that is to be the value of `var`.
    pub(super) fn init(&mut self, var: &'a Datum, init: &'a Datum) -> Node<'a> {
        let node = self.operand(init);
        if let Node::Lambda(procedure, _) = node {
            self.linker.legend.procedures[procedure] = Some(var);
        }
        node
    }

    fn out_of_tail<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.first_reachable, self.joins.len());
        let result = work(self);
        self.first_reachable = outer;
        result
    }

    pub(super) fn operand(&mut self, form: &'a Datum) -> Node<'a> {
        self.out_of_tail(|this| this.expr(form))
    }

    pub(super) fn apply(
        &mut self, form: &'a Datum, action: Action<'a>,
        operands: impl IntoIterator<Item = &'a Datum>,
    ) -> Node<'a> {
        let operands = operands.into_iter().map(|operand| self.operand(operand));
        Node::apply(form, action, Vec::from_iter(operands))
    }

    pub(super) fn expr(&mut self, form: &'a Datum) -> Node<'a> {
        if self.facts.has(Fact::Eoc)
            && let Some(node) = self.eoc_expr(form)
        {
            return node;
        }
        if self.is_dialect()
            && let Some(node) = self.dialect_expr(form)
        {
            return node;
        }
        if self.facts.has(Fact::Course)
            && let Some(node) = self.course_expr(form)
        {
            return node;
        }
        if Var::from_datum(form).is_some() {
            return Node::Variable(self.scope.find(form), form);
        }
        let constant = self.linker.constant(form, false);
        if let Some(word) = constant.or(bool::from_datum(form).map(boolean)) {
            return Node::Constant(word);
        }
        match parts(form) {
            ("quote", [datum]) => Node::Constant(self.linker.memory.quoted(datum)),
            ("static", [label]) => Node::Constant(self.linker.value(label)),
            ("if", [test, then, otherwise]) => {
                Node::choose(self.operand(test), self.expr(then), self.expr(otherwise))
            }
            ("begin", []) => Node::Void,
            ("begin", [effects @ .., last]) => {
                let mut nodes = Vec::from_iter(effects.iter().map(|effect| self.operand(effect)));
                nodes.push(self.expr(last));
                Node::Sequence(nodes)
            }
            ("lambda", [formals, body]) => self.lambda(form, formals, body),
            ("let", [bindings, body]) => {
                let inits = bindings_of(bindings).map(|(var, init)| self.init(var, init)).collect();
                let vars = bindings_of(bindings).map(|(var, _)| var);
                self.bind(form, vars, inits, |this| this.body(body))
            }
            ("letrec", [bindings, body]) if self.facts.has(Fact::ClosedCode) => {
                self.closed_letrec(form, bindings, body)
            }
            ("letrec", [bindings, body]) if self.assigns_all_again(bindings) => {
                self.reentrant_letrec(form, bindings, body)
            }
            ("letrec" | "letrec*", [bindings, body]) => self.letrec(form, bindings, body, UNSET),
            ("set!", [var, value]) => {
                let value = self.operand(value);
                let set = if self.tree.set_binds { Scope::introduce } else { Scope::assign };
                let address = set(&mut self.scope, var);
                Node::apply(form, Action::Assign(address), [value])
            }
            ("loop", [joins, body]) => self.loop_form(items(joins), body),
            ("goto", [label, operands @ ..]) => self.goto(form, label, operands),
            ("check", [test, failure]) => {
                Node::choose(self.operand(test), Node::Void, self.operand(failure))
            }
            ("call", [callee, operands @ ..]) => {
                let (operands, takes_all) = receiver(operands);
                self.linker.check_runtime_call(callee, operands.len());
                let call = self.call(form, callee, operands);
                if takes_all { Node::primitive(form, Primitive::AllValues, [call]) } else { call }
            }
            (keyword, _) => {
                let is_on_words =
                    self.facts.has(Fact::Words) || matches!(keyword, "global" | "set-global!");
                if is_on_words && let Some((operation, operands)) = self.linker.operation(form) {
                    return self.apply(form, Action::Words(operation), operands);
                }
                self.closure_expr(form).unwrap_or_else(|| self.combination(form))
            }
        }
    }

    fn combination(&mut self, form: &'a Datum) -> Node<'a> {
        let [head, operands @ ..] = items(form) else {
            self.linker.meaningless(form);
            return Node::Void;
        };
        if let Some(primitive) =
            Primitive::from_datum(head).filter(|it| !it.accepts(operands.len()))
        {
            let given = counted(operands.len(), "operand");
            self.linker.fault(form, format!("`{}` cannot take {given}", primitive.name()));
        }
        self.call(form, head, operands)
    }

    fn call(&mut self, form: &'a Datum, callee: &'a Datum, operands: &'a [Datum]) -> Node<'a> {
        let routine = Routine::from_datum(callee).and_then(Primitive::calling);
        let (action, callee) = match (Primitive::from_datum(callee).or(routine), parts(callee)) {
            (Some(primitive), _) => (Action::Scheme(primitive), None),
            (_, ("procedure-code", [closure])) => (Action::CallCode, Some(closure)),
            _ if Label::from_datum(callee).is_some() => {
                if let Some(first) = operands.first() {
                    self.direct_calls.push((callee, first));
                }
                (Action::CallDirect(self.linker.procedure(callee, Some(operands.len()))), None)
            }
            _ if self.facts.has(Fact::CallsClosureCode) => (Action::CallCode, Some(callee)),
            _ => (Action::Call, Some(callee)),
        };
        match (&action, callee) {
            (Action::CallCode, Some(closure)) => self.check_passes_closure(form, closure, operands),
            (Action::Scheme(Primitive::CheckDefined), _) => {
                self.flags.extend(operands.first().and_then(Datum::identifier).map(|it| it.name))
            }
            (Action::Scheme(Primitive::ProcedureRef | Primitive::ProcedureSet), _) => {
                self.check_slot(operands)
            }
            _ => {}
        }
        self.apply(form, action, callee.into_iter().chain(operands))
    }

    pub(super) fn bind(
        &mut self, form: &'a Datum, vars: impl IntoIterator<Item = &'a Datum>,
        inits: Vec<Node<'a>>, body: impl FnOnce(&mut Self) -> Node<'a>,
    ) -> Node<'a> {
        self.scope.push(vars.into_iter().map(Some));
        let body = body(self);
        Node::apply(form, Action::Bind(self.scope.pop(body)), inits)
    }

    /// The scope of the innermost rib, which may start with an `assigned` list.
    pub(super) fn body(&mut self, body: &'a Datum) -> Node<'a> {
        let (list, body) = match parts(body) {
            ("assigned", [list, inner]) => (Some(list), inner),
            _ => (None, body),
        };
        let node = self.expr(body);
        if self.facts.has(Fact::ListsAssigned) {
            self.scope.check_assigned(list);
        }
        match list.map_or(0, |list| items(list).len()) {
            0 => node,
            count => Node::Sequence(vec![Node::Boxes(count), node]),
        }
    }

    fn lambda(&mut self, form: &'a Datum, formals: &'a Datum, body: &'a Datum) -> Node<'a> {
        let (sight, body) = match parts(body) {
            ("free", [list, inner]) => (Sight::Listed(list), inner),
            _ => (Sight::Everything, body),
        };
        let parameters = [None].into_iter().chain(variables(formals).map(Some));
        let has_rest = arity_of(formals).has_rest;
        let procedure = self.procedure(None, parameters, has_rest, sight, |this| this.body(body));
        self.anonymous(procedure, form)
    }

    fn loop_form(&mut self, joins: &'a [Datum], body: &'a Datum) -> Node<'a> {
        let joins = joins.iter().filter_map(|join| <&[Datum; 3]>::try_from(items(join)).ok());
        let (outer, first) = (self.joins.len(), self.tree.joins.len());
        for [label, parameters, _] in joins.clone() {
            let (number, ribs) = (self.tree.joins.len(), self.scope.depth());
            let parameters = items(parameters).len();
            self.joins.push(Join { label: key(label), number, parameters, ribs });
            self.tree.joins.push(Scoped::default());
        }
        for (number, [_, parameters, body]) in (first..).zip(joins) {
            self.scope.push(items(parameters).iter().map(Some));
            let body = self.expr(body);
            self.tree.joins[number] = self.scope.pop(body);
        }
        let body = self.expr(body);
        self.joins.truncate(outer);
        body
    }

    fn goto(&mut self, form: &'a Datum, label: &Datum, operands: &'a [Datum]) -> Node<'a> {
        let position = self.joins.iter().rposition(|join| join.label == key(label));
        let message = match position.map(|position| (position, &self.joins[position])) {
            None => format!("`{label}` is not a label of an enclosing `loop`"),
            Some((position, _)) if position < self.first_reachable => {
                format!("this `goto` is not in a tail position of the `loop` that binds `{label}`")
            }
            Some((_, join)) if join.parameters != operands.len() => {
                miscounted(label, join.parameters, operands.len())
            }
            Some((_, join)) => {
                let ribs_out = self.scope.depth() - join.ribs;
                return self.apply(form, Action::Goto { join: join.number, ribs_out }, operands);
            }
        };
        self.linker.fault(form, message);
        Node::Void
    }
}

pub fn bindings_of(bindings: &Datum) -> impl Iterator<Item = (&Datum, &Datum)> {
    items(bindings).iter().filter_map(|binding| Some((binding.head()?, items(binding).last()?)))
}
