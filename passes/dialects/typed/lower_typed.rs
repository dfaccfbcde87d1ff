//! Drops the types, and translates the program into the language that the common back end takes.
//!
//! That language has no `set!`, so an assigned variable lives in a box, and `while` is a `loop`.
//! The types are checked first, since the translation relies on them and a dump may have been
//! edited.
//!
//!     (define (main) : Integer
//!       (let ([n.1 3]) (begin (while (> n.1 0) (set! n.1 (- n.1 1))) n.1)))
//!  => (letrec ()
//!       (let ([n.1 (box '3)])
//!         (begin
//!           (loop ([while$2 ()
//!                           (if (> (unbox n.1) '0)
//!                               (begin
//!                                 (set-box! n.1 (- (unbox n.1) '1))
//!                                 (goto while$2))
//!                               (void))])
//!             (goto while$2))
//!           (unbox n.1))))

use super::carrying::embed;
use super::checker::check;
use crate::common::layout::WORD;
use crate::common::tables::Counter;
use crate::languages::lifted::{Expr, Goto, Join, Loop, Program};
use crate::languages::prelude::*;
use crate::languages::typed_closures::{self as source, Visit};
use crate::passes::Context;
use crate::passes::dialects::{functions::Functions, service, unless_faulty};
use crate::passes::pass::Outcome;

pub fn lower_typed(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let faults = check(&embed(program.clone())).faults;
    let program = unless_faulty(program, faults)?;
    let mut assigned = Assigned::default();
    assigned.program(&program);
    let functions = Functions::new(&mut context.names);
    let mut lower = Lower {
        functions,
        boxed: assigned.0,
        is_counting: context.options.statistics,
        closure: None,
    };
    for function in &program.functions {
        lower.functions.declare(function.name, function.name.name, function.params.len());
    }
    let body = lower.expr(program.body);
    for function in program.functions {
        lower.function(function);
    }
    Ok(lower.functions.program(program.span, body))
}

#[derive(Default)]
struct Assigned(HashSet<Var>);

impl Visit for Assigned {
    fn on_set(&mut self, set: &source::Set) {
        self.0.insert(set.var);
        self.carry_set(set);
    }
}

struct Lower<'a> {
    functions: Functions<'a, Var>,
    boxed: HashSet<Var>,
    is_counting: bool,
    /// The first parameter of the function being translated.
    closure: Option<Var>,
}

impl Lower<'_> {
    fn function(&mut self, source::Function { span, name, params, body, .. }: source::Function) {
        let mut params: Vec<Var> = params.into_iter().map(|param| param.var).collect();
        self.closure = params.first().copied();
        let mut boxes = Vec::new();
        for param in params.iter_mut().filter(|param| self.boxed.contains(param)) {
            let value = self.functions.names.named(param.name);
            boxes.push((*param, Expr::prim(span, Primitive::Box, [Expr::reference(span, value)])));
            *param = value;
        }
        let body = Expr::bind(span, boxes, self.expr(body));
        self.functions.define(span, name, params, body);
    }

    fn expr(&mut self, expr: source::Expr) -> Expr {
        let span = expr.span();
        match expr {
            source::Expr::Constant(constant) => Expr::constant(span, constant.value.into()),
            source::Expr::Ref(reference) => {
                self.if_boxed(reference.var, Primitive::Unbox, Expr::reference(span, reference.var))
            }
            source::Expr::FunRef(reference) => self.functions.value(span, reference.name),
            source::Expr::Let(form) => {
                let init = self.expr(form.init);
                Expr::bind(
                    span,
                    [(form.var, self.if_boxed(form.var, Primitive::Box, init))],
                    self.expr(form.body),
                )
            }
            source::Expr::Set(set) => Expr::prim(
                span,
                Primitive::SetBox,
                [Expr::reference(span, set.var), self.expr(set.value)],
            ),
            source::Expr::If(form) => Expr::choose(
                span,
                self.expr(form.test),
                self.expr(form.then),
                self.expr(form.otherwise),
            ),
            source::Expr::Begin(form) => {
                Expr::sequence(span, self.each(form.effects), self.expr(form.last))
            }
            source::Expr::While(form) => {
                let label = self.functions.names.label("while");
                let again = || Expr::from(Goto { span, label, operands: Vec::new() });
                let (test, step) = (
                    self.expr(form.test),
                    Expr::sequence(span, vec![self.expr(form.body)], again()),
                );
                let body = Expr::choose(span, test, step, Expr::constant(span, Immediate::Void));
                Loop {
                    span,
                    joins: vec![Join { span, label, params: Vec::new(), body }],
                    body: again(),
                }
                .into()
            }
            source::Expr::Prim(prim) => {
                let amounts = if self.is_counting { self.costs(&prim) } else { Vec::new() };
                Expr::counting(&amounts, primitive(span, prim.primitive, self.each(prim.operands)))
            }
            source::Expr::Call(call) => match (call.callee, self.each(call.operands)) {
                (source::Expr::FunRef(callee), operands) => {
                    self.functions.call(span, callee.name, operands)
                }
                (callee, operands) => {
                    let callee = self.expr(callee);
                    self.functions.call_value(span, callee, operands)
                }
            },
        }
    }

    fn each(&mut self, exprs: Vec<source::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn if_boxed(&self, var: Var, primitive: Primitive, operand: Expr) -> Expr {
        if self.boxed.contains(&var) {
            Expr::prim(operand.span(), primitive, [operand])
        } else {
            operand
        }
    }

    /// What `prim` adds to the counters of `--stats`. A closure is a vector, so it has a length
    /// word.
    fn costs(&self, prim: &source::Prim) -> Vec<(Counter, i64)> {
        match (prim.primitive, prim.operands.first()) {
            (TypedPrimitive::Vector, Some(source::Expr::FunRef(_))) => {
                vec![
                    (Counter::Closures, 1),
                    (Counter::ClosureBytes, (1 + prim.operands.len() as i64) * WORD),
                ]
            }
            (TypedPrimitive::VectorRef, Some(source::Expr::Ref(vector)))
                if Some(vector.var) == self.closure =>
            {
                vec![(Counter::Loads, 1)]
            }
            _ => Vec::new(),
        }
    }
}

fn primitive(span: Span, primitive: TypedPrimitive, mut operands: Vec<Expr>) -> Expr {
    use TypedPrimitive as P;
    let constant = |value: Immediate| Expr::constant(span, value);
    let (yes, no) = (constant(Immediate::TRUE), constant(Immediate::FALSE));
    if primitive == P::Subtract && operands.len() == 1 {
        operands.insert(0, constant(Immediate::Fixnum(0)));
    }
    let scheme = match primitive {
        P::Void => return constant(Immediate::Void),
        P::Read => return service(span, "read-integer", operands),
        P::ProcedureArity => return service(span, "parameter-count", operands),
        P::Not => return Expr::choose(span, operands.remove(0), no, yes),
        P::And => return Expr::choose(span, operands.remove(0), operands.remove(0), no),
        P::Or => return Expr::choose(span, operands.remove(0), yes, operands.remove(0)),
        P::Add => Primitive::Add,
        P::Subtract => Primitive::Subtract,
        P::Multiply => Primitive::Multiply,
        P::Less => Primitive::Less,
        P::LessOrEqual => Primitive::LessOrEqual,
        P::Greater => Primitive::Greater,
        P::GreaterOrEqual => Primitive::GreaterOrEqual,
        // Equal integers are `eq?` however large they grow.
        P::IsEq => Primitive::IsEqv,
        P::Vector => Primitive::Vector,
        P::VectorRef => Primitive::VectorRef,
        P::VectorSet => Primitive::VectorSet,
        P::VectorLength => Primitive::VectorLength,
    };
    Expr::prim(span, scheme, operands)
}
