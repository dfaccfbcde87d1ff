//! Finds how the library's procedures may end, by following their tail calls.
//!
//! One walk notes what each procedure does in tail position. Whatever is true of a procedure is then
//! passed back to those that tail-call it, so the cost is linear.

use crate::languages::prelude::*;
use crate::languages::sanitized::{Expr, Procedure, Program, Visit};

pub struct Returns {
    /// The library procedures that never pass their frames to code which is not known.
    pub surely: HashSet<Var>,
    /// Those that may return several values.
    pub several: HashSet<Var>,
}

impl Returns {
    pub fn of(program: &Program) -> Self {
        let mut survey = Survey::default();
        survey.program(program);
        let strangers = survey.callers.keys().filter(|callee| !survey.library.contains(callee));
        let leaving = survey.with_callers(strangers.chain(&survey.leaving).copied().collect());
        Self {
            surely: survey.library.difference(&leaving).copied().collect(),
            several: survey.with_callers(survey.several.clone()),
        }
    }
}

#[derive(Default)]
struct Survey {
    library: HashSet<Var>,
    /// The library procedures that tail-call each variable.
    callers: HashMap<Var, Vec<Var>>,
    leaving: Vec<Var>,
    several: Vec<Var>,
}

impl Visit for Survey {
    fn procedure(&mut self, Procedure { var, lambda, .. }: &Procedure) {
        if lambda.span.is_library() {
            self.library.insert(*var);
            self.tail(*var, &lambda.body);
        }
        self.lambda(lambda);
    }
}

impl Survey {
    fn tail(&mut self, owner: Var, expr: &Expr) {
        match expr {
            Expr::If(form) => {
                self.tail(owner, &form.then);
                self.tail(owner, &form.otherwise);
            }
            Expr::Begin(form) => self.tail(owner, &form.last),
            Expr::Let(form) => self.tail(owner, &form.body),
            Expr::Letrec(form) => self.tail(owner, &form.body),
            Expr::Loop(form) => {
                for body in form.joins.iter().map(|join| &join.body).chain([&form.body]) {
                    self.tail(owner, body);
                }
            }
            Expr::Call(call) => match call.callee.as_var() {
                Some(callee) => self.callers.entry(callee).or_default().push(owner),
                None => self.leaving.push(owner),
            },
            Expr::Prim(prim) if prim.primitive.transfers_control() => self.leaving.push(owner),
            Expr::Prim(prim) if prim.primitive == Primitive::ReturnValues => {
                self.several.push(owner)
            }
            _ => {}
        }
    }

    fn with_callers(&self, mut work: Vec<Var>) -> HashSet<Var> {
        let mut found = HashSet::default();
        while let Some(procedure) = work.pop() {
            if found.insert(procedure) {
                work.extend(self.callers.get(&procedure).into_iter().flatten());
            }
        }
        found
    }
}
