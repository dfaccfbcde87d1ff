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

use crate::common::parsed::{dependencies::Dependencies, early_uses::EarlyUses};
use crate::languages::{parsed::*, prelude::*};

pub fn check_letrec(program: Program, names: &mut Names) -> Program {
    let (early, dependencies) = (EarlyUses::of(&program), Dependencies::default());
    Check { names, early, dependencies, flags: HashMap::default() }.program(program)
}

struct Check<'a> {
    names: &'a mut Names,
    early: EarlyUses,
    dependencies: Dependencies,
    flags: HashMap<Var, Var>,
}

impl Rewrite for Check<'_> {
    fn on_ref(&mut self, x: Var) -> Expr {
        expr! { (begin ,@(self.check(x)) ,x) }
    }

    fn on_set(&mut self, x: Var, value: Expr) -> Expr {
        expr! { (begin ,@(self.check(x)) (set! ,x ,(self.expr(value)))) }
    }

    /// The check goes before the whole call, so that the callee is still a plain variable.
    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let Some(f) = callee.as_var() else { return self.carry_call(callee, operands).into() };
        let check = at(callee.span(), || self.check(f));
        expr! { (begin ,@check (,callee ,@(self.exprs(operands)))) }
    }

    fn on_letrec(&mut self, kind: LetrecKind, bindings: Vec<Binding>, body: Expr) -> Expr {
        self.dependencies.enter(bindings.iter().map(|binding| binding.var));
        let mut checked = Vec::new();
        for (position, binding) in bindings.into_iter().enumerate() {
            self.dependencies.move_to(Some(position));
            checked.push(self.binding(binding));
        }
        self.dependencies.leave();

        let (mut flags, mut steps) = (Vec::new(), Vec::new());
        for binding in checked {
            let (span, flag) = (binding.span, self.flags.remove(&binding.var));
            steps.push(binding);
            if let Some(flag) = flag {
                let effect = self.names.var("effect");
                flags.push(at(span, || binding! { [,flag ,Immediate::FALSE] }));
                steps.push(at(span, || binding! { [,effect (set! ,flag ,Immediate::TRUE)] }));
            }
        }
        flags.append(&mut steps);
        Letrec { span: here(), kind, bindings: flags, body: self.expr(body) }.into()
    }
}

impl Check<'_> {
    /// The check that a mention of `x` here needs, if any.
    fn check(&mut self, x: Var) -> Option<Expr> {
        self.dependencies.mention(x).filter(|&user| self.early.contains(user, x))?;
        let flag = *self.flags.entry(x).or_insert_with(|| self.names.var("defined"));
        Some(expr! { (check-defined ,flag ,(Immediate::Symbol(x.name))) })
    }
}
