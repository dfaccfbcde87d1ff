//! The types of a program's parts, from the typed language's checker.

use crate::languages::{eoc_closures as source, eoc_revealed, functions_revealed::*, prelude::*};
use crate::passes::dialects::typed::checker::Types;
use crate::passes::pass::Outcome;

pub fn before_closures(program: &eoc_revealed::Program) -> Outcome<Types> {
    let mut program = program.clone();
    if let eoc_revealed::Main::Expr(body) = program.main {
        program.main = eoc_revealed::Defined { span: body.span(), body }.into();
    }
    Types::of(&Program::read(&program.print())?)
}

/// The same once closures are tuples.
pub struct ClosureTypes(Types);

impl ClosureTypes {
    pub fn of(program: &source::Program) -> Outcome<Self> {
        Types::of(&Embed.program(program.clone())).map(Self)
    }

    pub fn of_expr(&mut self, expr: &source::Expr) -> StaticType {
        self.0.of_expr(&Embed.expr(expr.clone()))
    }
}

/// The checker knows a closure as a `vector` that starts with its function.
struct Embed;

impl FromEocClosures for Embed {
    fn on_program(&mut self, functions: Vec<source::Function>, main: source::Main) -> Program {
        let body = match main {
            source::Main::Defined(main) => main.body,
            source::Main::Expr(body) => body,
        };
        Program { span: here(), functions: self.functions(functions), body: self.expr(body) }
    }

    fn on_closure(&mut self, _: i64, items: Vec<source::Expr>) -> Expr {
        expr! { (vector ,@(self.exprs(items))) }
    }

    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<source::Expr>) -> Expr {
        match self.exprs(operands) {
            closure if primitive == TypedPrimitive::ProcedureArity => {
                expr! { (procedure-arity (vector-ref ,@closure ,TypedLiteral::ZERO)) }
            }
            operands => expr! { (,primitive ,@operands) },
        }
    }
}
