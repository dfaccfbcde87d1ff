//! Checks an L4 program and gives each variable a unique name.
//!
//! Labels keep their names: they are all bound in one place, so they are unique already.
//!
//!     ((print (:double 21)) (:double (x) (let ([x (+ x x)]) x)))
//!  => ((print (:double 21)) (:double (x.1) (let ([x.2 (+ x.1 x.1)]) x.2)))

use super::check_l4::check_l4;
use super::rename::{Level, Rename};
use crate::languages::{l4::Program, prelude::*};
use crate::passes::dialects::{only_form, scope::Scope, unless_faulty};
use crate::passes::{Context, pass::Outcome};

const SHAPE: &str = "an L4 program is (e (:label (x ...) e) ...)";

pub fn parse_l4(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let span = context.sources.user_files()[0].span();
    let whole = only_form(&forms, SHAPE, span)?;
    let Some([body, functions @ ..]) = whole.list() else {
        return Err(misshapen(whole, "an L4 program").into());
    };
    let mut rename = Rename { level: Level::L4, scope: Scope::new(&mut context.names) };
    let mut parts = vec![rename.expr(body)];
    for datum in functions {
        match function(datum, &mut rename) {
            Some(renamed) => parts.push(renamed),
            None => rename.scope.faults.push(misshapen(datum, "a function")),
        }
    }
    let whole = unless_faulty(Datum::proper(whole.span, parts), rename.scope.faults)?;
    check_l4(Program::read(&Datum::proper(span, vec![whole]))?)
}

fn misshapen(datum: &Datum, what: &str) -> Diagnostic {
    Diagnostic::error(datum.span, format!("this is not {what}")).hint(SHAPE)
}

fn function(datum: &Datum, rename: &mut Rename) -> Option<Datum> {
    let [label, params, body] = datum.list()? else { return None };
    let binders = params.list().filter(|_| L4Label::starts(label))?;
    let (vars, body) = rename.binding(binders, &[body]);
    let start = vec![label.clone(), Datum::proper(params.span, vars)];
    Some(Datum::proper(datum.span, [start, body].concat()))
}
