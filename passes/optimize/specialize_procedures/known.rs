//! The expressions whose values are procedures with known code.

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::names::{Name, clauses};

#[derive(Default)]
pub struct Known {
    /// The procedures in scope, with how many arguments each needs, and whether it takes more.
    procedures: HashMap<Var, (usize, bool)>,
    case_lambdas: HashMap<Name, Vec<Var>>,
    stored: HashSet<Label>,
}

impl Known {
    /// Finds the top-level `case-lambda`s. Nothing is in scope yet.
    pub fn globals(program: &Program) -> Self {
        let mut known = Self::default();
        known.program(program);
        known
    }

    pub fn enter(&mut self, Procedure { var, lambda, .. }: &Procedure) {
        let arity = (lambda.formals.required.len(), lambda.formals.rest.is_some());
        self.procedures.insert(*var, arity);
    }

    pub fn leave(&mut self, procedure: &Procedure) {
        self.procedures.remove(&procedure.var);
    }

    pub fn bind(&mut self, var: Var, init: &Expr) {
        if let Some(clauses) = clauses(init) {
            self.case_lambdas.insert(Name::Var(var), clauses);
        }
    }

    pub fn has(&self, name: Name) -> bool {
        matches!(name, Name::Var(var) if self.procedures.contains_key(&var))
            || self.case_lambdas.contains_key(&name)
    }

    /// The clause that a call with `count` arguments reaches, if it can be named here.
    pub fn clause(&self, case_lambda: Name, count: usize) -> Option<Var> {
        for clause in self.case_lambdas.get(&case_lambda)? {
            let &(required, has_rest) = self.procedures.get(clause)?;
            if count == required || has_rest && count > required {
                return Some(*clause);
            }
        }
        None
    }
}

impl Visit for Known {
    fn on_set_global(&mut self, set: &SetGlobal) {
        let name = Name::Global(set.label);
        if !self.stored.insert(set.label) {
            self.case_lambdas.remove(&name);
        } else if let Some(clauses) = clauses(&set.value) {
            self.case_lambdas.insert(name, clauses);
        }
        self.carry_set_global(set);
    }
}
