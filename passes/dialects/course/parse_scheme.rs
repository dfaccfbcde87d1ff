//! Checks a program of the course's Scheme, and gives every variable a unique name.
//!
//! A program is one expression, made of fixnums of 61 bits, `#t`, `#f`, variables, `quote`, `if`
//! with one arm or two, `and`, `or`, `not`, `begin`, `lambda` with a fixed list of parameters,
//! `let`, `letrec`, `set!`, calls, and primitives in operator position. A body holds one expression
//! or more. Any name can be shadowed, even a keyword's. All else must be refused.
//!
//! Constants gain a quote, a body becomes one `begin`, an `if` gets `(void)` for a missing arm, and
//! `and`, `or` and `not` become `if`.
//!
//!     (let ([x 1]) (let ([x (+ x 2)] [if (lambda (y) y)]) (and x (not (if x)))))
//!  => (let ([x.1 '1])
//!       (let ([x.3 (+ x.1 '2)] [if.4 (lambda (y.2) y.2)])
//!         (if x.3 (if (if.4 x.3) '#f '#t) '#f)))

use crate::common::syntax::{datum::Kind, printer::brief};
use crate::common::terminals::notation::{Terminal, keywords};
use crate::languages::{course_parsed::*, dialects::wrong_count, prelude::*};
use crate::passes::Context;
use crate::passes::dialects::scope::{Scope, malformed};
use crate::passes::dialects::{only_form, unless_faulty};
use crate::passes::pass::Outcome;

pub fn parse_scheme(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let span = context.sources.user_files()[0].span();
    let mut parser = Parser { scope: Scope::new(&mut context.names) };
    let body = parser.expr(only_form(&forms, "a program of the course is one expression", span)?);
    unless_faulty(Program { span, body }, parser.scope.faults)
}

keywords!(Keyword, "a keyword" {
    Quote "quote", If "if", And "and", Or "or", Not "not", Begin "begin",
    Lambda "lambda", Let "let", Letrec "letrec", Set "set!",
});

impl Keyword {
    fn shape(self) -> &'static str {
        match self {
            Self::Quote => "(quote datum)",
            Self::If => "(if test then [else])",
            Self::And => "(and expression ...)",
            Self::Or => "(or expression ...)",
            Self::Not => "(not expression)",
            Self::Begin => "(begin expression expression ...)",
            Self::Lambda => "(lambda (name ...) expression expression ...)",
            Self::Let => "(let ([name init] ...) expression expression ...)",
            Self::Letrec => "(letrec ([name init] ...) expression expression ...)",
            Self::Set => "(set! name expression)",
        }
    }
}

struct Parser<'a> {
    scope: Scope<'a>,
}

type Parsed<T> = Result<T, Diagnostic>;

impl Parser<'_> {
    /// Notes a fault and goes on, so that one run reports several.
    fn expr(&mut self, form: &Datum) -> Expr {
        at(form.span, || {
            let parsed = self.try_expr(form);
            self.scope.note(parsed).unwrap_or_else(|| expr! { (void) })
        })
    }

    fn exprs(&mut self, forms: &[Datum]) -> Vec<Expr> {
        forms.iter().map(|form| self.expr(form)).collect()
    }

    fn try_expr(&mut self, form: &Datum) -> Parsed<Expr> {
        let span = form.span;
        match (&form.kind, form.list()) {
            (Kind::Fixnum(_) | Kind::Boolean(_), _) => quote(form),
            (Kind::Identifier(_), _) => Ok(expr! { ,(self.variable(form)?) }),
            (_, Some([head, operands @ ..])) => {
                let word = self.scope.find(head).is_none().then_some(head);
                if let Some(keyword) = word.and_then(Keyword::from_datum) {
                    let fault = || malformed(span, keyword.name(), keyword.shape());
                    return self.special_form(keyword, operands).ok_or_else(fault)?;
                }
                let Some(primitive) = word.and_then(SourcePrimitive::from_datum) else {
                    return Ok(expr! { (,(self.expr(head)) ,@(self.exprs(operands))) });
                };
                let (operands, arity) = (self.exprs(operands), primitive.0.arity());
                if operands.len() != arity {
                    return Err(wrong_count(span, &format!("`{head}`"), arity, operands.len()));
                }
                Ok(expr! { (,primitive ,@operands) })
            }
            _ => Err(Diagnostic::error(
                span,
                format!("`{}` is not an expression of the course's Scheme", brief(form)),
            )),
        }
    }

    fn variable(&self, name: &Datum) -> Parsed<Var> {
        self.scope.find(name).ok_or_else(|| {
            if Keyword::starts(name) || SourcePrimitive::starts(name) {
                let message = format!("`{name}` can stand only at the head of a form");
                return Diagnostic::error(name.span, message);
            }
            let keywords = Keyword::ALL.iter().map(|keyword| keyword.name());
            let words = keywords.chain(SourcePrimitive::all().map(SourcePrimitive::name));
            self.scope.unbound(name.span, &name.to_string(), words.collect())
        })
    }

    /// `None` if the operands have the wrong shape.
    fn special_form(&mut self, keyword: Keyword, operands: &[Datum]) -> Option<Parsed<Expr>> {
        Some(Ok(match (keyword, operands) {
            (Keyword::Quote, [datum]) => return Some(quote(datum)),
            (Keyword::If, [test, then]) => {
                expr! { (if ,(self.expr(test)) ,(self.expr(then)) (void)) }
            }
            (Keyword::If, [test, then, otherwise]) => {
                expr! { (if ,(self.expr(test)) ,(self.expr(then)) ,(self.expr(otherwise))) }
            }
            (Keyword::Not, [test]) => {
                expr! { (if ,(self.expr(test)) ,(truth(false)) ,(truth(true))) }
            }
            (Keyword::And, tests) => {
                let and = |rest, test| expr! { (if ,test ,rest ,(truth(false))) };
                self.exprs(tests).into_iter().rev().reduce(and).unwrap_or(truth(true))
            }
            (Keyword::Or, tests) => {
                let any = self.exprs(tests).into_iter().rev().reduce(|rest, test| {
                    let t = self.scope.temporary();
                    expr! { (let ([,t ,test]) (if ,t ,t ,rest)) }
                });
                any.unwrap_or(truth(false))
            }
            (Keyword::Begin, [_, ..]) => self.body(operands),
            (Keyword::Set, [name, value]) if name.identifier().is_some() => {
                let value = self.expr(value);
                return Some(self.variable(name).map(|x| expr! { (set! ,x ,value) }));
            }
            (Keyword::Lambda, [params, body @ ..]) if !body.is_empty() => {
                let params = self.scope.enter(params.list()?);
                let body = self.body(body);
                self.scope.leave(&params);
                expr! { (lambda (,@params) ,body) }
            }
            (Keyword::Let, [bindings, body @ ..]) if !body.is_empty() => {
                let (names, inits) = names_and_inits(bindings)?;
                let inits = self.exprs(&inits);
                let vars = self.scope.enter(&names);
                let body = self.body(body);
                self.scope.leave(&vars);
                Let { span: here(), bindings: bind(&names, vars, inits), body }.into()
            }
            (Keyword::Letrec, [bindings, body @ ..]) if !body.is_empty() => {
                let (names, inits) = names_and_inits(bindings)?;
                let vars = self.scope.enter(&names);
                let (inits, body) = (self.exprs(&inits), self.body(body));
                self.scope.leave(&vars);
                Letrec { span: here(), bindings: bind(&names, vars, inits), body }.into()
            }
            _ => return None,
        }))
    }

    fn body(&mut self, forms: &[Datum]) -> Expr {
        let mut effects = self.exprs(forms);
        let last = effects.pop().expect("a body is not empty");
        expr! { (begin ,@effects ,last) }
    }
}

fn names_and_inits(bindings: &Datum) -> Option<(Vec<Datum>, Vec<Datum>)> {
    let pair = |binding: &Datum| match binding.list()? {
        [name, init] => Some((name.clone(), init.clone())),
        _ => None,
    };
    bindings.list()?.iter().map(pair).collect()
}

fn bind(names: &[Datum], vars: Vec<Var>, inits: Vec<Expr>) -> Vec<Binding> {
    let each = names.iter().zip(vars).zip(inits);
    each.map(|((name, var), init)| Binding { span: name.span, var, init }).collect()
}

fn quote(datum: &Datum) -> Parsed<Expr> {
    Ok(expr! { (quote ,(CourseDatum::read(CourseDatum::stranger(datum).unwrap_or(datum))?)) })
}

fn truth(truth: bool) -> Expr {
    expr! { (quote ,(CourseDatum(Datum { span: here(), kind: Kind::Boolean(truth) }))) }
}
