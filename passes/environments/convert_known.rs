//! Gives each procedure a named environment as well as a closure, so known calls can skip the
//! closure.
//!
//! A call of a known procedure goes to its label with only its environment. A procedure that is
//! used as a value needs its closure, which is captured so that it is not rebuilt on each call.
//! This pass captures both for every known procedure; the next drops whichever is not used.
//!
//!     (letrec ([h.1 (lambda () (free () '0))])
//!       (letrec ([f.2 (lambda () (free (h.1) (begin (h.1) h.1)))]) (f.2)))
//!  => (proc h$1 (env.5) (case env.5 of () '0))
//!     (proc f$2 (env.6) (case env.6 of (env-h.3 h.1) (begin (h$1 env-h.3) h.1)))
//!     (in (CLO ([h.1 (CLOSURE h$1 env-h.3 [])]
//!               [f.2 (CLOSURE f$2 env-f.4 [env-h.3 h.1])])
//!              (f$2 env-f.4)))

use crate::languages::free_uncovered as source;
use crate::languages::known_environments::*;
use crate::languages::prelude::*;

pub fn convert_known(program: source::Program, names: &mut Names) -> Program {
    Convert { names, known: HashMap::default(), codes: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    /// The environment and the formals of each known procedure.
    known: HashMap<Var, (Var, Formals)>,
    codes: Vec<Code>,
}

impl Convert<'_> {
    fn member(&mut self, source::Procedure { span, var, lambda }: source::Procedure) -> Member {
        let source::Lambda { mut formals, free, body, .. } = lambda;
        let with_environment =
            |var: Var| self.known.get(&var).map(|known| known.0).into_iter().chain([var]);
        let held: Vec<Var> = free.into_iter().flat_map(with_environment).collect();
        let environment = self.names.var("env");
        formals.required.insert(0, environment);
        let code = Code {
            span,
            label: var.label(),
            formals,
            environment,
            held: held.clone(),
            body: self.expr(body),
        };
        self.codes.push(code);
        Member {
            span,
            closure: Some(var),
            code: var.label(),
            environment: self.known[&var].0,
            held,
        }
    }
}

impl FromFreeUncovered for Convert<'_> {
    fn program(&mut self, source::Program { span, definitions, body }: source::Program) -> Program {
        Program { span, definitions, body: self.expr(body), codes: std::mem::take(&mut self.codes) }
    }

    fn on_letrec(
        &mut self,
        source::Letrec { span, mut procedures, mut body }: source::Letrec,
    ) -> Expr {
        // Groups with nothing between them can be allocated as one.
        while let source::Expr::Letrec(inner) = body {
            procedures.extend(inner.procedures);
            body = inner.body;
        }
        procedures.sort_by_key(|procedure| procedure.var);
        for source::Procedure { var, lambda, .. } in &procedures {
            self.known.insert(
                *var,
                (self.names.var(&format!("env-{}", var.name)), lambda.formals.clone()),
            );
        }
        Group {
            span,
            members: procedures.into_iter().map(|procedure| self.member(procedure)).collect(),
            body: self.expr(body),
        }
        .into()
    }

    fn on_call(&mut self, call: source::Call) -> Expr {
        let Call { span, callee, mut operands } = self.carry_call(call);
        let known = if let Expr::Ref(callee) = &callee {
            self.known.get_key_value(&callee.var)
        } else {
            None
        };
        match known {
            Some((var, (environment, formals))) if formals.accepts(operands.len()) => {
                if formals.rest.is_some() {
                    let rest = operands.split_off(formals.required.len());
                    operands.push(Prim { span, primitive: Primitive::List, operands: rest }.into());
                }
                operands.insert(0, Ref { span, var: *environment }.into());
                DirectCall { span, label: var.label(), operands }.into()
            }
            _ => Call { span, callee, operands }.into(),
        }
    }
}
