//! Faults in a program's text, and how they are shown.

use crate::common::syntax::source::{File, Sources, Span};
use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The renderer takes time and memory for each byte that it is given.
const LONGEST_EXCERPT: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Diagnostic {
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// Other places that explain the fault.
    pub related: Vec<(Span, String)>,
    pub hint: Option<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity: Severity::Error, span, message, related: Vec::new(), hint: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Adds a line to the hint.
    pub fn hint_also(self, line: impl Into<String>) -> Self {
        let earlier = self.hint.as_ref().map_or(String::new(), |hint| format!("{hint}\n"));
        self.hint(earlier + &line.into())
    }

    /// Adds a hint that names the `candidates` that `name` may be a misspelling of, if any.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        Self { hint: did_you_mean(name, candidates).or(self.hint), ..self }
    }

    pub fn related(mut self, span: Span, note: impl Into<String>) -> Self {
        self.related.push((span, note.into()));
        self
    }

    pub fn render(&self, sources: &Sources, coloured: bool) -> String {
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let own = sources.file(self.span);
        let mut place =
            Vec::from_iter(own.map(|file| excerpt(file, self.span, None, &self.related)));
        for (span, note) in &self.related {
            if let (Some(own), Some(file)) = (own, sources.file(*span))
                && own.start != file.start
                && !span.is_library()
            {
                place.push(excerpt(file, *span, Some(note), &[]));
            }
        }
        let hints = self.hint.iter().map(|hint| Level::HELP.message(hint));
        let report = [level.primary_title(&self.message).elements(place).elements(hints)];
        if coloured { Renderer::styled() } else { Renderer::plain() }.render(&report)
    }
}

/// The lines of `span` and of the `related` places near it, or only its position if they are too
/// long to show. With a `note`, `span` itself is a related place.
fn excerpt<'a>(
    file: &'a File, span: Span, note: Option<&'a String>, related: &'a [(Span, String)],
) -> Element<'a> {
    // Marking the first line of a long form is enough to find it.
    let range = |span: Span| {
        let start = file.text.floor_char_boundary((span.start - file.start) as usize);
        let end =
            file.text.ceil_char_boundary(span.end.saturating_sub(file.start) as usize).max(start);
        start..file.text[start..end].find('\n').map_or(end, |length| start + length)
    };
    let primary = range(span);
    let is_near = |other: &Range<usize>| other.start.abs_diff(primary.start) < LONGEST_EXCERPT / 2;
    let related =
        related.iter().filter(|(span, _)| (file.start..=file.span().end).contains(&span.start));
    let related: Vec<_> =
        related.map(|(span, note)| (range(*span), note)).filter(|(at, _)| is_near(at)).collect();
    let first = related.iter().map(|(at, _)| at.start).fold(primary.start, usize::min);
    let last = related.iter().map(|(at, _)| at.end).fold(primary.end, usize::max);
    let first = file.text[..first].rfind('\n').map_or(0, |at| at + 1);
    let last = file.text[last..].find('\n').map_or(file.text.len(), |length| last + length + 1);
    if last - first > LONGEST_EXCERPT {
        let at = file.position(file.start + primary.start as u32);
        return Origin::path(&file.name).line(at.line).char_column(at.column).into();
    }
    let within = |at: &Range<usize>| at.start - first..at.end - first;
    let context = |at, note| AnnotationKind::Context.span(within(at)).label(note);
    let marked = match note {
        Some(note) => context(&primary, note),
        None => AnnotationKind::Primary.span(within(&primary)),
    };
    let line = file.position(file.start + first as u32).line;
    let snippet = Snippet::source(&file.text[first..last]).line_start(line).path(&file.name);
    let others = related.iter().map(|(at, note)| context(at, *note));
    snippet.annotation(marked).annotations(others).into()
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Names up to three of the `candidates` that are closest to `name`, if they are close.
pub fn did_you_mean<'a>(
    name: &str, candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // Comparing two names takes the product of their lengths.
    const LONGEST_MISSPELLING: usize = 200;
    let tolerance =
        (Some(name).filter(|name| name.len() <= LONGEST_MISSPELLING)?.chars().count() + 1) / 3;
    let comparable =
        candidates.into_iter().filter(|other| other.len().abs_diff(name.len()) <= tolerance.min(8));
    let mut near: Vec<(usize, &str)> = comparable
        .map(|other| (strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()), other))
        .filter(|&(distance, other)| distance <= tolerance && other != name)
        .collect();
    near.sort_unstable();
    near.dedup();
    let least = near.first()?.0;
    let nearest = near.iter().take(3).filter(|(distance, _)| *distance == least);
    let names = nearest.map(|(_, other)| format!("`{other}`"));
    Some(format!("did you mean {}?", names.collect::<Vec<_>>().join(" or ")))
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
