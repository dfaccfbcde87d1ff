//! Sorts expressions into those there for a value, for an effect, and to choose a branch.
//!
//! The machine treats the three differently: a test makes no `#t`, and an effect needs no result.
//! Each primitive belongs to one context, and is wrapped to stand in another. Every value but `#f`
//! is true, and an effect's value is `(void)`. A value that nobody wants is dropped, though its
//! operands must still run.
//!
//!     (letrec () (let ([x.1 (pair? '1)]) (begin (car (set-cdr! x.1 '1)) x.1 (if x.1 '1 '2))))
//!  => (letrec ()
//!       (let ([x.1 (if (pair? '1) '#t '#f)])
//!         (begin
//!           (set-cdr! x.1 '1)
//!           (nop)
//!           (if (if (eq? x.1 '#f) (false) (true)) '1 '2))))

use crate::languages::course_lifted::{self as source, Expr};
use crate::languages::{course_normalized::*, prelude::*};

pub fn normalize_context(program: source::Program) -> Program {
    let procedures =
        program.procedures.into_iter().map(|source::Procedure { span, label, lambda }| {
            let lambda =
                at(lambda.span, || lambda! { (lambda (,@lambda.params) ,(value(lambda.body))) });
            at(span, || procedure! { [,label ,lambda] })
        });
    at(program.span, || program! { (letrec (,@procedures) ,(value(program.body))) })
}

fn value(expr: Expr) -> Value {
    at(expr.span(), || match expr {
        Expr::Ref(it) => value! { ,it.var },
        Expr::LabelRef(it) => value! { ,it.label },
        Expr::Constant(it) => value! { (quote ,it.value) },
        Expr::If(it) => value! { (if ,(pred(it.test)) ,(value(it.then)) ,(value(it.otherwise))) },
        Expr::Begin(it) => value! { (begin ,@(effects(it.effects)) ,(value(it.last))) },
        Expr::Let(it) => value! { (let (,@(bindings(it.bindings))) ,(value(it.body))) },
        Expr::Call(it) => value! { (,(value(it.callee)) ,@(values(it.operands))) },
        Expr::Prim(it) if let Some(primitive) = ValuePrimitive::of(it.primitive) => {
            value! { (,primitive ,@(values(it.operands))) }
        }
        Expr::Prim(it) if PredicatePrimitive::of(it.primitive).is_some() => {
            value! { (if ,(pred(Expr::Prim(it))) (quote ,true) (quote ,false)) }
        }
        Expr::Prim(it) => value! { (begin ,(effect(Expr::Prim(it))) (void)) },
    })
}

fn pred(expr: Expr) -> Pred {
    at(expr.span(), || match expr {
        Expr::Constant(it) => pred! { ,(it.value.0 != Immediate::FALSE) },
        Expr::If(it) => pred! { (if ,(pred(it.test)) ,(pred(it.then)) ,(pred(it.otherwise))) },
        Expr::Begin(it) => pred! { (begin ,@(effects(it.effects)) ,(pred(it.last))) },
        Expr::Let(it) => pred! { (let (,@(bindings(it.bindings))) ,(pred(it.body))) },
        Expr::Prim(it) if let Some(primitive) = PredicatePrimitive::of(it.primitive) => {
            pred! { (,primitive ,@(values(it.operands))) }
        }
        expr => pred! { (if (eq? ,(value(expr)) (quote ,false)) ,false ,true) },
    })
}

fn effect(expr: Expr) -> Effect {
    at(expr.span(), || match expr {
        Expr::Ref(_) | Expr::LabelRef(_) | Expr::Constant(_) => effect! { (nop) },
        Expr::If(it) => {
            effect! { (if ,(pred(it.test)) ,(effect(it.then)) ,(effect(it.otherwise))) }
        }
        Expr::Begin(it) => effect! { (begin ,@(effects(it.effects)) ,(effect(it.last))) },
        Expr::Let(it) => effect! { (let (,@(bindings(it.bindings))) ,(effect(it.body))) },
        Expr::Call(it) => effect! { (,(value(it.callee)) ,@(values(it.operands))) },
        Expr::Prim(it) if let Some(primitive) = EffectPrimitive::of(it.primitive) => {
            effect! { (,primitive ,@(values(it.operands))) }
        }
        Expr::Prim(it) => {
            let mut effects = effects(it.operands);
            let last = effects.pop().unwrap_or(effect! { (nop) });
            effect! { (begin ,@effects ,last) }
        }
    })
}

fn values(exprs: Vec<Expr>) -> Vec<Value> {
    exprs.into_iter().map(value).collect()
}

fn effects(exprs: Vec<Expr>) -> Vec<Effect> {
    exprs.into_iter().map(effect).collect()
}

fn bindings(bindings: Vec<source::Binding>) -> impl Iterator<Item = Binding> {
    bindings.into_iter().map(|it| at(it.span, || binding! { [,it.var ,(value(it.init))] }))
}
