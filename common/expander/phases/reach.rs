//! Leaves out of the program what only its transformers use.
//!
//! A definition that transformers use has been run once already, so it is known to end without an
//! error. It can go if nothing else uses it, and none of the code that it can reach has an effect.

use crate::common::expander::prelude::*;
use crate::common::parsed::case_lambda::clauses;
use crate::common::parsed::{Let, Letrec, Prim, Visit};
use crate::common::terminals::primitives::Effects;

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
    /// Whether any part of the code does more than compute, or fail.
    has_effect: bool,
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
        self.has_effect |= !self.bound.contains(var);
        self.on_ref(&Ref { span: *span, var: *var });
        self.expr(value);
    }

    fn on_prim(&mut self, prim: &Prim) {
        self.has_effect |= match prim.primitive {
            Primitive::Service(Service::MAKE_CASE_LAMBDA) | Primitive::Apply => false,
            Primitive::Service(service) => service.returns() && !service.only_computes(),
            other => other.signature().effects == Effects::Anything,
        };
        self.carry_prim(prim);
    }

    fn lambda(&mut self, lambda: &Lambda) {
        self.inside(lambda.formals.vars().collect(), |this| this.expr(&lambda.body));
    }

    fn on_let(&mut self, Let { bindings, body, .. }: &Let) {
        for binding in bindings {
            self.expr(&binding.init);
        }
        self.inside(bindings.iter().map(|it| it.var).collect(), |this| this.expr(body));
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

/// The variables that `roots` lead to by these `edges`.
fn reached(edges: &HashMap<Var, Vec<Var>>, mut roots: Vec<Var>) -> HashSet<Var> {
    let mut reached = HashSet::default();
    while let Some(var) = roots.pop() {
        if reached.insert(var) {
            roots.extend(edges.get(&var).into_iter().flatten());
        }
    }
    reached
}

impl Expander<'_> {
    /// The top-level variables that the program needs when it runs. The bindings are those of the
    /// `built_in` libraries, the user's `libraries`, and the program's `own`.
    pub(crate) fn needed_variables(
        &mut self,
        [built_in, libraries, own]: [&[Binding]; 3],
        body: &Expr,
    ) -> HashSet<Var> {
        let all = built_in.iter().chain(libraries).chain(own);
        let (mut mentions, mut users) = (HashMap::default(), HashMap::<Var, Vec<Var>>::default());
        let (mut with_effects, mut all_free) = (Vec::new(), Vec::new());
        for Binding { var, init, .. } in all {
            let mut walk = FreeVariables::default();
            walk.expr(init);
            for mention in &walk.free {
                users.entry(mention.var).or_default().push(*var);
            }
            if walk.has_effect {
                with_effects.push(*var);
            }
            mentions.insert(*var, Vec::from_iter(walk.free.iter().map(|it| it.var)));
            all_free.push((Some(*var), walk.free));
        }
        let early = reached(&mentions, self.phases.definitions.roots());
        let may_act = reached(&users, with_effects);
        let can_go = |it: &Binding| {
            early.contains(&it.var) && (has_no_effect(&it.init) || !may_act.contains(&it.var))
        };
        let of_body = free_variables(body);
        let mut roots = Vec::from_iter(of_body.iter().map(|it| it.var));
        let kept = libraries.iter().filter(|it| !has_no_effect(&it.init)).chain(own);
        roots.extend(kept.filter(|it| !can_go(it)).map(|it| it.var));
        let needed = reached(&mentions, roots);

        all_free.push((None, of_body));
        let used =
            all_free.iter().filter(|(user, _)| user.is_none_or(|user| needed.contains(&user)));
        for Ref { span, var } in used.flat_map(|(_, free)| free) {
            if !mentions.contains_key(var) && !self.top_level.is_supplied_last(*var) {
                self.faults.add(fault!(*span, "`{}` is used outside the code that binds it", var.name).hint(
                    "a macro's output cannot refer to a variable of a transformer, or of `meta`",
                ));
            }
        }
        needed
    }
}
