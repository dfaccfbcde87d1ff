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
use crate::languages::{course_immediates::*, course_parsed as source, prelude::*};

pub fn convert_complex_datum(program: source::Program, names: &mut Names) -> Program {
    Convert { names, bindings: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    bindings: Vec<Binding>,
}

impl FromCourseParsed for Convert<'_> {
    fn on_program(&mut self, body: source::Expr) -> Program {
        let body = self.expr(body);
        program! { (let (,@(self.bindings.drain(..))) ,body) }
    }

    fn on_quote(&mut self, datum: CourseDatum) -> Expr {
        let init = self.build(&datum.0);
        if let Expr::Constant(_) = init {
            return init;
        }
        let t = self.names.var("datum");
        self.bindings.push(binding! { [,t ,init] });
        expr! { ,t }
    }
}

impl Convert<'_> {
    fn build(&mut self, datum: &Datum) -> Expr {
        if let Some(value) = Immediate::of_quoted(datum) {
            return expr! { (quote ,value) };
        }
        if let Kind::Vector(elements) = &datum.kind {
            let (v, length) = (self.names.var("vector"), elements.len());
            let fill = |(i, element)| expr! { (vector-set! ,v (quote ,i) ,(self.build(element))) };
            let fills = elements.iter().enumerate().map(fill);
            return expr! { (let ([,v (make-vector (quote ,length))]) (begin ,@fills ,v)) };
        }
        let (items, tail) = datum.items_and_tail();
        let end = tail.map_or(expr! { (quote ,Immediate::Null) }, |tail| self.build(tail));
        items.iter().rfold(end, |rest, item| expr! { (cons ,(self.build(item)) ,rest) })
    }
}
