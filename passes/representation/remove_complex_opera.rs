//! Names every operand that is not already a variable or a constant.
//!
//! This fixes the order of evaluation, left to right. It also lets later passes use an operand
//! twice, once to check it and once to work on it.
//!
//!     (letrec () (cons (car (cons '1 '2)) '3))
//!  => (letrec () (let ([t.2 (let ([t.1 (cons '1 '2)]) (car t.1))]) (cons t.2 '3)))

use crate::languages::lifted;
use crate::languages::prelude::*;
use crate::languages::simple::{
    Atom, Binding, Call, Code, Expr, FromLifted, Goto, Leaf, Let, Prim, Program, SetGlobal,
};

pub fn remove_complex_opera(program: lifted::Program, names: &mut Names) -> Program {
    Remove { names }.program(program)
}

struct Remove<'a> {
    names: &'a mut Names,
}

impl Remove<'_> {
    /// Builds a form from the atoms that stand for `operands`, inside the `let` that binds them.
    fn with_atoms(
        &mut self,
        span: Span,
        operands: Vec<lifted::Expr>,
        build: impl FnOnce(Vec<Atom>) -> Expr,
    ) -> Expr {
        let mut bindings = Vec::new();
        let atoms = operands.into_iter().map(|operand| match self.expr(operand) {
            Expr::Leaf(leaf) => leaf.atom,
            init => {
                let var = self.names.var("t");
                bindings.push(Binding { span: init.span(), var, init });
                var.into()
            }
        });
        let body = build(atoms.collect());
        if bindings.is_empty() { body } else { Let { span, bindings, body }.into() }
    }
}

/// The closure and the slot, if `expr` reads a free variable.
fn free_variable(expr: &lifted::Expr) -> Option<(Var, Immediate)> {
    match expr {
        lifted::Expr::Prim(prim) if prim.primitive == Primitive::ProcedureRef => {
            prim.operands[0].as_var().zip(prim.operands[1].as_constant())
        }
        _ => None,
    }
}

impl FromLifted for Remove<'_> {
    fn on_ref(&mut self, lifted::Ref { span, var }: lifted::Ref) -> Expr {
        Leaf { span, atom: var.into() }.into()
    }

    fn on_constant(&mut self, lifted::Constant { span, value }: lifted::Constant) -> Expr {
        Leaf { span, atom: value.into() }.into()
    }

    fn on_static(&mut self, lifted::Static { span, label }: lifted::Static) -> Expr {
        Leaf { span, atom: label.into() }.into()
    }

    fn on_set_global(
        &mut self,
        lifted::SetGlobal { span, label, value }: lifted::SetGlobal,
    ) -> Expr {
        self.with_atoms(span, vec![value], |atoms| {
            SetGlobal { span, label, value: atoms[0] }.into()
        })
    }

    fn on_goto(&mut self, lifted::Goto { span, label, operands }: lifted::Goto) -> Expr {
        self.with_atoms(span, operands, |operands| Goto { span, label, operands }.into())
    }

    fn on_prim(&mut self, lifted::Prim { span, primitive, operands }: lifted::Prim) -> Expr {
        self.with_atoms(span, operands, |operands| Prim { span, primitive, operands }.into())
    }

    fn on_direct_call(
        &mut self,
        lifted::DirectCall { span, label, operands }: lifted::DirectCall,
    ) -> Expr {
        self.with_atoms(span, operands, |operands| {
            Call { span, callee: label.into(), operands }.into()
        })
    }

    fn on_code_call(
        &mut self,
        lifted::CodeCall { span, closure, mut operands }: lifted::CodeCall,
    ) -> Expr {
        // Closure conversion names the callee twice, and one load will do.
        let is_first = free_variable(&closure)
            .is_some_and(|slot| operands.first().and_then(free_variable) == Some(slot));
        if !is_first {
            operands.insert(0, closure);
        }
        self.with_atoms(span, operands, |mut operands| {
            let closure = if is_first { operands[0] } else { operands.remove(0) };
            Call { span, callee: Code { span, closure }.into(), operands }.into()
        })
    }
}
