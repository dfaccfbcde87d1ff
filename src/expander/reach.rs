//! Leaves out of the program what only its transformers use.

use super::Expander;
use crate::language::parsed::{Binding, Expr, Lambda, Let, Letrec, Ref, Set, Visit};
use crate::language::prelude::*;
use crate::passes::analysis::case_lambda::clauses;

/// Each mention in `expr` of a variable that it does not bind there.
pub fn free_variables(expr: &Expr) -> Vec<Ref> {
    let mut walk = FreeVariables::default();
    walk.expr(expr);
    walk.free
}

#[derive(Default)]
struct FreeVariables {
    bound: HashSet<Var>,
    free: Vec<Ref>,
}

impl FreeVariables {
    fn inside(&mut self, vars: Vec<Var>, work: impl FnOnce(&mut Self)) {
        self.bound.extend(&vars);
        work(self);
        for var in &vars {
            self.bound.remove(var);
        }
    }
}

impl Visit for FreeVariables {
    fn on_ref(&mut self, reference: &Ref) {
        if !self.bound.contains(&reference.var) {
            self.free.push(reference.clone());
        }
    }

    fn on_set(&mut self, Set { span, var, value }: &Set) {
        self.on_ref(&Ref {
            span: *span,
            var: *var,
        });
        self.expr(value);
    }

    fn lambda(&mut self, lambda: &Lambda) {
        self.inside(lambda.formals.vars().collect(), |this| {
            this.expr(&lambda.body)
        });
    }

    fn on_let(&mut self, Let { bindings, body, .. }: &Let) {
        for binding in bindings {
            self.expr(&binding.init);
        }
        self.inside(bindings.iter().map(|it| it.var).collect(), |this| {
            this.expr(body)
        });
    }

    fn on_letrec(&mut self, letrec: &Letrec) {
        let vars = letrec.bindings.iter().map(|it| it.var).collect();
        self.inside(vars, |this| this.carry_letrec(letrec));
    }
}

fn has_no_effect(init: &Expr) -> bool {
    match init {
        Expr::Lambda(_) | Expr::Constant(_) | Expr::Quote(_) | Expr::Ref(_) => true,
        Expr::Prim(prim) if prim.primitive.is_removable() => {
            prim.operands.iter().all(has_no_effect)
        }
        _ => clauses(init).is_some(),
    }
}

/// The variables that `roots` lead to.
fn reached(mentions: &HashMap<Var, Vec<Ref>>, mut roots: Vec<Var>) -> HashSet<Var> {
    let mut reached = HashSet::default();
    while let Some(var) = roots.pop() {
        if reached.insert(var) {
            roots.extend(mentions.get(&var).into_iter().flatten().map(|it| it.var));
        }
    }
    reached
}

impl Expander<'_> {
    /// The top-level variables that the program needs when it runs. The bindings are those of the
    /// `built_in` libraries, the user's `libraries`, and the program's `own`.
    pub(super) fn needed_variables(
        &mut self,
        built_in: &[(usize, Binding)],
        [libraries, own]: [&[Binding]; 2],
        body: &Expr,
    ) -> HashSet<Var> {
        let all = built_in
            .iter()
            .map(|(_, it)| it)
            .chain(libraries)
            .chain(own);
        let mentions: HashMap<Var, Vec<Ref>> =
            all.map(|it| (it.var, free_variables(&it.init))).collect();
        let early = reached(&mentions, self.phases.roots.iter().copied().collect());
        let of_body = free_variables(body);
        let mut roots = Vec::from_iter(of_body.iter().map(|it| it.var));
        let with_effects = libraries.iter().filter(|it| !has_no_effect(&it.init));
        roots.extend(
            with_effects
                .chain(own)
                .map(|it| it.var)
                .filter(|var| !early.contains(var)),
        );
        let needed = reached(&mentions, roots);

        let used = needed
            .iter()
            .filter_map(|var| mentions.get(var))
            .flatten()
            .chain(&of_body);
        for Ref { span, var } in used {
            if !mentions.contains_key(var) && !self.is_supplied_last(*var) {
                let message = format!("`{}` is used outside the code that binds it", var.name);
                self.errors.push(Diagnostic::error(*span, message).hint(
                    "a macro's output cannot refer to a variable of a transformer, or of `meta`",
                ));
            }
        }
        needed
    }
}
