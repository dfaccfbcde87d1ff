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
use super::primitives::{closure_part, is_predicate, primitive};
use crate::common::{layout::WORD, tables::Counter};
use crate::languages::l4::{self, Visit};
use crate::languages::{lifted::*, prelude::*};
use crate::passes::{Context, dialects::functions::Functions, pass::Outcome};

pub fn lower_l4(program: l4::Program, context: &mut Context) -> Outcome<Program> {
    let program = check_l4(program)?;
    let mut in_closures = ClosureLabels::default();
    in_closures.program(&program);
    let functions = Functions::new(&mut context.names);
    let mut lower = Lower { functions, is_counting: context.options.statistics, environment: None };
    for function in &program.functions {
        lower.functions.declare(function.label, function.label.0, function.params.len());
    }
    let body = lower.expr(program.body);
    for l4::Function { span, label, params, body } in program.functions {
        lower.environment = params.first().copied().filter(|_| in_closures.0.contains(&label));
        let body = lower.expr(body);
        at(span, || lower.functions.define(label, params, body));
    }
    Ok(at(program.span, || lower.functions.program(expr! { (begin ,body ,Immediate::Void) })))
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

const ZERO: Immediate = Immediate::Fixnum(0);
const ONE: Immediate = Immediate::Fixnum(1);

impl Lower<'_> {
    fn expr(&mut self, expr: l4::Expr) -> Expr {
        use l4::Expr::*;
        at(expr.span(), || match expr {
            Ref(it) => expr! { ,it.var },
            Constant(it) => expr! { (quote ,(it.value.0)) },
            LabelRef(it) => self.functions.value(it.label),
            Let(it) => expr! { (let ([,it.var ,(self.expr(it.init))]) ,(self.expr(it.body))) },
            Begin(it) => expr! { (begin ,(self.expr(it.first)) ,(self.expr(it.last))) },
            If(it) => match it.test {
                Prim(test) if is_predicate(test.primitive) => expr! {
                    (if ,(self.prim(*test)) ,(self.expr(it.then)) ,(self.expr(it.otherwise)))
                },
                test => expr! {
                    (if (eq? ,(self.expr(test)) ,ZERO)
                        ,(self.expr(it.otherwise))
                        ,(self.expr(it.then)))
                },
            },
            Prim(it) if is_predicate(it.primitive) => expr! { (if ,(self.prim(*it)) ,ONE ,ZERO) },
            Prim(it) => self.prim(*it),
            NewTuple(it) => expr! { (vector ,@(self.exprs(it.items))) },
            MakeClosure(it) => self.closure(it.label, it.vars),
            ClosureProc(it) => self.part("closure-proc", Primitive::Car, it.closure),
            ClosureVars(it) => self.part("closure-vars", Primitive::Cdr, it.closure),
            Call(it) => match (it.callee, self.exprs(it.operands)) {
                (LabelRef(callee), operands) => self.functions.call(callee.label, operands),
                (callee, operands) => {
                    let callee = self.expr(callee);
                    self.functions.call_value(callee, operands)
                }
            },
        })
    }

    fn exprs(&mut self, exprs: Vec<l4::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn prim(&mut self, prim: l4::Prim) -> Expr {
        let operands = self.exprs(prim.operands);
        let is_load = prim.primitive == L5Primitive::ArrayRef
            && self.environment.is_some_and(|tuple| operands[0].as_var() == Some(tuple));
        let code = at(prim.span, || primitive(prim.primitive, operands, self.functions.names));
        let is_counted = is_load && self.is_counting;
        if is_counted { Expr::counting(&[(Counter::Loads, 1)], code) } else { code }
    }

    fn closure(&mut self, label: L4Label, vars: l4::Expr) -> Expr {
        let mut amounts = vec![(Counter::Closures, 1), (Counter::ClosureBytes, 2 * WORD)];
        if let l4::Expr::NewTuple(tuple) = &vars {
            let bytes = (1 + tuple.items.len() as i64) * WORD;
            amounts.extend([(Counter::Environments, 1), (Counter::EnvironmentBytes, bytes)]);
        }
        let pair = expr! { (cons ,(self.functions.value(label)) ,(self.expr(vars))) };
        if self.is_counting { Expr::counting(&amounts, pair) } else { pair }
    }

    fn part(&mut self, who: &str, part: Primitive, closure: l4::Expr) -> Expr {
        closure_part(who, part, self.expr(closure), self.functions.names)
    }
}
