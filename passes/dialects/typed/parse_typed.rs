//! Checks the syntax of a typed program and gives each variable and function a unique name.
//!
//! Every top-level function is in scope in all of them, so they may call each other in any order.
//!
//!     (define (f [f : Integer]) : Integer (let ([f (- f)]) f))
//!     (f 1)
//!  => (define (f.1 [f.2 : Integer]) : Integer (let ([f.3 (- f.2)]) f.3))
//!     (f.1 1)

use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::Terminal;
use crate::languages::{prelude::*, typed::*};
use crate::passes::Context;
use crate::passes::dialects::scope::{Scope, malformed, single_binding};
use crate::passes::dialects::{only_form, unless_faulty};
use crate::passes::pass::Outcome;

const PROGRAM_SHAPE: &str = "a program is its definitions, and then one expression";
const DEFINE_SHAPE: &str = "(define (f [x : type] ...) : type e), before the program's expression";
const NOT_SCHEME: &str =
    "a .rkt file is in the typed language; if this is Scheme, add --lang=scheme";
/// Each keyword, with the shape of its form.
const FORMS: [(&str, &str); 7] = [
    ("define", DEFINE_SHAPE),
    ("lambda:", "(lambda: ([x : type] ...) : type e)"),
    ("let", "(let ([x e]) e)"),
    ("if", "(if e e e)"),
    ("set!", "(set! x e)"),
    ("begin", "(begin e ... e)"),
    ("while", "(while e e)"),
];

pub fn parse_typed(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    let span = context.sources.user_files()[0].span();
    let count = forms.iter().take_while(|form| form.is_form("define")).count();
    let (definitions, rest) = forms.split_at(count);
    let shape = format!("{PROGRAM_SHAPE}\n{NOT_SCHEME}");
    if rest.is_empty() {
        let end = forms.last().map_or(span, |last| last.span);
        return Err(Diagnostic::error(end, "the program has no expression").hint(shape).into());
    }
    let body = only_form(rest, &shape, span)?;
    let misshapen =
        |form: &Datum| malformed(form.span, "define", &format!("{DEFINE_SHAPE}\n{NOT_SCHEME}"));
    let binders = definitions
        .iter()
        .map(|form| form.children().nth(1).and_then(Datum::head).ok_or_else(|| misshapen(form)));

    let mut parse = Parse { scope: Scope::new(&mut context.names) };
    let names = parse.scope.enter(binders.collect::<Result<Vec<_>, _>>()?);
    let mut functions = Vec::new();
    for (form, name) in definitions.iter().zip(names) {
        match parse.function(form, name) {
            Some(function) => functions.push(function),
            None => parse.scope.faults.push(misshapen(form)),
        }
    }
    unless_faulty(Program { span, functions, body: parse.expr(body) }, parse.scope.faults)
}

struct Parse<'a> {
    scope: Scope<'a>,
}

fn shape_of(name: &str) -> Option<&'static str> {
    FORMS.iter().find(|&&(keyword, _)| keyword == name).map(|&(_, shape)| shape)
}

/// The two sides of `left : right`.
fn around_colon(items: &[Datum]) -> Option<(&Datum, &Datum)> {
    let [left, colon, right] = items else { return None };
    (colon.name() == Some(":")).then_some((left, right))
}

impl Parse<'_> {
    fn function(&mut self, form: &Datum, name: Var) -> Option<Function> {
        let (body, signature) = form.operands_of("define")?.split_last()?;
        let (header, result) = around_colon(signature)?;
        let params = header.list()?.get(1..)?;
        let Lambda { params, result, body, .. } = self.lambda(params, result, body)?;
        Some(Function { span: form.span, name, params, result, body })
    }

    fn lambda(&mut self, params: &[Datum], result: &Datum, body: &Datum) -> Option<Lambda> {
        let pairs: Vec<_> =
            params.iter().map(|param| around_colon(param.list()?)).collect::<Option<_>>()?;
        let vars = self.scope.enter(pairs.iter().map(|&(name, _)| name));
        let params = pairs.iter().zip(&vars).map(|(&(name, declared), &var)| Parameter {
            span: name.span,
            var,
            declared: self.annotation(declared),
        });
        let (params, result) = (params.collect(), self.annotation(result));
        let lambda = Lambda { span: here(), params, result, body: self.expr(body) };
        self.scope.leave(&vars);
        Some(lambda)
    }

    fn annotation(&mut self, datum: &Datum) -> StaticType {
        datum.walk(&mut |part| {
            if part.name() == Some("_") {
                let message = "only closure conversion may write the type `_`";
                self.scope.faults.push(Diagnostic::error(part.span, message));
            }
        });
        self.scope.note(StaticType::read(datum)).unwrap_or(StaticType::Unknown)
    }

    /// A faulty expression is noted in the scope, so that one run finds them all.
    fn expr(&mut self, datum: &Datum) -> Expr {
        at(datum.span, || {
            let parsed = match (datum.list(), TypedLiteral::from_datum(datum)) {
                (Some([head, operands @ ..]), _) => self.form(head, operands),
                (_, Some(value)) => Ok(expr! { ,value }),
                _ => self.variable(datum).map(|x| expr! { ,x }),
            };
            self.scope.note(parsed).unwrap_or_else(|| expr! { (void) })
        })
    }

    fn each(&mut self, exprs: &[Datum]) -> Vec<Expr> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn variable(&self, datum: &Datum) -> Result<Var, Diagnostic> {
        let fault = |message: String| Diagnostic::error(datum.span, message);
        self.scope.find(datum).ok_or_else(|| {
            match (datum.name(), datum.name().and_then(shape_of)) {
                (None, _) => fault(format!("`{}` is not an expression", brief(datum)))
                    .hint(format!("a constant is {}", TypedLiteral::EXPECTED)),
                (Some(name), Some(shape)) => malformed(datum.span, name, shape),
                (Some(name), _) if TypedPrimitive::starts(datum) => {
                    fault(format!("the primitive `{name}` can only be called"))
                        .hint("wrap it in a `lambda:`")
                }
                (Some(name), _) => {
                    let primitives = TypedPrimitive::ALL.iter().map(|primitive| primitive.name());
                    let words = FORMS.iter().map(|&(keyword, _)| keyword).chain(primitives);
                    self.scope.unbound(datum.span, name, words.collect())
                }
            }
        })
    }

    fn form(&mut self, head: &Datum, operands: &[Datum]) -> Result<Expr, Diagnostic> {
        let Some(name) = self.scope.unbound_name(head) else {
            return Ok(expr! { (,(self.expr(head)) ,@(self.each(operands))) });
        };
        match (shape_of(name), TypedPrimitive::from_datum(head), operands) {
            (_, _, [target, value]) if name == "set!" && target.name().is_some() => {
                Ok(expr! { (set! ,(self.variable(target)?) ,(self.expr(value))) })
            }
            (Some(shape), ..) => {
                self.special(name, operands).ok_or_else(|| malformed(here(), name, shape))
            }
            (_, Some(primitive), _) => Ok(expr! { (,primitive ,@(self.each(operands))) }),
            // The operands of an unknown form may not be expressions at all.
            _ => Ok(self.expr(head)),
        }
    }

    /// The form that `keyword` starts, if it has the right shape.
    fn special(&mut self, keyword: &str, parts: &[Datum]) -> Option<Expr> {
        Some(match (keyword, parts) {
            ("lambda:", [signature @ .., body]) => {
                let (params, result) = around_colon(signature)?;
                self.lambda(params.list()?, result, body)?.into()
            }
            ("let", [bindings, body]) => {
                let (name, init) = single_binding(bindings)?;
                let (init, vars) = (self.expr(init), self.scope.enter([name]));
                let body = self.expr(body);
                self.scope.leave(&vars);
                expr! { (let ([,(vars[0]) ,init]) ,body) }
            }
            ("if", [test, then, otherwise]) => {
                expr! { (if ,(self.expr(test)) ,(self.expr(then)) ,(self.expr(otherwise))) }
            }
            ("begin", [effects @ .., last]) => {
                Begin { span: here(), effects: self.each(effects), last: self.expr(last) }.into()
            }
            ("while", [test, body]) => expr! { (while ,(self.expr(test)) ,(self.expr(body))) },
            _ => return None,
        })
    }
}
