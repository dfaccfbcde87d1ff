//! Makes every operand an atom, by binding any other to a new variable first.
//!
//! An instruction takes only a register, a place in memory or a constant. The new bindings keep the
//! operands in their order, from left to right. The parts of `let` and `if` are not operands.
//!
//!     (+ 52 (- (read)))
//!  => (let ([tmp.2 (let ([tmp.1 (read)]) (- tmp.1))]) (+ 52 tmp.2))

use crate::languages::{eoc_gets as source, eoc_monadic::*, prelude::*};

pub fn remove_complex_operands(program: source::Program, names: &mut Names) -> Program {
    Remove { names }.program(program)
}

struct Remove<'a> {
    names: &'a mut Names,
}

impl Remove<'_> {
    /// Makes an atom of each of `operands`, for the `operation` that uses them.
    fn with_atoms(
        &mut self, operands: Vec<source::Expr>, operation: impl FnOnce(Vec<Atom>) -> Expr,
    ) -> Expr {
        let mut bindings = Vec::new();
        let atoms = operands.into_iter().map(|operand| match operand {
            source::Expr::Ref(it) => it.var.into(),
            source::Expr::Constant(it) => it.value.into(),
            complex => {
                let (init, tmp) = (self.expr(complex), self.names.var("tmp"));
                bindings.push((tmp, init));
                tmp.into()
            }
        });
        let body = operation(atoms.collect());
        bindings.into_iter().rfold(body, |body, (x, init)| expr! { (let ([,x ,init]) ,body) })
    }
}

impl FromEocGets for Remove<'_> {
    fn on_prim(&mut self, primitive: TypedPrimitive, operands: Vec<source::Expr>) -> Expr {
        self.with_atoms(operands, |atoms| expr! { (,primitive ,@atoms) })
    }

    fn on_call(&mut self, callee: source::Expr, mut operands: Vec<source::Expr>) -> Expr {
        operands.insert(0, callee);
        self.with_atoms(operands, |mut atoms| expr! { (,(atoms.remove(0)) ,@atoms) })
    }

    fn on_allocate_array(&mut self, length: source::Expr, declared: StaticType) -> Expr {
        self.with_atoms(vec![length], |atoms| expr! { (allocate-array ,(atoms[0]) ,declared) })
    }

    /// It has been moved out if it was an operand, so it can be a plain variable again.
    fn on_get_bang(&mut self, x: Var) -> Expr {
        expr! { ,x }
    }

    // The rest have no operands.

    fn on_ref(&mut self, x: Var) -> Expr {
        expr! { ,x }
    }

    fn on_constant(&mut self, value: TypedLiteral) -> Expr {
        expr! { ,value }
    }

    fn on_fun_ref(&mut self, f: Var) -> Expr {
        expr! { (fun-ref ,f) }
    }

    fn on_global_value(&mut self, name: RuntimeVariable) -> Expr {
        expr! { (global-value ,name) }
    }

    fn on_allocate(&mut self, length: i64, declared: StaticType) -> Expr {
        expr! { (allocate ,length ,declared) }
    }

    fn on_allocate_closure(&mut self, length: i64, declared: StaticType, arity: i64) -> Expr {
        expr! { (allocate-closure ,length ,declared ,arity) }
    }
}
