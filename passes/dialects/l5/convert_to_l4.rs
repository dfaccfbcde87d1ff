//! Converts closures: each lambda becomes a top-level function, paired with a tuple of its free
//! variables.
//!
//! Only its free variables tie a lambda to the place where it is written. Once it takes them from a
//! tuple, which every call passes first, it can move to the top. The result is a program of L4.
//!
//!     (let ([x.1 1]) (let ([f.3 (lambda (y.2) (+ x.1 y.2))]) (f.3 1)))
//!  => ((let ([x.1 1])
//!        (let ([f.3 (make-closure :f_4 (new-tuple x.1))])
//!          (let ([f.7 f.3]) ((closure-proc f.7) (closure-vars f.7) 1))))
//!      (:f_4 (vars-tup.5 y.2) (let ([x.6 (aref vars-tup.5 0)]) (+ x.6 y.2))))

use crate::common::terminals::names::stem;
use crate::languages::{l4::*, l5_wrapped as source, prelude::*};
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::dialects::copies::Copies;

pub fn convert_to_l4(program: source::Program, names: &mut Names) -> Program {
    Convert { names, free: FreeVariables::default(), functions: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    free: FreeVariables,
    functions: Vec<Function>,
}

impl FromL5Wrapped for Convert<'_> {
    fn on_program(&mut self, body: source::Expr) -> Program {
        program! { (,(self.expr(body)) ,@(self.functions.drain(..))) }
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        self.free.mention(x);
        expr! { ,x }
    }

    fn on_let(&mut self, x: Var, init: source::Expr, body: source::Expr) -> Expr {
        let init = match init {
            source::Expr::Lambda(it) => {
                at(it.span, || self.closure(x.name.as_str(), it.params, it.body))
            }
            init => self.expr(init),
        };
        let body = self.expr(body);
        self.free.bind([x]);
        expr! { (let ([,x ,init]) ,body) }
    }

    fn on_lambda(&mut self, params: Vec<Var>, body: source::Expr) -> Expr {
        self.closure("lambda", params, body)
    }

    fn on_call(&mut self, callee: source::Expr, operands: Vec<source::Expr>) -> Expr {
        let (callee, operands, f) = (self.expr(callee), self.exprs(operands), self.names.var("f"));
        expr! { (let ([,f ,callee]) ((closure-proc ,f) (closure-vars ,f) ,@operands)) }
    }
}

impl Convert<'_> {
    /// The function's label is made from `name`.
    fn closure(&mut self, name: &str, params: Vec<Var>, body: source::Expr) -> Expr {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, params.iter().copied());

        let label = format!(":{}_{}", stem(name), self.names.var(name).number);
        let (label, tuple) = (L4Label(Symbol::new(&label)), self.names.var("vars-tup"));
        let mut copies = Copies::of(&free, self.names);
        let mut body = copies.expr(body);
        for (position, x) in copies.numbered().rev() {
            body = expr! { (let ([,x (aref ,tuple ,(Numeral(position as i64)))]) ,body) };
        }
        self.functions.push(function! { (,label (,tuple ,@params) ,body) });
        expr! { (make-closure ,label (new-tuple ,@free)) }
    }
}
