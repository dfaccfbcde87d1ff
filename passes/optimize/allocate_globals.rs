//! Gives a fixed address to each top-level variable that procedures use.
//!
//! Otherwise every procedure that uses one would need a closure, and so would all of its callers.
//! A top-level definition runs once, so one location is enough. Procedures and constants that are
//! never assigned stay as they are, because later passes know more about them that way.
//!
//!     (letrec* ([n.1 '0] [next.2 (lambda () (set! n.1 (+ n.1 '1)))]) (next.2))
//!  => (define-global n$1)
//!     (letrec* ([effect.3 (set-global! n$1 '0)]
//!               [next.2 (lambda () (set-global! n$1 (+ (global n$1) '1)))])
//!       (next.2))

use crate::languages::{hoisted::*, prelude::*};

/// # Method
///
/// One walk finds the variables that are assigned, and those that are mentioned inside a lambda.
/// The top-level bindings are then judged in order, so an alias of an earlier procedure or constant
/// counts as one itself. A second walk turns the definition, references and assignments of each
/// chosen variable into stores and loads. Both walks are linear.
///
/// Only the outermost `letrec*` is looked at, since no procedure or loop can enter it a second
/// time.
pub fn allocate_globals(mut program: Program, names: &mut Names) -> Program {
    let Expr::Letrec(top) = &program.body else { return program };
    if top.kind != LetrecKind::Sequential {
        return program;
    }
    let mut survey = Survey::default();
    survey.on_letrec(top);
    // The variables that the optimiser will replace by their inits.
    let (mut known, mut globals) = (HashSet::default(), HashSet::default());
    for Binding { span, var, init } in &top.bindings {
        let is_known = matches!(init, Expr::Lambda(_) | Expr::Constant(_) | Expr::Static(_))
            || init.as_var().is_some_and(|other| known.contains(&other));
        if is_known && !survey.assigned.contains(var) {
            known.insert(*var);
        } else if survey.used_in_procedures.contains(var) {
            globals.insert(*var);
            program.definitions.push(at(*span, || definition! { (define-global ,(var.label())) }));
        }
    }
    Allocate { names, globals }.program(program)
}

#[derive(Default)]
struct Survey {
    lambdas: usize,
    assigned: HashSet<Var>,
    used_in_procedures: HashSet<Var>,
}

impl Visit for Survey {
    fn lambda(&mut self, lambda: &Lambda) {
        self.lambdas += 1;
        self.carry_lambda(lambda);
        self.lambdas -= 1;
    }

    fn var(&mut self, var: &Var) {
        if self.lambdas > 0 {
            self.used_in_procedures.insert(*var);
        }
    }

    fn on_set(&mut self, set: &Set) {
        self.assigned.insert(set.var);
        self.carry_set(set);
    }
}

struct Allocate<'a> {
    names: &'a mut Names,
    globals: HashSet<Var>,
}

impl Rewrite for Allocate<'_> {
    fn on_binding(&mut self, x: Var, init: Expr) -> Binding {
        let init = self.expr(init);
        if !self.globals.contains(&x) {
            return binding! { [,x ,init] };
        }
        binding! { [,(self.names.var("effect")) ,(self.store(x, init))] }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        if self.globals.contains(&x) {
            expr! { (global ,(x.label())) }
        } else {
            expr! { ,x }
        }
    }

    fn on_set(&mut self, x: Var, value: Expr) -> Expr {
        let value = self.expr(value);
        if self.globals.contains(&x) {
            self.store(x, value)
        } else {
            expr! { (set! ,x ,value) }
        }
    }
}

impl Allocate<'_> {
    /// Keeps the name of a procedure that is stored in a global, for error messages.
    fn store(&mut self, x: Var, mut value: Expr) -> Expr {
        if let Expr::Lambda(_) = value {
            let (f, kind) = (self.names.like(x), LetrecKind::Parallel);
            let bindings = vec![binding! { [,f ,value] }];
            value = Letrec { span: here(), kind, bindings, body: expr! { ,f } }.into();
        }
        expr! { (set-global! ,(x.label()) ,value) }
    }
}
