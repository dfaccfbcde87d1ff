//! Keeps top-level variables alive, in a program that could tell.
//!
//! A variable dies after its last use, and only a weak reference can show that. Programs expect a
//! top-level one to last. So each is put in a closure, and that in a literal, which is a root.
//!
//!     (define x (list 1))  =>  (define x (list 1)) (set-car! '(#f) (lambda () x))

use crate::common::expander::forms::building::lambda;
use crate::common::expander::prelude::*;
use crate::common::parsed::{Prim, Quote, Visit, case_lambda::clauses};
use crate::common::syntax::datum::Kind;

#[derive(Default)]
struct Survey {
    has_weak_references: bool,
}

impl Visit for Survey {
    fn on_prim(&mut self, prim: &Prim) {
        use Service as S;
        self.has_weak_references |= matches!(
            prim.primitive,
            Primitive::Service(S::WEAK_CONS | S::EPHEMERON_CONS | S::WEAKEN_ENTRIES | S::GUARD)
        );
        self.carry_prim(prim);
    }
}

impl Expander<'_> {
    /// The program's `bindings`, with what keeps those that are the user's.
    pub(super) fn retain_variables(&mut self, bindings: Vec<Binding>, body: &Expr) -> Vec<Binding> {
        let mut survey = Survey::default();
        for expr in bindings.iter().map(|it| &it.init).chain([body]) {
            survey.expr(expr);
        }
        if !survey.has_weak_references {
            return bindings;
        }
        let mut retaining = Vec::new();
        for binding in bindings {
            let Binding { span, var, ref init } = binding;
            let is_procedure = matches!(init, Expr::Lambda(_)) || clauses(init).is_some();
            let is_kept =
                !span.is_library() && !is_procedure && !self.top_level.commands.contains(&var);
            retaining.push(binding);
            if is_kept {
                let root =
                    Quote { span, datum: Datum::proper(span, vec![Kind::Boolean(false).into()]) };
                let keeper = lambda(span, Vec::new(), Expr::reference(span, var));
                let store = Expr::prim(span, Primitive::SetCar, [root.into(), keeper.into()]);
                retaining.push(self.effect_binding(store));
            }
        }
        retaining
    }
}
