//! The conditionals that are built in, so that their errors can be exact.

use super::building::{both, call, truth, void};
use crate::common::expander::prelude::*;

/// What a clause of `cond` or `case` does when its test holds.
enum Outcome {
    Body(Expr),
    /// `=> receiver`
    Receiver(Expr),
    TestValue,
}

impl Expander<'_> {
    pub(crate) fn and(&mut self, span: Span, tests: &[Datum]) -> Expr {
        let tests = self.exprs(tests).into_iter().rev();
        tests.reduce(|rest, test| both(span, test, rest)).unwrap_or_else(|| truth(span, true))
    }

    pub(crate) fn or(&mut self, span: Span, tests: Vec<Expr>) -> Expr {
        let either = |rest, test| self.clause(span, test, Outcome::TestValue, rest);
        tests.into_iter().rev().reduce(either).unwrap_or_else(|| truth(span, false))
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
                let then = outcome.given(span, value);
                let choice = Expr::choose(span, Expr::reference(span, value), then, otherwise);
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

    /// The forms of a final `else` clause, or none, and the clauses before it.
    fn split_else<'d>(&self, clauses: &'d [Datum]) -> Expansion<(&'d [Datum], &'d [Datum])> {
        let is_else = |clause: &Datum| self.environment.is_form(clause, Special::Else);
        match clauses.iter().position(is_else).map(|at| (at, clauses[at].list())) {
            None => Ok((&[], clauses)),
            Some((at, Some([_, forms @ ..]))) if at + 1 == clauses.len() && !forms.is_empty() => {
                Ok((forms, &clauses[..at]))
            }
            Some((at, _)) => {
                Err(fault!(clauses[at].span, "`else` must be the last clause, and have a body"))
            }
        }
    }

    pub(crate) fn cond(&mut self, span: Span, clauses: &[Datum]) -> Expansion {
        let (fallback, clauses) = self.split_else(clauses)?;
        let mut expanded = Vec::new();
        for clause in clauses {
            let Some([test, forms @ ..]) = clause.list() else {
                return Err(misuse(Special::Cond, clause));
            };
            expanded.push((clause.span, self.expr(test), self.outcome(clause.span, forms)));
        }
        let fallback = self.sequence(span, fallback);
        let choose = |rest, (span, test, outcome)| self.clause(span, test, outcome, rest);
        Ok(expanded.into_iter().rfold(fallback, choose))
    }

    /// Chez Scheme's compares with `equal?`, and lets a clause have one datum with no list around it.
    pub(crate) fn case(
        &mut self, special: Special, span: Span, key: &Datum, clauses: &[Datum],
    ) -> Expansion {
        let is_chezs = special == Special::CaseByEqual;
        let (fallback, clauses) = self.split_else(clauses)?;
        let (value, key) = (self.expr(key), self.context.names.var("key"));
        let mut expanded = Vec::new();
        for clause in clauses {
            let span = clause.span;
            let Some([data, forms @ ..]) = clause.list().filter(|items| items.len() > 1) else {
                return Err(misuse(Special::Case, clause));
            };
            let mut tests = Vec::new();
            let data = data.list().or(is_chezs.then_some(std::slice::from_ref(data)));
            for datum in data.ok_or_else(|| misuse(Special::Case, clause))? {
                let operands = vec![Expr::reference(span, key), self.quote(span, datum)?];
                tests.push(match is_chezs && !is_simple(datum) {
                    true => self.library_call(span, ("schist/equality", "equal?"), operands),
                    false => Expr::prim(span, Primitive::IsEqv, operands),
                });
            }
            expanded.push((span, self.or(span, tests), self.outcome(span, forms).given(span, key)));
        }
        let mut choice = match fallback {
            [] => void(span),
            forms => self.outcome(span, forms).given(span, key),
        };
        for (span, test, body) in expanded.into_iter().rev() {
            choice = Expr::choose(span, test, body, choice);
        }
        Ok(Expr::bind(span, [(key, value)], choice))
    }
}

/// Whether all that is `equal?` to `datum` is `eqv?` to it too.
fn is_simple(datum: &Datum) -> bool {
    use Kind::*;
    matches!(datum.kind, Boolean(_) | Fixnum(_) | Number(_) | Char(_) | Identifier(_))
}

impl Outcome {
    /// The code of a clause whose test, or key, is in `value`.
    fn given(self, span: Span, value: Var) -> Expr {
        match self {
            Self::Body(body) => body,
            Self::Receiver(callee) => call(span, callee, [Expr::reference(span, value)]),
            Self::TestValue => Expr::reference(span, value),
        }
    }
}
