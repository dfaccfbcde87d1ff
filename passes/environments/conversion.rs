//! The walk that bottom-up and top-down conversion share. They differ in what an environment holds.

use crate::common::terminals::names::ANONYMOUS;
use crate::languages::environments::*;
use crate::languages::free_uncovered as source;
use crate::languages::prelude::*;

/// A lambda that encloses the code being walked.
pub struct Enclosing {
    pub environment: Var,
    pub free: HashSet<Var>,
    held: HashSet<Var>,
}

/// Chooses what a lambda's environment holds, from its free variables and the lambda around it.
pub type Choice = fn(&[Var], Option<&Enclosing>) -> Vec<Var>;

pub fn convert(program: source::Program, names: &mut Names, choose: Choice) -> Program {
    Convert { names, choose, enclosing: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    choose: Choice,
    /// Innermost last.
    enclosing: Vec<Enclosing>,
}

impl Convert<'_> {
    fn make_closure(
        &mut self,
        source::Lambda { span, mut formals, free, body }: source::Lambda,
    ) -> MakeClosure {
        let held = (self.choose)(&free, self.enclosing.last());
        let fields = held
            .iter()
            .map(|&var| Field { span, var, value: self.on_ref(source::Ref { span, var }) })
            .collect();
        let environment = self.names.var("env");
        formals.required.insert(0, environment);
        self.enclosing.push(Enclosing {
            environment,
            free: free.into_iter().collect(),
            held: held.into_iter().collect(),
        });
        let code = Lambda { span, formals, body: self.expr(body) };
        self.enclosing.pop();
        MakeClosure { span, code, fields }
    }
}

impl FromFreeUncovered for Convert<'_> {
    /// Follows the links outwards, to the environment that holds the variable.
    fn on_ref(&mut self, source::Ref { span, var }: source::Ref) -> Expr {
        let mut path = Vec::new();
        for lambda in self.enclosing.iter().rev().take_while(|lambda| lambda.free.contains(&var)) {
            path.push(lambda.environment);
            if lambda.held.contains(&var) {
                break;
            }
        }
        path.push(var);
        path[1..].iter().fold(Ref { span, var: path[0] }.into(), |environment, &var| {
            EnvRef { span, environment, var }.into()
        })
    }

    fn on_letrec(&mut self, mut letrec: source::Letrec) -> Expr {
        // A lambda that had no name in the source needs none here.
        if let ([only], source::Expr::Ref(body)) = (&letrec.procedures[..], &letrec.body)
            && only.var == body.var
            && only.var.name.as_str() == ANONYMOUS
            && !only.lambda.free.contains(&only.var)
        {
            return self.make_closure(letrec.procedures.remove(0).lambda).into();
        }
        self.carry_letrec(letrec).into()
    }

    fn procedure(
        &mut self,
        source::Procedure { span, var, lambda }: source::Procedure,
    ) -> Procedure {
        Procedure { span, var, closure: self.make_closure(lambda) }
    }

    fn lambda(&mut self, lambda: source::Lambda) -> Lambda {
        self.make_closure(lambda).code
    }

    fn on_call(&mut self, source::Call { span, callee, operands }: source::Call) -> Expr {
        ApplyClosure {
            span,
            callee: self.expr(callee),
            operands: operands.into_iter().map(|operand| self.expr(operand)).collect(),
        }
        .into()
    }
}
