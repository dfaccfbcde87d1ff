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

use super::group::{Group, call_closure, environment_of, lookup};
use crate::common::terminals::names::ANONYMOUS;
use crate::languages::environments as source;
use crate::languages::prelude::*;
use crate::languages::procedure_primitives::{
    Expr, FromEnvironments, Lambda, Letrec, Procedure, Program,
};

pub fn lower_environments(program: source::Program, names: &mut Names) -> Program {
    Lower { names, layouts: HashMap::default() }.program(program)
}

struct Lower<'a> {
    names: &'a mut Names,
    /// What each environment parameter holds, in order.
    layouts: HashMap<Var, OrderedSet<Var>>,
}

impl FromEnvironments for Lower<'_> {
    fn on_letrec(&mut self, source::Letrec { span, procedures, body }: source::Letrec) -> Expr {
        let mut group = Group::default();
        let each = procedures.into_iter().map(|procedure| {
            let environment = self.names.var("env");
            group.closures.push((procedure.var, procedure.var.label(), environment));
            group.environments.push((
                environment,
                procedure
                    .closure
                    .fields
                    .iter()
                    .map(|field| self.expr(field.value.clone()))
                    .collect(),
            ));
            self.procedure(procedure)
        });
        let procedures = each.collect();
        Letrec { span, procedures, body: group.around(span, self.expr(body)) }.into()
    }

    fn on_make_closure_expr(&mut self, closure: source::MakeClosure) -> Expr {
        let (span, var) = (closure.span, self.names.var(ANONYMOUS));
        let procedures = vec![source::Procedure { span, var, closure }];
        self.on_letrec(source::Letrec { span, procedures, body: source::Ref { span, var }.into() })
    }

    fn procedure(
        &mut self,
        source::Procedure { span, var, closure }: source::Procedure,
    ) -> Procedure {
        let environment =
            *closure.code.formals.required.first().expect("a lambda* must take an environment");
        self.layouts.insert(environment, closure.fields.iter().map(|field| field.var).collect());
        let (mut lambda, closure): (Lambda, Var) =
            (self.lambda(closure.code), self.names.var("cp"));
        lambda.formals.required[0] = closure;
        lambda.body = Expr::bind(
            lambda.span,
            [(environment, environment_of(lambda.span, closure))],
            lambda.body,
        );
        Procedure { span, label: var.label(), lambda }
    }

    fn on_env_ref(&mut self, source::EnvRef { span, environment, var }: source::EnvRef) -> Expr {
        // A link is held under the name of the parameter that it was, which gives its layout.
        let name = match &environment {
            source::Expr::Ref(parameter) => Some(parameter.var),
            source::Expr::EnvRef(link) => Some(link.var),
            _ => None,
        };
        let index = name.and_then(|name| self.layouts.get(&name)?.get_index_of(&var));
        lookup(
            span,
            self.expr(environment),
            index.unwrap_or_else(|| panic!("{var} is looked up in an environment that lacks it")),
        )
    }

    fn on_apply_closure(
        &mut self,
        source::ApplyClosure { span, callee, operands }: source::ApplyClosure,
    ) -> Expr {
        let (callee, operands) =
            (self.expr(callee), operands.into_iter().map(|operand| self.expr(operand)).collect());
        call_closure(span, callee, operands, self.names)
    }
}
