//! Dumps: a program after some pass, as text that can be read back.

use crate::datum::{Kind, List};
use crate::diagnostic::counted;
use crate::language::names::stem;
use crate::language::prelude::*;
use crate::language::syntax::Terminal;
use crate::language::{Language, Program};
use crate::passes::options::Options;
use crate::passes::pass::Artifact;
use crate::source::File;
use crate::{printer, reader};
use std::rc::Rc;

const FLAGS_FOLLOW: &str = ", with ";
const LIBRARY_NOTE: &str = ";; Library code left out (--with-library shows it):";

/// `artifact`, under a comment that says how it was made.
pub fn write(artifact: &Artifact, pass: &str, options: Options, with_library: bool) -> String {
    let title = format!("After {pass}{FLAGS_FOLLOW}{options}\n");
    let forms = match artifact {
        Artifact::Assembly(text) => return format!("# {title}{text}"),
        Artifact::Source(forms) => Datum::proper(Span::NONE, forms.clone()),
        Artifact::Program(program) => program.print(),
    };
    let mut hidden = OrderedSet::default();
    let forms = if with_library { forms } else { without_library(&forms, &mut hidden) };
    let names: String = hidden.iter().map(|name| format!(" {}", Datum::word(name))).collect();
    let note = if hidden.is_empty() { String::new() } else { format!("{LIBRARY_NOTE}{names}\n") };
    format!(";; {title}{note}{}", lay_out(&forms))
}

/// A list of top-level forms, one after another.
pub fn lay_out(forms: &Datum) -> String {
    forms.children().map(|form| printer::pretty(form) + "\n").collect()
}

/// The flags that a dump's first line records.
pub fn flags(text: &str) -> impl Iterator<Item = &str> {
    let title = text.lines().next().and_then(|line| line.strip_prefix(";; After "));
    title
        .and_then(|title| title.split_once(FLAGS_FOLLOW))
        .into_iter()
        .flat_map(|(_, flags)| flags.split_whitespace())
}

/// Drops the bindings and effects that come from the library, and notes the names of the bindings.
pub fn without_library(datum: &Datum, hidden: &mut OrderedSet<&'static str>) -> Datum {
    let Kind::List(list) = &datum.kind else { return datum.clone() };
    let mut items = Vec::new();
    for (position, item) in list.items.iter().enumerate() {
        match &item.kind {
            _ if position == 1 && is_binding_form(datum) => items.push(without_library(item, hidden)),
            Kind::List(form)
                if item.span.stays_in_library() && item.span != Span::BUILT_IN && !wraps_user_code(item) =>
            {
                let name = form
                    .items
                    .get(usize::from(!form.square))
                    .filter(|_| form.square || item.is_form("procedure"));
                hidden.extend(
                    name.and_then(Datum::name)
                        .map(|name| stem(name.rsplit_once('$').map_or(name, |label| label.0))),
                );
            }
            _ => items.push(without_library(item, hidden)),
        }
    }
    let was_emptied = |position: usize| {
        items[position].list().is_some_and(<[Datum]>::is_empty) && list.items[position].head().is_some()
    };
    match (datum.head().and_then(Datum::name), &items[..]) {
        (Some("begin"), [_, only]) if list.items.len() > 2 => only.clone(),
        (Some("let" | "letrec" | "letrec*" | "closures"), [_, _, body]) if was_emptied(1) => {
            body.operands_of("assigned").and_then(<[Datum]>::last).unwrap_or(body).clone()
        }
        _ => Datum {
            span: datum.span,
            kind: Kind::List(Rc::new(List { items, tail: list.tail.clone(), square: list.square })),
        },
    }
}

fn is_binding_form(datum: &Datum) -> bool {
    matches!(
        datum.head().and_then(Datum::name),
        Some("let" | "letrec" | "letrec*" | "closures" | "assigned" | "CLO")
    )
}

/// Whether `datum` is the user's, or only binds or runs something and then goes on to what is.
fn wraps_user_code(datum: &Datum) -> bool {
    let is_wrapper = is_binding_form(datum) || datum.is_form("begin");
    let is_users = datum.span != Span::NONE && !datum.span.stays_in_library();
    is_users || is_wrapper && datum.items_and_tail().0.last().is_some_and(wraps_user_code)
}

/// Reads a dump in `language`, and gives it with a supply of names that it does not use.
pub fn read(file: &File, language: Language) -> Result<(Program, Names), Vec<Diagnostic>> {
    if let Some(at) = file.text.find(&format!("\n{LIBRARY_NOTE}")) {
        let start = file.start + at as u32 + 1;
        return Err(Diagnostic::error(
            Span::new(start, start + LIBRARY_NOTE.len() as u32),
            "this dump leaves out library code that it needs",
        )
        .hint("make it again with --with-library")
        .into());
    }
    let forms = Datum::proper(file.span(), reader::read(file, reader::DEEPEST_DUMP, false)?);
    let program = language.read(&forms)?;
    let mentions = program.mentions();

    // In the back end a variable may be set many times; later still, none is bound at all.
    let grammar = language.description().grammar;
    let mut faults = misbound(&forms, &mentions.bound_labels, &mentions.used_labels, true);
    if grammar.contains("NewVar") {
        faults.extend(misbound(
            &forms,
            &mentions.bound_vars,
            &mentions.used_vars,
            !grammar.contains("set! NewVar"),
        ));
    }
    if grammar.contains("(Primitive ") {
        check_operand_counts(&forms, &mut faults);
    }
    if faults.is_empty() { Ok((program, Names::after(&mentions))) } else { Err(faults) }
}

/// The faults of names that are used and never bound, or bound twice.
fn misbound<N: Syntax + Copy + Eq + std::hash::Hash>(
    forms: &Datum,
    bound: &[N],
    used: &OrderedSet<N>,
    must_be_unique: bool,
) -> Vec<Diagnostic> {
    let mut seen = HashSet::default();
    let twice: Vec<&N> = bound.iter().filter(|&&name| !seen.insert(name) && must_be_unique).collect();
    let never = used.iter().filter(|name| !seen.contains(name)).map(|name| (name, "is not bound anywhere"));
    let mut faults: HashMap<_, _> = never
        .chain(twice.into_iter().map(|name| (name, "is bound more than once")))
        .map(|(name, fault)| (name.print().name(), fault))
        .collect();
    let mut diagnostics = Vec::new();
    forms.walk(&mut |datum| {
        diagnostics.extend(
            faults
                .remove(&datum.name())
                .map(|fault| Diagnostic::error(datum.span, format!("`{datum}` {fault}"))),
        );
    });
    diagnostics
}

fn check_operand_counts(form: &Datum, faults: &mut Vec<Diagnostic>) {
    if form.is_form("quote") || form.is_form("define-datum") {
        return;
    }
    let count = form.children().count().saturating_sub(1);
    if let Some(primitive) =
        form.head().and_then(Primitive::from_datum).filter(|primitive| !primitive.accepts(count))
    {
        faults.push(Diagnostic::error(
            form.span,
            format!("`{}` cannot take {}", primitive.name(), counted(count, "operand")),
        ));
    }
    form.children().for_each(|child| check_operand_counts(child, faults));
}
