//! Gives each clause of a `case-lambda` a name, and sends each call that it can straight there.
//!
//! A `case-lambda` is a vector of ordinary procedures, which the runtime chooses from by counting
//! arguments. When the procedure being called is known, the choice can be made now. Then no later
//! pass has to know about `case-lambda` at all.
//!
//!     (letrec ([f.1 (make-case-lambda (vector (lambda () '0) (lambda (x.2) x.2)))]) (f.1 '5))
//!  => (letrec ([f.3 (lambda () '0)]
//!              [f.4 (lambda (x.2) x.2)]
//!              [f.1 (make-case-lambda (vector f.3 f.4))])
//!       (f.4 '5))

#[doc(hidden)]
pub use crate::common::parsed::case_lambda::clauses;
use crate::languages::parsed::{
    Binding, Call, Expr, Formals, Letrec, Program, Rewrite, Set, Visit,
};
use crate::languages::prelude::*;

pub fn split_case_lambda(program: Program, names: &mut Names) -> Program {
    let mut assigned = Assigned::default();
    assigned.program(&program);
    Split { names, assigned: assigned.0, clauses: HashMap::default() }.program(program)
}

#[derive(Default)]
struct Assigned(HashSet<Var>);

impl Visit for Assigned {
    fn on_set(&mut self, set: &Set) {
        self.0.insert(set.var);
        self.carry_set(set);
    }
}

struct Split<'a> {
    names: &'a mut Names,
    assigned: HashSet<Var>,
    clauses: HashMap<Var, Vec<(Formals, Var)>>,
}

impl Split<'_> {
    /// Moves the clauses out of `binding`, into bindings of their own.
    fn take_clauses(&mut self, binding: &mut Binding) -> Vec<Binding> {
        let is_lambda = |clause: &Expr| matches!(clause, Expr::Lambda(_));
        let can_split = !self.assigned.contains(&binding.var)
            && clauses(&binding.init).is_some_and(|all| all.iter().all(is_lambda));
        let (true, Expr::Prim(join)) = (can_split, &mut binding.init) else {
            return Vec::new();
        };
        let Expr::Prim(vector) = &mut join.operands[0] else {
            return Vec::new();
        };
        let each = vector.operands.iter_mut().map(|clause| {
            let var = self.names.named(binding.var.name);
            if let Expr::Lambda(lambda) = clause {
                self.clauses.entry(binding.var).or_default().push((lambda.formals.clone(), var));
            }
            Binding {
                span: binding.span,
                var,
                init: std::mem::replace(clause, Expr::reference(binding.span, var)),
            }
        });
        each.collect()
    }
}

impl Rewrite for Split<'_> {
    fn on_letrec(&mut self, letrec: Letrec) -> Expr {
        let mut bindings = Vec::new();
        for mut binding in letrec.bindings {
            bindings.extend(self.take_clauses(&mut binding));
            bindings.push(binding);
        }
        self.carry_letrec(Letrec { bindings, ..letrec }).into()
    }

    fn on_call(&mut self, call: Call) -> Expr {
        let mut call = self.carry_call(call);
        let clauses = call.callee.as_var().and_then(|callee| self.clauses.get(&callee));
        if let Some((_, clause)) =
            clauses.into_iter().flatten().find(|(formals, _)| formals.accepts(call.operands.len()))
        {
            call.callee = Expr::reference(call.callee.span(), *clause);
        }
        call.into()
    }
}
