//! The derived forms that are built in, so that their errors can be exact.

use super::environment::Special;
use super::shapes::{binding_pairs, misuse};
use super::{Expander, Expansion, void};
use crate::common::parsed::{Binding, Call, Expr, Formals, Lambda, Letrec};
use crate::common::prelude::*;

/// What a clause of `cond` or `case` does when its test holds.
enum Outcome {
    Body(Expr),
    /// `=> receiver`
    Receiver(Expr),
    TestValue,
}

impl Expander<'_> {
    pub(super) fn and(&mut self, span: Span, tests: &[Datum]) -> Expr {
        let conjunction =
            self.exprs(tests).into_iter().rev().reduce(|rest, test| both(span, test, rest));
        conjunction.unwrap_or_else(|| Expr::constant(span, Immediate::TRUE))
    }

    pub(super) fn or(&mut self, span: Span, tests: &[Datum]) -> Expr {
        let tests = self.exprs(tests).into_iter().rev();
        let disjunction =
            tests.reduce(|rest, test| self.clause(span, test, Outcome::TestValue, rest));
        disjunction.unwrap_or_else(|| Expr::constant(span, Immediate::FALSE))
    }

    fn clause(&mut self, span: Span, test: Expr, outcome: Outcome, otherwise: Expr) -> Expr {
        match (outcome, &test) {
            (Outcome::Body(body), _) => Expr::choose(span, test, body, otherwise),
            // A predicate's only true value is #t.
            (Outcome::TestValue, Expr::Prim(call))
                if call.primitive.signature().result == Some(Type::Boolean) =>
            {
                Expr::choose(span, test, Expr::constant(span, Immediate::TRUE), otherwise)
            }
            (outcome, _) => {
                let value = self.context.names.var("t");
                let choice = Expr::choose(
                    span,
                    Expr::reference(span, value),
                    outcome.given(span, value),
                    otherwise,
                );
                Expr::bind(span, [(value, test)], choice)
            }
        }
    }

    fn outcome(&mut self, span: Span, forms: &[Datum]) -> Outcome {
        match forms {
            [] => Outcome::TestValue,
            [arrow, receiver] if self.environment.special(arrow) == Some(Special::Arrow) => {
                Outcome::Receiver(self.expr(receiver))
            }
            body => Outcome::Body(self.sequence(span, body)),
        }
    }

    /// The forms of a final `else` clause, and the clauses before it.
    fn split_else<'d>(
        &self,
        clauses: &'d [Datum],
    ) -> Expansion<(Option<&'d [Datum]>, &'d [Datum])> {
        let is_else = |clause: &Datum| {
            clause.head().and_then(|head| self.environment.special(head)) == Some(Special::Else)
        };
        match clauses.iter().position(is_else).map(|at| (at, clauses[at].list())) {
            None => Ok((None, clauses)),
            Some((at, Some([_, forms @ ..]))) if at + 1 == clauses.len() && !forms.is_empty() => {
                Ok((Some(forms), &clauses[..at]))
            }
            Some((at, _)) => Err(Diagnostic::error(
                clauses[at].span,
                "`else` must be the last clause, and have a body",
            )),
        }
    }

    pub(super) fn cond(&mut self, span: Span, clauses: &[Datum]) -> Expansion {
        let (fallback, clauses) = self.split_else(clauses)?;
        let mut expanded = Vec::new();
        for clause in clauses {
            let Some([test, forms @ ..]) = clause.list() else {
                return Err(misuse(Special::Cond, clause));
            };
            expanded.push((clause.span, self.expr(test), self.outcome(clause.span, forms)));
        }
        let fallback = self.sequence(span, fallback.unwrap_or_default());
        Ok(expanded
            .into_iter()
            .rfold(fallback, |rest, (span, test, outcome)| self.clause(span, test, outcome, rest)))
    }

    pub(super) fn case(&mut self, span: Span, key: &Datum, clauses: &[Datum]) -> Expansion {
        let (fallback, clauses) = self.split_else(clauses)?;
        let (value, key) = (self.expr(key), self.context.names.var("key"));
        let mut expanded = Vec::new();
        for clause in clauses {
            let span = clause.span;
            let Some([data, forms @ ..]) = clause.list().filter(|items| items.len() > 1) else {
                return Err(misuse(Special::Case, clause));
            };
            let mut tests = Vec::new();
            for datum in data.list().ok_or_else(|| misuse(Special::Case, clause))? {
                tests.push(Expr::prim(
                    span,
                    Primitive::IsEqv,
                    [Expr::reference(span, key), self.quote(span, datum)?],
                ));
            }
            let any = tests
                .into_iter()
                .rev()
                .reduce(|rest, test| self.clause(span, test, Outcome::TestValue, rest));
            let any = any.unwrap_or_else(|| Expr::constant(span, Immediate::FALSE));
            expanded.push((span, any, self.outcome(span, forms).given(span, key)));
        }
        let fallback =
            fallback.map_or_else(|| void(span), |forms| self.outcome(span, forms).given(span, key));
        let choice = expanded
            .into_iter()
            .rfold(fallback, |rest, (span, test, body)| Expr::choose(span, test, body, rest));
        Ok(Expr::bind(span, [(key, value)], choice))
    }

    pub(super) fn let_star(&mut self, span: Span, bindings: &Datum, body: &[Datum]) -> Expansion {
        let pairs = binding_pairs(bindings)?;
        self.scoped(|this| {
            let mut expanded = Vec::new();
            for (name, init) in pairs {
                let init = this.expr(init);
                this.environment.enter(super::scopes::Kind::Body);
                expanded.push((this.declare(name)?, init));
            }
            let body = this.body(span, body)?;
            Ok(expanded.into_iter().rfold(body, |body, binding| Expr::bind(span, [binding], body)))
        })
    }

    pub(super) fn named_let(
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
        self.scoped(|this| {
            Ok(repeat(this.declare(name)?, this.lambda(span, &formals, body)?, inits))
        })
    }

    pub(super) fn do_loop(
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
        self.scoped(|this| {
            let name = this.context.names.var("do");
            let formals = Formals::fixed(
                steps.span,
                this.declare_all(variables.iter().map(|variable| variable.0))?,
            );
            let (test, result, commands) =
                (this.expr(test), this.sequence(span, results), this.exprs(body));
            let operands = variables.iter().map(|(_, _, next)| this.expr(next)).collect();
            let again = Call { span, callee: Expr::reference(span, name), operands }.into();
            let body = Expr::choose(span, test, result, Expr::sequence(span, commands, again));
            Ok(repeat(name, Lambda { span, formals, body }, inits))
        })
    }
}

impl Outcome {
    /// The code of a clause whose test, or key, is in `value`.
    fn given(self, span: Span, value: Var) -> Expr {
        match self {
            Self::Body(body) => body,
            Self::Receiver(callee) => {
                Call { span, callee, operands: vec![Expr::reference(span, value)] }.into()
            }
            Self::TestValue => Expr::reference(span, value),
        }
    }
}

pub(super) fn both(span: Span, first: Expr, second: Expr) -> Expr {
    Expr::choose(span, first, second, Expr::constant(span, Immediate::FALSE))
}

/// `(letrec ([name lambda]) (name init ...))`. Names are unique, so the inits cannot be captured.
fn repeat(name: Var, lambda: Lambda, inits: Vec<Expr>) -> Expr {
    let span = lambda.span;
    let body = Call { span, callee: Expr::reference(span, name), operands: inits }.into();
    Letrec {
        span,
        kind: LetrecKind::Parallel,
        bindings: vec![Binding { span, var: name, init: lambda.into() }],
        body,
    }
    .into()
}
