//! The forms that bind variables: `lambda`, `case-lambda`, `do`, and the kinds of `let`.

use super::{building::call, operations::by_argument_count};
use crate::common::expander::prelude::*;
use crate::common::parsed::{Let, Letrec};

impl Expander<'_> {
    /// Binds a new variable in the innermost scope.
    pub(crate) fn declare(&mut self, name: &Datum) -> Expansion<Var> {
        let identifier = identifier(name)?;
        if self.environment.bound_here(identifier).is_some() {
            let message = format!("`{}` is bound twice in the same scope", identifier.name);
            self.faults.add(Diagnostic::error(name.span, message));
        }
        let var = self.context.names.named(plain_name(identifier.name));
        self.environment.bind(identifier, Meaning::Variable(var));
        Ok(var)
    }

    fn declare_all(&mut self, names: &[Datum]) -> Expansion<Vec<Var>> {
        names.iter().map(|name| self.declare(name)).collect()
    }

    pub(crate) fn lambda(&mut self, span: Span, list: &Datum, body: &[Datum]) -> Expansion<Lambda> {
        let (required, rest) = list.items_and_tail();
        self.environment.lambdas += 1;
        let lambda = self.scoped(ScopeKind::Body, |this| {
            let required = this.declare_all(required)?;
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

    /// `let`, `letrec` or `letrec*`.
    pub(crate) fn plain_let(&mut self, special: Special, span: Span, parts: &[Datum]) -> Expansion {
        let (names, inits) = binding_pairs(&parts[0])?;
        let outside = (special == Special::Let).then(|| self.exprs(&inits));
        self.scoped(ScopeKind::Body, |this| {
            let vars = this.declare_all(&names)?;
            let each = names.iter().zip(vars).zip(outside.unwrap_or_else(|| this.exprs(&inits)));
            let each = each.map(|((name, var), init)| Binding { span: name.span, var, init });
            let (bindings, body) = (each.collect(), this.body(span, &parts[1..])?);
            let kind = match special {
                Special::Let => return Ok(Let { span, bindings, body }.into()),
                Special::Letrec => LetrecKind::Parallel,
                _ => LetrecKind::Sequential,
            };
            Ok(Letrec { span, kind, bindings, body }.into())
        })
    }

    pub(crate) fn let_star(&mut self, span: Span, bindings: &Datum, body: &[Datum]) -> Expansion {
        let (names, inits) = binding_pairs(bindings)?;
        self.scoped(ScopeKind::Body, |this| {
            let mut expanded = Vec::new();
            for (name, init) in names.iter().zip(&inits) {
                let init = this.expr(init);
                this.environment.scopes.enter(ScopeKind::Body);
                expanded.push((this.declare(name)?, init));
            }
            let body = this.body(span, body)?;
            Ok(expanded.into_iter().rfold(body, |body, binding| Expr::bind(span, [binding], body)))
        })
    }

    /// `parts` are the bindings and the body.
    pub(crate) fn named_let(&mut self, span: Span, name: &Datum, parts: &[Datum]) -> Expansion {
        let (names, inits) = binding_pairs(&parts[0])?;
        let (formals, inits) = (Datum::proper(parts[0].span, names), self.exprs(&inits));
        self.scoped(ScopeKind::Body, |this| {
            Ok(repeat(this.declare(name)?, this.lambda(span, &formals, &parts[1..])?, inits))
        })
    }

    pub(crate) fn do_loop(&mut self, form: &Datum) -> Expansion {
        let (span, fault) = (form.span, || misuse(Special::Do, form));
        let Some([steps, exit, body @ ..]) = form.operands() else { return Err(fault()) };
        let (mut names, mut inits, mut nexts) = (Vec::new(), Vec::new(), Vec::new());
        for step in steps.list().ok_or_else(fault)? {
            let Some([name @ next, init] | [name, init, next]) = step.list() else {
                return Err(misuse(Special::Do, step));
            };
            names.push(name.clone());
            inits.push(init.clone());
            nexts.push(next.clone());
        }
        let (test, results) = exit.list().and_then(<[Datum]>::split_first).ok_or_else(fault)?;
        let inits = self.exprs(&inits);
        self.scoped(ScopeKind::Body, |this| {
            let name = this.context.names.var("do");
            let formals = Formals::fixed(steps.span, this.declare_all(&names)?);
            let (test, result, commands) =
                (this.expr(test), this.sequence(span, results), this.exprs(body));
            let again = call(span, Expr::reference(span, name), this.exprs(&nexts));
            let body = Expr::choose(span, test, result, Expr::sequence(span, commands, again));
            Ok(repeat(name, Lambda { span, formals, body }, inits))
        })
    }
}

/// `(letrec ([name lambda]) (name init ...))`. Names are unique, so the inits cannot be captured.
fn repeat(name: Var, lambda: Lambda, inits: Vec<Expr>) -> Expr {
    let span = lambda.span;
    let bindings = vec![Binding { span, var: name, init: lambda.into() }];
    let body = call(span, Expr::reference(span, name), inits);
    Letrec { span, kind: LetrecKind::Parallel, bindings, body }.into()
}
