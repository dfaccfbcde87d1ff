//! Gives every variable a name of its own, so that later passes can forget about scope.
//!
//! A name means the nearest binding around it. The init of a `let` is outside that `let`'s scope.
//!
//!     (let ([x 32]) (+ (let ([x (- x 22)]) x) x))
//!  => (let ([x.1 32]) (+ (let ([x.2 (- x.1 22)]) x.2) x.1))

use crate::languages::{eoc_shrunk as source, eoc_uniquified::*, prelude::*};

pub fn uniquify(program: source::Program, names: &mut Names) -> Program {
    let mut uniquify = Uniquify { names, scope: Vec::new() };
    // The functions may call each other in any order.
    for function in &program.functions {
        uniquify.bind(function.name);
    }
    uniquify.program(program)
}

struct Uniquify<'a> {
    names: &'a mut Names,
    /// The new variable for each name that is bound, innermost last.
    scope: Vec<(Name, Var)>,
}

impl FromEocShrunk for Uniquify<'_> {
    fn on_ref(&mut self, x: Name) -> Expr {
        expr! { ,(self.find(x)) }
    }

    fn on_let(&mut self, x: Name, init: source::Expr, body: source::Expr) -> Expr {
        let init = self.expr(init);
        self.scoped(|this| expr! { (let ([,(this.bind(x)) ,init]) ,(this.expr(body))) })
    }

    fn on_set(&mut self, x: Name, value: source::Expr) -> Expr {
        expr! { (set! ,(self.find(x)) ,(self.expr(value))) }
    }

    fn on_function(&mut self, function: source::Function) -> Function {
        let f = self.find(function.name);
        self.scoped(|this| {
            let params = this.parameters(function.params);
            function! { (define (,f ,@params) : ,function.result ,(this.expr(function.body))) }
        })
    }

    fn on_lambda(
        &mut self, params: Vec<source::Parameter>, result: StaticType, body: source::Expr,
    ) -> Expr {
        self.scoped(|this| this.carry_lambda(params, result, body).into())
    }

    fn on_parameter(&mut self, x: Name, declared: StaticType) -> Parameter {
        parameter! { [,(self.bind(x)) : ,declared] }
    }
}

impl Uniquify<'_> {
    fn bind(&mut self, name: Name) -> Var {
        let var = self.names.named(name.0);
        self.scope.push((name, var));
        var
    }

    fn find(&self, name: Name) -> Var {
        self.scope.iter().rfind(|entry| entry.0 == name).expect("every name is bound").1
    }

    /// What `work` binds is forgotten after it.
    fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let result = work(self);
        self.scope.truncate(outer);
        result
    }
}
