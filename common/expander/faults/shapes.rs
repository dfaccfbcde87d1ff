//! Takes apart the pieces that many forms share, and words the fault of a form with a wrong shape.

use super::{Expansion, fault};
use crate::common::expander::hygiene::Special;
use crate::common::prelude::*;
use crate::common::syntax::{datum::Identifier, lexical::gensym_parts};
use crate::common::terminals::notation::expected;

/// Where a keyword stands in a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Head,
    Alone,
    /// `(set! keyword expression)`
    Assigned,
}

impl Usage {
    pub fn keyword(self, form: &Datum) -> &Datum {
        match self {
            Self::Head => &form.items_and_tail().0[0],
            Self::Alone => form,
            Self::Assigned => &form.items_and_tail().0[1],
        }
    }
}

pub fn identifier(datum: &Datum) -> Expansion<Identifier> {
    datum.identifier().ok_or_else(|| expected("a name", datum))
}

/// The identifiers of `list`, which is the literals of a `form` that should have this `shape`.
pub fn literals_of(list: &Datum, form: &Datum, shape: &str) -> Expansion<Vec<Identifier>> {
    list.list().ok_or_else(|| malformed(form, shape))?.iter().map(identifier).collect()
}

/// The fault of a form that does not have the `shape` that its keyword needs.
pub fn malformed(form: &Datum, shape: &str) -> Diagnostic {
    let keyword = shape.trim_start_matches('(').split([' ', ')']).next().unwrap_or(shape);
    fault!(form.span, "this `{keyword}` is malformed").hint(format!("the form is {shape}"))
}

/// The names and inits of `([name init] ...)`.
pub fn binding_pairs(bindings: &Datum) -> Expansion<(Vec<Datum>, Vec<Datum>)> {
    let fault = |what, found| expected(what, found).hint("bindings look like ([x 1] [y 2])");
    let all = bindings.list().ok_or_else(|| fault("a list of bindings", bindings))?;
    let pairs = all.iter().map(|binding| match binding.list() {
        Some([name, init]) => Ok((name.clone(), init.clone())),
        _ => Err(fault("a name and one expression", binding)),
    });
    pairs.collect()
}

/// The fault of a special form that has the wrong shape or is in the wrong place.
pub fn misuse(special: Special, form: &Datum) -> Diagnostic {
    use Special::*;
    let name = special.name();
    let operands = match special {
        Quote | Quasiquote => "datum",
        Lambda => "(name ...) body ...",
        CaseLambda => "[(name ...) body ...] ...",
        If => "test then [else]",
        Set => "name expression",
        Let | LetStar | Letrec | LetrecStar => "([name init] ...) body ...",
        LetSyntax | LetrecSyntax => "([name transformer] ...) body ...",
        SplicingLetSyntax | SplicingLetrecSyntax => {
            return malformed(form, "(let-syntax ([name transformer] ...) form ...)");
        }
        Syntax | Quasisyntax => "template",
        RecordTypeDescriptor | RecordConstructorDescriptor | Primitive => "name",
        Do => "([name init [step]] ...) (test result ...) command ...",
        When | Unless => "test expression ...",
        Cond => "[test expression ...] ... [else expression ...]",
        Case | CaseByEqual => "key [(datum ...) expression ...] ... [else expression ...]",
        SyntaxError => "\"message\" datum ...",
        Define | DefineSyntax | DefineRecordType | DefineProperty | Module | Import | Meta
        | Alias | ImportOnly => {
            return fault!(form.span, "a definition cannot stand where an expression is needed")
                .hint("move it to the start of the enclosing body, or use `let`");
        }
        _ => return fault!(form.span, "`{name}` cannot be used here"),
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
    let fault = || fault!(name.span, "expected a library name, such as (scheme base)");
    Ok(parts.filter(|parts| !parts.is_empty()).ok_or_else(fault)?.join("/"))
}

/// It goes before the path of a library of the user's, if a built-in one has the same.
pub const OWN: &str = "(own)/";

pub fn path_of_key(key: &str) -> &str {
    key.strip_prefix(OWN).unwrap_or(key)
}

pub fn library_name(key: &str) -> String {
    format!("({})", path_of_key(key).replace('/', " "))
}

/// Whether `form` defines a library, in the manner of either standard.
pub fn is_library(form: &Datum) -> bool {
    form.is_form("define-library") || form.is_form("library")
}

/// The path of the library that `form` defines, if it defines one.
pub fn defined_path(form: &Datum) -> Option<String> {
    library_path(form.children().nth(1).filter(|_| is_library(form))?).ok()
}
