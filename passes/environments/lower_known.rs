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

use super::group::{Group, call_closure, environment_of, lookup};
use crate::languages::known_environments::{self as source, Code};
use crate::languages::prelude::*;
use crate::languages::procedure_primitives::{
    DirectCall, Expr, Formals, FromKnownEnvironments, Lambda, Letrec, Procedure, Program,
};

pub fn lower_known(program: source::Program, names: &mut Names) -> Program {
    Lower { names, formals: HashMap::default(), environment: None }.program(program)
}

struct Lower<'a> {
    names: &'a mut Names,
    formals: HashMap<Label, Formals>,
    /// Of the code being walked, with what it holds.
    environment: Option<(Var, OrderedSet<Var>)>,
}

impl Lower<'_> {
    fn code(&mut self, Code { span, label, formals, environment, held, body }: Code) -> Procedure {
        self.environment = Some((environment, held.into_iter().collect()));
        let lambda = Lambda { span, formals, body: self.expr(body) };
        self.environment = None;
        Procedure { span, label, lambda }
    }

    /// The code for a closure of the procedure at `code`.
    fn entry(&mut self, span: Span, code: Label) -> Procedure {
        let (original, closure) = (&self.formals[&code], self.names.var("cp"));
        let required = std::iter::once(closure)
            .chain(original.required.iter().skip(1).map(|var| self.names.named(var.name)))
            .collect();
        let formals =
            Formals { span, required, rest: original.rest.map(|var| self.names.named(var.name)) };
        let operands = std::iter::once(environment_of(span, closure))
            .chain(formals.vars().skip(1).map(|var| Expr::reference(span, var)));
        let body = DirectCall { span, label: code, operands: operands.collect() }.into();
        Procedure {
            span,
            label: self.names.named(code.name).label(),
            lambda: Lambda { span, formals, body },
        }
    }
}

impl FromKnownEnvironments for Lower<'_> {
    fn program(
        &mut self,
        source::Program { span, definitions, codes, body }: source::Program,
    ) -> Program {
        self.formals.extend(codes.iter().map(|code| (code.label, code.formals.clone())));
        let procedures = codes.into_iter().map(|code| self.code(code)).collect();
        Program {
            span,
            definitions,
            body: Letrec { span, procedures, body: self.expr(body) }.into(),
        }
    }

    fn on_ref(&mut self, source::Ref { span, var }: source::Ref) -> Expr {
        let place = self
            .environment
            .as_ref()
            .and_then(|(environment, held)| Some((*environment, held.get_index_of(&var)?)));
        place.map_or(Expr::reference(span, var), |(environment, index)| {
            lookup(span, Expr::reference(span, environment), index)
        })
    }

    fn on_group(&mut self, source::Group { span, members, body }: source::Group) -> Expr {
        let (mut group, mut procedures) = (Group::default(), Vec::new());
        for source::Member { span, closure, code, environment, held } in members {
            group.environments.push((
                environment,
                held.into_iter().map(|var| self.on_ref(source::Ref { span, var })).collect(),
            ));
            if let Some(closure) = closure {
                let entry = self.entry(span, code);
                group.closures.push((closure, entry.label, environment));
                procedures.push(entry);
            }
        }
        let body = group.around(span, self.expr(body));
        if procedures.is_empty() { body } else { Letrec { span, procedures, body }.into() }
    }

    fn on_call(&mut self, source::Call { span, callee, operands }: source::Call) -> Expr {
        let (callee, operands) =
            (self.expr(callee), operands.into_iter().map(|operand| self.expr(operand)).collect());
        call_closure(span, callee, operands, self.names)
    }
}
