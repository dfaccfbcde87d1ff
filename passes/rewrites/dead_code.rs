//! Dead code removal, for `remove-dead-code` and each round of `inline-procedures`.
//!
//! # Method
//!
//! Every variable starts as dead, and becomes used when the walk meets it in code that is kept. The
//! body of a `let` is walked before its inits, so by the time that a binding is judged, all of its
//! uses have been seen. An init that is dropped is never walked, and so keeps nothing else alive.
//!
//! The procedures of a `letrec` are marked as a collector marks objects: those that the body uses,
//! then those that they use. A group that only calls itself is never reached. So too the labels of
//! a `loop`.
//!
//! Each expression is walked at most once, and the search for effects stops `LOOKAHEAD` levels in,
//! so the cost is about linear. What lies deeper is taken to have an effect.

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::tails::any_tail;

pub fn remove(program: Program) -> Program {
    let mut remove = Remove::default();
    let mut program = Program { body: remove.expr(program.body), ..program };
    program.definitions.retain(|definition| match definition {
        Definition::DefineDatum(datum) => remove.labels.contains(&datum.label),
        _ => true,
    });
    program
}

#[derive(Default)]
struct Remove {
    /// In the order that they were first seen.
    used: OrderedSet<Var>,
    labels: OrderedSet<Label>,
}

/// Whether evaluating `expr` can have no effect. It looks only a little way in, to stay linear.
fn is_needless(expr: &Expr, depth: usize) -> bool {
    let is_needless = |part: &Expr| is_needless(part, depth - 1);
    match expr {
        Expr::Ref(_) | Expr::Constant(_) | Expr::Static(_) | Expr::Global(_) => true,
        _ if depth == 0 => false,
        Expr::Prim(prim) => prim.primitive.is_removable() && prim.operands.iter().all(is_needless),
        Expr::Letrec(letrec) => is_needless(&letrec.body),
        Expr::If(form) => [&form.test, &form.then, &form.otherwise].into_iter().all(is_needless),
        _ => false,
    }
}

fn may_give_several(tail: &mut Expr) -> bool {
    match tail {
        Expr::Prim(prim) => prim.primitive.routine().is_some(),
        _ => matches!(tail, Expr::Call(_)),
    }
}

const LOOKAHEAD: usize = 4;

impl Rewrite for Remove {
    fn var(&mut self, var: Var) -> Var {
        self.used.insert(var);
        var
    }

    fn label(&mut self, label: Label) -> Label {
        self.labels.insert(label);
        label
    }

    fn on_begin(&mut self, mut effects: Vec<Expr>, last: Expr) -> Expr {
        effects.retain(|effect| !is_needless(effect, LOOKAHEAD));
        expr! { (begin ,@(self.exprs(effects)) ,(self.expr(last))) }
    }

    fn on_let(&mut self, mut bindings: Vec<Binding>, body: Expr) -> Expr {
        let body = self.expr(body);
        bindings.retain(|binding| {
            self.used.contains(&binding.var) || !is_needless(&binding.init, LOOKAHEAD)
        });
        let mut bindings = self.bindings(bindings);
        // The variable gets only the first of several values.
        if let [only] = &mut bindings[..]
            && body.as_var() == Some(only.var)
            && !any_tail(&mut only.init, may_give_several)
        {
            return bindings.remove(0).init;
        }
        match &bindings[..] {
            [only] if !self.used.contains(&only.var) => {
                expr! { (begin ,(bindings.remove(0).init) ,body) }
            }
            _ => expr! { (let (,@bindings) ,body) },
        }
    }

    fn on_loop(&mut self, joins: Vec<Join>, body: Expr) -> Expr {
        let order = Vec::from_iter(joins.iter().map(|join| join.label));
        let mut unreached: HashMap<Label, Join> = order.iter().copied().zip(joins).collect();
        let (mut next, mut reached) = (self.labels.len(), HashMap::default());
        let body = self.expr(body);
        while let Some(&label) = self.labels.get_index(next).filter(|_| !unreached.is_empty()) {
            next += 1;
            if let Some(join) = unreached.remove(&label) {
                reached.insert(label, self.join(join));
            }
        }
        if reached.is_empty() {
            return body;
        }
        expr! { (loop (,@(order.iter().filter_map(|label| reached.remove(label)))) ,body) }
    }

    fn on_letrec(&mut self, procedures: Vec<Procedure>, body: Expr) -> Expr {
        let body = self.expr(body);
        let (mut reached, unreached): (Vec<_>, Vec<_>) =
            procedures.into_iter().partition(|procedure| self.used.contains(&procedure.var));
        let mut unreached: HashMap<Var, Procedure> =
            unreached.into_iter().map(|procedure| (procedure.var, procedure)).collect();
        let mut procedures = Vec::new();
        while let Some(procedure) = reached.pop() {
            let known = self.used.len();
            procedures.push(self.procedure(procedure));
            if !unreached.is_empty() {
                reached.extend(self.used[known..].iter().filter_map(|var| unreached.remove(var)));
            }
        }
        procedures.sort_by_key(|procedure| procedure.var);
        expr! { (letrec (,@procedures) ,body) }
    }
}
