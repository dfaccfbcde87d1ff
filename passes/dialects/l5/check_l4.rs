//! The rules of L4 that its grammar cannot state. They hold of source files and of edited dumps
//! alike.

use super::MOST_PARAMETERS;
use super::primitives::count_fault;
use crate::languages::l4::{Call, Function, LabelRef, Let, MakeClosure, Prim, Program, Ref, Visit};
use crate::languages::prelude::*;
use crate::passes::{dialects::unless_faulty, pass::Outcome};

pub fn check_l4(program: Program) -> Outcome<Program> {
    let mut check = Check::default();
    for Function { span, label, .. } in &program.functions {
        if let Some(first) = check.labels.insert(*label, *span) {
            let fault = Diagnostic::error(*span, format!("`{label}` is defined twice"));
            check.faults.push(fault.related(first, "it is first defined here"));
        }
    }
    check.program(&program);
    unless_faulty(program, check.faults)
}

#[derive(Default)]
struct Check {
    labels: HashMap<L4Label, Span>,
    in_scope: HashSet<Var>,
    faults: Vec<Diagnostic>,
}

impl Check {
    fn defined(&mut self, span: Span, label: L4Label) {
        if !self.labels.contains_key(&label) {
            let fault = Diagnostic::error(span, format!("no function has the label `{label}`"));
            let known = self.labels.keys().map(|known| known.0.as_str());
            self.faults.push(fault.suggest(label.0.as_str(), known));
        }
    }

    fn within_limit(&mut self, span: Span, count: usize, noun: &str) {
        if count > MOST_PARAMETERS {
            let message =
                format!("L4 allows at most {MOST_PARAMETERS} {noun}, but here are {count}");
            self.faults.push(Diagnostic::error(span, message).hint("pass them in a tuple"));
        }
    }
}

impl Visit for Check {
    fn function(&mut self, function: &Function) {
        self.within_limit(function.span, function.params.len(), "parameters");
        self.in_scope = function.params.iter().copied().collect();
        self.expr(&function.body);
    }

    fn on_let(&mut self, form: &Let) {
        self.expr(&form.init);
        self.in_scope.insert(form.var);
        self.expr(&form.body);
        self.in_scope.remove(&form.var);
    }

    fn on_ref(&mut self, Ref { span, var }: &Ref) {
        if !self.in_scope.contains(var) {
            self.faults.push(Diagnostic::error(*span, format!("`{var}` is not in scope here")));
        }
    }

    fn on_label_ref(&mut self, reference: &LabelRef) {
        self.defined(reference.span, reference.label);
    }

    fn on_make_closure(&mut self, make: &MakeClosure) {
        self.defined(make.span, make.label);
        self.carry_make_closure(make);
    }

    fn on_prim(&mut self, prim: &Prim) {
        self.faults.extend(count_fault(prim.span, prim.primitive, prim.operands.len()));
        self.carry_prim(prim);
    }

    fn on_call(&mut self, call: &Call) {
        self.within_limit(call.span, call.operands.len(), "arguments");
        self.carry_call(call);
    }
}
