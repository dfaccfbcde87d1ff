//! Lets a pass of the main line work between two of the course's languages.
//!
//! Such a language is written as the main line's is, but has fewer forms. So a program goes from
//! one to the other by being printed and read, and a pass adds no form that its input gave it no
//! use for.

use crate::languages::Language;
use crate::languages::prelude::*;
use crate::passes::pass::{Artifact, Pass};

/// `pass`, from the course's language `input` to its language `output`.
pub fn borrowed(pass: Pass, input: Language, output: Language) -> Pass {
    let mut lent = pass.outline(input, output);
    lent.respelling = Some((LetrecKind::Sequential.name(), LetrecKind::Parallel.name()));
    lent.set_function(move |artifact, context| {
        let result = pass.run(recast(artifact, pass.input), context)?;
        Ok(recast(result, Some(output)))
    });
    lent
}

fn recast(artifact: Artifact, language: Option<Language>) -> Artifact {
    let (Artifact::Program(program), Some(language)) = (artifact, language) else {
        panic!("only a pass between two languages can be borrowed");
    };
    // The one difference in spelling: this language says `letrec*` where the course says `letrec`.
    let forms = match (program.language(), language) {
        (Language::AssignedUncovered, _) => with_letrec(&program.print(), LetrecKind::Parallel),
        (_, Language::AssignedUncovered) => with_letrec(&program.print(), LetrecKind::Sequential),
        _ => program.print(),
    };
    Artifact::Program(
        language.read(&forms).expect("the course's language is within the main line's"),
    )
}

/// The course quotes no symbols, so `letrec` can only be the keyword.
fn with_letrec(datum: &Datum, kind: LetrecKind) -> Datum {
    match datum.list() {
        Some(items) => {
            Datum::proper(datum.span, items.iter().map(|item| with_letrec(item, kind)).collect())
        }
        None if LetrecKind::starts(datum) => kind.print(),
        None => datum.clone(),
    }
}
