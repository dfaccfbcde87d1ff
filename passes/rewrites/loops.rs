//! Loop recognition, for `recognize-loops` and each round of `inline-procedures`.
//!
//! # Method
//!
//! A procedure that always returns to the same place needs no return address, so a call of it can
//! be a jump. This is *contification*, by the local rule of Kennedy, "Compiling with Continuations,
//! Continued".
//!
//! One walk numbers the continuations. An expression in tail position shares its parent's, and any
//! other expression, or procedure body, gets a new one. The walk notes the continuation of each
//! call, and each variable that is used other than by calling it.
//!
//! On the way out of a `letrec`, all calls of its procedures have been seen. They become labels
//! together, if none escapes or has a rest list, and every call has the right count and returns to
//! the `letrec`'s continuation or to that of one of the group. Their continuations are then merged
//! into the `letrec`'s. Inner groups are settled first, so a call from an inner loop counts as a
//! tail call of the outer one, and a nest of loops is found in one walk.
//!
//! A second walk rewrites. The cost is linear, but for following merged continuations, which takes
//! a step for each level of nested loops.

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::tails::{each_tail, take};

pub fn recognize(program: Program, names: &mut Names) -> Program {
    let mut survey = Survey::default();
    survey.expr(&program.body);
    Recognize { names, labels: survey.labels, self_calling: survey.self_calling }.program(program)
}

/// Works out where each call returns to. Such a place is a *continuation*, known here by a number.
#[derive(Default)]
struct Survey {
    /// The continuation of the expression about to be visited, if it is in tail position.
    tail_of: Option<usize>,
    /// A procedure that becomes a label returns to where its `letrec` does.
    merged_into: Vec<Option<usize>>,
    /// The continuation and the operand count of each call of a variable.
    calls: HashMap<Var, Vec<(usize, usize)>>,
    escaping: HashSet<Var>,
    labels: HashSet<Var>,
    self_calling: HashSet<Var>,
}

impl Survey {
    fn new_continuation(&mut self) -> usize {
        self.merged_into.push(None);
        self.merged_into.len() - 1
    }

    fn find(&self, continuation: usize) -> usize {
        self.merged_into[continuation].map_or(continuation, |outer| self.find(outer))
    }

    fn tail(&mut self, expr: &Expr, continuation: usize) {
        self.tail_of = Some(continuation);
        self.expr(expr);
    }

    fn letrec(&mut self, Letrec { procedures, body, .. }: &Letrec, continuation: usize) {
        let own: OrderedSet<usize> = procedures.iter().map(|_| self.new_continuation()).collect();
        for (procedure, &own) in procedures.iter().zip(&own) {
            self.tail(&procedure.lambda.body, own);
        }
        self.tail(body, continuation);
        // A procedure with one call is no loop. The inliner takes it, and keeps its name for
        // backtraces.
        let is_called_once =
            |only: &Procedure| self.calls.get(&only.var).is_some_and(|calls| calls.len() == 1);
        let mut are_labels = !matches!(&procedures[..], [only] if is_called_once(only));
        for (Procedure { var, lambda, .. }, &its_own) in procedures.iter().zip(&own) {
            are_labels &= !self.escaping.contains(var) && lambda.formals.rest.is_none();
            for (returns_to, count) in self.calls.remove(var).unwrap_or_default() {
                let returns_to = self.find(returns_to);
                are_labels &= lambda.formals.accepts(count)
                    && (returns_to == continuation || own.contains(&returns_to));
                if returns_to == its_own {
                    self.self_calling.insert(*var);
                }
            }
        }
        if are_labels {
            self.labels.extend(procedures.iter().map(|procedure| procedure.var));
            for own in own {
                self.merged_into[own] = Some(continuation);
            }
        }
    }
}

impl Visit for Survey {
    fn expr(&mut self, expr: &Expr) {
        let continuation = self.tail_of.take().unwrap_or_else(|| self.new_continuation());
        match expr {
            Expr::Ref(reference) => _ = self.escaping.insert(reference.var),
            Expr::Call(call) if let Some(callee) = call.callee.as_var() => {
                self.calls.entry(callee).or_default().push((continuation, call.operands.len()));
                for operand in &call.operands {
                    self.expr(operand);
                }
            }
            Expr::If(form) => {
                self.expr(&form.test);
                self.tail(&form.then, continuation);
                self.tail(&form.otherwise, continuation);
            }
            Expr::Begin(form) => {
                for effect in &form.effects {
                    self.expr(effect);
                }
                self.tail(&form.last, continuation);
            }
            Expr::Let(form) => {
                for binding in &form.bindings {
                    self.expr(&binding.init);
                }
                self.tail(&form.body, continuation);
            }
            Expr::Loop(form) => {
                for join in &form.joins {
                    self.tail(&join.body, continuation);
                }
                self.tail(&form.body, continuation);
            }
            Expr::Letrec(form) => self.letrec(form, continuation),
            _ => self.carry_expr(expr),
        }
    }
}

struct Recognize<'a> {
    names: &'a mut Names,
    labels: HashSet<Var>,
    self_calling: HashSet<Var>,
}

impl Rewrite for Recognize<'_> {
    fn on_letrec(&mut self, procedures: Vec<Procedure>, body: Expr) -> Expr {
        let (mut procedures, body) = (self.procedures(procedures), self.expr(body));
        if procedures.iter().all(|procedure| self.labels.contains(&procedure.var)) {
            let join = |Procedure { span, var, lambda }| {
                at(span, || join! { [,(var.label()) (,@(lambda.formals.required)) ,lambda.body] })
            };
            return expr! { (loop (,@(procedures.into_iter().map(join))) ,body) };
        }
        for Procedure { span, var, lambda } in &mut procedures {
            if self.self_calling.contains(var) {
                at(*span, || add_inner_loop(*var, lambda, self.names));
            }
        }
        expr! { (letrec (,@procedures) ,body) }
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        match callee.as_var().filter(|f| self.labels.contains(f)) {
            Some(f) => expr! { (goto ,(f.label()) ,@operands) },
            None => expr! { (,callee ,@operands) },
        }
    }
}

fn add_inner_loop(f: Var, Lambda { formals, body, .. }: &mut Lambda, names: &mut Names) {
    let arity = formals.rest.is_none().then_some(formals.required.len());
    let is_own =
        |call: &Call| call.callee.as_var() == Some(f) && Some(call.operands.len()) == arity;
    let mut changes = None;
    each_tail(body, &mut |tail| {
        if let Expr::Call(call) = tail
            && is_own(call)
        {
            let changes = changes.get_or_insert_with(|| vec![false; call.operands.len()]);
            for (at, operand) in call.operands.iter().enumerate() {
                changes[at] |= operand.as_var() != Some(formals.required[at]);
            }
        }
    });
    let Some(changes) = changes else { return };
    let label = names.like(f).label();
    each_tail(body, &mut |tail| {
        if let Expr::Call(call) = tail
            && is_own(call)
        {
            let changing = call.operands.drain(..).zip(&changes).filter(|(_, changes)| **changes);
            *tail = expr! { (goto ,label ,@(changing.map(|(operand, _)| operand))) };
        }
    });
    // The loop takes over the parameters that change, and the procedure gets new ones.
    let changing = formals.required.iter_mut().zip(changes).filter(|(_, changes)| *changes);
    let (params, operands): (Vec<Var>, Vec<Var>) =
        changing.map(|(param, _)| (std::mem::replace(param, names.like(*param)), *param)).unzip();
    *body = expr! { (loop ([,label (,@params) ,(take(body))]) (goto ,label ,@operands)) };
}
