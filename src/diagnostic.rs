//! Faults in a program's text, and how they are shown.

use crate::source::{Sources, Span};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Clone, Debug, PartialEq)]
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
        Self { severity: Severity::Error, span, message: message.into(), related: Vec::new(), hint: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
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
        let snippets = sources.file(self.span).map(|file| {
            // Marking the first line of a long form is enough to find it.
            let range = |span: Span| {
                let (start, end) = ((span.start - file.start) as usize, (span.end - file.start) as usize);
                start..file.text[start..end].find('\n').map_or(end, |length| start + length)
            };
            let related =
                self.related.iter().filter(|(span, _)| (file.start..=file.span().end).contains(&span.start));
            Snippet::source(&file.text)
                .path(&file.name)
                .annotation(AnnotationKind::Primary.span(range(self.span)))
                .annotations(
                    related.map(|(span, note)| AnnotationKind::Context.span(range(*span)).label(note)),
                )
        });
        let hints = self.hint.iter().map(|hint| Level::HELP.message(hint));
        let report = [level.primary_title(&self.message).elements(snippets).elements(hints)];
        if coloured { Renderer::styled() } else { Renderer::plain() }.render(&report)
    }
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}

/// Names up to three of the `candidates` that are closest to `name`, if they are close.
pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let tolerance = (name.chars().count() + 1) / 3;
    let comparable =
        candidates.into_iter().filter(|other| other.len().abs_diff(name.len()) <= tolerance.min(8));
    let mut near: Vec<(usize, &str)> = comparable
        .map(|other| (strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()), other))
        .filter(|&(distance, other)| distance <= tolerance && other != name)
        .collect();
    near.sort_unstable();
    near.dedup();
    let least = near.first()?.0;
    let names =
        near.iter().take(3).filter(|(distance, _)| *distance == least).map(|(_, other)| format!("`{other}`"));
    Some(format!("did you mean {}?", names.collect::<Vec<_>>().join(" or ")))
}

/// "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
