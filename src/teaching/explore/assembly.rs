//! Traces each line of assembly to the source, through the instruction that it was written from.
//!
//! The last pass writes one line for each instruction, and keeps in order those that follow a
//! label.

use super::listing::{Listing, origin};
use crate::common::syntax::source::Sources;
use crate::common::terminals::notation::Terminal;
use crate::interpreter::trace::Places;
use crate::languages::prelude::*;
use std::collections::VecDeque;

/// The code from one label to the next.
#[derive(Default)]
struct Stretch<'a> {
    span: Span,
    instructions: VecDeque<&'a Datum>,
}

/// `text` is what the last pass made of `forms`. Also gives the place of each instruction.
pub fn listing(text: &str, forms: Option<&Datum>, sources: &Sources) -> (Listing, Places) {
    if let Some(program) = forms.and_then(Datum::head).filter(|it| it.is_form("x86-program")) {
        return book_listing(text, program, sources);
    }
    let mut stretches = HashMap::default();
    for form in forms.into_iter().flat_map(Datum::children) {
        if let Some([label, _, code @ ..]) = form.operands_of("procedure") {
            divide(label, form.span, code, &mut stretches);
        }
    }
    let (mut runs, mut places, mut current) = (Vec::new(), Places::default(), Stretch::default());
    for line in text.lines() {
        let span = match label_number(line).and_then(|number| stretches.remove(&Some(number))) {
            Some(stretch) => {
                current = stretch;
                current.span
            }
            // A comment on a line of its own is about the instruction after it.
            None if line.starts_with("    #") => {
                current.instructions.front().map_or(Span::NONE, |form| form.span)
            }
            None => {
                let code = line.split(" #").next().unwrap_or_default().trim();
                let is_written = |form: &mut &Datum| mnemonic(form) == code.split(' ').next();
                current.instructions.pop_front_if(is_written).map_or(Span::NONE, |form| {
                    let start = offset_in(text, code);
                    places.insert(std::ptr::from_ref(form), start..start + code.len());
                    form.span
                })
            }
        };
        runs.push((offset_in(text, line), origin(span, sources)));
    }
    runs.dedup_by(|next, run| next.1 == run.1);
    (Listing::of_text(text, runs), places)
}

/// The book's assembly has no lines but those of its labels, its instructions and one directive.
fn book_listing(text: &str, program: &Datum, sources: &Sources) -> (Listing, Places) {
    let mut forms = program.children().flat_map(|block| block.children().skip(1));
    let (mut runs, mut places) = (Vec::new(), Places::default());
    for line in text.lines() {
        let code = line.strip_prefix('\t').filter(|code| !code.starts_with('.'));
        let form = code.and_then(|code| Some((forms.next()?, offset_in(text, code), code.len())));
        places.extend(
            form.map(|(form, start, length)| (std::ptr::from_ref(form), start..start + length)),
        );
        runs.push((
            offset_in(text, line),
            origin(form.map_or(Span::NONE, |it| it.0.span), sources),
        ));
    }
    runs.dedup_by(|next, run| next.1 == run.1);
    (Listing::of_text(text, runs), places)
}

/// Where `part`, which is a slice of `text`, starts.
fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

fn mnemonic(instruction: &Datum) -> Option<&'static str> {
    let is_jump = instruction.is_form("jump");
    if is_jump { Some(Mnemonic::Jmp.name()) } else { instruction.head()?.name() }
}

/// The assembler's name for a label keeps its number, as in `.Lfail$12:`.
fn label_number(line: &str) -> Option<u32> {
    let code = line.split('#').next()?;
    code.strip_suffix(':')?.rsplit_once('$')?.1.parse().ok()
}

fn divide<'a>(
    mut label: &'a Datum, span: Span, code: &'a [Datum],
    stretches: &mut HashMap<Option<u32>, Stretch<'a>>,
) {
    let starting = |span| Stretch { span, ..Stretch::default() };
    let number = |label| Label::from_datum(label).map(|label| label.number);
    let mut current = starting(span);
    for form in code {
        if let Some([next]) = form.operands_of("label") {
            stretches.insert(number(label), current);
            (label, current) = (next, starting(form.span));
        } else if let Some([label, code @ ..]) = form.operands_of("out-of-line") {
            divide(label, form.span, code, stretches);
        } else if !form.is_form("site") {
            current.instructions.push_back(form);
        }
    }
    stretches.insert(number(label), current);
}
