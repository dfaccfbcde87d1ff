//! Names every operand that is not already a variable or a constant.
//!
//! This fixes the order of evaluation, left to right. It also lets later passes use an operand
//! twice, once to check it and once to work on it.
//!
//!     (letrec () (cons (car (cons '1 '2)) '3))
//!  => (letrec () (let ([t.2 (let ([t.1 (cons '1 '2)]) (car t.1))]) (cons t.2 '3)))

use crate::languages::{lifted as source, prelude::*, simple::*};

pub fn remove_complex_opera(program: source::Program, names: &mut Names) -> Program {
    Remove { names }.program(program)
}

struct Remove<'a> {
    names: &'a mut Names,
}

impl FromLifted for Remove<'_> {
    fn on_ref(&mut self, var: Var) -> Expr {
        expr! { ,var }
    }

    fn on_constant(&mut self, value: Immediate) -> Expr {
        expr! { ,value }
    }

    fn on_static(&mut self, label: Label) -> Expr {
        expr! { ,label }
    }

    fn on_set_global(&mut self, label: Label, value: source::Expr) -> Expr {
        self.with_atoms(vec![value], |atoms| expr! { (set-global! ,label ,(atoms[0])) })
    }

    fn on_goto(&mut self, label: Label, operands: Vec<source::Expr>) -> Expr {
        self.with_atoms(operands, |atoms| expr! { (goto ,label ,@atoms) })
    }

    fn on_prim(&mut self, primitive: Primitive, mut operands: Vec<source::Expr>) -> Expr {
        // A variable would get only the first value.
        if primitive == Primitive::AllValues {
            return expr! { (all-values ,(self.expr(operands.remove(0)))) };
        }
        self.with_atoms(operands, |atoms| expr! { (,primitive ,@atoms) })
    }

    fn on_direct_call(&mut self, label: Label, operands: Vec<source::Expr>) -> Expr {
        self.with_atoms(operands, |atoms| expr! { (,label ,@atoms) })
    }

    fn on_code_call(&mut self, closure: source::Expr, mut operands: Vec<source::Expr>) -> Expr {
        // Closure conversion names the callee twice, and one load will do.
        let is_first = free_variable(&closure)
            .is_some_and(|slot| operands.first().and_then(free_variable) == Some(slot));
        if !is_first {
            operands.insert(0, closure);
        }
        self.with_atoms(operands, |mut atoms| {
            let closure = if is_first { atoms[0] } else { atoms.remove(0) };
            expr! { ((procedure-code ,closure) ,@atoms) }
        })
    }
}

impl Remove<'_> {
    /// Builds a form from the atoms that stand for `operands`, inside the `let` that binds them.
    fn with_atoms(
        &mut self, operands: Vec<source::Expr>, build: impl Fn(Vec<Atom>) -> Expr,
    ) -> Expr {
        let mut bindings = Vec::new();
        let atoms = operands.into_iter().map(|operand| match self.expr(operand) {
            Expr::Leaf(leaf) => leaf.atom,
            init => {
                let t = self.names.var("t");
                bindings.push(at(init.span(), || binding! { [,t ,init] }));
                t.into()
            }
        });
        let body = build(atoms.collect());
        expr! { (let (,@bindings) ,body) }
    }
}

/// The closure and the slot, if `expr` reads a free variable.
fn free_variable(expr: &source::Expr) -> Option<(Var, Immediate)> {
    match expr {
        source::Expr::Prim(prim) if prim.primitive == Primitive::ProcedureRef => {
            prim.operands[0].as_var().zip(prim.operands[1].as_constant())
        }
        _ => None,
    }
}
