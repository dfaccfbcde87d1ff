//! The forms that bind variables: `lambda`, `case-lambda`, `do`, and the kinds of `let`.

use super::building::call;
use super::operations::by_argument_count;
use crate::common::expander::prelude::*;
use crate::common::parsed::{Let, Letrec};

impl Expander<'_> {
    /// Binds a new variable in the innermost scope.
    pub(crate) fn declare(&mut self, name: &Datum) -> Expansion<Var> {
        let identifier = identifier(name)?;
        if self.environment.bound_here(identifier).is_some() {
            self.faults.add(fault!(
                name.span,
                "`{}` is bound twice in the same scope",
                identifier.name
            ));
        }
        let var = self.context.names.named(plain_name(identifier.name));
        self.environment.bind(identifier, Meaning::Variable(var));
        Ok(var)
    }

    fn declare_all<'d>(&mut self, names: impl Iterator<Item = &'d Datum>) -> Expansion<Vec<Var>> {
        names.map(|name| self.declare(name)).collect()
    }

    pub(crate) fn lambda(&mut self, span: Span, list: &Datum, body: &[Datum]) -> Expansion<Lambda> {
        let (required, rest) = list.items_and_tail();
        self.environment.lambdas += 1;
        let lambda = self.scoped(ScopeKind::Body, |this| {
            let required = this.declare_all(required.iter())?;
            let rest = rest.map(|name| this.declare(name)).transpose()?;
            let formals = Formals { span: list.span, required, rest };
            Ok(Lambda { span, formals, body: this.body(span, body)? })
        });
        self.environment.lambdas -= 1;
        lambda
    }

    pub(crate) fn case_lambda(&mut self, form: &Datum, clauses: &[Datum]) -> Expansion {
        let lambdas = clauses.iter().map(|clause| match clause.list() {
            Some([formals, body @ ..]) if !body.is_empty() => {
                self.lambda(clause.span, formals, body)
            }
            _ => Err(misuse(Special::CaseLambda, clause)),
        });
        Ok(by_argument_count(form.span, lambdas.collect::<Expansion<_>>()?))
    }

    pub(crate) fn plain_let(&mut self, span: Span, bindings: &Datum, body: &[Datum]) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        let inits: Vec<Expr> = pairs.iter().map(|(_, init)| self.expr(init)).collect();
        self.scoped(ScopeKind::Body, |this| {
            let vars = this.declare_all(pairs.iter().map(|pair| pair.0))?;
            let bindings = zip_bindings(&pairs, vars, inits);
            Ok(Let { span, bindings, body: this.body(span, body)? }.into())
        })
    }

    pub(crate) fn letrec(
        &mut self,
        span: Span,
        kind: LetrecKind,
        bindings: &Datum,
        body: &[Datum],
    ) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        self.scoped(ScopeKind::Body, |this| {
            let vars = this.declare_all(pairs.iter().map(|pair| pair.0))?;
            let inits = pairs.iter().map(|(_, init)| this.expr(init)).collect();
            let bindings = zip_bindings(&pairs, vars, inits);
            Ok(Letrec { span, kind, bindings, body: this.body(span, body)? }.into())
        })
    }

    pub(crate) fn let_star(&mut self, span: Span, bindings: &Datum, body: &[Datum]) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        self.scoped(ScopeKind::Body, |this| {
            let mut expanded = Vec::new();
            for (name, init) in pairs {
                let init = this.expr(init);
                this.environment.scopes.enter(ScopeKind::Body);
                expanded.push((this.declare(name)?, init));
            }
            let body = this.body(span, body)?;
            Ok(expanded.into_iter().rfold(body, |body, binding| Expr::bind(span, [binding], body)))
        })
    }

    pub(crate) fn named_let(
        &mut self,
        span: Span,
        name: &Datum,
        bindings: &Datum,
        body: &[Datum],
    ) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        let inits = pairs.iter().map(|(_, init)| self.expr(init)).collect();
        let formals =
            Datum::proper(bindings.span, pairs.iter().map(|pair| pair.0.clone()).collect());
        self.scoped(ScopeKind::Body, |this| {
            Ok(repeat(this.declare(name)?, this.lambda(span, &formals, body)?, inits))
        })
    }

    pub(crate) fn do_loop(
        &mut self,
        form: &Datum,
        steps: &Datum,
        exit: &Datum,
        body: &[Datum],
    ) -> Expansion {
        let (span, fault) = (form.span, || misuse(Special::Do, form));
        let variables = steps.list().ok_or_else(fault)?.iter().map(|step| match step.list() {
            Some([name, init]) => Ok((name, init, name)),
            Some([name, init, next]) => Ok((name, init, next)),
            _ => Err(misuse(Special::Do, step)),
        });
        let variables: Vec<_> = variables.collect::<Expansion<_>>()?;
        let (test, results) = exit.list().and_then(<[Datum]>::split_first).ok_or_else(fault)?;
        let inits = variables.iter().map(|(_, init, _)| self.expr(init)).collect();
        self.scoped(ScopeKind::Body, |this| {
            let name = this.context.names.var("do");
            let vars = this.declare_all(variables.iter().map(|variable| variable.0))?;
            let (test, result, commands) =
                (this.expr(test), this.sequence(span, results), this.exprs(body));
            let operands = Vec::from_iter(variables.iter().map(|(_, _, next)| this.expr(next)));
            let again = call(span, Expr::reference(span, name), operands);
            let body = Expr::choose(span, test, result, Expr::sequence(span, commands, again));
            Ok(repeat(
                name,
                Lambda { span, formals: Formals::fixed(steps.span, vars), body },
                inits,
            ))
        })
    }
}

fn zip_bindings(pairs: &[(&Datum, &Datum)], vars: Vec<Var>, inits: Vec<Expr>) -> Vec<Binding> {
    let each = pairs.iter().zip(vars).zip(inits);
    each.map(|(((name, _), var), init)| Binding { span: name.span, var, init }).collect()
}

/// `(letrec ([name lambda]) (name init ...))`. Names are unique, so the inits cannot be captured.
fn repeat(name: Var, lambda: Lambda, inits: Vec<Expr>) -> Expr {
    let span = lambda.span;
    let bindings = vec![Binding { span, var: name, init: lambda.into() }];
    let body = call(span, Expr::reference(span, name), inits);
    Letrec { span, kind: LetrecKind::Parallel, bindings, body }.into()
}
