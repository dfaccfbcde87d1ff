//! Checks that brackets match, and guesses from indentation which one was left open.

use super::file::Token;
use super::token::Bracket;
use crate::common::syntax::diagnostic::Diagnostic;
use crate::common::syntax::source::{File, Span};

struct Opener {
    span: Span,
    bracket: Bracket,
    /// How deep the items inside are. A prefix such as `'` nests its datum too.
    depth: usize,
}

pub fn check(file: &File, tokens: &[(Span, Token)], deepest: usize) -> Result<(), Diagnostic> {
    let mut open: Vec<Opener> = Vec::new();
    let mut prefixes = 0;
    for (span, token) in tokens {
        let depth = open.last().map_or(0, |opener| opener.depth) + prefixes + 1;
        if depth > deepest {
            return Err(Diagnostic::error(
                *span,
                format!("this is nested deeper than the limit of {deepest}"),
            ));
        }
        prefixes = if matches!(token, Token::Abbreviation(_) | Token::Label(_)) {
            prefixes + 1
        } else {
            0
        };
        match token {
            Token::Close(bracket) => match open.pop() {
                None => {
                    let fault = Diagnostic::error(*span, "this bracket has nothing to close");
                    return Err(
                        fault.hint("remove it, or look for a list that is closed too early")
                    );
                }
                Some(opener) if opener.bracket != *bracket => {
                    let message = format!("expected `{}`", opener.bracket.closing());
                    return Err(
                        Diagnostic::error(*span, message).related(opener.span, "to close this")
                    );
                }
                Some(_) => {}
            },
            _ if let Some(bracket) = opened(token) => {
                open.push(Opener { span: *span, bracket, depth })
            }
            _ => {}
        }
    }
    match (open.first(), open.last()) {
        (Some(outermost), Some(innermost)) => {
            Err(left_open(file, tokens, outermost.span, innermost.span))
        }
        _ => Ok(()),
    }
}

fn opened(token: &Token) -> Option<Bracket> {
    match token {
        Token::Open(bracket) => Some(*bracket),
        Token::OpenVector(_) | Token::OpenBytevector => Some(Bracket::Round),
        _ => None,
    }
}

/// Blames the first list that is still open on a line indented no further than its own first line.
fn left_open(
    file: &File,
    tokens: &[(Span, Token)],
    outermost: Span,
    innermost: Span,
) -> Diagnostic {
    let fault = |span: Span| Diagnostic::error(span, "this parenthesis is never closed");
    let mut open: Vec<(Span, usize)> = Vec::new();
    let (mut indentation, mut previous_end) =
        (file.position(outermost.start).column, outermost.start);
    for (span, token) in tokens.iter().skip_while(|(span, _)| *span != outermost) {
        let gap =
            &file.text[(previous_end - file.start) as usize..(span.start - file.start) as usize];
        previous_end = span.end;
        if matches!(token, Token::Close(_)) {
            open.pop();
            continue;
        }
        if gap.contains('\n') {
            indentation = file.position(span.start).column;
            if let Some(&(suspect, _)) =
                open.last().filter(|&&(_, its_line)| indentation <= its_line)
            {
                let fault = fault(suspect)
                    .related(*span, "judging by indentation, it should end before this");
                return fault.hint("add the missing `)`");
            }
        }
        if opened(token).is_some() {
            open.push((*span, indentation));
        }
    }
    fault(innermost).hint("add the missing `)`")
}
