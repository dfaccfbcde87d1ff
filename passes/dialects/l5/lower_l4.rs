//! Translates L4 into the language that the common back end takes.
//!
//! Both have only top-level procedures, so what is left is the values. False is 0, a label is a
//! procedure, and a closure is a pair of a label and its variables. L4 has no types, so everything
//! is checked at run time. The program's own value is dropped.
//!
//!     ((print (:less 1 2)) (:less (x.1 y.2) (< x.1 y.2)))
//!  => (letrec ([:less$3 (lambda (self.4 x.1 y.2) (if (< x.1 y.2) '1 '0))])
//!       (begin (begin (l5-print (:less$3 (void) '1 '2)) '0) (void)))

use super::check_l4::check_l4;
use super::primitives::{Code, is_predicate};
use crate::common::layout::WORD;
use crate::common::tables::Counter;
use crate::languages::l4::{self, Visit};
use crate::languages::lifted::{Expr, Program};
use crate::languages::prelude::*;
use crate::passes::Context;
use crate::passes::dialects::functions::Functions;
use crate::passes::pass::Outcome;

pub fn lower_l4(program: l4::Program, context: &mut Context) -> Outcome<Program> {
    let program = check_l4(program)?;
    let mut in_closures = ClosureLabels::default();
    in_closures.program(&program);
    let functions = Functions::new(&mut context.names);
    let mut lower = Lower { functions, is_counting: context.options.statistics, environment: None };
    for function in &program.functions {
        lower.functions.declare(function.label, function.label.0, function.params.len());
    }
    let (span, body) = (program.span, lower.expr(program.body));
    for l4::Function { span, label, params, body } in program.functions {
        lower.environment = params.first().copied().filter(|_| in_closures.0.contains(&label));
        let body = lower.expr(body);
        lower.functions.define(span, label, params, body);
    }
    Ok(lower
        .functions
        .program(span, Expr::sequence(span, vec![body], Expr::constant(span, Immediate::Void))))
}

/// The labels that `make-closure` is given.
#[derive(Default)]
struct ClosureLabels(HashSet<L4Label>);

impl Visit for ClosureLabels {
    fn on_make_closure(&mut self, make: &l4::MakeClosure) {
        self.0.insert(make.label);
        self.carry_make_closure(make);
    }
}

struct Lower<'a> {
    functions: Functions<'a, L4Label>,
    is_counting: bool,
    /// The parameter that holds the free variables, in the function of a closure.
    environment: Option<Var>,
}

fn number(span: Span, value: i64) -> Expr {
    Expr::constant(span, Immediate::Fixnum(value))
}

impl Lower<'_> {
    fn expr(&mut self, expr: l4::Expr) -> Expr {
        let span = expr.span();
        match expr {
            l4::Expr::Ref(reference) => Expr::reference(span, reference.var),
            l4::Expr::Constant(constant) => number(span, constant.value.0),
            l4::Expr::LabelRef(reference) => self.functions.value(span, reference.label),
            l4::Expr::Let(form) => {
                Expr::bind(span, [(form.var, self.expr(form.init))], self.expr(form.body))
            }
            l4::Expr::Begin(form) => {
                Expr::sequence(span, vec![self.expr(form.first)], self.expr(form.last))
            }
            l4::Expr::If(form) => match form.test {
                l4::Expr::Prim(test) if is_predicate(test.primitive) => Expr::choose(
                    span,
                    self.prim(*test),
                    self.expr(form.then),
                    self.expr(form.otherwise),
                ),
                test => {
                    let is_false =
                        Expr::prim(span, Primitive::IsEq, [self.expr(test), number(span, 0)]);
                    Expr::choose(span, is_false, self.expr(form.otherwise), self.expr(form.then))
                }
            },
            l4::Expr::Prim(test) if is_predicate(test.primitive) => {
                Expr::choose(span, self.prim(*test), number(span, 1), number(span, 0))
            }
            l4::Expr::Prim(prim) => self.prim(*prim),
            l4::Expr::NewTuple(tuple) => {
                Expr::prim(span, Primitive::Vector, self.each(tuple.items))
            }
            l4::Expr::MakeClosure(make) => self.closure(*make),
            l4::Expr::ClosureProc(part) => {
                self.part(span, "closure-proc", Primitive::Car, part.closure)
            }
            l4::Expr::ClosureVars(part) => {
                self.part(span, "closure-vars", Primitive::Cdr, part.closure)
            }
            l4::Expr::Call(call) => match (call.callee, self.each(call.operands)) {
                (l4::Expr::LabelRef(callee), operands) => {
                    self.functions.call(span, callee.label, operands)
                }
                (callee, operands) => {
                    let callee = self.expr(callee);
                    self.functions.call_value(span, callee, operands)
                }
            },
        }
    }

    fn each(&mut self, exprs: Vec<l4::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn prim(&mut self, l4::Prim { span, primitive, operands }: l4::Prim) -> Expr {
        let operands = self.each(operands);
        let is_load = primitive == L5Primitive::ArrayRef
            && self.environment.is_some_and(|tuple| operands[0].as_var() == Some(tuple));
        let code = Code { span, names: self.functions.names }.primitive(primitive, operands);
        if is_load && self.is_counting {
            Expr::counting(&[(Counter::Loads, 1)], code)
        } else {
            code
        }
    }

    fn closure(&mut self, l4::MakeClosure { span, label, vars }: l4::MakeClosure) -> Expr {
        let mut amounts = vec![(Counter::Closures, 1), (Counter::ClosureBytes, 2 * WORD)];
        if let l4::Expr::NewTuple(tuple) = &vars {
            let bytes = (1 + tuple.items.len() as i64) * WORD;
            amounts.extend([(Counter::Environments, 1), (Counter::EnvironmentBytes, bytes)]);
        }
        let pair =
            Expr::prim(span, Primitive::Cons, [self.functions.value(span, label), self.expr(vars)]);
        if self.is_counting { Expr::counting(&amounts, pair) } else { pair }
    }

    fn part(&mut self, span: Span, who: &str, part: Primitive, closure: l4::Expr) -> Expr {
        let closure = self.expr(closure);
        Code { span, names: self.functions.names }.closure_part(who, part, closure)
    }
}
