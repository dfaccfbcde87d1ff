//! Top-level functions that are also values, as procedures of the common back end.
//!
//! Such a value is a static closure that holds nothing, so a call of it is checked as any Scheme
//! call is. The price is one parameter, which receives that closure and is never read.

use crate::languages::{lifted::*, prelude::*};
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
        let (declared, closures) = (HashMap::default(), OrderedMap::default());
        Self { names, declared, closures, procedures: Vec::new() }
    }

    /// Comes before any other use of `name`.
    pub fn declare(&mut self, name: Name, spelling: Symbol, arity: usize) {
        self.declared.insert(name, (self.names.named(spelling).label(), arity));
    }

    pub fn define(&mut self, name: Name, params: Vec<Var>, body: Expr) {
        let (label, closure) = (self.declared[&name].0, self.names.var("self"));
        self.procedures.push(procedure! { [,label (lambda (,closure ,@params) ,body)] });
    }

    pub fn value(&mut self, name: Name) -> Expr {
        let (span, code) = (here(), self.declared[&name].0);
        let define = || DefineClosure { span, label: self.names.named(code.name).label(), code };
        expr! { (static ,(self.closures.entry(name).or_insert_with(define).label)) }
    }

    pub fn call(&mut self, name: Name, operands: Vec<Expr>) -> Expr {
        let (label, arity) = self.declared[&name];
        if operands.len() != arity {
            // Only a call of the value checks the count.
            let callee = self.value(name);
            return self.call_value(callee, operands);
        }
        expr! { (,label ,Immediate::Void ,@operands) }
    }

    pub fn call_value(&mut self, callee: Expr, operands: Vec<Expr>) -> Expr {
        let f = self.names.var("callee");
        expr! { (let ([,f ,callee]) ((procedure-code ,f) ,f ,@operands)) }
    }

    pub fn program(self, body: Expr) -> Program {
        program! { ,@(self.closures.into_values()) (letrec (,@self.procedures) ,body) }
    }
}
