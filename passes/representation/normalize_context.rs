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
use crate::languages::simple::{self as source, Expr};
use crate::languages::{normalized::*, prelude::*};

pub fn normalize_context(program: source::Program, names: &mut Names) -> Program {
    Normalize { names }.program(program)
}

struct Normalize<'a> {
    names: &'a mut Names,
}

impl FromSimple for Normalize<'_> {
    fn on_program(&mut self, program: source::Program) -> Program {
        let procedures = self.procedures(program.procedures);
        program! { ,@program.definitions (letrec (,@procedures) ,(self.value(program.body))) }
    }

    fn on_lambda(&mut self, formals: Formals, body: Expr) -> Lambda {
        lambda! { (lambda ,formals ,(self.value(body))) }
    }

    fn on_join(&mut self, label: Label, params: Vec<Var>, body: Expr) -> Join {
        join! { [,label (,@params) ,(self.value(body))] }
    }
}

fn context(prim: &Prim) -> Context {
    prim.primitive.signature().context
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

    fn assign(&mut self, x: Var, init: Expr, effects: &mut Vec<Effect>) {
        let rest = self.peel(init, effects);
        effects.push(at(rest.span(), || effect! { (set! ,x ,(self.value(rest))) }));
    }

    fn value(&mut self, expr: Expr) -> Value {
        let mut effects = Vec::new();
        let rest = self.peel(expr, &mut effects);
        at(rest.span(), || {
            let last = match rest {
                Expr::Leaf(leaf) => value! { ,leaf.atom },
                Expr::Global(global) => value! { (global ,global.label) },
                Expr::MakeProcedure(it) => value! { (make-procedure ,it.code (quote ,it.slots)) },
                Expr::Goto(goto) => value! { (goto ,goto.label ,@goto.operands) },
                Expr::Call(call) => Value::Call(call),
                Expr::AllValues(form) => value! { (all-values ,(self.value(form.body))) },
                Expr::If(form) => value! {
                    (if ,(self.predicate(form.test))
                        ,(self.value(form.then))
                        ,(self.value(form.otherwise)))
                },
                Expr::Loop(it) => {
                    value! { (loop (,@(self.joins(it.joins))) ,(self.value(it.body))) }
                }
                Expr::Prim(prim) if context(&prim) == Context::Value => Value::Prim(prim),
                Expr::Prim(prim) if context(&prim) == Context::Predicate => {
                    value! { (if ,(*prim) (quote ,true) (quote ,false)) }
                }
                Expr::Prim(_) | Expr::SetGlobal(_) | Expr::Begin(_) | Expr::Let(_) => {
                    self.effects(rest, &mut effects);
                    value! { ,Immediate::Void }
                }
            };
            value! { (begin ,@effects ,last) }
        })
    }

    fn effects(&mut self, expr: Expr, effects: &mut Vec<Effect>) {
        let rest = self.peel(expr, effects);
        at(rest.span(), || match rest {
            Expr::Leaf(_) | Expr::Global(_) => {}
            Expr::Prim(prim) if prim.primitive.is_removable() => {}
            Expr::Prim(prim) if context(&prim) == Context::Effect => {
                effects.push(Effect::Prim(prim))
            }
            Expr::SetGlobal(set) => effects.push(effect! { (set-global! ,set.label ,set.value) }),
            Expr::If(form) => effects.push(effect! {
                (if ,(self.predicate(form.test))
                    ,(self.effect(form.then))
                    ,(self.effect(form.otherwise)))
            }),
            rest => {
                let unused = self.names.var("unused");
                self.assign(unused, rest, effects);
            }
        })
    }

    fn effect(&mut self, expr: Expr) -> Effect {
        let (span, mut effects) = (expr.span(), Vec::new());
        self.effects(expr, &mut effects);
        if effects.len() == 1 {
            effects.remove(0)
        } else {
            at(span, || effect! { (begin ,@effects) })
        }
    }

    fn predicate(&mut self, expr: Expr) -> Predicate {
        let mut effects = Vec::new();
        let rest = self.peel(expr, &mut effects);
        let is_true = |x: Var| predicate! { (if (eq? ,x ,Immediate::FALSE) ,false ,true) };
        at(rest.span(), || {
            let last = match rest {
                Expr::Leaf(leaf) => match leaf.atom {
                    Atom::Var(x) => is_true(x),
                    constant => predicate! { ,(constant != Immediate::FALSE.into()) },
                },
                Expr::Prim(prim) if context(&prim) == Context::Predicate => Predicate::Prim(prim),
                Expr::If(form) => predicate! {
                    (if ,(self.predicate(form.test))
                        ,(self.predicate(form.then))
                        ,(self.predicate(form.otherwise)))
                },
                rest => {
                    let t = self.names.var("t");
                    self.assign(t, rest, &mut effects);
                    is_true(t)
                }
            };
            predicate! { (begin ,@effects ,last) }
        })
    }
}
