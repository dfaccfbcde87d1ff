//! Turns a call into tests for its targets, each with a direct call.

use super::Convert;
use super::plan::{Form, entered, is_worth_testing};
use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::flows::{Others, Target};

/// The analysis answers questions about variables, so each operator must be one.
pub fn name_operators(program: Program, names: &mut Names) -> Program {
    struct Naming<'a>(&'a mut Names);

    impl Rewrite for Naming<'_> {
        fn on_call(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
            if callee.as_var().is_some() {
                return self.carry_call(callee, operands).into();
            }
            let t = self.0.var("t");
            expr! { (let ([,t ,(self.expr(callee))]) (,t ,@(self.exprs(operands)))) }
        }
    }

    Naming(names).program(program)
}

/// How a call reaches one of its targets.
struct Route {
    test: Expr,
    code: Var,
    /// The record, if the code takes one.
    record: Option<Expr>,
}

impl Route {
    fn call(self, operands: Vec<Expr>) -> Expr {
        expr! { (,self.code ,@self.record ,@operands) }
    }
}

impl Convert<'_> {
    pub(super) fn dispatch(&mut self, f: Var, mut operands: Vec<Expr>) -> Expr {
        let values = self.flows.values(f);
        let targets = if is_worth_testing(values) { &values.targets[..] } else { &[] };
        let routes = targets.iter().filter_map(|&it| self.route(f, it, operands.len()));
        let mut routes = Vec::from_iter(routes);
        let is_complete = values.others == Others::Nothing && routes.len() == values.targets.len();
        // If there can be nothing else, the last target needs no test.
        let last = routes.pop_if(|_| is_complete);
        let bindings = if routes.is_empty() { Vec::new() } else { self.name_all(&mut operands) };
        let branch = |route: Route| (route.test.clone(), route.call(operands.clone()));
        let branches = Vec::from_iter(routes.into_iter().map(branch));
        let otherwise = match last {
            Some(route) => route.call(operands),
            None => expr! { (,(self.on_ref(f)) ,@operands) },
        };
        let tests = branches
            .into_iter()
            .rfold(otherwise, |otherwise, (test, call)| expr! { (if ,test ,call ,otherwise) });
        bindings.into_iter().rfold(tests, |body, binding| expr! { (let (,binding) ,body) })
    }

    fn route(&mut self, f: Var, target: Target, count: usize) -> Option<Route> {
        let (g, f) = (entered(self.flows, target, count)?, self.on_ref(f));
        let (test, code, record) = match (target, self.plan.form(g)?) {
            // A global holds no procedure until it is defined.
            (Target::Cases(global), Form::Closed) => {
                let is_same = expr! { (,Primitive::IsEq ,(f.clone()) (global ,global)) };
                (expr! { (if (,Primitive::IsProcedure ,f) ,is_same ,Immediate::FALSE) }, g, None)
            }
            (_, Form::Closed) => (expr! { (,Primitive::IsEq ,f ,g) }, g, None),
            (_, &Form::Constant { descriptor, code }) => {
                (expr! { (,Primitive::IsEq ,f (static ,descriptor)) }, code, None)
            }
            (_, &Form::Record { descriptor, code, .. }) => (
                expr! { (,Primitive::IsInstance ,(f.clone()) (static ,descriptor)) },
                code,
                Some(f),
            ),
        };
        Some(Route { test, code, record })
    }

    /// Binds each operand that is more than a name, since every branch will have them all.
    fn name_all(&mut self, operands: &mut [Expr]) -> Vec<Binding> {
        let complex =
            operands.iter_mut().filter(|it| !matches!(it, Expr::Ref(_) | Expr::Constant(_)));
        let name = |operand: &mut Expr| {
            let t = self.names.var("t");
            binding! { [,t ,(std::mem::replace(operand, expr! { ,t }))] }
        };
        complex.map(name).collect()
    }
}
