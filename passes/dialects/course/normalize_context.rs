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

use crate::common::terminals::primitives::Context;
use crate::languages::course_lifted::{self as source, Expr};
use crate::languages::course_normalized::*;
use crate::languages::prelude::*;

pub fn normalize_context(source::Program { span, procedures, body }: source::Program) -> Program {
    let procedure = |source::Procedure { span, label, lambda }| {
        let lambda = Lambda { span: lambda.span, params: lambda.params, body: value(lambda.body) };
        Procedure { span, label, lambda }
    };
    Program { span, procedures: each(procedures, procedure), body: value(body) }
}

fn value(expr: Expr) -> Value {
    let span = expr.span();
    match expr {
        Expr::Ref(form) => Ref { span, var: form.var }.into(),
        Expr::LabelRef(form) => LabelRef { span, label: form.label }.into(),
        Expr::Constant(form) => constant(span, form.value.0),
        Expr::If(form) => ValueIf {
            span,
            test: pred(form.test),
            then: value(form.then),
            otherwise: value(form.otherwise),
        }
        .into(),
        Expr::Begin(form) => {
            ValueBegin { span, effects: each(form.effects, effect), last: value(form.last) }.into()
        }
        Expr::Let(form) => {
            ValueLet { span, bindings: each(form.bindings, binding), body: value(form.body) }.into()
        }
        Expr::Call(form) => call(*form).into(),
        Expr::Prim(form) => match form.primitive.context() {
            Context::Value => ValuePrim {
                span,
                primitive: ValuePrimitive(form.primitive),
                operands: each(form.operands, value),
            }
            .into(),
            Context::Predicate => {
                let [then, otherwise] =
                    [Immediate::TRUE, Immediate::FALSE].map(|it| constant(span, it));
                ValueIf { span, test: pred(Expr::Prim(form)), then, otherwise }.into()
            }
            Context::Effect => {
                let primitive = ValuePrimitive(CoursePrimitive::Void);
                let last = ValuePrim { span, primitive, operands: Vec::new() }.into();
                ValueBegin { span, effects: vec![effect(Expr::Prim(form))], last }.into()
            }
        },
    }
}

fn pred(expr: Expr) -> Pred {
    let span = expr.span();
    let known = |truth| Pred::from(Known { span, truth });
    let test = |primitive, operands| {
        Pred::from(PredPrim { span, primitive: PredicatePrimitive(primitive), operands })
    };
    match expr {
        Expr::Constant(form) => known(form.value.0 != Immediate::FALSE),
        Expr::If(form) => PredIf {
            span,
            test: pred(form.test),
            then: pred(form.then),
            otherwise: pred(form.otherwise),
        }
        .into(),
        Expr::Begin(form) => {
            PredBegin { span, effects: each(form.effects, effect), last: pred(form.last) }.into()
        }
        Expr::Let(form) => {
            PredLet { span, bindings: each(form.bindings, binding), body: pred(form.body) }.into()
        }
        Expr::Prim(form) if form.primitive.context() == Context::Predicate => {
            test(form.primitive, each(form.operands, value))
        }
        expr => {
            let test =
                test(CoursePrimitive::IsEq, vec![value(expr), constant(span, Immediate::FALSE)]);
            PredIf { span, test, then: known(false), otherwise: known(true) }.into()
        }
    }
}

fn effect(expr: Expr) -> Effect {
    let span = expr.span();
    match expr {
        Expr::Ref(_) | Expr::LabelRef(_) | Expr::Constant(_) => Nop { span }.into(),
        Expr::If(form) => EffectIf {
            span,
            test: pred(form.test),
            then: effect(form.then),
            otherwise: effect(form.otherwise),
        }
        .into(),
        Expr::Begin(form) => {
            EffectBegin { span, effects: each(form.effects, effect), last: effect(form.last) }
                .into()
        }
        Expr::Let(form) => {
            EffectLet { span, bindings: each(form.bindings, binding), body: effect(form.body) }
                .into()
        }
        Expr::Call(form) => call(*form).into(),
        Expr::Prim(form) if form.primitive.context() == Context::Effect => EffectPrim {
            span,
            primitive: EffectPrimitive(form.primitive),
            operands: each(form.operands, value),
        }
        .into(),
        Expr::Prim(form) => {
            let mut effects = each(form.operands, effect);
            let last = effects.pop().unwrap_or(Nop { span }.into());
            if effects.is_empty() { last } else { EffectBegin { span, effects, last }.into() }
        }
    }
}

fn call(source::Call { span, callee, operands }: source::Call) -> Call {
    Call { span, callee: value(callee), operands: each(operands, value) }
}

fn binding(source::Binding { span, var, init }: source::Binding) -> Binding {
    Binding { span, var, init: value(init) }
}

fn constant(span: Span, value: Immediate) -> Value {
    Constant { span, value: CourseImmediate(value) }.into()
}

fn each<A, B>(items: Vec<A>, convert: impl FnMut(A) -> B) -> Vec<B> {
    items.into_iter().map(convert).collect()
}
