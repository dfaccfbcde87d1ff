//! Checks the forms of an L5 or L4 program, and gives each variable a unique name.
//!
//! The result is data in the notation of a dump. So one walk serves both languages, and the reader
//! generated from each one's grammar builds its tree.

use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::Terminal;
use crate::languages::prelude::*;
use crate::passes::dialects::scope::{Scope, malformed, single_binding};

/// A language's keywords, each with the shape of its form.
type Forms = &'static [(&'static str, &'static str)];

const COMMON_FORMS: Forms = &[
    ("let", "(let ([x e]) e)"),
    ("if", "(if e e e)"),
    ("begin", "(begin e e)"),
    ("new-tuple", "(new-tuple e ...)"),
];
const L5_FORMS: Forms = &[("lambda", "(lambda (x ...) e)"), ("letrec", "(letrec ([x e]) e)")];
const L4_FORMS: Forms = &[
    ("make-closure", "(make-closure :label e)"),
    ("closure-proc", "(closure-proc e)"),
    ("closure-vars", "(closure-vars e)"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    L5,
    L4,
}

pub struct Rename<'a> {
    pub level: Level,
    pub scope: Scope<'a>,
}

impl Rename<'_> {
    /// A faulty expression is noted in the scope, and left as it is.
    pub fn expr(&mut self, datum: &Datum) -> Datum {
        let renamed = match datum.list() {
            Some([head, operands @ ..]) => self.form(datum.span, head, operands),
            _ => self.atom(datum),
        };
        self.scope.note(renamed).unwrap_or_else(|| datum.clone())
    }

    /// The `binders`, and `inside`, which is their scope.
    pub fn binding(&mut self, binders: &[Datum], inside: &[&Datum]) -> (Vec<Datum>, Vec<Datum>) {
        for label in binders.iter().filter(|binder| L4Label::starts(binder)) {
            let message = format!("`{label}` cannot be a variable: a colon starts a label");
            self.scope.faults.push(Diagnostic::error(label.span, message));
        }
        let vars = self.scope.enter(binders);
        let inside = inside.iter().map(|expr| self.expr(expr)).collect();
        self.scope.leave(&vars);
        let renamed = vars.iter().zip(binders).map(|(var, binder)| var.print().at(binder.span));
        (renamed.collect(), inside)
    }

    fn forms(&self) -> impl Iterator<Item = (&'static str, &'static str)> + use<> {
        let own = if self.level == Level::L5 { L5_FORMS } else { L4_FORMS };
        COMMON_FORMS.iter().chain(own).copied()
    }

    fn shape_of(&self, name: &str) -> Option<&'static str> {
        self.forms().find(|&(keyword, _)| keyword == name).map(|(_, shape)| shape)
    }

    fn atom(&self, datum: &Datum) -> Result<Datum, Diagnostic> {
        if let Some(var) = self.scope.find(datum) {
            return Ok(var.print().at(datum.span));
        }
        let fault = |message: String| Diagnostic::error(datum.span, message);
        let Some(name) = datum.name() else {
            let message =
                || format!("`{}` is neither a form nor {}", brief(datum), Numeral::EXPECTED);
            let numeral = Numeral::from_datum(datum).map(|_| datum.clone());
            return numeral.ok_or_else(|| fault(message()));
        };
        match (self.level, self.shape_of(name)) {
            (Level::L5, _) if L5Primitive::starts(datum) => Ok(datum.clone()),
            (Level::L4, _) if L4Label::starts(datum) => Ok(datum.clone()),
            (Level::L4, _) if L5Primitive::starts(datum) => {
                Err(fault(format!("`{name}` is not a value in L4"))
                    .hint("call it from a function, and pass the label"))
            }
            (Level::L4, _) if L5_FORMS.iter().any(|&(keyword, _)| keyword == name) => {
                Err(fault(format!("L4 has no `{name}`"))
                    .hint("every function is at the top: (:label (x ...) e)"))
            }
            (_, Some(_)) if name == "new-tuple" => {
                Err(fault("`new-tuple` is not a value".to_owned())
                    .hint("it takes any number of arguments, which no function can"))
            }
            (_, Some(shape)) => Err(malformed(datum.span, name, shape)),
            (_, None) => {
                let primitives = L5Primitive::ALL.iter().map(|primitive| primitive.name());
                let words = self.forms().map(|(keyword, _)| keyword).chain(primitives);
                Err(self.scope.unbound(datum.span, name, words.collect()))
            }
        }
    }

    fn form(&mut self, span: Span, head: &Datum, operands: &[Datum]) -> Result<Datum, Diagnostic> {
        let name = self.scope.unbound_name(head).unwrap_or_default();
        let (head, parts) = match self.shape_of(name) {
            Some(shape) => {
                let parts = self.special(name, operands);
                (head.clone(), parts.ok_or_else(|| malformed(span, name, shape))?)
            }
            None if name.is_empty() => (self.expr(head), self.each(operands)),
            None if L5Primitive::starts(head) => (head.clone(), self.each(operands)),
            // The operands of an unknown form may not be expressions at all.
            None => (self.atom(head)?, self.each(operands)),
        };
        Ok(Datum::proper(span, [vec![head], parts].concat()))
    }

    fn each(&mut self, exprs: &[Datum]) -> Vec<Datum> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// The parts of a form after its `keyword`, if it has the right shape.
    fn special(&mut self, keyword: &str, parts: &[Datum]) -> Option<Vec<Datum>> {
        let one_binding = |span: Span, var: &Datum, init: Datum| {
            Datum::proper(span, vec![Datum::proper(span, vec![var.clone(), init])])
        };
        match (keyword, parts) {
            ("lambda", [params, body]) => {
                let (vars, body) = self.binding(params.list()?, &[body]);
                Some([vec![Datum::proper(params.span, vars)], body].concat())
            }
            ("let", [bindings, body]) => {
                let (name, init) = single_binding(bindings)?;
                let init = self.expr(init);
                let (vars, inside) = self.binding(std::slice::from_ref(name), &[body]);
                Some(vec![one_binding(bindings.span, &vars[0], init), inside[0].clone()])
            }
            ("letrec", [bindings, body]) => {
                let (name, init) = single_binding(bindings)?;
                let (vars, inside) = self.binding(std::slice::from_ref(name), &[init, body]);
                let binding = one_binding(bindings.span, &vars[0], inside[0].clone());
                Some(vec![binding, inside[1].clone()])
            }
            ("make-closure", [label, _]) if L4Label::starts(label) => Some(self.each(parts)),
            ("if", [_, _, _])
            | ("begin", [_, _])
            | ("closure-proc" | "closure-vars", [_])
            | ("new-tuple", _) => Some(self.each(parts)),
            _ => None,
        }
    }
}
