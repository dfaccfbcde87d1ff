//! Passes a few free variables as arguments, in place of a well-known closure that holds them.
//!
//! Nothing is allocated, and their types can be followed into the procedure. It is not done if
//! another closure holds this one, which would then have to hold all of its contents.
//!
//!     (let ([x.1 (cons '1 '2)] [y.2 (cons '3 '4)])
//!       (letrec ([f$3 (lambda (cp.4) (bind-free (cp.4 x.1 y.2) (cons x.1 y.2)))])
//!         (closures ([f.3 f$3 x.1 y.2]) (f$3 f.3))))
//!  => (let ([x.1 (cons '1 '2)] [y.2 (cons '3 '4)])
//!       (letrec ([f$3 (lambda (x.5 y.6) (bind-free () (cons x.5 y.6)))])
//!         (closures () (f$3 x.1 y.2))))

use super::substitution::{Substitution, substitute_everywhere};
use crate::languages::{closures_converted::*, prelude::*};

/// A recursive procedure must save each of them round its calls, where it saved one closure.
const MOST_IF_RECURSIVE: usize = 3;

/// # Method
///
/// This is lambda lifting (Johnsson, "Lambda Lifting: Transforming Programs to Recursive
/// Equations"), in the one case that needs no equations. In general, a procedure that calls a
/// lifted one must be given that one's variables too, and the sets are found by iteration. Here a
/// survey *pins* each closure that another holds, or that is used other than to call its own code.
/// Every call of an unpinned one is then where its variables are already in scope.
///
/// One more linear walk replaces the closure by its variables at each call, and by new parameters
/// in each of its procedures. It does so only if all of the arguments still fit in registers.
pub fn lift_lambdas(program: Program, names: &mut Names) -> Program {
    let mut survey = Survey::default();
    survey.program(&program);
    let (substitution, passed) = (Substitution::default(), HashMap::default());
    Lift { names, pinned: survey.pinned, substitution, passed }.program(program)
}

#[derive(Default)]
struct Survey {
    /// The closure that each procedure runs with.
    closures: HashMap<Label, Var>,
    /// The closures that must exist, since they are used other than to call their own code.
    pinned: HashSet<Var>,
}

impl Visit for Survey {
    fn on_letrec(&mut self, letrec: &Letrec) {
        for closure in &letrec.closures {
            self.closures.extend(closure.users().map(|label| (label, closure.var)));
            self.pinned.extend(closure.free.iter().filter(|&&held| held != closure.var));
        }
        self.carry_letrec(letrec);
    }

    fn on_ref(&mut self, reference: &Ref) {
        self.pinned.insert(reference.var);
    }

    fn on_direct_call(&mut self, DirectCall { label, operands, .. }: &DirectCall) {
        let own = self.closures.get(label).copied();
        let passes_own = own.is_some() && operands.first().and_then(Expr::as_var) == own;
        // A caller that has the closure under another name may not have its contents in scope.
        if let Some(own) = own
            && !passes_own
        {
            self.pinned.insert(own);
        }
        for operand in operands.iter().skip(usize::from(passes_own)) {
            self.expr(operand);
        }
    }
}

struct Lift<'a> {
    names: &'a mut Names,
    pinned: HashSet<Var>,
    substitution: Substitution,
    /// The variables that each procedure now gets in place of its closure.
    passed: HashMap<Label, Vec<Var>>,
}

impl Rewrite for Lift<'_> {
    substitute_everywhere!();

    fn on_letrec(&mut self, mut letrec: Letrec) -> Expr {
        let count = |it: &Procedure| (it.label, it.lambda.formals.vars().count());
        let parameters: HashMap<Label, usize> = letrec.procedures.iter().map(count).collect();
        letrec.closures.retain(|closure| {
            let mut others = self.substitution.captured(&closure.free);
            others.retain(|&var| var != closure.var);
            let fits = closure
                .users()
                .all(|label| parameters[&label] + others.len() <= Register::ARGUMENTS.len() + 1);
            let is_lifted = fits
                && !self.pinned.contains(&closure.var)
                && (others.len() <= MOST_IF_RECURSIVE || !closure.free.contains(&closure.var));
            if is_lifted {
                for label in closure.users() {
                    self.passed.insert(label, others.clone());
                }
            }
            !is_lifted
        });
        self.carry_letrec(letrec).into()
    }

    fn on_procedure(&mut self, label: Label, mut lambda: Lambda) -> Procedure {
        let Some(passed) = self.passed.get(&label).cloned() else {
            return self.carry_procedure(label, lambda);
        };
        let parameters: Vec<Var> = passed.iter().map(|var| self.names.named(var.name)).collect();
        for (&var, &parameter) in passed.iter().zip(&parameters) {
            self.substitution.alias(var, parameter);
        }
        lambda.formals.required.splice(..1, parameters);
        (lambda.closure, lambda.free) = (None, Vec::new());
        let procedure = self.carry_procedure(label, lambda);
        for var in passed {
            self.substitution.remove(var);
        }
        procedure
    }

    fn on_direct_call(&mut self, label: Label, mut operands: Vec<Expr>) -> Expr {
        if let Some(passed) = self.passed.get(&label) {
            operands.splice(..1, passed.iter().map(|&x| expr! { ,x }));
        }
        expr! { (,label ,@(self.exprs(operands))) }
    }
}
