//! What commands print, and how they fail.

use super::json;
use clap::ValueEnum;
use schist::common::loader::cause;
use schist::common::syntax::diagnostic::Diagnostic;
use schist::common::syntax::source::{Sources, Span};
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

/// After this many faults, the rest are only counted.
const MOST_FAULTS_SHOWN: usize = 30;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    /// With the lines of source that they are about
    #[default]
    Human,
    /// One JSON object a line
    Json,
}

pub enum Failure {
    /// The command line asks for something that cannot be done.
    Usage(String),
    Build(String),
    /// The program has faults, which have been shown.
    Reported,
}

impl Failure {
    pub fn report(self) -> ExitCode {
        self.report_in(MessageFormat::Human)
    }

    pub fn report_in(self, format: MessageFormat) -> ExitCode {
        if let Self::Usage(message) | Self::Build(message) = &self {
            match format {
                MessageFormat::Human => complain(&format!("error: {message}")),
                MessageFormat::Json => {
                    show(&[Diagnostic::error(Span::NONE, message)], &Sources::default(), format)
                }
            }
        }
        ExitCode::from(if matches!(self, Self::Usage(_)) { 2 } else { 1 })
    }
}

/// Writes a line to standard error. If that fails there is nowhere left to say so.
pub fn complain(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout();
    let written = out.write_all(text.as_bytes()).and_then(|()| out.flush());
    written.map_err(|error| lost_output(&error))
}

pub fn lost_output(error: &std::io::Error) -> Failure {
    Failure::Build(format!("cannot write to standard output: {}", cause(error)))
}

/// Writes `diagnostics` to standard error.
pub fn show(diagnostics: &[Diagnostic], sources: &Sources, format: MessageFormat) {
    if format == MessageFormat::Json {
        for line in json::lines(diagnostics, sources) {
            complain(&line);
        }
    } else if let Some(text) = render(diagnostics, sources, &std::io::stderr()).strip_suffix('\n') {
        complain(text);
    }
}

/// `diagnostics` as text, in colour if the `stream` that it is for is a terminal.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, stream: &impl IsTerminal) -> String {
    let coloured = is_coloured(stream);
    let first = diagnostics.iter().take(MOST_FAULTS_SHOWN);
    let shown = first.map(|diagnostic| diagnostic.render(sources, coloured) + "\n\n");
    let others = diagnostics.len().saturating_sub(MOST_FAULTS_SHOWN);
    shown.chain((others > 0).then(|| format!("... and {others} more\n"))).collect()
}

pub fn is_coloured(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
