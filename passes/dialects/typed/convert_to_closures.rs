//! Turns each function value into a vector of a top-level function and its free variables.
//!
//! A call takes the function from slot 0, and passes it the vector. Types are converted too: a
//! function's type becomes that of a closure, which shows slot 0 alone. The function's first
//! parameter is the closure itself, and `_` stands where its type would contain itself.
//!
//!     (define (f.1 [x.2 : Integer]) : (Integer -> Integer)
//!       (lambda: ([y.3 : Integer]) : Integer (+ x.2 y.3)))
//!     (define (main) : Integer (((fun-ref f.1) 40) 2))
//!  => (define (f.1 [fvs.4 : _] [x.2 : Integer]) : (Vector ((Vector _)
//!                                                          Integer
//!                                                          ->
//!                                                          Integer))
//!       (vector (fun-ref lambda.5) x.2))
//!     (define (lambda.5 [fvs.6 : (Vector _ Integer)] [y.3 : Integer]) : Integer
//!       (let ([x.7 (vector-ref fvs.6 1)]) (+ x.7 y.3)))
//!     (define (main) : Integer
//!       (let ([app.9 (let ([app.8 (vector (fun-ref f.1))])
//!                      ((vector-ref app.8 0) app.8 40))])
//!         ((vector-ref app.9 0) app.9 2)))

use super::checker::check;
use crate::languages::{functions_revealed as source, prelude::*, typed_closures::*};
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::dialects::{copies::Copies, unless_faulty};
use crate::passes::{Context, pass::Outcome};

pub fn convert_to_closures(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let typing = check(&program);
    let (names, types) = (&mut context.names, unless_faulty(typing.variables, typing.faults)?);
    let mut convert = Convert { names, types, free: FreeVariables::default(), lifted: Vec::new() };
    let mut program = convert.program(program);
    program.functions.append(&mut convert.lifted);
    Ok(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    /// The type of each variable before conversion.
    types: HashMap<Var, StaticType>,
    free: FreeVariables,
    /// The functions made from lambdas.
    lifted: Vec<Function>,
}

impl FromFunctionsRevealed for Convert<'_> {
    fn on_function(&mut self, function: source::Function) -> Function {
        let (f, fvs, params) = (function.name, self.names.var("fvs"), converted(function.params));
        let (result, body) = (convert_type(&function.result), self.expr(function.body));
        function! { (define (,f [,fvs : ,StaticType::Unknown] ,@params) : ,result ,body) }
    }

    fn on_lambda(
        &mut self, params: Vec<Parameter>, result: StaticType, body: source::Expr,
    ) -> Expr {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, params.iter().map(|param| param.var));

        let (f, fvs) = (self.names.var("lambda"), self.names.var("fvs"));
        let mut copies = Copies::of(&free, self.names);
        let mut body = copies.expr(body);
        for (position, x) in copies.numbered().rev() {
            body =
                expr! { (let ([,x (vector-ref ,fvs ,(TypedLiteral::index(1 + position)))]) ,body) };
        }
        let held = free.iter().map(|var| convert_type(&self.types[var]));
        let closure = StaticType::vector(std::iter::once(StaticType::Unknown).chain(held));
        let (params, result) = (converted(params), convert_type(&result));
        self.lifted.push(function! { (define (,f [,fvs : ,closure] ,@params) : ,result ,body) });
        expr! { (vector (fun-ref ,f) ,@free) }
    }

    fn on_fun_ref(&mut self, f: Var) -> Expr {
        expr! { (vector (fun-ref ,f)) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        let app = self.names.var("app");
        expr! { (let ([,app ,callee]) ((vector-ref ,app ,TypedLiteral::ZERO) ,app ,@operands)) }
    }

    /// The function in a closure has one parameter more than the source gave it.
    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<source::Expr>) -> Expr {
        let operands = self.exprs(operands);
        if primitive != TypedPrimitive::ProcedureArity {
            return expr! { (,primitive ,@operands) };
        }
        expr! { (- (procedure-arity (vector-ref ,@operands ,TypedLiteral::ZERO)) ,TypedLiteral::ONE) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        self.free.mention(x);
        expr! { ,x }
    }

    fn on_set(&mut self, x: Var, value: source::Expr) -> Expr {
        self.free.mention(x);
        expr! { (set! ,x ,(self.expr(value))) }
    }

    fn on_let(&mut self, x: Var, init: source::Expr, body: source::Expr) -> Expr {
        let form = self.carry_let(x, init, body);
        self.free.bind([x]);
        form.into()
    }
}

fn convert_type(original: &StaticType) -> StaticType {
    original.replacing_functions(StaticType::closure)
}

fn converted(params: Vec<Parameter>) -> impl Iterator<Item = Parameter> {
    params.into_iter().map(|param| Parameter { declared: convert_type(&param.declared), ..param })
}
