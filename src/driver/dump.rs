//! Dumps: a program after some pass, as text that can be read back.

use super::migration;
use crate::common::syntax::datum::{Kind, List};
use crate::common::syntax::source::File;
use crate::common::syntax::{printer, reader};
use crate::common::terminals::names::stem;
use crate::interpreter;
use crate::languages::prelude::*;
use crate::languages::{Language, Program};
use crate::passes::{options::Options, pass::Artifact, pipeline::facts_after};
use std::rc::Rc;

/// The version of the format that dumps are written in. It goes up when a dump that is written
/// now would mean something else to an earlier Schist, or the other way round.
const FORMAT: u32 = 1;

const FORMAT_FOLLOWS: &str = "; format ";
const FLAGS_FOLLOW: &str = ", with ";
const LIBRARY_NOTE: &str = ";; Library code left out (--with-library shows it):";

/// `artifact`, under a comment that says how it was made.
pub fn write(artifact: &Artifact, pass: &str, options: Options, with_library: bool) -> String {
    let title = format!("After {pass}{FLAGS_FOLLOW}{options}{FORMAT_FOLLOWS}{FORMAT}\n");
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

/// The rest of `line`, if it is the title of forms or of assembly.
fn after_opening(line: &str) -> Option<&str> {
    line.strip_prefix(";; After ").or(line.strip_prefix("# After "))
}

/// The pass and the flags that a dump's first line records.
pub fn title(text: &str) -> Option<(&str, &str)> {
    let (pass, rest) = after_opening(text.lines().next()?)?.split_once(FLAGS_FOLLOW)?;
    Some((pass, rest.split_once(FORMAT_FOLLOWS).map_or(rest, |(flags, _)| flags)))
}

/// Refuses a dump, of forms or of assembly, whose format this Schist does not know.
pub(super) fn check_format(file: &File) -> Result<(), Diagnostic> {
    let line = file.text.lines().next().unwrap_or_default();
    let is_title = after_opening(line).is_some();
    let Some((_, mark)) = line.split_once(FORMAT_FOLLOWS).filter(|_| is_title) else {
        return Ok(());
    };
    let end = file.start + line.len() as u32;
    let fault =
        |message: String| Diagnostic::error(Span::new(end - mark.len() as u32, end), message);
    match mark.trim().parse::<u32>() {
        Ok(1..=FORMAT) => Ok(()),
        Ok(newer) if newer > FORMAT => Err(fault(format!(
            "this dump is in format {newer}, but this Schist reads only up to format {FORMAT}"
        ))
        .hint("use a newer Schist, or make the dump again from its source")),
        _ => Err(fault(format!("expected the number of a dump format, such as {FORMAT}"))),
    }
}

/// Drops the bindings and effects that come from the library, and notes the names of the bindings.
pub fn without_library(datum: &Datum, hidden: &mut OrderedSet<&'static str>) -> Datum {
    users_part(datum, hidden, &mut |original| original.span)
}

/// The same, where `span_of` gives the span for the copy of each datum that is kept.
pub(crate) fn users_part<'a>(
    datum: &'a Datum, hidden: &mut OrderedSet<&'static str>,
    span_of: &mut impl FnMut(&'a Datum) -> Span,
) -> Datum {
    let Kind::List(list) = &datum.kind else { return datum.clone().at(span_of(datum)) };
    let mut items = Vec::new();
    for (position, item) in list.items.iter().enumerate() {
        match &item.kind {
            _ if position == 1 && is_binding_form(datum) => {
                items.push(users_part(item, hidden, span_of))
            }
            Kind::List(form)
                if item.span.stays_in_library()
                    && item.span != Span::BUILT_IN
                    && !wraps_user_code(item) =>
            {
                let binds = form.square || item.is_form("procedure");
                if binds
                    && let Some(name) =
                        form.items.get(usize::from(!form.square)).and_then(Datum::name)
                {
                    hidden.insert(stem(name.rsplit_once('$').map_or(name, |label| label.0)));
                }
            }
            _ => items.push(users_part(item, hidden, span_of)),
        }
    }
    let was_emptied = |position: usize| {
        items[position].list().is_some_and(<[Datum]>::is_empty)
            && list.items[position].head().is_some()
    };
    match (datum.head().and_then(Datum::name), &items[..]) {
        (Some("begin"), [_, only]) if list.items.len() > 2 => only.clone(),
        (Some("let" | "letrec" | "letrec*" | "closures"), [_, _, body]) if was_emptied(1) => {
            body.operands_of("assigned").and_then(<[Datum]>::last).unwrap_or(body).clone()
        }
        _ => Datum {
            span: span_of(datum),
            kind: Kind::List(Rc::new(List {
                items,
                tail: list.tail.as_ref().map(|tail| users_part(tail, hidden, span_of)),
                square: list.square,
            })),
        },
    }
}

fn is_binding_form(datum: &Datum) -> bool {
    let head = datum.head().and_then(Datum::name);
    matches!(head, Some("let" | "letrec" | "letrec*" | "closures" | "assigned" | "CLO"))
}

/// Whether `datum` is the user's, or only binds or runs something and then goes on to what is.
fn wraps_user_code(datum: &Datum) -> bool {
    let is_wrapper = is_binding_form(datum) || datum.is_form("begin");
    let is_users = datum.span != Span::NONE && !datum.span.stays_in_library();
    is_users || is_wrapper && datum.items_and_tail().0.last().is_some_and(wraps_user_code)
}

/// What messages call a dump that is in no file.
pub fn name_after(pass: &str) -> String {
    format!("<after {pass}>")
}

/// Reads a dump in `language`, and gives it with a supply of names that it does not use.
/// Only its grammar is checked, so it may be a fragment of a program.
pub fn read(file: &File, language: Language) -> Result<(Program, Names), Vec<Diagnostic>> {
    Ok(with_names(language.read(&forms(file)?)?))
}

/// The same for a whole program, which must also be what `pass` promises.
pub fn read_checked(
    file: &File, language: Language, pass: &str,
) -> Result<(Program, Names), Vec<Diagnostic>> {
    let forms = forms(file)?;
    let program = language.read(&forms)?;
    interpreter::load(&program, &forms, facts_after(pass, language))?;
    Ok(with_names(program))
}

fn with_names(program: Program) -> (Program, Names) {
    let names = Names::after(&program.mentions());
    (program, names)
}

/// The list of a dump's top-level forms.
pub fn forms(file: &File) -> Result<Datum, Vec<Diagnostic>> {
    check_format(file)?;
    if let Some(at) = file.text.find(&format!("\n{LIBRARY_NOTE}")) {
        let start = file.start + at as u32 + 1;
        let note = Span::new(start, start + LIBRARY_NOTE.len() as u32);
        let fault = Diagnostic::error(note, "this dump leaves out library code that it needs");
        return Err(fault.hint("make it again with --with-library").into());
    }
    let forms = reader::read(file, reader::DEEPEST_DUMP, false)?;
    Ok(migration::forms(&Datum::proper(file.span(), forms)))
}
