//! Top-level functions that are also values, as procedures of the common back end.
//!
//! Such a value is a static closure that holds nothing, so a call of it is checked as any Scheme
//! call is. The price is one parameter, which receives that closure and is never read.

use crate::languages::lifted::{
    CodeCall, DefineClosure, DirectCall, Expr, Formals, Lambda, Procedure, Program, Static,
};
use crate::languages::prelude::*;
use std::hash::Hash;

/// `Name` is what the dialect calls a function by.
pub struct Functions<'a, Name> {
    pub names: &'a mut Names,
    /// The code and the number of parameters of each function.
    declared: HashMap<Name, (Label, usize)>,
    /// The closures of those that are used as values.
    closures: OrderedMap<Name, DefineClosure>,
    procedures: Vec<Procedure>,
}

impl<'a, Name: Copy + Eq + Hash> Functions<'a, Name> {
    pub fn new(names: &'a mut Names) -> Self {
        Self {
            names,
            declared: HashMap::default(),
            closures: OrderedMap::default(),
            procedures: Vec::new(),
        }
    }

    /// Comes before any other use of `name`.
    pub fn declare(&mut self, name: Name, spelling: Symbol, arity: usize) {
        self.declared.insert(name, (self.names.named(spelling).label(), arity));
    }

    pub fn define(&mut self, span: Span, name: Name, mut params: Vec<Var>, body: Expr) {
        params.insert(0, self.names.var("self"));
        let lambda = Lambda { span, formals: Formals::fixed(span, params), body };
        self.procedures.push(Procedure { span, label: self.declared[&name].0, lambda });
    }

    pub fn value(&mut self, span: Span, name: Name) -> Expr {
        let code = self.declared[&name].0;
        let define = || DefineClosure { span, label: self.names.named(code.name).label(), code };
        Static { span, label: self.closures.entry(name).or_insert_with(define).label }.into()
    }

    pub fn call(&mut self, span: Span, name: Name, mut operands: Vec<Expr>) -> Expr {
        let (label, arity) = self.declared[&name];
        if operands.len() != arity {
            // Only a call of the value checks the count.
            let callee = self.value(span, name);
            return self.call_value(span, callee, operands);
        }
        operands.insert(0, Expr::constant(span, Immediate::Void));
        DirectCall { span, label, operands }.into()
    }

    pub fn call_value(&mut self, span: Span, callee: Expr, mut operands: Vec<Expr>) -> Expr {
        let var = self.names.var("callee");
        operands.insert(0, Expr::reference(span, var));
        Expr::bind(
            span,
            [(var, callee)],
            CodeCall { span, closure: Expr::reference(span, var), operands }.into(),
        )
    }

    pub fn program(self, span: Span, body: Expr) -> Program {
        let definitions = self.closures.into_values().map(Into::into).collect();
        Program { span, definitions, procedures: self.procedures, body }
    }
}
