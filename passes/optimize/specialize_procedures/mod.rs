//! Copies a higher-order procedure for a call that gives it known procedures.
//!
//! The copy has no parameters for those, and calls them by name, so the inliner can take them. This
//! reaches what inlining cannot: recursive procedures, large ones, and those that only pass a
//! procedure on. A call of a `case-lambda`, such as `+`, then goes straight to its clause.
//!
//!     (letrec ([nest.1 (lambda (f.2 n.3) (if (= n.3 '0) '0 (f.2 (nest.1 f.2 (- n.3 '1)))))])
//!       (nest.1 (letrec ([anon.4 (lambda (x.5) (+ x.5 '2))]) anon.4) '9))
//!  => (letrec ([anon.4 (lambda (x.5) (+ x.5 '2))])
//!       (letrec ([nest.6
//!                 (lambda (n.8) (if (= n.8 '0) '0 (anon.4 (nest.6 (- n.8 '1)))))])
//!         (nest.6 '9)))

mod known;
mod parameters;

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::{census::Census, names::Name};
use crate::passes::rewrites::{copies::copy, dead_code};
use known::Known;
use parameters::Parameter;

/// The largest procedure to copy.
const LARGEST: usize = 400;

/// # Method
///
/// A survey finds the parameters that are worth knowing. Then one walk looks for calls that give
/// known procedures for those. It binds a copy of the callee right at the call, where all that
/// either side mentions is in scope, and goes on into the copy. There a recursive call with the
/// same procedures goes to the copy itself, and a call that passes them on is specialised in its
/// turn.
///
/// It ends because a procedure is not copied inside a copy of itself. All copies are charged to one
/// budget, which is linear in the program's size. Dead code is removed afterwards, since the
/// original is often left with no calls.
pub fn specialize_procedures(program: Program, names: &mut Names) -> Program {
    let census = Census::of(&program.body);
    let mut specialize = Specialize {
        names,
        known: Known::globals(&program),
        wanted: parameters::worth_knowing(&program),
        budget: 2000 + census.total_size / 8,
        sizes: census.sizes,
        originals: HashMap::default(),
        open: HashMap::default(),
    };
    dead_code::remove(specialize.program(program))
}

/// The procedure that a call gives in each position, where that is known and wanted.
type Given = Vec<Option<Name>>;

struct Specialize<'a> {
    names: &'a mut Names,
    known: Known,
    wanted: HashSet<Parameter>,
    sizes: HashMap<Var, usize>,
    budget: usize,
    /// Of the procedures that may be copied.
    originals: HashMap<Var, Procedure>,
    /// The copies that the walk is inside, by their originals.
    open: HashMap<Var, (Given, Var)>,
}

impl Rewrite for Specialize<'_> {
    fn on_letrec(&mut self, procedures: Vec<Procedure>, body: Expr) -> Expr {
        for procedure in &procedures {
            self.known.enter(procedure);
            let (var, count) = (procedure.var, procedure.lambda.formals.required.len());
            if (0..count).any(|at| self.wanted.contains(&(var, at))) && self.sizes[&var] <= LARGEST
            {
                self.originals.insert(var, procedure.clone());
            }
        }
        let letrec = self.carry_letrec(procedures, body);
        for procedure in &letrec.procedures {
            self.known.leave(procedure);
        }
        letrec.into()
    }

    fn on_binding(&mut self, x: Var, init: Expr) -> Binding {
        self.known.bind(x, &init);
        self.carry_binding(x, init)
    }

    fn on_call(&mut self, mut callee: Expr, mut operands: Vec<Expr>) -> Expr {
        let count = operands.len();
        if let Some(clause) = Name::of(&callee).and_then(|it| self.known.clause(it, count)) {
            callee = at(callee.span(), || expr! { ,clause });
        }
        let can_copy = |callee: &Var| {
            let original = self.originals.get(callee);
            original.is_some_and(|original| original.lambda.formals.accepts(count))
        };
        let Some(f) = callee.as_var().filter(can_copy) else {
            return self.carry_call(callee, operands).into();
        };
        // The `letrec` that names a lambda moves out of the call, so that the copy can see it.
        for (position, operand) in operands.iter_mut().enumerate() {
            if let Expr::Letrec(naming) = operand
                && naming.body.as_var().is_some()
                && self.wanted.contains(&(f, position))
            {
                let (span, procedures) = (naming.span, std::mem::take(&mut naming.procedures));
                *operand = naming.body.clone();
                let call = expr! { (,callee ,@operands) };
                return at(span, || self.on_letrec(procedures, call));
            }
        }
        let call = self.carry_call(callee, operands);
        self.specialize(f, call)
    }
}

impl Specialize<'_> {
    fn specialize(&mut self, callee: Var, call: Call) -> Expr {
        let is_wanted = |at, name| self.known.has(name) && self.wanted.contains(&(callee, at));
        let names = call.operands.iter().map(Name::of).enumerate();
        let given: Given = names.map(|(at, name)| name.filter(|&it| is_wanted(at, it))).collect();
        if let Some((open, var)) = self.open.get(&callee) {
            return if *open == given { redirect(call, *var, &given) } else { call.into() };
        }
        if given.iter().all(Option::is_none) || self.sizes[&callee] > self.budget {
            return call.into();
        }
        self.budget -= self.sizes[&callee];

        let (original, var) = (&self.originals[&callee], self.names.named(callee.name));
        let (span, parameters) = (original.span, &original.lambda.formals.required);
        let mut lambda = copy(&original.lambda, self.names, |x| {
            Some(given[parameters.iter().position(|&it| it == x)?]?.expr())
        });
        lambda.formals.required = without_given(lambda.formals.required, &given);
        self.open.insert(callee, (given.clone(), var));
        let lambda = self.lambda(lambda);
        self.open.remove(&callee);
        expr! { (letrec (,(Procedure { span, var, lambda })) ,(redirect(call, var, &given))) }
    }
}

fn redirect(call: Call, copy: Var, given: &Given) -> Expr {
    let callee = at(call.callee.span(), || expr! { ,copy });
    expr! { (,callee ,@(without_given(call.operands, given))) }
}

fn without_given<T>(items: Vec<T>, given: &Given) -> Vec<T> {
    let kept = items.into_iter().zip(given).filter(|(_, it)| it.is_none());
    kept.map(|(item, _)| item).collect()
}
