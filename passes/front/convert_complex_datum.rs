//! Moves each quoted pair, vector, string or big number to the top, and gives it a label.
//!
//! A quotation must give the same object each time that it runs. With a label in its place, later
//! passes can copy the expression freely, and the assembler builds the object in the executable.
//!
//!     (lambda () (cons '1 '(2 3)))
//!  => (define-datum datum$1 (2 3))
//!     (lambda () (cons '1 (static datum$1)))

use crate::languages::{hoisted::*, parsed as source, prelude::*};

pub fn convert_complex_datum(program: source::Program, names: &mut Names) -> Program {
    Convert { names, definitions: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    definitions: Vec<Definition>,
}

impl FromParsed for Convert<'_> {
    fn on_program(&mut self, body: source::Expr) -> Program {
        let body = self.expr(body);
        program! { ,@(self.definitions.drain(..)) ,body }
    }

    fn on_quote(&mut self, datum: Datum) -> Expr {
        let label = self.names.label("datum");
        self.definitions.push(definition! { (define-datum ,label ,datum) });
        expr! { (static ,label) }
    }
}
