//! A program as text, with the source expression that each part of the text came from.

use crate::common::syntax::printer::{self, Placed};
use crate::common::syntax::source::{Sources, Span};
use crate::common::terminals::{names::stem, notation::BINDING_MARK};
use crate::common::{prelude::*, syntax::reader};
use crate::driver::dump;
use crate::interpreter::trace::Places;
use crate::languages::Program;
use serde_json::{Value, json};
use std::ops::Range;

/// Bytes of the [`source_text`]. It is empty for code that the user did not write.
pub type Origin = Range<usize>;
/// Gives the origin of a span, as the page counts it.
pub type Locate<'a> = &'a dyn Fn(Span) -> [usize; 2];

#[derive(Default)]
pub struct Listing {
    pub text: String,
    /// From each of these bytes until the next, the text has this origin.
    pub runs: Vec<(usize, Origin)>,
    /// Where names are bound.
    bindings: Vec<usize>,
    /// In source text, the unique name that the variable at each of these bytes was given.
    renamings: OrderedMap<usize, &'static str>,
    /// The library procedures that are left out.
    hidden: OrderedSet<&'static str>,
}

/// The user's files, end to end as spans count them.
pub fn source_text(sources: &Sources) -> String {
    sources.user_files().iter().map(|file| file.text.as_str()).collect::<Vec<_>>().join("\n")
}

/// Library code that has been inlined belongs to the call that it replaced.
pub fn origin(mut span: Span, sources: &Sources) -> Origin {
    while span.is_library() && span.inlining != 0 {
        span = sources.inlining(span.inlining).call;
    }
    let is_unwritten = span.is_library() || span.start == 0 || is_whole_program(span, sources);
    if is_unwritten { 0..0 } else { span.start as usize - 1..span.end as usize - 1 }
}

/// The forms that join a program's parts have the span of its file, which is no expression unless
/// the file is one and no more.
fn is_whole_program(span: Span, sources: &Sources) -> bool {
    sources.file(span).filter(|file| file.span() == span).is_some_and(|file| {
        !(file.text.starts_with('(') && file.text.ends_with(')')) || file.text.contains("\n(")
    })
}

impl Listing {
    pub fn of_text(text: &str, runs: Vec<(usize, Origin)>) -> Self {
        Self { text: text.to_owned(), runs, ..Self::default() }
    }

    /// Also gives the place of each of the `forms` that is not left out.
    pub fn of_forms(forms: &Datum, sources: &Sources) -> (Self, Places) {
        // The copy of each form that is shown has its position among these in place of a span.
        const NUMBERED: u32 = u32::MAX;
        let (mut hidden, mut originals) = (OrderedSet::default(), Vec::new());
        let shown = dump::users_part(forms, &mut hidden, &mut |original| {
            originals.push(original);
            Span::new(originals.len() as u32 - 1, NUMBERED)
        });
        let (text, mut places) = (dump::lay_out(&shown), Vec::new());
        shown.children().fold(0, |at, form| printer::locate(form, &text, at, &mut places));
        places.retain(|place| place.datum.span.end == NUMBERED);
        for place in &mut places {
            place.datum = originals[place.datum.span.start as usize];
        }
        let binders = places.iter().filter(|place| is_binding(place.datum));
        let bindings = binders.map(|place| place.bytes.start).collect();
        let spanned = places.iter().filter(|place| place.datum.span != Span::NONE);
        let parts = spanned.map(|place| (place.bytes.clone(), origin(place.datum.span, sources)));
        let listing = Self { text, runs: runs(parts), bindings, hidden, ..Self::default() };
        let by_form = |place: Placed| (std::ptr::from_ref(place.datum), place.bytes);
        (listing, places.into_iter().map(by_form).collect())
    }

    /// `parsed` is what the first pass made of the source, which tells its variables apart.
    pub fn of_source(sources: &Sources, parsed: &Program) -> Self {
        if let Program::X86Text(program) = parsed {
            let instructions = program.blocks.iter().flat_map(|block| &block.instructions);
            let lines =
                instructions.map(|it| origin(it.span(), sources)).map(|it| (it.clone(), it));
            return Self::of_text(&source_text(sources), runs(lines));
        }
        let read = |file| reader::read(file, reader::DEEPEST_PROGRAM, false).unwrap_or_default();
        let forms: Vec<Datum> = sources.user_files().iter().flat_map(read).collect();
        let (mut expressions, mut words) = (Vec::new(), Words::default());
        for form in &forms {
            form.walk(&mut |datum| {
                let bytes = origin(datum.span, sources);
                words.entry(datum.name()).or_default().push(bytes.start);
                if datum.head().is_some() || std::ptr::eq(datum, form) {
                    expressions.push((bytes.clone(), bytes));
                }
            });
        }
        let mut listing = Self::of_text(&source_text(sources), runs(expressions.into_iter()));
        listing.rename(parsed, &words, sources);
        listing
    }

    /// A reference knows its own position. Any other mention of a variable knows only the form that
    /// it is in, and takes the first word there that is spelled like it and that no smaller form
    /// took.
    fn rename(&mut self, parsed: &Program, words: &Words, sources: &Sources) {
        let mut mentions = Vec::new();
        let forms = parsed.print();
        variables(&forms, forms.span, &mut mentions);
        mentions.sort_by_key(|(_, span)| span.end - span.start);
        for (datum, span) in mentions {
            let (name, within) = (datum.name().unwrap_or_default(), origin(span, sources));
            let starts = words.get(&Some(stem(name))).map_or(&[][..], Vec::as_slice);
            let first = starts.partition_point(|&at| at < within.start);
            let mut inside = starts[first..].iter().take_while(|&&at| at < within.end);
            if let Some(&at) = inside.find(|at| !self.renamings.contains_key(*at)) {
                self.renamings.insert(at, name);
                if is_binding(datum) {
                    self.bindings.push(at);
                }
            }
        }
    }

    pub fn to_json(&self, source: &Offsets) -> Value {
        let (offsets, mut last, mut runs) = (Offsets::of(&self.text), 0, Vec::new());
        for (byte, origin) in &self.runs {
            let at = offsets.at(*byte);
            runs.push(at - std::mem::replace(&mut last, at));
            runs.extend(source.range(origin));
        }
        json!({
            "text": self.text,
            "runs": runs,
            "bindings": Vec::from_iter(self.bindings.iter().map(|&at| offsets.at(at))),
            "renamings": Vec::from_iter(self.renamings.iter().map(|(&at, name)| (offsets.at(at), name))),
            "hidden": Vec::from_iter(&self.hidden),
        })
    }
}

/// Where each symbol is written in the source, in order.
type Words = HashMap<Option<&'static str>, Vec<usize>>;

pub fn is_binding(datum: &Datum) -> bool {
    datum.identifier().is_some_and(|identifier| identifier.mark == BINDING_MARK)
}

/// Collects the variables in `datum`, each with the nearest span around it.
fn variables<'a>(datum: &'a Datum, around: Span, found: &mut Vec<(&'a Datum, Span)>) {
    let span = if datum.span == Span::NONE { around } else { datum.span };
    if datum.name().is_some_and(|name| stem(name) != name) {
        found.push((datum, span));
    } else if !datum.is_form("quote") {
        for child in datum.children() {
            variables(child, span, found);
        }
    }
}

/// Flattens nested `parts`, which come outermost first, so that each byte has the innermost origin.
fn runs(parts: impl Iterator<Item = (Range<usize>, Origin)>) -> Vec<(usize, Origin)> {
    let (mut runs, mut open) = (vec![(0, 0..0)], Vec::<(usize, Origin)>::new());
    for (bytes, origin) in parts.chain([(usize::MAX..usize::MAX, 0..0)]) {
        while let Some((end, _)) = open.pop_if(|(end, _)| *end <= bytes.start) {
            runs.push((end, open.last().map_or(0..0, |(_, outer)| outer.clone())));
        }
        // The page searches the runs, so they must stay in order whatever spans the reader gave.
        if bytes.start >= runs[runs.len() - 1].0 && !bytes.is_empty() {
            runs.push((bytes.start, origin.clone()));
            open.push((open.last().map_or(bytes.end, |(end, _)| bytes.end.min(*end)), origin));
        }
    }
    runs.dedup_by(|next, run| next.1 == run.1);
    runs
}

/// Converts bytes of a text to the UTF-16 units that JavaScript counts.
pub struct Offsets {
    /// The end of each character outside ASCII, with how far bytes have run ahead of units by then.
    surpluses: Vec<(usize, usize)>,
}

impl Offsets {
    pub fn of(text: &str) -> Self {
        let (mut surplus, mut surpluses) = (0, vec![(0, 0)]);
        if !text.is_ascii() {
            for (at, character) in text.char_indices().filter(|(_, it)| !it.is_ascii()) {
                surplus += character.len_utf8() - character.len_utf16();
                surpluses.push((at + character.len_utf8(), surplus));
            }
        }
        Self { surpluses }
    }

    fn at(&self, byte: usize) -> usize {
        byte - self.surpluses[self.surpluses.partition_point(|&(end, _)| end <= byte) - 1].1
    }

    pub fn range(&self, bytes: &Origin) -> [usize; 2] {
        [self.at(bytes.start), self.at(bytes.end)]
    }
}
