//! Spells out each `CLO` with primitives: first the environments, then the closures, then the
//! contents.
//!
//! A closure's code is a short procedure that fetches the environment and jumps to the real one.
//!
//!     (proc f$1 (env.2) (case env.2 of (f.1) f.1))
//!     (in (CLO ([f.1 (CLOSURE f$1 env-f.3 [f.1])]) (f$1 env-f.3)))
//!  => (letrec ([f$1 (lambda (env.2) (environment-ref env.2 '0))])
//!       (letrec ([f$5 (lambda (cp.4) (f$1 (procedure-ref cp.4 '0)))])
//!         (let ([env-f.3 (make-environment '1)] [f.1 (make-procedure f$5 '1)])
//!           (begin
//!             (procedure-set! f.1 '0 env-f.3)
//!             (environment-set! env-f.3 '0 f.1)
//!             (f$1 env-f.3)))))

use super::group::{Group, call_closure, environment_of};
use crate::languages::{known_environments as source, prelude::*, procedure_primitives::*};

pub fn lower_known(program: source::Program, names: &mut Names) -> Program {
    Lower { names, formals: HashMap::default(), environment: None }.program(program)
}

struct Lower<'a> {
    names: &'a mut Names,
    formals: HashMap<Label, Formals>,
    /// Of the code being walked, with what it holds.
    environment: Option<(Var, OrderedSet<Var>)>,
}

impl FromKnownEnvironments for Lower<'_> {
    fn on_program(&mut self, program: source::Program) -> Program {
        self.formals.extend(program.codes.iter().map(|code| (code.label, code.formals.clone())));
        let procedures = program.codes.into_iter().map(|code| at(code.span, || self.code(code)));
        program! { ,@program.definitions (letrec (,@procedures) ,(self.expr(program.body))) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        match &self.environment {
            Some((env, held)) if let Some(slot) = held.get_index_of(&x) => {
                expr! { (environment-ref ,(*env) (quote ,slot)) }
            }
            _ => expr! { ,x },
        }
    }

    fn on_group(&mut self, members: Vec<source::Member>, body: source::Expr) -> Expr {
        let (mut group, mut entries) = (Group::default(), Vec::new());
        for source::Member { span, closure, code, environment, held } in members {
            let contents = held.into_iter().map(|x| at(span, || self.on_ref(x)));
            group.environments.push((environment, contents.collect()));
            if let Some(closure) = closure {
                let entry = at(span, || self.entry(code));
                group.closures.push((closure, entry.label, environment));
                entries.push(entry);
            }
        }
        expr! { (letrec (,@entries) ,(group.around(self.expr(body)))) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        call_closure(self.expr(callee), self.exprs(operands), self.names)
    }
}

impl Lower<'_> {
    fn code(&mut self, code: source::Code) -> Procedure {
        self.environment = Some((code.environment, OrderedSet::from_iter(code.held)));
        let body = self.expr(code.body);
        self.environment = None;
        procedure! { [,code.label (lambda ,code.formals ,body)] }
    }

    /// The code for a closure of the procedure at `code`.
    fn entry(&mut self, code: Label) -> Procedure {
        let (original, cp) = (&self.formals[&code], self.names.var("cp"));
        let xs = Vec::from_iter(original.required.iter().skip(1).map(|&x| self.names.like(x)));
        let rest = original.rest.map(|rest| self.names.like(rest));
        let call = expr! { (,code ,(environment_of(cp)) ,@(xs.clone()) ,@rest) };
        procedure! { [,(self.names.named(code.name).label()) (lambda (,cp ,@xs . ,rest) ,call)] }
    }
}
