//! Turns each function value into a closure: a tuple of a top-level function and its free variables.
//!
//! A call takes the function from slot 0, and passes it the closure first. The function starts by
//! taking its free variables out of that. Types are converted to match: a closure's shows slot 0
//! alone, and `_` stands where it would contain itself.
//!
//!     (define (main) : Integer
//!       (let ([x.1 40]) ((lambda: ([y.2 : Integer]) : Integer (+ x.1 y.2)) 2)))
//!  => (define (lambda.3 [fvs.4 : (Vector _ Integer)] [y.2 : Integer]) : Integer
//!       (let ([x.5 (vector-ref fvs.4 1)]) (+ x.5 y.2)))
//!     (define (main) : Integer
//!       (let ([x.1 40])
//!         (let ([app.6 (closure 1 (fun-ref lambda.3) x.1)])
//!           ((vector-ref app.6 0) app.6 2))))

use super::types;
use crate::languages::{eoc_closures::*, eoc_revealed as source, prelude::*};
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::dialects::{copies::Copies, typed::checker::Types};
use crate::passes::{Context, pass::Outcome};

pub fn convert_to_closures(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let mut convert = Convert {
        names: &mut context.names,
        types: types::before_closures(&program)?,
        arities: program.functions.iter().map(|it| (it.name, it.params.len() as i64)).collect(),
        free: FreeVariables::default(),
        lifted: Vec::new(),
    };
    let mut program = convert.program(program);
    program.functions.append(&mut convert.lifted);
    Ok(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    types: Types,
    /// Of the top-level functions.
    arities: HashMap<Var, i64>,
    free: FreeVariables,
    /// The functions made from lambdas.
    lifted: Vec<Function>,
}

impl FromEocRevealed for Convert<'_> {
    fn on_lambda(
        &mut self, params: Vec<Parameter>, result: StaticType, body: source::Expr,
    ) -> Expr {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, params.iter().map(|param| param.var));

        let (f, fvs, arity) =
            (self.names.var("lambda"), self.names.var("fvs"), params.len() as i64);
        let mut copies = Copies::of(&free, self.names);
        let body = copies.expr(body);
        let body = copies.numbered().rfold(body, |body, (position, x)| {
            expr! { (let ([,x (vector-ref ,fvs ,(TypedLiteral::index(1 + position)))]) ,body) }
        });
        let held = free.iter().map(|&x| convert_type(self.types.of_variable(x)));
        let itself = StaticType::vector([StaticType::Unknown].into_iter().chain(held));
        self.lifted.push(code(f, parameter! { [,fvs : ,itself] }, params, &result, body));
        expr! { (closure ,arity (fun-ref ,f) ,@free) }
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        let app = self.names.var("app");
        expr! { (let ([,app ,callee]) ((vector-ref ,app ,TypedLiteral::ZERO) ,app ,@operands)) }
    }

    /// A top-level function is called as any other is, so it takes a closure that it never reads.
    fn on_function(&mut self, function: source::Function) -> Function {
        let closure = parameter! { [,(self.names.var("fvs")) : ,StaticType::Unknown] };
        code(function.name, closure, function.params, &function.result, self.expr(function.body))
    }

    fn on_fun_ref(&mut self, f: Var) -> Expr {
        expr! { (closure ,(self.arities[&f]) (fun-ref ,f)) }
    }

    /// `convert-assignments` has seen to it that no free variable is the target of a `set!`.
    fn on_ref(&mut self, x: Var) -> Expr {
        self.free.mention(x);
        expr! { ,x }
    }

    fn on_let(&mut self, x: Var, init: source::Expr, body: source::Expr) -> Expr {
        let form = self.carry_let(x, init, body);
        self.free.bind([x]);
        form.into()
    }
}

fn code(
    f: Var, closure: Parameter, params: Vec<Parameter>, result: &StaticType, body: Expr,
) -> Function {
    let params =
        params.into_iter().map(|it| Parameter { declared: convert_type(&it.declared), ..it });
    function! { (define (,f ,closure ,@params) : ,(convert_type(result)) ,body) }
}

fn convert_type(original: &StaticType) -> StaticType {
    original.replacing_functions(StaticType::closure)
}
