//! Takes each `letrec*` apart, until every `letrec` binds only lambdas that need each other.
//!
//! The bindings are sorted into strongly connected components by what they mention and by the
//! order of their effects (Ghuloum and Dybvig, "Fixing Letrec (reloaded)"). A lone value becomes a
//! `let`. Only a value that is part of a cycle has to be assigned.
//!
//!     (letrec* ([f.1 (lambda () (assigned () x.2))] [x.2 (cons '1 '2)]) (assigned () (f.1)))
//!  => (let ([x.2 (cons '1 '2)])
//!       (assigned () (letrec ([f.1 (lambda () (assigned () x.2))]) (f.1))))

use crate::common::parsed::dependencies::Dependencies;
use crate::languages::assigned_uncovered as source;
use crate::languages::{prelude::*, purified::*};
use crate::passes::analysis::{components::components, graph::reorder};

pub fn purify_letrec(program: source::Program) -> Program {
    Purify::default().program(program)
}

#[derive(Default)]
struct Purify {
    dependencies: Dependencies,
}

/// A binding, and what is known of its variable.
struct Member {
    binding: Binding,
    is_assigned: bool,
    is_used: bool,
    mentions_itself: bool,
}

impl FromAssignedUncovered for Purify {
    fn on_ref(&mut self, x: Var) -> Expr {
        self.dependencies.mention(x);
        expr! { ,x }
    }

    fn on_set(&mut self, x: Var, value: source::Expr) -> Expr {
        self.dependencies.mention(x);
        expr! { (set! ,x ,(self.expr(value))) }
    }

    fn on_letrec(&mut self, bindings: Vec<source::Binding>, scope: source::Scope) -> Expr {
        self.dependencies.enter(bindings.iter().map(|binding| binding.var));
        let each = bindings.into_iter().enumerate().map(|(position, binding)| {
            self.dependencies.move_to(Some(position));
            self.binding(binding)
        });
        let bindings: Vec<Binding> = each.collect();
        self.dependencies.move_to(None);
        let body = self.expr(scope.body);
        let mut group = self.dependencies.leave();

        let assigned: HashSet<Var> = scope.assigned.into_iter().collect();
        // An init that may have an effect depends on the last one that may, which keeps them in
        // order.
        let mut latest_effect = None;
        let each = bindings.into_iter().enumerate().map(|(position, binding)| {
            if !matches!(binding.init, Expr::Lambda(_) | Expr::Constant(_) | Expr::Static(_))
                && let Some(earlier) = latest_effect.replace(position)
            {
                group.edges[position].push(earlier);
            }
            let (is_assigned, is_used) = (assigned.contains(&binding.var), group.is_used[position]);
            let mentions_itself = group.edges[position].contains(&position);
            Member { binding, is_assigned, is_used, mentions_itself }
        });
        let members: Vec<Member> = each.collect();
        let components = components(&group.edges);
        let mut members = reorder(members, &components.concat());
        components.iter().rfold(body, |body, component| {
            bind(members.split_off(members.len() - component.len()), body)
        })
    }
}

/// Binds one component around `body`.
fn bind(members: Vec<Member>, body: Expr) -> Expr {
    let is_cycle = members.len() > 1 || members[0].mentions_itself;
    let (mut procedures, mut values, mut assigned, mut effects) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for Member { binding: Binding { span, var, init }, is_assigned, is_used, .. } in members {
        at(span, || match init {
            Expr::Lambda(lambda) if !is_assigned => {
                procedures.push(procedure! { [,var ,(*lambda)] })
            }
            init if !is_used => effects.push(init),
            init if is_cycle => {
                values.push(binding! { [,var ,Immediate::Void] });
                effects.push(expr! { (set! ,var ,init) });
                assigned.push(var);
            }
            init => {
                values.push(binding! { [,var ,init] });
                if is_assigned {
                    assigned.push(var);
                }
            }
        });
    }
    let body = expr! { (letrec (,@procedures) (begin ,@effects ,body)) };
    if values.is_empty() {
        body
    } else {
        expr! { (let (,@values) (assigned (,@assigned) ,body)) }
    }
}
