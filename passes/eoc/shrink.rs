//! Turns `and` and `or` into `if`, so that no later pass needs a case for them.
//!
//! Neither evaluates its second operand unless the first leaves the answer open, which is just what
//! `if` does. In a chapter that has functions, the program's body also becomes the function `main`.
//!
//!     (if (and (< 1 2) (or #f #t)) 42 0)
//!  => (define (main) : Integer (if (if (< 1 2) (if #f #t #t) #f) 42 0))

use crate::languages::{eoc::Chapter, eoc_shrunk::*, eoc_source as source, prelude::*};
use crate::passes::{Context, pass::Outcome};

pub fn shrink(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let has_functions = context.options.chapter.includes(Chapter::Functions);
    Ok(Shrink { has_functions }.program(program))
}

struct Shrink {
    has_functions: bool,
}

impl FromEocSource for Shrink {
    fn on_program(&mut self, functions: Vec<source::Function>, body: source::Expr) -> Program {
        let (functions, body) = (self.functions(functions), self.expr(body));
        let main = match self.has_functions {
            true => Defined { span: body.span(), body }.into(),
            false => body.into(),
        };
        Program { span: here(), functions, main }
    }

    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<source::Expr>) -> Expr {
        let mut operands = self.exprs(operands);
        let mut next = || operands.remove(0);
        match primitive {
            TypedPrimitive::And => expr! { (if ,(next()) ,(next()) ,TypedLiteral::FALSE) },
            TypedPrimitive::Or => expr! { (if ,(next()) ,TypedLiteral::TRUE ,(next())) },
            _ => expr! { (,primitive ,@operands) },
        }
    }
}
