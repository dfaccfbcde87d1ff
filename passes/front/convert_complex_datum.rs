//! Moves each quoted pair, vector, string or big number to the top, and gives it a label.
//!
//! A quotation must give the same object each time that it runs. With a label in its place, later
//! passes can copy the expression freely, and the assembler builds the object in the executable.
//!
//!     (lambda () (cons '1 '(2 3)))
//!  => (define-datum datum$1 (2 3))
//!     (lambda () (cons '1 (static datum$1)))

use crate::languages::hoisted::{DefineDatum, Definition, Expr, FromParsed, Program, Static};
use crate::languages::parsed;
use crate::languages::prelude::*;

pub fn convert_complex_datum(program: parsed::Program, names: &mut Names) -> Program {
    Convert { names, definitions: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    definitions: Vec<Definition>,
}

impl FromParsed for Convert<'_> {
    fn program(&mut self, parsed::Program { span, body }: parsed::Program) -> Program {
        Program { span, body: self.expr(body), definitions: std::mem::take(&mut self.definitions) }
    }

    fn on_quote(&mut self, parsed::Quote { span, datum }: parsed::Quote) -> Expr {
        let label = self.names.label("datum");
        self.definitions.push(DefineDatum { span, label, datum }.into());
        Static { span, label }.into()
    }
}
