//! Recognises a `case-lambda`, which the expander makes from a vector of ordinary procedures.

use crate::common::parsed::{Binding, Call, Expr, Formals, Program, Visit};
use crate::common::prelude::*;

/// The procedures that `expr` joins, if it is a `case-lambda`.
pub fn clauses(expr: &Expr) -> Option<&[Expr]> {
    let Expr::Prim(join) = expr else { return None };
    match &join.operands[..] {
        [Expr::Prim(vector)]
            if join.primitive == Primitive::Service(Service::MAKE_CASE_LAMBDA)
                && vector.primitive == Primitive::Vector =>
        {
            Some(&vector.operands)
        }
        _ => None,
    }
}

/// A variable for each clause of the library's `case-lambda`s, such as `split-case-lambda` will
/// give it.
#[derive(Default)]
pub struct Clauses {
    names: Names,
    known: HashMap<Var, Vec<(Formals, Var)>>,
}

impl Clauses {
    pub fn of(program: &Program, names: Names) -> Self {
        let mut found = Self { names, known: HashMap::default() };
        found.program(program);
        found
    }

    /// The clauses of `init`, which is bound to `var`, with their variables.
    pub fn named<'a>(&self, var: Var, init: &'a Expr) -> Option<Vec<(Var, &'a Expr)>> {
        let vars = self.known.get(&var)?.iter().map(|clause| clause.1);
        Some(vars.zip(clauses(init)?).collect())
    }

    /// The variable that `call` calls, or that of the clause that it reaches.
    pub fn callee(&self, call: &Call) -> Option<Var> {
        let callee = call.callee.as_var()?;
        let mut clauses = self.known.get(&callee).into_iter().flatten();
        let reached = clauses.find(|(formals, _)| formals.accepts(call.operands.len()));
        Some(reached.map_or(callee, |clause| clause.1))
    }
}

impl Visit for Clauses {
    fn binding(&mut self, Binding { span, var, init }: &Binding) {
        for clause in clauses(init).filter(|_| span.is_library()).unwrap_or_default() {
            if let Expr::Lambda(lambda) = clause {
                let named = (lambda.formals.clone(), self.names.named(var.name));
                self.known.entry(*var).or_default().push(named);
            }
        }
        self.expr(init);
    }
}
