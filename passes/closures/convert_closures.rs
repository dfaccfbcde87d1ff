//! Separates each procedure into its code, which gets a label, and its closure, which keeps the
//! name.
//!
//! The code takes the closure as a new first parameter, and `bind-free` says which variables it
//! will find there. `closures` says what to put in each. Every call passes the procedure to itself.
//!
//!     (let ([x.1 '10]) (letrec ([f.2 (lambda (y.3) (free (x.1) (+ y.3 x.1)))]) (f.2 '1)))
//!  => (let ([x.1 '10])
//!       (letrec ([f$2 (lambda (cp.4 y.3) (bind-free (cp.4 x.1) (+ y.3 x.1)))])
//!         (closures ([f.2 f$2 x.1]) (f.2 f.2 '1))))

use crate::languages::{closures_converted::*, free_uncovered as source, prelude::*};

pub fn convert_closures(program: source::Program, names: &mut Names) -> Program {
    Convert { names }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
}

impl FromFreeUncovered for Convert<'_> {
    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        let closures: Vec<Closure> = procedures.iter().map(closure).collect();
        let (procedures, body) = (self.procedures(procedures), self.expr(body));
        expr! { (letrec (,@procedures) (closures (,@closures) ,body)) }
    }

    fn on_procedure(&mut self, f: Var, lambda: source::Lambda) -> Procedure {
        procedure! { [,(f.label()) ,(self.lambda(lambda))] }
    }

    fn on_lambda(&mut self, mut formals: Formals, free: Vec<Var>, body: source::Expr) -> Lambda {
        let cp = self.names.var("cp");
        formals.required.insert(0, cp);
        lambda! { (lambda ,formals (bind-free (,cp ,@free) ,(self.expr(body)))) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        let callee = self.expr(callee);
        if let Some(f) = callee.as_var() {
            return expr! { (,f ,f ,@(self.exprs(operands))) };
        }
        // The callee is needed twice, but must be evaluated once.
        let t = self.names.var("t");
        expr! { (let ([,t ,callee]) (,t ,t ,@(self.exprs(operands)))) }
    }
}

fn closure(procedure: &source::Procedure) -> Closure {
    let (f, free) = (procedure.var, procedure.lambda.free.clone());
    at(procedure.lambda.span, || closure! { [,f ,(f.label()) ,@free] })
}
