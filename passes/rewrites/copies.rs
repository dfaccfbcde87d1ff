//! Copies a lambda, with new names for all that it binds.

use crate::languages::{prelude::*, sanitized::*};

/// `replace` may give an expression to stand for a reference to a variable of the original.
pub fn copy(lambda: &Lambda, names: &mut Names, replace: impl Fn(Var) -> Option<Expr>) -> Lambda {
    let mut binders = Binders { names, vars: HashMap::default(), labels: HashMap::default() };
    binders.lambda(lambda);
    Copier { binders, replace }.lambda(lambda.clone())
}

/// The new names. They are chosen first, since `letrec` and `loop` use a name before they bind it.
struct Binders<'a> {
    names: &'a mut Names,
    vars: HashMap<Var, Var>,
    labels: HashMap<Label, Label>,
}

impl Visit for Binders<'_> {
    fn new_var(&mut self, var: &Var) {
        self.vars.insert(*var, self.names.named(var.name));
    }

    fn new_label(&mut self, label: &Label) {
        self.labels.insert(*label, self.names.named(label.name).label());
    }
}

struct Copier<'a, F> {
    binders: Binders<'a>,
    replace: F,
}

impl<F: Fn(Var) -> Option<Expr>> Rewrite for Copier<'_, F> {
    fn var(&mut self, var: Var) -> Var {
        self.binders.vars.get(&var).copied().unwrap_or(var)
    }

    fn new_var(&mut self, var: Var) -> Var {
        self.binders.vars[&var]
    }

    fn label(&mut self, label: Label) -> Label {
        self.binders.labels.get(&label).copied().unwrap_or(label)
    }

    fn new_label(&mut self, label: Label) -> Label {
        self.binders.labels[&label]
    }

    fn on_ref(&mut self, x: Var) -> Expr {
        (self.replace)(x).unwrap_or_else(|| self.carry_ref(x).into())
    }
}
