//! Finds how the library's procedures may end, by following their tail calls.
//!
//! One walk notes what each procedure does in tail position. Whatever is true of a procedure is then
//! passed back to those that tail-call it, so the cost is linear.

use super::{callers::Callers, components::components};
use crate::languages::prelude::*;
use crate::languages::sanitized::{Expr, Procedure, Program, Visit};

pub struct Returns {
    /// The library procedures that never pass their frames to code which is not known, and are in no
    /// loop of tail calls that inlining has brought the user's code into.
    pub surely: HashSet<Var>,
    /// Those that may return several values.
    pub several: HashSet<Var>,
}

impl Returns {
    pub fn of(program: &Program) -> Self {
        let mut survey = Survey::default();
        survey.program(program);
        let looping = survey.users_loops();
        let Survey { library, callers, mut leaving, several, .. } = survey;
        leaving.extend(looping);
        let leaving = callers.leading_to(callers.of_strangers(&library).chain(leaving));
        Self {
            surely: library.difference(&leaving).copied().collect(),
            several: callers.leading_to(several),
        }
    }
}

#[derive(Default)]
struct Survey {
    library: HashSet<Var>,
    /// Only the library's tail calls count.
    callers: Callers,
    /// Those calls again, each with whether it is only the library's work.
    calls: Vec<(Var, Var, bool)>,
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
    /// The procedures with a tail call that is the user's, and that may lead back to them.
    fn users_loops(&self) -> Vec<Var> {
        let callers = OrderedSet::from_iter(self.calls.iter().map(|call| call.0));
        let mut edges = vec![Vec::new(); callers.len()];
        for (caller, callee, _) in &self.calls {
            if let (Some(from), Some(to)) =
                (callers.get_index_of(caller), callers.get_index_of(callee))
            {
                edges[from].push(to);
            }
        }
        let mut cycle = HashMap::default();
        for (number, members) in components(&edges).into_iter().enumerate() {
            cycle.extend(members.into_iter().map(|member| (callers[member], number)));
        }
        let looping = self
            .calls
            .iter()
            .filter(|(caller, callee, stays)| !stays && cycle.get(caller) == cycle.get(callee));
        looping.map(|call| call.0).collect()
    }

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
                Some(callee) => {
                    self.callers.note(owner, callee);
                    self.calls.push((owner, callee, call.span.stays_in_library()));
                }
                None => self.leaving.push(owner),
            },
            Expr::Prim(prim) if prim.primitive.transfers_control() => self.leaving.push(owner),
            Expr::Prim(prim) if prim.primitive == Primitive::ReturnValues => {
                self.several.push(owner)
            }
            _ => {}
        }
    }
}
