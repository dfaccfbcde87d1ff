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

use crate::languages::{free_uncovered as source, known_environments::*, prelude::*};

pub fn convert_known(program: source::Program, names: &mut Names) -> Program {
    Convert { names, known: HashMap::default(), codes: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    /// The environment and the formals of each known procedure.
    known: HashMap<Var, (Var, Formals)>,
    codes: Vec<Code>,
}

impl FromFreeUncovered for Convert<'_> {
    fn on_program(&mut self, definitions: Vec<Definition>, body: source::Expr) -> Program {
        let body = self.expr(body);
        program! { ,@definitions ,@(self.codes.drain(..)) (in ,body) }
    }

    fn on_letrec(&mut self, mut group: Vec<source::Procedure>, mut body: source::Expr) -> Expr {
        // Groups with nothing between them can be allocated as one.
        while let source::Expr::Letrec(inner) = body {
            group.extend(inner.procedures);
            body = inner.body;
        }
        group.sort_by_key(|procedure| procedure.var);
        for source::Procedure { var, lambda, .. } in &group {
            let environment = self.names.var(&format!("env-{}", var.name));
            self.known.insert(*var, (environment, lambda.formals.clone()));
        }
        let members =
            group.into_iter().map(|it| at(it.lambda.span, || self.member(it.var, it.lambda)));
        expr! { (CLO (,@members) ,(self.expr(body))) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        match callee.as_var().and_then(|f| self.known.get_key_value(&f)) {
            Some((f, &(environment, ref formals))) if formals.accepts(operands.len()) => {
                let operands = formals.fit(operands, |rest| expr! { (list ,@rest) });
                expr! { (,(f.label()) ,environment ,@operands) }
            }
            _ => expr! { (,callee ,@operands) },
        }
    }
}

impl Convert<'_> {
    fn member(&mut self, f: Var, lambda: source::Lambda) -> Member {
        let source::Lambda { mut formals, free, body, .. } = lambda;
        let with_environment = |x: Var| self.known.get(&x).map(|it| it.0).into_iter().chain([x]);
        let held: Vec<Var> = free.into_iter().flat_map(with_environment).collect();
        let (label, env, body) = (f.label(), self.names.var("env"), self.expr(body));
        formals.required.insert(0, env);
        self.codes.push(code! { (proc ,label ,formals (case ,env of (,@(held.clone())) ,body)) });
        member! { [,f (CLOSURE ,label ,(self.known[&f].0) [,@held])] }
    }
}
