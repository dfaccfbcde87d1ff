//! Sorts expressions into those there for a value, for an effect, and to choose a branch.
//!
//! The machine treats the three differently: a test sets flags and makes no `#t`, and an effect
//! needs no result. Each primitive belongs to one context and is wrapped to stand in another. A
//! `let` becomes plain `set!`s, since names are unique and scope no longer matters.
//!
//!     (letrec () (let ([x.1 (pair? '1)]) (if x.1 '1 '2)))
//!  => (letrec ()
//!       (begin
//!         (set! x.1 (if (pair? '1) '#t '#f))
//!         (if (if (eq? x.1 '#f) (false) (true)) '1 '2)))

use crate::common::terminals::primitives::Context;
use crate::languages::normalized::*;
use crate::languages::prelude::*;
use crate::languages::simple::{self, Expr};

pub fn normalize_context(program: simple::Program, names: &mut Names) -> Program {
    Normalize { names }.program(program)
}

struct Normalize<'a> {
    names: &'a mut Names,
}

impl FromSimple for Normalize<'_> {
    fn program(
        &mut self,
        simple::Program { span, definitions, procedures, body }: simple::Program,
    ) -> Program {
        let procedures =
            procedures.into_iter().map(|procedure| self.procedure(procedure)).collect();
        Program { span, definitions, procedures, body: self.value(body) }
    }

    fn lambda(&mut self, simple::Lambda { span, formals, body }: simple::Lambda) -> Lambda {
        Lambda { span, formals, body: self.value(body) }
    }

    fn join(&mut self, simple::Join { span, label, params, body }: simple::Join) -> Join {
        Join { span, label, params, body: self.value(body) }
    }
}

fn constant(span: Span, value: Immediate) -> Value {
    Leaf { span, atom: value.into() }.into()
}

fn known(span: Span, truth: bool) -> Predicate {
    Known { span, truth }.into()
}

impl Normalize<'_> {
    /// Adds the effects that `expr` starts with to `effects`, and gives the rest of it.
    fn peel(&mut self, expr: Expr, effects: &mut Vec<Effect>) -> Expr {
        match expr {
            Expr::Begin(begin) => {
                for effect in begin.effects {
                    self.effects(effect, effects);
                }
                self.peel(begin.last, effects)
            }
            Expr::Let(form) => {
                for binding in form.bindings {
                    self.assign(binding.var, binding.init, effects);
                }
                self.peel(form.body, effects)
            }
            expr => expr,
        }
    }

    fn assign(&mut self, var: Var, init: Expr, effects: &mut Vec<Effect>) {
        let rest = self.peel(init, effects);
        effects.push(Set { span: rest.span(), var, value: self.value(rest) }.into());
    }

    fn value(&mut self, expr: Expr) -> Value {
        let mut effects = Vec::new();
        let rest = self.peel(expr, &mut effects);
        let span = rest.span();
        let last = match rest {
            Expr::Leaf(leaf) => Leaf { span, atom: leaf.atom }.into(),
            Expr::Global(global) => Global { span, label: global.label }.into(),
            Expr::MakeProcedure(make) => {
                MakeProcedure { span, code: make.code, slots: make.slots }.into()
            }
            Expr::Goto(goto) => Goto { span, label: goto.label, operands: goto.operands }.into(),
            Expr::Call(call) => Value::Call(call),
            Expr::If(form) => ValueIf {
                span,
                test: self.predicate(form.test),
                then: self.value(form.then),
                otherwise: self.value(form.otherwise),
            }
            .into(),
            Expr::Loop(form) => Loop {
                span,
                joins: form.joins.into_iter().map(|join| self.join(join)).collect(),
                body: self.value(form.body),
            }
            .into(),
            Expr::Prim(prim) if prim.primitive.signature().context == Context::Value => {
                Value::Prim(prim)
            }
            Expr::Prim(prim) if prim.primitive.signature().context == Context::Predicate => {
                let (then, otherwise) =
                    (constant(span, Immediate::TRUE), constant(span, Immediate::FALSE));
                ValueIf { span, test: Predicate::Prim(prim), then, otherwise }.into()
            }
            Expr::Prim(_) | Expr::SetGlobal(_) | Expr::Begin(_) | Expr::Let(_) => {
                self.effects(rest, &mut effects);
                constant(span, Immediate::Void)
            }
        };
        if effects.is_empty() { last } else { ValueBegin { span, effects, last }.into() }
    }

    fn effects(&mut self, expr: Expr, effects: &mut Vec<Effect>) {
        let rest = self.peel(expr, effects);
        let span = rest.span();
        match rest {
            Expr::Leaf(_) | Expr::Global(_) => {}
            Expr::Prim(prim) if prim.primitive.is_removable() => {}
            Expr::Prim(prim) if prim.primitive.signature().context == Context::Effect => {
                effects.push(Effect::Prim(prim))
            }
            Expr::SetGlobal(set) => {
                effects.push(SetGlobal { span, label: set.label, value: set.value }.into())
            }
            Expr::If(form) => {
                let test = self.predicate(form.test);
                effects.push(
                    EffectIf {
                        span,
                        test,
                        then: self.effect(form.then),
                        otherwise: self.effect(form.otherwise),
                    }
                    .into(),
                );
            }
            rest => {
                let unused = self.names.var("unused");
                self.assign(unused, rest, effects);
            }
        }
    }

    fn effect(&mut self, expr: Expr) -> Effect {
        let (span, mut effects) = (expr.span(), Vec::new());
        self.effects(expr, &mut effects);
        if effects.len() == 1 { effects.remove(0) } else { EffectBegin { span, effects }.into() }
    }

    fn predicate(&mut self, expr: Expr) -> Predicate {
        let mut effects = Vec::new();
        let rest = self.peel(expr, &mut effects);
        let span = rest.span();
        let is_true = |var: Var| {
            let test = Prim {
                span,
                primitive: Primitive::IsEq,
                operands: vec![var.into(), Immediate::FALSE.into()],
            }
            .into();
            PredicateIf { span, test, then: known(span, false), otherwise: known(span, true) }
                .into()
        };
        let last = match rest {
            Expr::Leaf(leaf) => match leaf.atom {
                Atom::Var(var) => is_true(var),
                constant => known(span, constant != Immediate::FALSE.into()),
            },
            Expr::Prim(prim) if prim.primitive.signature().context == Context::Predicate => {
                Predicate::Prim(prim)
            }
            Expr::If(form) => {
                let test = self.predicate(form.test);
                PredicateIf {
                    span,
                    test,
                    then: self.predicate(form.then),
                    otherwise: self.predicate(form.otherwise),
                }
                .into()
            }
            rest => {
                let var = self.names.var("t");
                self.assign(var, rest, &mut effects);
                is_true(var)
            }
        };
        if effects.is_empty() { last } else { PredicateBegin { span, effects, last }.into() }
    }
}
