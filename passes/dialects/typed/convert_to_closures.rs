//! Turns each function value into a vector of a top-level function and its free variables.
//!
//! A call takes the function from slot 0, and passes it the vector. Types are converted too: a
//! function's type becomes that of a closure, which shows slot 0 alone. The function's first
//! parameter is the closure itself, and `_` stands where its type would contain itself.
//!
//!     (define (f.1 [x.2 : Integer]) : (Integer -> Integer)
//!       (lambda: ([y.3 : Integer]) : Integer (+ x.2 y.3)))
//!     (define (main) : Integer (((fun-ref f.1) 40) 2))
//!  => (define (f.1 [fvs.4 : _] [x.2 : Integer]) : (Vector ((Vector _)
//!                                                          Integer
//!                                                          ->
//!                                                          Integer))
//!       (vector (fun-ref lambda.5) x.2))
//!     (define (lambda.5 [fvs.6 : (Vector _ Integer)] [y.3 : Integer]) : Integer
//!       (let ([x.7 (vector-ref fvs.6 1)]) (+ x.7 y.3)))
//!     (define (main) : Integer
//!       (let ([app.9 (let ([app.8 (vector (fun-ref f.1))])
//!                      ((vector-ref app.8 0) app.8 40))])
//!         ((vector-ref app.9 0) app.9 2)))

use super::checker::check;
use crate::languages::functions_revealed as source;
use crate::languages::prelude::*;
use crate::languages::typed_closures::*;
use crate::passes::Context;
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::dialects::copies::Copies;
use crate::passes::dialects::unless_faulty;
use crate::passes::pass::Outcome;

pub fn convert_to_closures(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let typing = check(&program);
    let types = unless_faulty(typing.variables, typing.faults)?;
    let names = &mut context.names;
    Ok(Convert { names, types, free: FreeVariables::default(), lifted: Vec::new() }
        .program(program))
}

struct Convert<'a> {
    names: &'a mut Names,
    /// The type of each variable before conversion.
    types: HashMap<Var, StaticType>,
    free: FreeVariables,
    /// The functions made from lambdas.
    lifted: Vec<Function>,
}

fn convert_type(original: &StaticType) -> StaticType {
    match original {
        StaticType::Function(params, result) => {
            StaticType::closure(params.iter().map(convert_type), convert_type(result))
        }
        StaticType::Vector(slots) => StaticType::vector(slots.iter().map(convert_type)),
        other => other.clone(),
    }
}

fn convert_parameters(closure: Parameter, params: Vec<Parameter>) -> Vec<Parameter> {
    let convert = |param: Parameter| Parameter { declared: convert_type(&param.declared), ..param };
    std::iter::once(closure).chain(params.into_iter().map(convert)).collect()
}

fn integer(span: Span, number: usize) -> Expr {
    Constant { span, value: TypedLiteral::Integer(number as i64) }.into()
}

fn slot(span: Span, vector: Expr, index: usize) -> Expr {
    Prim {
        span,
        primitive: TypedPrimitive::VectorRef,
        operands: vec![vector, integer(span, index)],
    }
    .into()
}

fn closure(span: Span, name: Var, free: &[Var]) -> Expr {
    let held = free.iter().map(|&var| Ref { span, var }.into());
    let operands = std::iter::once(FunRef { span, name }.into()).chain(held).collect();
    Prim { span, primitive: TypedPrimitive::Vector, operands }.into()
}

impl FromFunctionsRevealed for Convert<'_> {
    fn program(&mut self, program: source::Program) -> Program {
        let mut program = self.carry_program(program);
        program.functions.append(&mut self.lifted);
        program
    }

    fn function(
        &mut self,
        source::Function { span, name, params, result, body }: source::Function,
    ) -> Function {
        let unused = Parameter { span, var: self.names.var("fvs"), declared: StaticType::Unknown };
        let params = convert_parameters(unused, params);
        Function { span, name, params, result: convert_type(&result), body: self.expr(body) }
    }

    fn on_lambda(&mut self, source::Lambda { span, params, result, body }: source::Lambda) -> Expr {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, params.iter().map(|param| param.var));

        let (name, vector) = (self.names.var("lambda"), self.names.var("fvs"));
        let mut copies = Copies::of(&free, self.names);
        let body = copies.expr(body);
        let body = copies.numbered().rfold(body, |body, (position, var)| {
            Let {
                span,
                var,
                init: slot(span, Ref { span, var: vector }.into(), 1 + position),
                body,
            }
            .into()
        });
        let held = free.iter().map(|var| convert_type(&self.types[var]));
        let declared = StaticType::vector(std::iter::once(StaticType::Unknown).chain(held));
        let params = convert_parameters(Parameter { span, var: vector, declared }, params);
        self.lifted.push(Function { span, name, params, result: convert_type(&result), body });
        closure(span, name, &free)
    }

    fn on_fun_ref(&mut self, reference: source::FunRef) -> Expr {
        closure(reference.span, reference.name, &[])
    }

    fn on_call(&mut self, call: source::Call) -> Expr {
        let Call { span, callee: init, mut operands } = self.carry_call(call);
        let var = self.names.var("app");
        operands.insert(0, Ref { span, var }.into());
        let callee = slot(span, Ref { span, var }.into(), 0);
        Let { span, var, init, body: Call { span, callee, operands }.into() }.into()
    }

    /// The function in a closure has one parameter more than the source gave it.
    fn on_prim(&mut self, prim: source::Prim) -> Expr {
        let Prim { span, primitive, mut operands } = self.carry_prim(prim);
        if primitive != TypedPrimitive::ProcedureArity {
            return Prim { span, primitive, operands }.into();
        }
        let arity = Prim { span, primitive, operands: vec![slot(span, operands.remove(0), 0)] };
        Prim {
            span,
            primitive: TypedPrimitive::Subtract,
            operands: vec![arity.into(), integer(span, 1)],
        }
        .into()
    }

    fn on_ref(&mut self, reference: source::Ref) -> Expr {
        self.free.mention(reference.var);
        self.carry_ref(reference).into()
    }

    fn on_set(&mut self, set: source::Set) -> Expr {
        self.free.mention(set.var);
        self.carry_set(set).into()
    }

    fn on_let(&mut self, form: source::Let) -> Expr {
        let form = self.carry_let(form);
        self.free.bind([form.var]);
        form.into()
    }
}
