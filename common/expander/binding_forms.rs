//! The core forms that bind variables: `lambda`, `case-lambda`, `let` and `letrec`.

use super::environment::{Meaning, Special};
use super::shapes::{binding_pairs, identifier, misuse, plain_name};
use super::{Expander, Expansion};
use crate::common::parsed::{Binding, Expr, Formals, Lambda, Let, Letrec};
use crate::common::prelude::*;

impl Expander<'_> {
    /// Binds a new variable in the innermost scope.
    pub(super) fn declare(&mut self, name: &Datum) -> Expansion<Var> {
        let identifier = identifier(name)?;
        if self.environment.bound_here(identifier).is_some() {
            self.errors.push(Diagnostic::error(
                name.span,
                format!("`{}` is bound twice in the same scope", identifier.name),
            ));
        }
        let var = self.context.names.named(plain_name(identifier.name));
        self.environment.bind(identifier, Meaning::Variable(var));
        Ok(var)
    }

    pub(super) fn declare_all<'d>(
        &mut self,
        names: impl IntoIterator<Item = &'d Datum>,
    ) -> Expansion<Vec<Var>> {
        names.into_iter().map(|name| self.declare(name)).collect()
    }

    pub(super) fn lambda(
        &mut self,
        span: Span,
        formals: &Datum,
        body: &[Datum],
    ) -> Expansion<Lambda> {
        let (required, rest) = formals.items_and_tail();
        self.environment.lambdas += 1;
        let lambda = self.scoped(|this| {
            let (required, rest) = (this.declare_all(required)?, this.declare_all(rest)?.pop());
            Ok(Lambda {
                span,
                formals: Formals { span: formals.span, required, rest },
                body: this.body(span, body)?,
            })
        });
        self.environment.lambdas -= 1;
        lambda
    }

    pub(super) fn case_lambda(&mut self, form: &Datum, clauses: &[Datum]) -> Expansion {
        let lambdas = clauses.iter().map(|clause| match clause.list() {
            Some([formals, body @ ..]) if !body.is_empty() => {
                self.lambda(clause.span, formals, body)
            }
            _ => Err(misuse(Special::CaseLambda, clause)),
        });
        Ok(super::primitives::by_argument_count(form.span, lambdas.collect::<Expansion<_>>()?))
    }

    pub(super) fn plain_let(&mut self, span: Span, bindings: &Datum, body: &[Datum]) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        let inits: Vec<Expr> = pairs.iter().map(|(_, init)| self.expr(init)).collect();
        self.scoped(|this| {
            let vars = this.declare_all(pairs.iter().map(|pair| pair.0))?;
            Ok(Let {
                span,
                bindings: zip_bindings(&pairs, vars, inits),
                body: this.body(span, body)?,
            }
            .into())
        })
    }

    pub(super) fn letrec(
        &mut self,
        span: Span,
        kind: LetrecKind,
        bindings: &Datum,
        body: &[Datum],
    ) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        self.scoped(|this| {
            let vars = this.declare_all(pairs.iter().map(|pair| pair.0))?;
            let inits = pairs.iter().map(|(_, init)| this.expr(init)).collect();
            Ok(Letrec {
                span,
                kind,
                bindings: zip_bindings(&pairs, vars, inits),
                body: this.body(span, body)?,
            }
            .into())
        })
    }
}

fn zip_bindings(pairs: &[(&Datum, &Datum)], vars: Vec<Var>, inits: Vec<Expr>) -> Vec<Binding> {
    pairs
        .iter()
        .zip(vars)
        .zip(inits)
        .map(|(((name, _), var), init)| Binding { span: name.span, var, init })
        .collect()
}
