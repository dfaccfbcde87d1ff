//! Spells out the making of an object: make room, allocate, and fill the slots.
//!
//! The operands are evaluated first. Any of them might start a collection, which must never find
//! an object half filled. The type says which slots the collector is to follow.
//!
//!     (vector-ref (vector 42) 0)
//!  => (vector-ref (let ([item.2 42])
//!                   (begin
//!                     (if (< (+ (global-value free_ptr) 16)
//!                            (global-value fromspace_end))
//!                         (void)
//!                         (collect 16))
//!                     (let ([tuple.1 (allocate 1 (Vector Integer))])
//!                       (begin (vector-set! tuple.1 0 item.2) tuple.1))))
//!                 0)

use super::types::ClosureTypes;
use crate::languages::eoc::contract::{Header, WORD};
use crate::languages::{eoc_closures as source, eoc_exposed::*, prelude::*};
use crate::passes::dialects::unless_faulty;
use crate::passes::{Context, pass::Outcome};
use TypedLiteral::Integer;

pub fn expose_allocation(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let types = ClosureTypes::of(&program)?;
    let mut expose = Expose { names: &mut context.names, types, faults: Vec::new() };
    unless_faulty(expose.program(program), expose.faults)
}

struct Expose<'a> {
    names: &'a mut Names,
    types: ClosureTypes,
    faults: Vec<Diagnostic>,
}

impl FromEocClosures for Expose<'_> {
    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<source::Expr>) -> Expr {
        match primitive {
            TypedPrimitive::Vector => {
                self.tuple(operands, |length, slots| expr! { (allocate ,length ,slots) })
            }
            TypedPrimitive::MakeVector => self.array(operands),
            _ => self.carry_prim(primitive, operands).into(),
        }
    }

    fn on_closure(&mut self, arity: i64, items: Vec<source::Expr>) -> Expr {
        self.limit("parameters", arity, Header::ARITY_MASK);
        self.tuple(items, |length, slots| expr! { (allocate-closure ,length ,slots ,arity) })
    }
}

impl Expose<'_> {
    fn tuple(
        &mut self, items: Vec<source::Expr>, allocate: impl Fn(i64, StaticType) -> Expr,
    ) -> Expr {
        let slots = StaticType::vector(items.iter().map(|item| self.types.of_expr(item)));
        let (length, tuple) = (items.len() as i64, self.names.var("tuple"));
        self.limit("slots", length, Header::MOST_SLOTS as i64);
        self.with_operands(items, |vars| {
            let fill = |(slot, x)| expr! { (vector-set! ,tuple ,(TypedLiteral::index(slot)) ,x) };
            let fills = vars.into_iter().enumerate().map(fill);
            expr! {
                (begin ,(make_room(expr! { ,(Integer(WORD * (1 + length))) }))
                       (let ([,tuple ,(allocate(length, slots))]) (begin ,@fills ,tuple)))
            }
        })
    }

    fn array(&mut self, operands: Vec<source::Expr>) -> Expr {
        let declared = StaticType::Array(self.types.of_expr(&operands[1]).into());
        let (array, i) = (self.names.var("array"), self.names.var("i"));
        self.with_operands(operands, |vars| {
            let (length, element) = (vars[0], vars[1]);
            let step = expr! { (set! ,i (+ ,i ,TypedLiteral::ONE)) };
            let fill =
                expr! { (while (< ,i ,length) (begin (vectorof-set! ,array ,i ,element) ,step)) };
            let filled = expr! { (let ([,i ,TypedLiteral::ZERO]) (begin ,fill ,array)) };
            expr! {
                (begin ,(make_room(expr! { (* ,(Integer(WORD)) (+ ,length ,TypedLiteral::ONE)) }))
                       (let ([,array (allocate-array ,length ,declared)]) ,filled))
            }
        })
    }

    /// Binds each of `operands` to a new variable, around the `body` that uses those.
    fn with_operands(
        &mut self, operands: Vec<source::Expr>, body: impl FnOnce(Vec<Var>) -> Expr,
    ) -> Expr {
        let inits = self.exprs(operands);
        let vars = Vec::from_iter(inits.iter().map(|_| self.names.var("item")));
        let bind = |body, (&x, init)| expr! { (let ([,x ,init]) ,body) };
        vars.iter().zip(inits).rfold(body(vars.clone()), bind)
    }

    fn limit(&mut self, what: &str, count: i64, most: i64) {
        if count > most {
            let message = format!("this needs {count} {what}, but a header can record only {most}");
            self.faults.push(Diagnostic::error(here(), message));
        }
    }
}

fn make_room(bytes: Expr) -> Expr {
    let (free, end) = (RuntimeVariable::FreePointer, RuntimeVariable::FromspaceEnd);
    expr! { (if (< (+ (global-value ,free) ,(bytes.clone())) (global-value ,end)) (void) (collect ,bytes)) }
}
