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

use crate::common::parsed::case_lambda::clauses;
use crate::languages::{parsed::*, prelude::*};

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

impl Rewrite for Split<'_> {
    fn on_letrec(&mut self, kind: LetrecKind, old: Vec<Binding>, body: Expr) -> Expr {
        let mut bindings = Vec::new();
        for mut binding in old {
            at(binding.span, || self.take_clauses(binding.var, &mut binding.init, &mut bindings));
            bindings.push(binding);
        }
        self.carry_letrec(kind, bindings, body).into()
    }

    fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let (callee, operands) = (self.expr(callee), self.exprs(operands));
        let clauses = callee.as_var().and_then(|f| self.clauses.get(&f));
        match clauses.into_iter().flatten().find(|(formals, _)| formals.accepts(operands.len())) {
            Some(&(_, clause)) => expr! { (,(at(callee.span(), || expr! { ,clause })) ,@operands) },
            None => expr! { (,callee ,@operands) },
        }
    }
}

impl Split<'_> {
    /// Moves any clauses out of the `init` of `f`, into `bindings` of their own.
    fn take_clauses(&mut self, f: Var, init: &mut Expr, bindings: &mut Vec<Binding>) {
        let is_lambda = |clause: &Expr| matches!(clause, Expr::Lambda(_));
        if !self.assigned.contains(&f)
            && clauses(init).is_some_and(|all| all.iter().all(is_lambda))
            && let Expr::Prim(join) = init
            && let Expr::Prim(vector) = &mut join.operands[0]
        {
            for clause in &mut vector.operands {
                let name = self.names.named(f.name);
                if let Expr::Lambda(lambda) = clause {
                    self.clauses.entry(f).or_default().push((lambda.formals.clone(), name));
                }
                bindings.push(binding! { [,name ,(std::mem::replace(clause, expr! { ,name }))] });
            }
        }
    }
}
