//! Inlining and constant folding, for `inline-procedures` and `inline-targets`.
//!
//! # Method
//!
//! A round takes a census of sizes and uses, and then rebuilds the program in one walk from the
//! top. The walk carries a substitution from variables to atoms, so copies and constants are
//! propagated, and primitives and tests on constants are folded, as the code is built. Dead code is
//! then removed and loops are recognised, which leaves procedures with fewer calls for the next
//! round.
//!
//! At its binding, a procedure becomes one of three things (see `Known`). If it has one call it
//! *waits*, and is simplified only there, where its arguments are known. Any other is simplified at
//! once, and is *copyable* if the result is small and does not mention itself, or else *opaque*.
//! Peyton Jones and Marlow make the same distinction in "Secrets of the Glasgow Haskell Compiler
//! Inliner".
//!
//! Two invariants keep the meaning. An argument that is not an atom is bound to a variable before
//! the body, so it is evaluated once and in its turn. A copy renames all that it binds, so every
//! variable is still bound in one place.
//!
//! It ends because a procedure is opaque while it is being copied, copies nest only so deep, and
//! the number of rounds is fixed. Moving a procedure adds no code, and each copy that is larger
//! than a call is charged to one budget, which is linear in the program's size. `calls.rs` has the
//! limits.

mod calls;
mod folding;
mod spreading;

use super::{dead_code, loops};
use crate::common::syntax::source::Sources;
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::Context;
use crate::passes::analysis::census::Census;
use calls::Known;
use folding::Numbers;

#[derive(Clone, Copy, PartialEq)]
pub enum Round {
    Plain,
    /// It also copies a small recursive procedure into itself, once.
    Unrolling,
}

/// `growth` gives the budget for copies, from the size of the program.
pub fn inline(
    mut program: Program, rounds: &[Round], growth: fn(usize) -> usize, context: &mut Context,
) -> Program {
    let mut budget = None;
    for &round in rounds {
        let census = Census::of(&program.body);
        let mut inliner = Inliner {
            names: &mut context.names,
            sources: context.sources,
            budget: budget.unwrap_or(growth(census.total_size)),
            census,
            round,
            numbers: Numbers::new(&mut program.definitions, context.calculate),
            replacements: HashMap::default(),
            labels: HashMap::default(),
            known: HashMap::default(),
            lists: HashMap::default(),
            place: calls::Place::default(),
            steps: Vec::new(),
        };
        program.body = inliner.expr(program.body);
        budget = Some(inliner.budget);
        program = loops::recognize(dead_code::remove(program), &mut context.names);
    }
    program
}

/// Something that must happen before the expression being built.
enum Step {
    Effect(Expr),
    Bind(Binding),
    Procedures(Span, Vec<Procedure>),
}

struct Inliner<'a> {
    names: &'a mut Names,
    sources: &'a mut Sources,
    census: Census,
    /// How much more may be copied.
    budget: usize,
    round: Round,
    numbers: Numbers<'a>,
    /// The variable or constant that each variable of the input has become. Each copy overwrites
    /// its own.
    replacements: HashMap<Var, Expr>,
    labels: HashMap<Label, Label>,
    /// The procedures, by their names in the output.
    known: HashMap<Var, Known>,
    /// The items of some lists, by their variables in the input; see `spreading.rs`.
    lists: HashMap<Var, Vec<Expr>>,
    place: calls::Place,
    /// Those since the last branch or operand began. Keeping them apart flattens nested `let`s, and
    /// so exposes the lambda or the constant at the end.
    steps: Vec<Step>,
}

fn is_atom(expr: &Expr) -> bool {
    matches!(expr, Expr::Ref(_) | Expr::Constant(_) | Expr::Static(_))
}

impl Inliner<'_> {
    /// Simplifies `expr` into one that stands alone.
    fn expr(&mut self, expr: Expr) -> Expr {
        let outer = std::mem::take(&mut self.steps);
        let last = self.rest_of(expr);
        let steps = std::mem::replace(&mut self.steps, outer);
        steps.into_iter().rfold(last, |body, step| match step {
            Step::Bind(binding) => at(binding.span, || expr! { (let (,binding) ,body) }),
            Step::Procedures(span, group) => at(span, || expr! { (letrec (,@group) ,body) }),
            Step::Effect(effect) => at(body.span(), || expr! { (begin ,effect ,body) }),
        })
    }

    fn exprs(&mut self, exprs: Vec<Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    /// Adds the steps that `expr` starts with, and gives the rest of it.
    fn rest_of(&mut self, expr: Expr) -> Expr {
        at(self.span(expr.span()), || match expr {
            Expr::Ref(reference) => match self.replacements.get(&reference.var) {
                Some(Expr::Constant(constant)) => expr! { ,constant.value },
                Some(Expr::Static(address)) => expr! { (static ,address.label) },
                other => expr! { ,(other.and_then(Expr::as_var).unwrap_or(reference.var)) },
            },
            Expr::Constant(constant) => expr! { ,constant.value },
            Expr::Static(address) => expr! { (static ,address.label) },
            Expr::Global(global) => expr! { (global ,global.label) },
            Expr::SetGlobal(set) => expr! { (set-global! ,set.label ,(self.rest_of(set.value))) },
            Expr::Begin(form) => {
                for effect in form.effects {
                    let effect = self.rest_of(effect);
                    if !is_atom(&effect) {
                        self.steps.push(Step::Effect(effect));
                    }
                }
                self.rest_of(form.last)
            }
            Expr::Let(form) => {
                for Binding { span, var, init } in form.bindings {
                    let (span, init) = (self.span(span), self.rest_of(init));
                    self.note_list(var, &init);
                    let value = at(span, || self.name(var, init));
                    self.replacements.insert(var, value);
                }
                self.rest_of(form.body)
            }
            Expr::Letrec(form) => {
                self.procedures(form.procedures);
                self.rest_of(form.body)
            }
            Expr::If(form) => {
                let test = self.rest_of(form.test);
                if let Some(truth) = self.truth(&test) {
                    return self.rest_of(if truth { form.then } else { form.otherwise });
                }
                expr! { (if ,test ,(self.expr(form.then)) ,(self.expr(form.otherwise))) }
            }
            Expr::Prim(prim) if prim.primitive == Primitive::Apply => self.apply(prim.operands),
            Expr::Prim(prim) => {
                let operands = self.exprs(prim.operands);
                self.fold(prim.primitive, operands)
            }
            Expr::Call(call) => self.call(call.callee, call.operands),
            Expr::Loop(form) => self.in_loop(form.joins, form.body),
            Expr::Goto(goto) => {
                expr! { (goto ,(self.labels[&goto.label]) ,@(self.exprs(goto.operands))) }
            }
        })
    }

    /// A copy of a procedure needs new names. Other code keeps its own.
    fn rename(&mut self, var: Var) -> Var {
        if self.place.copies == 0 { var } else { self.names.named(var.name) }
    }

    fn declare(&mut self, var: Var) -> Var {
        let renamed = self.rename(var);
        self.replacements.insert(var, expr! { ,renamed });
        renamed
    }

    /// An atom with the value of `init`, bound to a variable like `var` if it is not one already.
    fn name(&mut self, var: Var, init: Expr) -> Expr {
        if is_atom(&init) {
            return init;
        }
        let var = self.rename(var);
        self.steps.push(Step::Bind(binding! { [,var ,init] }));
        expr! { ,var }
    }

    fn in_loop(&mut self, joins: Vec<Join>, body: Expr) -> Expr {
        for Join { label, .. } in &joins {
            let renamed = self.rename(Var { number: label.number, name: label.name }).label();
            self.labels.insert(*label, renamed);
        }
        let body = self.expr(body);
        let was_hot = std::mem::replace(&mut self.place.is_hot, true);
        let each = joins.into_iter().map(|Join { span, label, params, body }| Join {
            span: self.span(span),
            label: self.labels[&label],
            params: params.into_iter().map(|param| self.declare(param)).collect(),
            body: self.expr(body),
        });
        let joins: Vec<Join> = each.collect();
        self.place.is_hot = was_hot;
        expr! { (loop (,@joins) ,body) }
    }
}
