//! Takes apart the pieces that many forms share, and words the fault of a form with a wrong shape.

use super::Expansion;
use super::environment::Special;
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

use crate::common::syntax::lexical::gensym_parts;

pub fn identifier(datum: &Datum) -> Expansion<Identifier> {
    let fault = || {
        Diagnostic::error(
            datum.span,
            format!(
                "expected a name, but found `{}`",
                crate::common::syntax::printer::brief(datum)
            ),
        )
    };
    datum.identifier().ok_or_else(fault)
}

/// The fault of a form that does not have the `shape` that its keyword needs.
pub fn malformed(form: &Datum, shape: &str) -> Diagnostic {
    let keyword = shape.trim_start_matches('(').split([' ', ')']).next().unwrap_or(shape);
    Diagnostic::error(form.span, format!("this `{keyword}` is malformed"))
        .hint(format!("the form is {shape}"))
}

/// The names and inits of `([name init] ...)`.
pub fn binding_pairs(bindings: &Datum) -> Expansion<Vec<(&Datum, &Datum)>> {
    let fault = |datum: &Datum, what: &str| {
        Diagnostic::error(
            datum.span,
            format!(
                "expected {what}, but found `{}`",
                crate::common::syntax::printer::brief(datum)
            ),
        )
        .hint("bindings look like ([x 1] [y 2])")
    };
    let each = bindings.list().ok_or_else(|| fault(bindings, "a list of bindings"))?.iter().map(
        |binding| match binding.list() {
            Some([name, init]) => Ok((name, init)),
            _ => Err(fault(binding, "a name and one expression")),
        },
    );
    each.collect()
}

/// The fault of a special form that has the wrong shape or is in the wrong place.
pub fn misuse(special: Special, form: &Datum) -> Diagnostic {
    let name = special.name();
    let operands = match special {
        Special::Quote | Special::Quasiquote => "datum",
        Special::Lambda => "(name ...) body ...",
        Special::CaseLambda => "[(name ...) body ...] ...",
        Special::If => "test then [else]",
        Special::Set => "name expression",
        Special::Let | Special::LetStar | Special::Letrec | Special::LetrecStar => {
            "([name init] ...) body ..."
        }
        Special::LetSyntax | Special::LetrecSyntax => "([name transformer] ...) body ...",
        Special::SplicingLetSyntax | Special::SplicingLetrecSyntax => {
            return malformed(form, "(let-syntax ([name transformer] ...) form ...)");
        }
        Special::Syntax | Special::Quasisyntax => "template",
        Special::RecordTypeDescriptor
        | Special::RecordConstructorDescriptor
        | Special::Primitive => "name",
        Special::Do => "([name init [step]] ...) (test result ...) command ...",
        Special::When | Special::Unless => "test expression ...",
        Special::Cond => "[test expression ...] ... [else expression ...]",
        Special::Case => "key [(datum ...) expression ...] ... [else expression ...]",
        Special::SyntaxError => "\"message\" datum ...",
        Special::Define
        | Special::DefineSyntax
        | Special::DefineRecordType
        | Special::DefineProperty
        | Special::Module
        | Special::Import
        | Special::Meta
        | Special::Alias => {
            return Diagnostic::error(
                form.span,
                "a definition cannot stand where an expression is needed",
            )
            .hint("move it to the start of the enclosing body, or use `let`");
        }
        _ => return Diagnostic::error(form.span, format!("`{name}` cannot be used here")),
    };
    malformed(form, &format!("({name} {operands})"))
}

/// A name without what makes a gensym unique.
pub fn plain_name(name: Symbol) -> Symbol {
    gensym_parts(name.as_str()).map_or(name, |(pretty, _)| Symbol::new(pretty))
}

/// Whether `datum` is R6RS's version of a library, or a test of one.
pub fn is_version(datum: &Datum) -> bool {
    let is_part = |part: &Datum| {
        part.fixnum().is_some()
            || matches!(part.name(), Some("and" | "or" | "not" | ">=" | "<="))
            || is_version(part)
    };
    datum.list().is_some_and(|parts| parts.iter().all(is_part))
}

/// A library is known by its path: `(a b)` is `a/b`. Its version is ignored.
pub fn library_path(name: &Datum) -> Expansion<String> {
    let part = |part: &Datum| {
        part.name().map(str::to_owned).or(part.fixnum().map(|number| number.to_string()))
    };
    let parts = match name.list() {
        Some([parts @ .., last]) if is_version(last) => parts,
        parts => parts.unwrap_or_default(),
    };
    let parts: Option<Vec<String>> = parts.iter().map(part).collect();
    let fault = || Diagnostic::error(name.span, "expected a library name, such as (scheme base)");
    Ok(parts.filter(|parts| !parts.is_empty()).ok_or_else(fault)?.join("/"))
}

pub fn library_name(path: &str) -> String {
    format!("({})", path.replace('/', " "))
}
