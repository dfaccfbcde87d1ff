//! Reads the typed language, as far as one chapter of Essentials of Compilation has it.

use crate::common::syntax::printer::brief;
use crate::common::terminals::notation::Terminal;
use crate::languages::{eoc::Chapter, prelude::*, typed::*};
use crate::passes::Context;
use crate::passes::dialects::scope::{Scope, malformed, single_binding};
use crate::passes::dialects::{only_form, unless_faulty};
use crate::passes::{options::Dialect, pass::Outcome};

const PROGRAM_SHAPE: &str = "a program is its definitions, and then one expression";
const DEFINE_SHAPE: &str = "(define (f [x : type] ...) : type e), before the program's expression";
const NOT_SCHEME: &str =
    "a .rkt file is in the typed language; if this is Scheme, add --lang=scheme";
/// Each keyword, with the shape of its form and the chapter that brings it in.
const FORMS: [(&str, &str, Chapter); 7] = [
    ("define", DEFINE_SHAPE, Chapter::Functions),
    ("lambda:", "(lambda: ([x : type] ...) : type e)", Chapter::Lambda),
    ("let", "(let ([x e]) e)", Chapter::Variables),
    ("if", "(if e e e)", Chapter::Conditionals),
    ("set!", "(set! x e)", Chapter::Loops),
    ("begin", "(begin e ... e)", Chapter::Loops),
    ("while", "(while e e)", Chapter::Loops),
];

pub fn read(forms: &[Datum], chapter: Chapter, context: &mut Context) -> Outcome<Program> {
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

    let is_eoc = context.options.dialect == Dialect::Eoc;
    let mut parse = Parse { scope: Scope::new(&mut context.names), chapter, is_eoc };
    let names = parse.scope.enter(binders.collect::<Result<Vec<_>, _>>()?);
    let mut functions = Vec::new();
    for (form, name) in definitions.iter().zip(names) {
        parse.require(form.span, "`define`", Chapter::Functions);
        match parse.function(form, name) {
            Some(function) => functions.push(function),
            None => parse.scope.faults.push(misshapen(form)),
        }
    }
    unless_faulty(Program { span, functions, body: parse.expr(body) }, parse.scope.faults)
}

struct Parse<'a> {
    scope: Scope<'a>,
    chapter: Chapter,
    /// If so, the head of a form is a keyword or a primitive whatever is bound, as in the book.
    is_eoc: bool,
}

fn form_of(name: &str) -> Option<(&'static str, Chapter)> {
    FORMS.iter().find(|form| form.0 == name).map(|&(_, shape, chapter)| (shape, chapter))
}

/// A primitive that a source program may name, and the chapter that brings it in.
fn primitive_of(datum: &Datum) -> Option<(TypedPrimitive, Chapter)> {
    let primitive = TypedPrimitive::from_datum(datum)?;
    Some((primitive, Chapter::introducing(primitive)?))
}

/// The two sides of `left : right`.
fn around_colon(items: &[Datum]) -> Option<(&Datum, &Datum)> {
    let [left, colon, right] = items else { return None };
    (colon.name() == Some(":")).then_some((left, right))
}

impl Parse<'_> {
    /// Notes a fault, unless the language has what `first` brings in.
    fn require(&mut self, span: Span, what: &str, first: Chapter) {
        if self.chapter.includes(first) {
            return;
        }
        let (language, way) = match self.is_eoc {
            true => (format!("the chapter on {}", self.chapter), format!("--chapter={first}")),
            false => ("the typed language".to_owned(), "--lang=eoc".to_owned()),
        };
        let fault = Diagnostic::error(span, format!("{what} is not in {language}"));
        self.scope.faults.push(fault.hint(format!("{way} has it")));
    }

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
            } else if part.is_form("Vectorof") {
                self.require(part.span, "`Vectorof`", Chapter::Arrays);
            }
        });
        self.scope.note(StaticType::read(datum)).unwrap_or(StaticType::Unknown)
    }

    /// A faulty expression is noted in the scope, so that one run finds them all.
    fn expr(&mut self, datum: &Datum) -> Expr {
        at(datum.span, || {
            let parsed = match (datum.list(), TypedLiteral::from_datum(datum)) {
                (Some([head, operands @ ..]), _) => self.form(head, operands),
                (_, Some(value)) => {
                    if let TypedLiteral::Boolean(_) = value {
                        self.require(datum.span, "a boolean", Chapter::Conditionals);
                    }
                    Ok(expr! { ,value })
                }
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
        self.scope.find(datum).ok_or_else(|| match (datum.name(), datum.name().and_then(form_of)) {
            (None, _) => fault(format!("`{}` is not an expression", brief(datum)))
                .hint(format!("a constant is {}", TypedLiteral::EXPECTED)),
            (Some(name), Some((shape, _))) => malformed(datum.span, name, shape),
            (Some(name), _) if primitive_of(datum).is_some() => {
                fault(format!("the primitive `{name}` can only be called"))
                    .hint("wrap it in a `lambda:`")
            }
            (Some(name), _) => {
                let primitives = TypedPrimitive::ALL.iter().filter(|&&it| self.chapter.has(it));
                let words = FORMS.iter().map(|form| form.0).chain(primitives.map(|it| it.name()));
                self.scope.unbound(datum.span, name, words.collect())
            }
        })
    }

    fn form(&mut self, head: &Datum, operands: &[Datum]) -> Result<Expr, Diagnostic> {
        let Some(name) = self.scope.unbound_name(head) else {
            self.require(here(), "a call", Chapter::Functions);
            let is_reserved =
                head.name().and_then(form_of).is_some() || TypedPrimitive::starts(head);
            if self.is_eoc && is_reserved {
                let message =
                    format!("`{head}` is the language's own, so a function cannot be called by it");
                return Err(Diagnostic::error(head.span, message).hint("give it another name"));
            }
            return Ok(expr! { (,(self.expr(head)) ,@(self.each(operands))) });
        };
        let (form, primitive) = (form_of(name), primitive_of(head));
        let lacking = primitive.filter(|&(primitive, _)| !self.chapter.has(primitive));
        if let Some(first) = form.map(|it| it.1).or(lacking.map(|it| it.1)) {
            self.require(head.span, &format!("`{name}`"), first);
        }
        match (form, primitive, operands) {
            (_, _, [target, value]) if name == "set!" && target.name().is_some() => {
                Ok(expr! { (set! ,(self.variable(target)?) ,(self.expr(value))) })
            }
            (Some((shape, _)), ..) => {
                self.special(name, operands).ok_or_else(|| malformed(here(), name, shape))
            }
            (_, Some((primitive, _)), _) => Ok(expr! { (,primitive ,@(self.each(operands))) }),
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
