//! Carries the other two typed languages into the one that the checker reads.

use crate::languages::{functions_revealed::*, prelude::*, typed, typed_closures};

/// Marks each use of a top-level function, and makes the program's body a function.
pub fn reveal(program: typed::Program) -> Program {
    let functions = program.functions.iter().map(|function| function.name).collect();
    Reveal { functions }.program(program)
}

pub fn embed(program: typed_closures::Program) -> Program {
    Embed.program(program)
}

struct Reveal {
    functions: HashSet<Var>,
}

impl FromTyped for Reveal {
    fn on_ref(&mut self, x: Var) -> Expr {
        if self.functions.contains(&x) {
            expr! { (fun-ref ,x) }
        } else {
            expr! { ,x }
        }
    }
}

/// The checker's language has every form that this one has, so there is nothing to override.
struct Embed;

impl FromTypedClosures for Embed {}
