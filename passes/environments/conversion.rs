//! The walk that bottom-up and top-down conversion share. They differ in what an environment holds.

use crate::common::terminals::names::ANONYMOUS;
use crate::languages::{environments::*, free_uncovered as source, prelude::*};

/// A lambda that encloses the code being walked.
pub struct Enclosing {
    pub environment: Var,
    pub free: HashSet<Var>,
    held: HashSet<Var>,
}

/// Chooses what a lambda's environment holds, from its free variables and the lambda around it.
pub type Choice = fn(&[Var], Option<&Enclosing>) -> Vec<Var>;

pub fn convert(program: source::Program, names: &mut Names, choose: Choice) -> Program {
    Convert { names, choose, enclosing: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    choose: Choice,
    /// Innermost last.
    enclosing: Vec<Enclosing>,
}

impl FromFreeUncovered for Convert<'_> {
    /// Follows the links outwards, to the environment that holds the variable.
    fn on_ref(&mut self, x: Var) -> Expr {
        let mut path = Vec::new();
        for lambda in self.enclosing.iter().rev().take_while(|lambda| lambda.free.contains(&x)) {
            path.push(lambda.environment);
            if lambda.held.contains(&x) {
                break;
            }
        }
        path.push(x);
        path[1..].iter().fold(expr! { ,(path[0]) }, |env, &name| expr! { (env-ref ,env ,name) })
    }

    fn on_letrec(&mut self, mut procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        // A lambda that had no name in the source needs none here.
        if let [only] = &procedures[..]
            && body.as_var() == Some(only.var)
            && only.var.name.as_str() == ANONYMOUS
            && !only.lambda.free.contains(&only.var)
        {
            return self.make_closure(procedures.remove(0).lambda).into();
        }
        self.carry_letrec(procedures, body).into()
    }

    fn on_procedure(&mut self, f: Var, lambda: source::Lambda) -> Procedure {
        procedure! { [,f ,(self.make_closure(lambda))] }
    }

    fn on_lambda(&mut self, _: Formals, _: Vec<Var>, _: source::Expr) -> Lambda {
        unreachable!("`make_closure` takes every lambda apart")
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        expr! { (apply-closure ,(self.expr(callee)) ,@(self.exprs(operands))) }
    }
}

impl Convert<'_> {
    fn make_closure(&mut self, lambda: source::Lambda) -> MakeClosure {
        let source::Lambda { span, mut formals, free, body } = lambda;
        at(span, || {
            let held = (self.choose)(&free, self.enclosing.last());
            let fields = Vec::from_iter(held.iter().map(|&x| field! { (,x ,(self.on_ref(x))) }));
            let environment = self.names.var("env");
            formals.required.insert(0, environment);
            let (free, held) = (HashSet::from_iter(free), HashSet::from_iter(held));
            self.enclosing.push(Enclosing { environment, free, held });
            let body = self.expr(body);
            self.enclosing.pop();
            make_closure! { (make-closure (lambda* ,formals ,body) (make-env ,@fields)) }
        })
    }
}
