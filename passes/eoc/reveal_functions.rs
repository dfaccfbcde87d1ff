//! Marks each use of a top-level function with `fun-ref`.
//!
//! A function is a label, whose address `leaq` takes. A variable needs a home, and `movq` reads it.
//! Every later pass must tell the two apart.
//!
//!     (define (f.1 [x.2 : Integer]) : Integer x.2)
//!     (define (main) : Integer (let ([g.3 f.1]) (g.3 (f.1 42))))
//!  => (define (f.1 [x.2 : Integer]) : Integer x.2)
//!     (define (main) : Integer (let ([g.3 (fun-ref f.1)]) (g.3 ((fun-ref f.1) 42))))

use crate::languages::{eoc_revealed::*, eoc_uniquified as source, prelude::*};

pub fn reveal_functions(program: source::Program) -> Program {
    let functions = program.functions.iter().map(|function| function.name).collect();
    Reveal { functions }.program(program)
}

struct Reveal {
    functions: HashSet<Var>,
}

impl FromEocUniquified for Reveal {
    fn on_ref(&mut self, x: Var) -> Expr {
        match self.functions.contains(&x) {
            true => expr! { (fun-ref ,x) },
            false => expr! { ,x },
        }
    }
}
