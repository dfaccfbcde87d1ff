//! The type checker, for programs both before and after closure conversion.
//!
//! A faulty expression gets the type `_`, which agrees with everything, so that checking goes on
//! and each fault is reported once.

use crate::languages::{dialects::wrong_count, functions_revealed::*, prelude::*};
use StaticType::{Array, Boolean, Integer, Unknown, Vector, Void};
use std::rc::Rc;

#[derive(Default)]
pub struct Typing {
    pub variables: HashMap<Var, StaticType>,
    /// The type of each top-level function's body, whatever its declaration says.
    pub bodies: HashMap<Var, StaticType>,
    pub faults: Vec<Diagnostic>,
}

pub fn check(program: &Program) -> Typing {
    checked(program).typing
}

/// The types in a program that has passed its check.
pub struct Types(Checker);

impl Types {
    pub fn of(program: &Program) -> Result<Self, Vec<Diagnostic>> {
        let checker = checked(program);
        if checker.typing.faults.is_empty() {
            Ok(Self(checker))
        } else {
            Err(checker.typing.faults)
        }
    }

    pub fn of_variable(&self, var: Var) -> &StaticType {
        &self.0.typing.variables[&var]
    }

    /// `expr` must be a part of the program.
    pub fn of_expr(&mut self, expr: &Expr) -> StaticType {
        self.0.sees_all = true;
        self.0.infer(expr)
    }
}

fn checked(program: &Program) -> Checker {
    let declared =
        |function: &Function| (function.name, signature(&function.params, &function.result));
    let functions = program.functions.iter().map(declared).collect();
    let mut checker = Checker { functions, ..Checker::default() };
    for Function { name, params, result, body, .. } in &program.functions {
        let found = checker.body(params, result, body);
        checker.typing.bodies.insert(*name, found);
    }
    checker.expect(&program.body, &Integer, "the program's result");
    checker
}

fn signature(params: &[Parameter], result: &StaticType) -> StaticType {
    StaticType::function(params.iter().map(|param| param.declared.clone()), result.clone())
}

#[derive(Default)]
struct Checker {
    functions: HashMap<Var, StaticType>,
    in_scope: HashSet<Var>,
    /// Whether every variable counts as in scope.
    sees_all: bool,
    typing: Typing,
}

/// The part of `expr` that gives its value, which is the place to show.
fn last_part(expr: &Expr) -> &Expr {
    match expr {
        Expr::Let(form) => last_part(&form.body),
        Expr::Begin(form) => last_part(&form.last),
        _ => expr,
    }
}

impl Checker {
    fn fault(&mut self, span: Span, message: String) -> StaticType {
        self.typing.faults.push(Diagnostic::error(span, message));
        Unknown
    }

    fn mismatch(&mut self, expr: &Expr, role: &str, wanted: &str, found: &StaticType) {
        self.fault(last_part(expr).span(), format!("{role} must be {wanted}, but this is {found}"));
    }

    /// Checks that `expr` has the type `wanted`, and gives the type that it has.
    fn expect(&mut self, expr: &Expr, wanted: &StaticType, role: &str) -> StaticType {
        let found = self.infer(expr);
        if !found.agrees_with(wanted) {
            self.mismatch(expr, role, &wanted.to_string(), &found);
        }
        found
    }

    fn bind(&mut self, var: Var, declared: StaticType) {
        self.in_scope.insert(var);
        self.typing.variables.insert(var, declared);
    }

    fn body(&mut self, params: &[Parameter], result: &StaticType, body: &Expr) -> StaticType {
        for param in params {
            self.bind(param.var, param.declared.clone());
        }
        let found = self.expect(body, result, "the function's result");
        for param in params {
            self.in_scope.remove(&param.var);
        }
        found
    }

    fn variable(&mut self, span: Span, var: Var) -> StaticType {
        match self.typing.variables.get(&var) {
            Some(declared) if self.sees_all || self.in_scope.contains(&var) => declared.clone(),
            _ if self.functions.contains_key(&var) => {
                self.fault(span, format!("`{}` is a top-level function, not a variable", var.name))
            }
            _ => self.fault(span, format!("`{var}` is not in scope here")),
        }
    }

    fn infer(&mut self, expr: &Expr) -> StaticType {
        match expr {
            Expr::Constant(constant) => constant.value.static_type(),
            Expr::Ref(reference) => self.variable(reference.span, reference.var),
            Expr::FunRef(it) => match self.functions.get(&it.name) {
                Some(declared) => declared.clone(),
                None => self.fault(it.span, format!("`{}` is not a top-level function", it.name)),
            },
            Expr::Lambda(lambda) => {
                self.body(&lambda.params, &lambda.result, &lambda.body);
                signature(&lambda.params, &lambda.result)
            }
            Expr::Let(form) => {
                let declared = self.infer(&form.init);
                self.bind(form.var, declared);
                let result = self.infer(&form.body);
                self.in_scope.remove(&form.var);
                result
            }
            Expr::If(form) => {
                self.expect(&form.test, &Boolean, "the test of `if`");
                let then = self.infer(&form.then);
                let otherwise =
                    self.expect(&form.otherwise, &then, "to match the first branch, the second");
                if otherwise.agrees_with(&then) { then } else { Unknown }
            }
            Expr::Set(set) => {
                let declared = self.variable(set.span, set.var);
                self.expect(&set.value, &declared, &format!("the new value of `{}`", set.var.name));
                Void
            }
            Expr::Begin(form) => {
                self.each(&form.effects);
                self.infer(&form.last)
            }
            Expr::While(form) => {
                self.expect(&form.test, &Boolean, "the test of `while`");
                self.infer(&form.body);
                Void
            }
            Expr::Prim(prim) => self.primitive(prim),
            Expr::Call(call) => self.call(call),
        }
    }

    fn each(&mut self, exprs: &[Expr]) -> Vec<StaticType> {
        exprs.iter().map(|expr| self.infer(expr)).collect()
    }

    fn arguments(&mut self, span: Span, callee: &str, params: &[StaticType], operands: &[Expr]) {
        if params.len() != operands.len() {
            self.typing.faults.push(wrong_count(span, callee, params.len(), operands.len()));
            self.each(operands);
            return;
        }
        for (number, (operand, param)) in (1..).zip(operands.iter().zip(params)) {
            self.expect(operand, param, &format!("argument {number} of {callee}"));
        }
    }

    fn call(&mut self, Call { span, callee, operands }: &Call) -> StaticType {
        let Some((params, result)) = self.function(callee, "what is called") else {
            self.each(operands);
            return Unknown;
        };
        let name = match callee {
            Expr::FunRef(reference) => format!("`{}`", reference.name.name),
            Expr::Ref(reference) => format!("`{}`", reference.var.name),
            _ => "this function".to_owned(),
        };
        self.arguments(*span, &name, &params, operands);
        result
    }

    /// The parameters and the result of `expr`, which must be a function.
    fn function(&mut self, expr: &Expr, role: &str) -> Option<(Vec<StaticType>, StaticType)> {
        match self.infer(expr) {
            StaticType::Function(params, result) => {
                return Some((params.to_vec(), (*result).clone()));
            }
            Unknown => {}
            found => self.mismatch(expr, role, "a function", &found),
        }
        None
    }

    /// The type of `expr`, which must be a tuple or an array. It must be an array if `primitive` is
    /// only for those.
    fn sequence(&mut self, expr: &Expr, primitive: TypedPrimitive) -> StaticType {
        use TypedPrimitive::{ArrayLength, ArrayRef, ArraySet};
        let is_for_arrays = matches!(primitive, ArrayRef | ArraySet | ArrayLength);
        match self.infer(expr) {
            found @ (Array(_) | Unknown) => return found,
            found @ Vector(_) if !is_for_arrays => return found,
            found => {
                let wanted = if is_for_arrays { "an array" } else { "a vector" };
                self.mismatch(
                    expr,
                    &format!("argument 1 of `{}`", primitive.name()),
                    wanted,
                    &found,
                )
            }
        }
        Unknown
    }

    /// Each slot of a tuple has its own type, so the index must be known now.
    fn slot(&mut self, vector: &Expr, index: &Expr, primitive: TypedPrimitive) -> StaticType {
        let who = format!("`{}`", primitive.name());
        let slots = match self.sequence(vector, primitive) {
            Vector(slots) => slots,
            other => {
                self.expect(index, &Integer, &format!("the index of {who}"));
                return if let Array(element) = other { (*element).clone() } else { Unknown };
            }
        };
        let Expr::Constant(constant) = index else {
            let message = format!("the index of {who} must be a literal integer");
            return self.fault(index.span(), message);
        };
        self.expect(index, &Integer, &format!("the index of {who}"));
        let TypedLiteral::Integer(number) = constant.value else { return Unknown };
        match usize::try_from(number).ok().and_then(|position| slots.get(position)) {
            Some(slot) => slot.clone(),
            None => self.fault(constant.span, format!("{} has no index {number}", Vector(slots))),
        }
    }

    /// A vector is a closure if it starts with a function whose first parameter is `_` or
    /// `(Vector _ ...)`. It must be what that function expects. Its type then hides the free
    /// variables, so that closures which hold different things can be used alike.
    fn vector(&mut self, span: Span, items: &[Expr]) -> StaticType {
        let slots = self.each(items);
        let whole = StaticType::vector(slots.iter().cloned());
        let Some(StaticType::Function(params, result)) = slots.first() else { return whole };
        let (itself, params) = match params.split_first() {
            Some(split @ (Unknown, _)) => split,
            Some(split @ (Vector(held), _)) if matches!(held[..], [Unknown, ..]) => split,
            _ => return whole,
        };
        let given = StaticType::vector([Unknown].into_iter().chain(slots[1..].iter().cloned()));
        if !given.agrees_with(itself) {
            let message =
                format!("the closure of this function must be {itself}, but this is {given}");
            self.fault(span, message);
        }
        StaticType::closure(params.iter().cloned(), (**result).clone())
    }

    fn primitive(&mut self, Prim { span, primitive, operands }: &Prim) -> StaticType {
        use TypedPrimitive as P;
        let who = &format!("`{}`", primitive.name());
        let (params, result): (&[StaticType], _) = match (primitive, &operands[..]) {
            (P::Vector, items) => return self.vector(*span, items),
            (P::MakeVector, [length, element]) => {
                self.expect(length, &Integer, "the length of an array");
                return Array(Rc::new(self.infer(element)));
            }
            (P::VectorRef | P::ArrayRef, [vector, index]) => {
                return self.slot(vector, index, *primitive);
            }
            (P::VectorSet | P::ArraySet, [vector, index, value]) => {
                let slot = self.slot(vector, index, *primitive);
                self.expect(value, &slot, "the new value of the slot");
                return Void;
            }
            (P::VectorLength | P::ArrayLength, [vector]) => {
                self.sequence(vector, *primitive);
                return Integer;
            }
            (P::ProcedureArity, [function]) => {
                self.function(function, &format!("argument 1 of {who}"));
                return Integer;
            }
            (P::IsEq, [left, right]) => {
                let left = self.infer(left);
                self.expect(right, &left, "to match the first argument of `eq?`, the second");
                return Boolean;
            }
            (P::Subtract, [_]) => (&[Integer], Integer),
            (P::Add | P::Subtract | P::Multiply, _) => (&[Integer, Integer], Integer),
            (P::Less | P::LessOrEqual | P::Greater | P::GreaterOrEqual, _) => {
                (&[Integer, Integer], Boolean)
            }
            (P::And | P::Or, _) => (&[Boolean, Boolean], Boolean),
            (P::Not, _) => (&[Boolean], Boolean),
            (P::Read, _) => (&[], Integer),
            (P::Void | P::Exit, _) => (&[], Void),
            (P::Collect, _) => (&[Integer], Void),
            // These are reached only with the wrong number of operands.
            (P::VectorLength | P::ArrayLength | P::ProcedureArity, _) => (&[Unknown], Unknown),
            (P::VectorRef | P::ArrayRef | P::MakeVector | P::IsEq, _) => {
                (&[Unknown, Unknown], Unknown)
            }
            (P::VectorSet | P::ArraySet, _) => (&[Unknown, Unknown, Unknown], Unknown),
        };
        self.arguments(*span, who, params, operands);
        result
    }
}
