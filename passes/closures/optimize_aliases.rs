//! Replaces each variable that is bound to a constant or to another variable.
//!
//! A closure then has no slot for the constant, and one slot for a value that it knew by two names.
//!
//!     (let ([k.1 '5])
//!       (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3 k.1) k.1))])
//!         (closures ([f.2 f$2 k.1]) f.2)))
//!  => (letrec ([f$2 (lambda (cp.3) (bind-free (cp.3) '5))])
//!       (closures ([f.2 f$2]) f.2))

use super::substitution::{Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};

/// # Method
///
/// An init is rewritten before it is judged, so a chain of aliases collapses in one linear walk. No
/// variable is assigned any more, so an alias has its original's value throughout its scope.
pub fn optimize_aliases(program: Program) -> Program {
    Optimize::default().program(program)
}

#[derive(Default)]
struct Optimize {
    substitution: Substitution,
}

impl Rewrite for Optimize {
    substitute_everywhere!();

    fn on_let(&mut self, bindings: Vec<Binding>, body: Expr) -> Expr {
        let mut kept = Vec::new();
        for binding in bindings {
            let binding = self.binding(binding);
            match binding.init {
                Expr::Ref(_) | Expr::Constant(_) | Expr::Static(_) => {
                    self.substitution.insert(binding.var, binding.init)
                }
                _ => kept.push(binding),
            }
        }
        expr! { (let (,@kept) ,(self.expr(body))) }
    }
}
