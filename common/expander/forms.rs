//! Builds forms whose words mean what they do in a built-in library, whatever they mean here.

use super::Expander;
use super::environment::{CORE, Meaning, Scope};
use crate::common::parsed::{Call, Expr};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Identifier, Kind};

pub struct Forms {
    pub span: Span,
    mark: u32,
}

impl Forms {
    pub fn word(&self, name: &str) -> Datum {
        self.identifier(Identifier { name: Symbol::new(name), mark: self.mark })
    }

    pub fn identifier(&self, identifier: Identifier) -> Datum {
        Datum { span: self.span, kind: Kind::Identifier(identifier) }
    }

    pub fn boolean(&self, truth: bool) -> Datum {
        Datum { span: self.span, kind: Kind::Boolean(truth) }
    }

    pub fn list(&self, items: impl IntoIterator<Item = Datum>) -> Datum {
        Datum::proper(self.span, items.into_iter().collect())
    }

    pub fn vector(&self, items: impl IntoIterator<Item = Datum>) -> Datum {
        Datum { span: self.span, kind: Kind::Vector(items.into_iter().collect()) }
    }

    pub fn call(&self, operator: &str, operands: impl IntoIterator<Item = Datum>) -> Datum {
        self.list(std::iter::once(self.word(operator)).chain(operands))
    }

    pub fn quote(&self, datum: Datum) -> Datum {
        self.call("quote", [datum])
    }

    /// The body's errors are blamed on the caller, as a primitive's are.
    pub fn lambda(&self, formals: Vec<Datum>, body: impl IntoIterator<Item = Datum>) -> Datum {
        let parts = std::iter::once(self.list(formals)).chain(body);
        self.call("lambda", parts.map(|part| part.at(Span::BUILT_IN))).at(Span::BUILT_IN)
    }

    pub fn define(&self, name: &Datum, init: Datum) -> Datum {
        self.call("define", [name.clone(), init])
    }

    pub fn procedure(
        &self,
        name: &Datum,
        formals: Vec<Datum>,
        body: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        self.define(name, self.lambda(formals, body))
    }
}

impl Expander<'_> {
    /// The words are those of `(schist core)`.
    pub(super) fn forms(&mut self, span: Span) -> Forms {
        Forms { span, mark: self.environment.marks.fresh(0, CORE) }
    }

    pub(super) fn core_form(
        &mut self,
        span: Span,
        keyword: &str,
        operands: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        self.forms(span).call(keyword, operands)
    }

    /// `(name operand ...)`, where `name` is one of the built-in library at `path`.
    pub(super) fn library_form(
        &mut self,
        span: Span,
        (path, name): (&str, &str),
        operands: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        self.built_in(path);
        let scope = Scope::top(self.libraries.loaded[path].unit);
        Forms { span, mark: self.environment.marks.fresh(0, scope) }.call(name, operands)
    }

    /// The variable `name` that the built-in library at `path` exports.
    pub(super) fn library_variable(&mut self, span: Span, (path, name): (&str, &str)) -> Expr {
        match self.built_in(path).get(&Symbol::new(name)) {
            Some(&Meaning::Deferred(index)) => Expr::reference(span, self.demand(index)),
            _ => panic!("{path} does not define {name}"),
        }
    }

    pub(super) fn library_call(
        &mut self,
        span: Span,
        procedure: (&str, &str),
        operands: Vec<Expr>,
    ) -> Expr {
        Call { span, callee: self.library_variable(span, procedure), operands }.into()
    }
}
