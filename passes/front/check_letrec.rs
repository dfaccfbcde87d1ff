//! Adds a check wherever a `letrec` variable might be used before it has its value.
//!
//! The check reads a separate flag, so the variable itself stays unassigned and calls to it stay
//! known (Waddell, Sarkar and Dybvig, "Fixing Letrec"). Most programs need no check: only an init
//! that runs code can use a variable early, and only one that it leads to.
//!
//!     (letrec ([a.1 b.2] [b.2 '1]) a.1)
//!  => (letrec ([defined.3 '#f]
//!              [a.1 (begin (check-defined defined.3 'b) b.2)]
//!              [b.2 '1]
//!              [effect.4 (set! defined.3 '#t)])
//!       a.1)

use crate::common::parsed::dependencies::Dependencies;
use crate::common::parsed::early_uses::EarlyUses;
#[doc(hidden)]
pub use crate::common::parsed::early_uses::is_inert;
use crate::languages::parsed::{Binding, Call, Expr, Letrec, Program, Ref, Rewrite, Set};
use crate::languages::prelude::*;

pub fn check_letrec(program: Program, names: &mut Names) -> Program {
    Check {
        names,
        early: EarlyUses::of(&program),
        dependencies: Dependencies::default(),
        flags: HashMap::default(),
    }
    .program(program)
}

struct Check<'a> {
    names: &'a mut Names,
    early: EarlyUses,
    dependencies: Dependencies,
    flags: HashMap<Var, Var>,
}

impl Check<'_> {
    /// The check that a mention of `var` here needs, if any.
    fn checks(&mut self, span: Span, var: Var) -> Vec<Expr> {
        if !self.dependencies.mention(var).is_some_and(|user| self.early.contains(user, var)) {
            return Vec::new();
        }
        let flag = *self.flags.entry(var).or_insert_with(|| self.names.var("defined"));
        let name = Expr::constant(span, Immediate::Symbol(var.name));
        vec![Expr::prim(span, Primitive::CheckDefined, [Expr::reference(span, flag), name])]
    }
}

impl Rewrite for Check<'_> {
    fn on_ref(&mut self, reference: Ref) -> Expr {
        Expr::sequence(reference.span, self.checks(reference.span, reference.var), reference.into())
    }

    fn on_set(&mut self, set: Set) -> Expr {
        Expr::sequence(set.span, self.checks(set.span, set.var), self.carry_set(set).into())
    }

    /// The check goes before the whole call, so that the callee is still a plain variable.
    fn on_call(&mut self, call: Call) -> Expr {
        let Some(callee) = call.callee.as_var() else {
            return self.carry_call(call).into();
        };
        let checks = self.checks(call.callee.span(), callee);
        let operands = call.operands.into_iter().map(|operand| self.expr(operand)).collect();
        Expr::sequence(call.span, checks, Call { operands, ..call }.into())
    }

    fn on_letrec(&mut self, Letrec { span, kind, bindings, body }: Letrec) -> Expr {
        self.dependencies.enter(bindings.iter().map(|binding| binding.var));
        let each = bindings.into_iter().enumerate().map(|(position, binding)| {
            self.dependencies.move_to(Some(position));
            self.binding(binding)
        });
        let checked: Vec<Binding> = each.collect();
        self.dependencies.leave();

        let (mut flags, mut bindings) = (Vec::new(), Vec::new());
        for binding in checked {
            let (span, flag) = (binding.span, self.flags.remove(&binding.var));
            bindings.push(binding);
            if let Some(var) = flag {
                flags.push(Binding { span, var, init: Expr::constant(span, Immediate::FALSE) });
                let raise = Set { span, var, value: Expr::constant(span, Immediate::TRUE) };
                bindings.push(Binding { span, var: self.names.var("effect"), init: raise.into() });
            }
        }
        flags.append(&mut bindings);
        Letrec { span, kind, bindings: flags, body: self.expr(body) }.into()
    }
}
