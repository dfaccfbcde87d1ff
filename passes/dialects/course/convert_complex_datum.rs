//! Replaces each quoted pair or vector by a variable, which a `let` around the program binds.
//!
//! The machine has constants only of one word, so the others are built with `cons`, `make-vector`
//! and `vector-set!`. They are built once, at the start, because a quotation must give the same
//! object each time that it runs.
//!
//!     (lambda () (cons '1 '(2 . #(3))))
//!  => (let ([datum.2 (cons '2
//!                          (let ([vector.1 (make-vector '1)])
//!                            (begin (vector-set! vector.1 '0 '3) vector.1)))])
//!       (lambda () (cons '1 datum.2)))

use crate::common::syntax::datum::Kind;
use crate::languages::course_immediates::*;
use crate::languages::course_parsed as source;
use crate::languages::prelude::*;
use CoursePrimitive::{Cons, MakeVector, VectorSet};

pub fn convert_complex_datum(program: source::Program, names: &mut Names) -> Program {
    let mut convert = Convert { names, bindings: Vec::new() };
    let Program { span, mut body } = convert.program(program);
    if !convert.bindings.is_empty() {
        body = Let { span, bindings: convert.bindings, body }.into();
    }
    Program { span, body }
}

struct Convert<'a> {
    names: &'a mut Names,
    bindings: Vec<Binding>,
}

impl FromCourseParsed for Convert<'_> {
    fn on_quote(&mut self, source::Quote { span, datum }: source::Quote) -> Expr {
        match self.build(span, &datum.0) {
            constant @ Expr::Constant(_) => constant,
            init => {
                let var = self.names.var("datum");
                self.bindings.push(Binding { span, var, init });
                Ref { span, var }.into()
            }
        }
    }
}

impl Convert<'_> {
    fn build(&mut self, span: Span, datum: &Datum) -> Expr {
        let constant = |value| Expr::from(Constant { span, value: CourseImmediate(value) });
        let prim = |primitive, operands| {
            Expr::from(Prim { span, primitive: SourcePrimitive(primitive), operands })
        };
        if let Some(value) = Immediate::of_quoted(datum) {
            return constant(value);
        }
        if let Kind::Vector(elements) = &datum.kind {
            let var = self.names.var("vector");
            let init = prim(MakeVector, vec![constant(Immediate::index(elements.len()))]);
            let mut effects = Vec::new();
            for (index, element) in elements.iter().enumerate() {
                let (vector, index) = (Ref { span, var }.into(), constant(Immediate::index(index)));
                effects.push(prim(VectorSet, vec![vector, index, self.build(span, element)]));
            }
            let body = Begin { span, effects, last: Ref { span, var }.into() }.into();
            return Let { span, bindings: vec![Binding { span, var, init }], body }.into();
        }
        let (items, tail) = datum.items_and_tail();
        let mut list = tail.map_or(constant(Immediate::Null), |tail| self.build(span, tail));
        for item in items.iter().rev() {
            list = prim(Cons, vec![self.build(span, item), list]);
        }
        list
    }
}
