//! Makes direct calls of the procedures that are passed as values, by finding where each one flows.
//!
//! A lambda whose calls are all known needs no code pointer. It becomes a record of its free
//! variables, and its code a procedure at the top. Each call tests which of its few targets it has.
//! A procedure with no free variables can be tested for as it is, even if it escapes.
//!
//!     (letrec ([adder.1 (lambda (n.2) (letrec ([add.3 (lambda (x.4) (+ x.4 n.2))]) add.3))])
//!       ((adder.1 '1) '2))
//!  => (define-datum add$6 #(add 1))
//!     (letrec ([add.7 (lambda (self.8 x.4) (+ x.4 (closure-field self.8 '0)))])
//!       (letrec ([adder.1
//!                 (lambda (n.2)
//!                   (let ([add.3 (closure-record (static add$6) n.2)]) add.3))])
//!         (let ([t.5 (adder.1 '1)]) (add.7 t.5 '2))))

mod calls;
mod plan;

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::{flows::Flows, names::Name};
use plan::{Form, Plan};

/// # Method
///
/// This is *flow-directed closure conversion*, after Cejtin, Jagannathan and Weeks, who apply
/// Reynolds's defunctionalisation to the results of a flow analysis. `analysis/flows/` finds the
/// targets of each call, and `plan.rs` chooses a form for each procedure. One walk then rewrites
/// the procedures and, in `calls.rs`, the calls. All three steps are linear.
///
/// A record never meets code that expects a procedure: it does not escape, so every call that it can
/// reach knows of it. A call that may get other values too ends with an ordinary call for those.
///
/// The result is plain Scheme, so later passes do the rest. They inline the direct calls, build
/// their rest lists, and infer types for parameters that no unknown call can now reach.
pub fn defunctionalize(program: Program, names: &mut Names) -> Program {
    let Program { span, mut definitions, body } = calls::name_operators(program, names);
    let flows = Flows::of(&body);
    let plan = Plan::new(&flows, names);
    definitions.extend(plan.descriptors());
    let mut convert =
        Convert { names, flows: &flows, plan, top: Vec::new(), scope: Scope::default() };
    let body = convert.expr(body);
    Program { span, definitions, body: at(span, || expr! { (letrec (,@convert.top) ,body) }) }
}

/// Where a procedure finds a variable that a record holds, or that it has been given a copy of.
#[derive(Clone, Copy)]
enum Home {
    Var(Var),
    Field(Var, usize),
}

type Scope = HashMap<Var, Home>;

struct Convert<'a> {
    names: &'a mut Names,
    flows: &'a Flows,
    plan: Plan,
    /// The procedures that have moved to the top.
    top: Vec<Procedure>,
    scope: Scope,
}

impl Rewrite for Convert<'_> {
    fn on_ref(&mut self, x: Var) -> Expr {
        match (self.scope.get(&x), self.plan.form(x)) {
            (Some(&Home::Var(copy)), _) => expr! { ,copy },
            (Some(&Home::Field(record, slot)), _) => {
                expr! { (closure-field ,record (quote ,slot)) }
            }
            (None, Some(&Form::Constant { descriptor, .. })) => Name::Static(descriptor).expr(),
            (None, _) => expr! { ,x },
        }
    }

    fn on_letrec(&mut self, procedures: Vec<Procedure>, body: Expr) -> Expr {
        let (mut bindings, mut staying) = (Vec::new(), Vec::new());
        for Procedure { span, var: f, lambda } in procedures {
            at(span, || match self.plan.form(f).cloned() {
                None => {
                    let scope = self.copies(f, &mut bindings);
                    staying.push(procedure! { [,f ,(self.lambda_in(scope, lambda))] });
                }
                Some(Form::Closed) => self.lift(f, Scope::default(), lambda),
                Some(Form::Constant { code, .. }) => self.lift(code, Scope::default(), lambda),
                Some(Form::Record { descriptor, code, fields }) => {
                    let values = Vec::from_iter(fields.iter().map(|&x| self.on_ref(x)));
                    bindings.push(binding! { [,f (closure-record (static ,descriptor) ,@values)] });
                    self.lift_with_record(f, code, &fields, lambda);
                }
            });
        }
        expr! { (let (,@bindings) (letrec (,@staying) ,(self.expr(body)))) }
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let operands = self.exprs(operands);
        self.dispatch(callee.as_var().expect("every operator has been named"), operands)
    }
}

impl Convert<'_> {
    fn lambda_in(&mut self, scope: Scope, lambda: Lambda) -> Lambda {
        let outer = std::mem::replace(&mut self.scope, scope);
        let lambda = self.lambda(lambda);
        self.scope = outer;
        lambda
    }

    fn lift(&mut self, code: Var, scope: Scope, lambda: Lambda) {
        let lambda = self.lambda_in(scope, lambda);
        self.top.push(procedure! { [,code ,lambda] });
    }

    fn lift_with_record(&mut self, f: Var, code: Var, fields: &[Var], mut lambda: Lambda) {
        let record = self.names.var("self");
        lambda.formals.required.insert(0, record);
        let homes = fields.iter().enumerate().map(|(slot, &x)| (x, Home::Field(record, slot)));
        self.lift(code, homes.chain([(f, Home::Var(record))]).collect(), lambda);
    }

    /// A closure gets copies of the fields that it needs. The whole record would keep more alive.
    fn copies(&mut self, f: Var, bindings: &mut Vec<Binding>) -> Scope {
        let mut scope = Scope::default();
        for &x in &self.flows.lambdas[&f].free {
            match self.scope.get(&x) {
                Some(Home::Field(..)) => {
                    let copy = self.names.like(x);
                    bindings.push(binding! { [,copy ,(self.on_ref(x))] });
                    scope.insert(x, Home::Var(copy));
                }
                Some(&home) => _ = scope.insert(x, home),
                None => {}
            }
        }
        scope
    }
}
