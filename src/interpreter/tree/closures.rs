//! Resolves the forms of the closure conversions.
//!
//! Every style comes down to one object that holds code and then values. Where a style has both a
//! closure and an environment, that object is both.

use super::resolve::{Resolver, bindings_of};
use super::scope::Sight;
use super::{Action, Address, Node};
use crate::common::terminals::notation::Terminal;
use crate::interpreter::forms::{arity_of, items, key, parts, variables};
use crate::interpreter::world::fixnum;
use crate::languages::{facts::Fact, prelude::*};

/// A closure that is made together with others, any of which it may hold.
struct Member<'a> {
    /// The names that it is bound to.
    vars: Vec<&'a Datum>,
    procedure: usize,
    /// What asks for it to be made.
    form: &'a Datum,
    /// What it holds, and the names by which its code knows those.
    held: Vec<&'a Datum>,
    names: Vec<&'a Datum>,
}

impl<'a> Resolver<'a> {
    pub(super) fn closure_expr(&mut self, form: &'a Datum) -> Option<Node<'a>> {
        Some(match parts(form) {
            ("make-procedure", [code, slots]) => {
                let slots = items(slots).last().and_then(i64::from_datum)?;
                if slots < 0 {
                    self.linker.fault(form, "a closure cannot have a negative number of slots");
                }
                Node::make_procedure(form, self.linker.procedure(code, None), slots)
            }
            ("make-closure", _) => {
                let member = self.environment_closure(None, form)?;
                let object = Node::Variable(Address { ribs_out: 1, index: 0 }, form);
                self.group(form, vec![member], |_| object)
            }
            ("apply-closure", operands) => self.apply(form, Action::Call, operands),
            ("env-ref", [environment, var]) => {
                // A link is held under the name of the parameter that it was.
                let name = items(environment).last().unwrap_or(environment);
                let layout = self.layouts.get(&key(name));
                let slot = layout.and_then(|names| names.iter().position(|it| key(it) == key(var)));
                if slot.is_none() {
                    let fault = "is looked up in an environment whose `make-env` lacks it";
                    self.linker.blame(var, fault);
                }
                slot_of(form, self.operand(environment), slot.unwrap_or(0))
            }
            ("CLO", [members, body]) => {
                let members = items(members).iter().map(|member| {
                    let (closure, var) = items(member).split_last()?;
                    let (_, [code, environment, held]) = parts(closure) else { return None };
                    let vars = [environment].into_iter().chain(var).collect();
                    Some(self.member(vars, code, items(held)))
                });
                let members = members.collect::<Option<_>>()?;
                self.group(form, members, |this| this.expr(body))
            }
            _ => return None,
        })
    }

    /// A `letrec` whose procedures have no free variables.
    pub(super) fn closed_letrec(
        &mut self, form: &'a Datum, bindings: &'a Datum, body: &'a Datum,
    ) -> Node<'a> {
        if self.facts.has(Fact::BindsClosures) {
            let members = bindings_of(bindings)
                .filter_map(|(var, closure)| self.environment_closure(Some(var), closure));
            let members = members.collect();
            return self.group(form, members, |this| this.expr(body));
        }
        for (label, lambda) in bindings_of(bindings) {
            if let (_, [formals, body]) = parts(lambda) {
                self.code(label, formals, body);
            }
        }
        let ("closures", [closures, body]) = parts(body) else { return self.expr(body) };
        let mut members = Vec::new();
        for closure in items(closures) {
            let [var, rest @ ..] = items(closure) else { continue };
            let (codes, held) =
                rest.split_at(rest.iter().take_while(|item| Label::starts(item)).count());
            self.closure_of.extend(codes.iter().map(|code| (key(code), var)));
            // Those that share the closure must agree with it too, but only the first is its code.
            let each = Vec::from_iter(codes.iter().map(|code| self.member(vec![var], code, held)));
            members.extend(each.into_iter().take(1));
        }
        self.group(form, members, |this| this.expr(body))
    }

    /// Code with a label. Its `body` may start by naming what its closure or environment holds.
    pub(super) fn code(&mut self, label: &'a Datum, formals: &'a Datum, body: &'a Datum) {
        let (holder, held, inner, sight) = match parts(body) {
            ("bind-free", [list, inner]) => {
                let sight = "its parameters and the variables of its `bind-free`";
                (list.head(), parts(list).1, inner, sight)
            }
            ("case", [environment, _, list, inner]) => {
                let sight = "its parameters and the variables of its `case`";
                (Some(environment), items(list), inner, sight)
            }
            _ => (None, &[][..], body, "its parameters and its own variables"),
        };
        if self.facts.has(Fact::NamesContents) {
            self.layouts.insert(key(label), held.iter().collect());
        }
        let (parameters, has_rest) = (variables(formals).map(Some), arity_of(formals).has_rest);
        self.procedure(Some(label), parameters, has_rest, Sight::Nothing(sight), |this| {
            let Some(holder) = holder else { return this.expr(inner) };
            let address = this.scope.find(holder);
            let load = |slot| slot_of(&held[slot], Node::Variable(address, holder), slot);
            this.bind(body, held, (0..held.len()).map(load).collect(), |this| this.expr(inner))
        });
    }

    fn member(&mut self, vars: Vec<&'a Datum>, code: &'a Datum, held: &'a [Datum]) -> Member<'a> {
        self.contents.push((code, held));
        let procedure = self.linker.procedure(code, None);
        Member {
            vars,
            procedure,
            form: code,
            held: held.iter().collect(),
            names: held.iter().collect(),
        }
    }

    fn environment_closure(
        &mut self, var: Option<&'a Datum>, form: &'a Datum,
    ) -> Option<Member<'a>> {
        let (_, [lambda, environment]) = parts(form) else { return None };
        let (_, [formals, body]) = parts(lambda) else { return None };
        let (names, held): (Vec<_>, _) = bindings_of(environment).unzip();
        match formals.head() {
            Some(parameter) => _ = self.layouts.insert(key(parameter), names.clone()),
            None => self.linker.fault(lambda, "a `lambda*` must take an environment first"),
        }
        let sight = Sight::Nothing("its parameters, and what `env-ref` finds in its environment");
        let (parameters, has_rest) = (variables(formals).map(Some), arity_of(formals).has_rest);
        let procedure = self.procedure(None, parameters, has_rest, sight, |this| this.expr(body));
        self.linker.legend.procedures[procedure] = var.or(Some(lambda));
        Some(Member { vars: var.into_iter().collect(), procedure, form, held, names })
    }

    /// Makes all the `members`, binds their names, and only then fills them.
    fn group(
        &mut self, form: &'a Datum, members: Vec<Member<'a>>,
        body: impl FnOnce(&mut Self) -> Node<'a>,
    ) -> Node<'a> {
        let object = |ribs_out, index| Node::Variable(Address { ribs_out, index }, form);
        let (mut makes, mut vars, mut copies) = (Vec::new(), Vec::new(), Vec::new());
        for (index, member) in members.iter().enumerate() {
            self.linker.legend.slots.insert(member.procedure, member.names.clone());
            let slots = member.held.len() as i64;
            makes.push(Node::make_procedure(member.form, member.procedure, slots));
            vars.extend(&member.vars);
            copies.extend(member.vars.iter().map(|_| object(0, index)));
        }
        self.scope.push(members.iter().map(|_| None));
        let named = self.bind(form, vars, copies, |this| {
            let mut steps = Vec::new();
            for (index, member) in members.iter().enumerate() {
                for (slot, value) in (0..).zip(&member.held) {
                    let operands =
                        [object(1, index), Node::Constant(fixnum(slot)), this.operand(value)];
                    steps.push(Node::primitive(value, Primitive::ProcedureSet, operands));
                }
            }
            steps.push(body(this));
            Node::Sequence(steps)
        });
        Node::apply(form, Action::Bind(self.scope.pop(named)), makes)
    }
}

fn slot_of<'a>(form: &'a Datum, closure: Node<'a>, slot: usize) -> Node<'a> {
    Node::primitive(form, Primitive::ProcedureRef, [closure, Node::Constant(fixnum(slot as i64))])
}
