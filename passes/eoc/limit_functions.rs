//! Lets no function have more than six parameters, which is how many registers there are for them.
//!
//! The sixth and all after it travel in one tuple. Nothing is then passed on the stack, so a tail
//! call can pop its frame and jump.
//!
//!     (define (f.1 [a.2 : Void] [b.3 : Void] [c.4 : Void] [d.5 : Void] [e.6 : Void]
//!                  [x.7 : Integer] [y.8 : Integer]) : Integer
//!       (+ x.7 y.8))
//!     (define (main) : Integer ((fun-ref f.1) (void) (void) (void) (void) (void) 40 2))
//!  => (define (f.1 [a.2 : Void]
//!                  [b.3 : Void]
//!                  [c.4 : Void]
//!                  [d.5 : Void]
//!                  [e.6 : Void]
//!                  [rest.9 : (Vector Integer Integer)]) : Integer
//!       (let ([x.7 (vector-ref rest.9 0)])
//!         (let ([y.8 (vector-ref rest.9 1)]) (+ x.7 y.8))))
//!     (define (main) : Integer
//!       ((fun-ref f.1) (void) (void) (void) (void) (void) (vector 40 2)))

use crate::languages::eoc::contract::ARGUMENTS;
use crate::languages::{eoc_closures::*, prelude::*};

pub fn limit_functions(program: Program, names: &mut Names) -> Program {
    Limit { names }.program(program)
}

struct Limit<'a> {
    names: &'a mut Names,
}

/// Takes from `items` those that must go in the tuple, if there are too many.
fn overflow<T>(items: &mut Vec<T>) -> Option<Vec<T>> {
    (items.len() > ARGUMENTS.len()).then(|| items.split_off(ARGUMENTS.len() - 1))
}

impl Rewrite for Limit<'_> {
    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let (callee, mut operands) = (self.expr(callee), self.exprs(operands));
        if let Some(rest) = overflow(&mut operands) {
            operands.push(expr! { (vector ,@rest) });
        }
        expr! { (,callee ,@operands) }
    }

    fn on_function(&mut self, function: Function) -> Function {
        let (mut params, mut body) = (self.parameters(function.params), self.expr(function.body));
        if let Some(rest) = overflow(&mut params) {
            let tuple = self.names.var("rest");
            for (position, param) in rest.iter().enumerate().rev() {
                let slot = TypedLiteral::index(position);
                body = expr! { (let ([,param.var (vector-ref ,tuple ,slot)]) ,body) };
            }
            let slots = StaticType::vector(rest.into_iter().map(|param| param.declared));
            params.push(parameter! { [,tuple : ,slots] });
        }
        function! { (define (,function.name ,@params) : ,(limit_type(&function.result)) ,body) }
    }

    fn on_parameter(&mut self, x: Var, declared: StaticType) -> Parameter {
        parameter! { [,x : ,(limit_type(&declared))] }
    }
}

fn limit_type(original: &StaticType) -> StaticType {
    original.replacing_functions(|mut params, result| {
        if let Some(rest) = overflow(&mut params) {
            params.push(StaticType::vector(rest));
        }
        StaticType::function(params, result)
    })
}
