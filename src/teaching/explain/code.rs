//! A pass's own code, as its file has it.

use crate::passes::pass::Pass;
use logos::Logos;
use serde::Serialize;

/// A longer pass is shown only as far as the last blank line before this one.
const MOST_LINES: usize = 100;

/// The parts of Rust that are highlighted. The page has a style of each name.
#[derive(Logos, Clone, Copy, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Highlight {
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r#""([^"\\]|\\(.|\n))*"|'([^'\\]|\\.)'|[0-9][0-9A-Za-z_]*|true|false"#)]
    Literal,
    #[regex("as|break|const|continue|else|enum|fn|for|if|impl|in|let|loop|match|mod|move|mut")]
    #[regex("pub|return|self|static|struct|trait|type|use|where|while")]
    Keyword,
    /// A macro, such as the one that starts a template.
    #[regex("[a-z_]+!")]
    Label,
    /// A hyphen is taken in too, so that a form such as `closure-if` has no keyword in it.
    #[regex("[A-Za-z_][A-Za-z0-9_-]*", priority = 1)]
    Plain,
}

/// What follows the header of `pass`, or the start of that if it is long.
pub fn code(pass: &Pass) -> String {
    let is_header = |line: &&str| line.starts_with("//!") || line.is_empty();
    let lines = Vec::from_iter(pass.source.lines().skip_while(is_header));
    if lines.len() <= MOST_LINES {
        return lines.join("\n") + "\n";
    }
    let shown = lines[..MOST_LINES].iter().rposition(|line| line.is_empty()).unwrap_or(MOST_LINES);
    format!("{}\n\n// ... and {} more lines\n", lines[..shown].join("\n"), lines.len() - shown - 1)
}

/// The whole of `code`, in pieces that are each of one kind.
pub fn highlighted(code: &str) -> Vec<(Highlight, &str)> {
    let (mut pieces, mut end) = (Vec::new(), 0);
    for (kind, range) in Highlight::lexer(code).spanned() {
        if let Ok(kind) = kind
            && !matches!(kind, Highlight::Plain)
        {
            pieces.push((Highlight::Plain, &code[end..range.start]));
            end = range.end;
            pieces.push((kind, &code[range]));
        }
    }
    pieces.push((Highlight::Plain, &code[end..]));
    pieces
}
