//! Finds the parameters that are worth knowing: those that are called, and that recursion passes on
//! unchanged.

use crate::languages::prelude::*;
use crate::languages::sanitized::{Call, Letrec, Program, Visit};

/// A procedure, and the position of one of its parameters.
pub type Parameter = (Var, usize);

pub fn worth_knowing(program: &Program) -> HashSet<Parameter> {
    let mut survey = Survey::default();
    survey.program(program);
    let (mut found, mut work) = (HashSet::default(), survey.called);
    while let Some(parameter) = work.pop() {
        if !survey.varying.contains(&parameter) && found.insert(parameter) {
            work.extend(survey.sources.remove(&parameter).unwrap_or_default());
        }
    }
    found
}

#[derive(Default)]
struct Survey {
    parameters: HashMap<Var, Parameter>,
    /// The procedures of each `letrec` whose lambdas the walk is in.
    recursive: HashSet<Var>,
    called: Vec<Parameter>,
    /// The parameters that are passed on as each one.
    sources: HashMap<Parameter, Vec<Parameter>>,
    /// Those that a recursive call gives something new, as in continuation-passing style.
    varying: HashSet<Parameter>,
}

impl Visit for Survey {
    fn on_letrec(&mut self, letrec: &Letrec) {
        self.recursive.extend(letrec.procedures.iter().map(|procedure| procedure.var));
        for procedure in &letrec.procedures {
            for (position, &var) in procedure.lambda.formals.required.iter().enumerate() {
                self.parameters.insert(var, (procedure.var, position));
            }
            self.lambda(&procedure.lambda);
        }
        for procedure in &letrec.procedures {
            self.recursive.remove(&procedure.var);
        }
        self.expr(&letrec.body);
    }

    fn on_call(&mut self, call: &Call) {
        self.carry_call(call);
        let Some(callee) = call.callee.as_var() else { return };
        self.called.extend(self.parameters.get(&callee));
        for (position, operand) in call.operands.iter().enumerate() {
            let target = (callee, position);
            match operand.as_var().and_then(|var| self.parameters.get(&var)) {
                Some(&source) => self.sources.entry(target).or_default().push(source),
                None if self.recursive.contains(&callee) => _ = self.varying.insert(target),
                None => {}
            }
        }
    }
}
