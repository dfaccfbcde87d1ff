//! Spells out closures and environments with primitives, and turns each name into a slot number.
//!
//! A closure has one slot, for its environment, and its code starts by fetching that.
//!
//!     (let ([x.1 '1])
//!       (apply-closure (make-closure (lambda* (env.2) (env-ref env.2 x.1)) (make-env (x.1 x.1)))))
//!  => (let ([x.1 '1])
//!       (let ([t.6 (letrec ([anon$3 (lambda (cp.5)
//!                                     (let ([env.2 (procedure-ref cp.5 '0)])
//!                                       (environment-ref env.2 '0)))])
//!                    (let ([env.4 (make-environment '1)]
//!                          [anon.3 (make-procedure anon$3 '1)])
//!                      (begin
//!                        (procedure-set! anon.3 '0 env.4)
//!                        (environment-set! env.4 '0 x.1)
//!                        anon.3)))])
//!         ((procedure-code t.6) t.6)))

use super::group::{Group, call_closure, environment_of};
use crate::common::terminals::names::ANONYMOUS;
use crate::languages::{environments as source, prelude::*, procedure_primitives::*};

pub fn lower_environments(program: source::Program, names: &mut Names) -> Program {
    Lower { names, layouts: HashMap::default() }.program(program)
}

struct Lower<'a> {
    names: &'a mut Names,
    /// What each environment parameter holds, in order.
    layouts: HashMap<Var, OrderedSet<Var>>,
}

impl FromEnvironments for Lower<'_> {
    fn on_letrec(&mut self, procedures: Vec<source::Procedure>, body: source::Expr) -> Expr {
        let (mut group, mut lowered) = (Group::default(), Vec::new());
        for procedure in procedures {
            let (f, env) = (procedure.var, self.names.var("env"));
            let values = procedure.closure.fields.iter().map(|field| field.value.clone());
            group.closures.push((f, f.label(), env));
            group.environments.push((env, self.exprs(values.collect())));
            lowered.push(self.procedure(procedure));
        }
        expr! { (letrec (,@lowered) ,(group.around(self.expr(body)))) }
    }

    fn on_make_closure_expr(&mut self, closure: source::MakeClosure) -> Expr {
        let anon = self.names.var(ANONYMOUS);
        self.expr(source::expr! { (letrec ([,anon ,closure]) ,anon) })
    }

    fn on_procedure(&mut self, f: Var, closure: source::MakeClosure) -> Procedure {
        let env = *closure.code.formals.required.first().expect("a lambda* takes an environment");
        self.layouts.insert(env, closure.fields.iter().map(|field| field.var).collect());
        let (mut lambda, cp) = (self.lambda(closure.code), self.names.var("cp"));
        lambda.formals.required[0] = cp;
        lambda.body =
            at(lambda.span, || expr! { (let ([,env ,(environment_of(cp))]) ,lambda.body) });
        procedure! { [,(f.label()) ,lambda] }
    }

    fn on_env_ref(&mut self, environment: source::Expr, x: Var) -> Expr {
        // A link is held under the name of the parameter that it was, which gives its layout.
        let name = match &environment {
            source::Expr::EnvRef(link) => Some(link.var),
            parameter => parameter.as_var(),
        };
        let slot = name.and_then(|name| self.layouts.get(&name)?.get_index_of(&x));
        let slot =
            slot.unwrap_or_else(|| panic!("{x} is looked up in an environment that lacks it"));
        expr! { (environment-ref ,(self.expr(environment)) (quote ,slot)) }
    }

    fn on_apply_closure(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        call_closure(self.expr(callee), self.exprs(operands), self.names)
    }
}
