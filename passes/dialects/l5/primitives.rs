//! L4's primitives, in terms of Scheme's.
//!
//! An array is a vector and a closure is a pair. Each use tests its operands in line, and calls the
//! runtime only to fail, so that the message can be in L4's words.

use crate::languages::{dialects::wrong_count, lifted::*, prelude::*};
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

const ZERO: Immediate = Immediate::Fixnum(0);

pub fn primitive(primitive: L5Primitive, operands: Vec<Expr>, names: &mut Names) -> Expr {
    use L5Primitive::*;
    let who = primitive.name();
    match primitive {
        Add => expr! { (+ ,@operands) },
        Subtract => expr! { (- ,@operands) },
        Multiply => expr! { (* ,@operands) },
        Less => expr! { (< ,@operands) },
        LessOrEqual => expr! { (<= ,@operands) },
        Equal => expr! { (= ,@operands) },
        IsArray => expr! { (vector? ,@operands) },
        IsNumber => naming(operands, names, |vars| {
            let (x, is_number) = (vars[0], service("generic-number?"));
            expr! { (if (fixnum? ,x) (quote ,true) (,is_number ,x)) }
        }),
        Print => expr! { (begin (,(service("l5-print")) ,@operands) ,ZERO) },
        NewArray => expr! { (,(service("new-array")) ,@operands) },
        ArrayRef => at_position(who, Primitive::VectorRef, operands, names),
        ArraySet => {
            expr! { (begin ,(at_position(who, Primitive::VectorSet, operands, names)) ,ZERO) }
        }
        ArrayLength => naming(operands, names, |vars| {
            let (array, fail) = (vars[0], service("raise-not-array"));
            expr! { (if (vector? ,array) (vector-length ,array) (,fail (quote ,who) ,array)) }
        }),
    }
}

/// `part` is `car` for a closure's label, and `cdr` for its variables.
pub fn closure_part(who: &str, part: Primitive, closure: Expr, names: &mut Names) -> Expr {
    naming(vec![closure], names, |vars| {
        let (closure, fail) = (vars[0], service("raise-not-closure"));
        expr! { (if (pair? ,closure) (,part ,closure) (,fail (quote ,who) ,closure)) }
    })
}

/// The first two `operands` are an array and a position.
fn at_position(who: &str, access: Primitive, operands: Vec<Expr>, names: &mut Names) -> Expr {
    naming(operands, names, |vars| {
        let (array, i, fail, no) =
            (vars[0], vars[1], service("raise-bad-position"), Immediate::FALSE);
        let is_inside = expr! { (if (>= ,i ,ZERO) (< ,i (vector-length ,array)) ,no) };
        let is_valid = expr! { (if (vector? ,array) (if (fixnum? ,i) ,is_inside ,no) ,no) };
        expr! { (if ,is_valid (,access ,@vars) (,fail (quote ,who) ,array ,i)) }
    })
}

/// Evaluates each of `operands` once, for `body` to use many times. A variable stands for itself.
fn naming(operands: Vec<Expr>, names: &mut Names, body: impl FnOnce(Vec<Var>) -> Expr) -> Expr {
    let (mut bindings, mut vars) = (Vec::new(), Vec::new());
    for operand in operands {
        vars.push(operand.as_var().unwrap_or_else(|| {
            let t = names.var("t");
            bindings.push(binding! { [,t ,operand] });
            t
        }));
    }
    expr! { (let (,@bindings) ,(body(vars))) }
}
