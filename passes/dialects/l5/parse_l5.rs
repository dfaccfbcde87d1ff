//! Checks an L5 program and gives each variable a unique name.
//!
//! With unique names, later passes can substitute and can add bindings with no fear of capture.
//!
//!     (let ([x 1]) (let ([x (lambda (y) (+ x y))]) (x 1)))
//!  => (let ([x.1 1]) (let ([x.3 (lambda (y.2) (+ x.1 y.2))]) (x.3 1)))

use super::MOST_DIRECT_ARGUMENTS;
use super::primitives::count_fault;
use super::rename::{Level, Rename};
use crate::languages::dialects::wrong_count;
use crate::languages::{l5::*, prelude::*};
use crate::passes::dialects::{only_form, scope::Scope, unless_faulty};
use crate::passes::{Context, pass::Outcome};

pub fn parse_l5(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let span = context.sources.user_files()[0].span();
    let mut rename = Rename { level: Level::L5, scope: Scope::new(&mut context.names) };
    let body = rename.expr(only_form(&forms, "an L5 program is one expression", span)?);
    let program = Program { span, body: Expr::read(&unless_faulty(body, rename.scope.faults)?)? };
    let mut counts = ArgumentCounts::default();
    counts.program(&program);
    unless_faulty(program, counts.faults)
}

/// Finds the wrong numbers of arguments that no check at run time would.
#[derive(Default)]
struct ArgumentCounts {
    arities: HashMap<Var, usize>,
    faults: Vec<Diagnostic>,
}

impl ArgumentCounts {
    fn arity(&self, expr: &Expr) -> Option<usize> {
        match expr {
            Expr::Lambda(lambda) => Some(lambda.params.len()),
            Expr::PrimitiveValue(value) => Some(value.primitive.arity()),
            Expr::Ref(reference) => self.arities.get(&reference.var).copied(),
            _ => None,
        }
    }
}

impl Visit for ArgumentCounts {
    fn on_let(&mut self, form: &Let) {
        if let Some(arity) = self.arity(&form.init) {
            self.arities.insert(form.var, arity);
        }
        self.carry_let(form);
    }

    fn on_letrec(&mut self, form: &Letrec) {
        if let Some(arity) = self.arity(&form.init) {
            self.arities.insert(form.var, arity);
        }
        self.carry_letrec(form);
    }

    fn on_prim(&mut self, prim: &Prim) {
        self.faults.extend(count_fault(prim.span, prim.primitive, prim.operands.len()));
        self.carry_prim(prim);
    }

    /// Once arguments are packed in a tuple, any number of them looks like one.
    fn on_call(&mut self, call: &Call) {
        let given = call.operands.len();
        if let Some(arity) = self.arity(&call.callee)
            && arity != given
            && arity.max(given) > MOST_DIRECT_ARGUMENTS
        {
            self.faults.push(wrong_count(call.span, "this function", arity, given));
        }
        self.carry_call(call);
    }
}
