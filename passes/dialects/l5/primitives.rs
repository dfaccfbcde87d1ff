//! L4's primitives, in terms of Scheme's.
//!
//! An array is a vector and a closure is a pair. Each use tests its operands in line, and calls the
//! runtime only to fail, so that the message can be in L4's words.

use crate::languages::dialects::wrong_count;
use crate::languages::lifted::Expr;
use crate::languages::prelude::*;
use crate::passes::dialects::service;

/// The fault of a call of `primitive` with `given` operands, if that is the wrong number.
pub fn count_fault(span: Span, primitive: L5Primitive, given: usize) -> Option<Diagnostic> {
    let arity = primitive.arity();
    (given != arity).then(|| wrong_count(span, &format!("`{}`", primitive.name()), arity, given))
}

/// Whether `primitive` gives 1 or 0. Its code gives `#t` or `#f`, ready for an `if`.
pub fn is_predicate(primitive: L5Primitive) -> bool {
    use L5Primitive::*;
    matches!(primitive, Less | LessOrEqual | Equal | IsNumber | IsArray)
}

/// Builds the code for one form.
pub struct Code<'a> {
    pub span: Span,
    pub names: &'a mut Names,
}

impl Code<'_> {
    pub fn primitive(&mut self, primitive: L5Primitive, operands: Vec<Expr>) -> Expr {
        let (span, who) = (self.span, primitive.name());
        let scheme =
            |primitive: Primitive, operands: Vec<Expr>| Expr::prim(span, primitive, operands);
        let then_zero = |effect: Expr| {
            Expr::sequence(span, vec![effect], Expr::constant(span, Immediate::Fixnum(0)))
        };
        match primitive {
            L5Primitive::Add => scheme(Primitive::Add, operands),
            L5Primitive::Subtract => scheme(Primitive::Subtract, operands),
            L5Primitive::Multiply => scheme(Primitive::Multiply, operands),
            L5Primitive::Less => scheme(Primitive::Less, operands),
            L5Primitive::LessOrEqual => scheme(Primitive::LessOrEqual, operands),
            L5Primitive::Equal => scheme(Primitive::Equal, operands),
            L5Primitive::IsArray => scheme(Primitive::IsVector, operands),
            L5Primitive::IsNumber => self.naming(operands, |code, vars| {
                let is_large = service(span, "generic-number?", code.references(vars));
                Expr::choose(
                    span,
                    code.apply(Primitive::IsFixnum, vars),
                    Expr::constant(span, Immediate::TRUE),
                    is_large,
                )
            }),
            L5Primitive::Print => then_zero(service(span, "l5-print", operands)),
            L5Primitive::NewArray => service(span, "new-array", operands),
            L5Primitive::ArrayRef => self.at_position(who, Primitive::VectorRef, operands),
            L5Primitive::ArraySet => {
                then_zero(self.at_position(who, Primitive::VectorSet, operands))
            }
            L5Primitive::ArrayLength => self.naming(operands, |code, array| {
                let (test, length) = (
                    code.apply(Primitive::IsVector, array),
                    code.apply(Primitive::VectorLength, array),
                );
                Expr::choose(span, test, length, code.fail("raise-not-array", who, array))
            }),
        }
    }

    /// `part` is `car` for a closure's label, and `cdr` for its variables.
    pub fn closure_part(&mut self, who: &str, part: Primitive, closure: Expr) -> Expr {
        self.naming(vec![closure], |code, closure| {
            let failure = code.fail("raise-not-closure", who, closure);
            Expr::choose(
                code.span,
                code.apply(Primitive::IsPair, closure),
                code.apply(part, closure),
                failure,
            )
        })
    }

    /// The first two `operands` are an array and a position.
    fn at_position(&mut self, who: &str, access: Primitive, operands: Vec<Expr>) -> Expr {
        let span = self.span;
        self.naming(operands, |code, vars| {
            let (array, position) = (&vars[..1], &vars[1..2]);
            let compare = |relation, bound| {
                Expr::prim(span, relation, [Expr::reference(span, position[0]), bound])
            };
            let conditions = [
                code.apply(Primitive::IsVector, array),
                code.apply(Primitive::IsFixnum, position),
                compare(Primitive::GreaterOrEqual, Expr::constant(span, Immediate::Fixnum(0))),
            ];
            let is_before_end =
                compare(Primitive::Less, code.apply(Primitive::VectorLength, array));
            let test = conditions.into_iter().rfold(is_before_end, |rest, first| {
                Expr::choose(span, first, rest, Expr::constant(span, Immediate::FALSE))
            });
            Expr::choose(
                span,
                test,
                code.apply(access, vars),
                code.fail("raise-bad-position", who, &vars[..2]),
            )
        })
    }

    /// Evaluates each of `operands` once, for `body` to use many times. A variable stands for
    /// itself.
    fn naming(&mut self, operands: Vec<Expr>, body: impl FnOnce(&Self, &[Var]) -> Expr) -> Expr {
        let mut bindings = Vec::new();
        let name = |operand: Expr| {
            operand.as_var().unwrap_or_else(|| {
                let var = self.names.var("t");
                bindings.push((var, operand));
                var
            })
        };
        let vars: Vec<Var> = operands.into_iter().map(name).collect();
        Expr::bind(self.span, bindings, body(self, &vars))
    }

    fn references(&self, vars: &[Var]) -> Vec<Expr> {
        vars.iter().map(|&var| Expr::reference(self.span, var)).collect()
    }

    fn apply(&self, primitive: Primitive, vars: &[Var]) -> Expr {
        Expr::prim(self.span, primitive, self.references(vars))
    }

    fn fail(&self, failure: &str, who: &str, culprits: &[Var]) -> Expr {
        let who = Expr::constant(self.span, Immediate::Symbol(Symbol::new(who)));
        service(self.span, failure, [vec![who], self.references(culprits)].concat())
    }
}
