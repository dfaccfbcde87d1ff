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

use super::{carrying::embed, checker::check};
use crate::common::{layout::WORD, tables::Counter};
use crate::languages::typed_closures::{self as source, Visit};
use crate::languages::{lifted::*, prelude::*};
use crate::passes::Context;
use crate::passes::dialects::{functions::Functions, service, unless_faulty};
use crate::passes::pass::Outcome;

pub fn lower_typed(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let faults = check(&embed(program.clone())).faults;
    let program = unless_faulty(program, faults)?;
    let mut assigned = Assigned::default();
    assigned.program(&program);
    let functions = Functions::new(&mut context.names);
    let (boxed, is_counting) = (assigned.0, context.options.statistics);
    let mut lower = Lower { functions, boxed, is_counting, closure: None };
    for function in &program.functions {
        lower.functions.declare(function.name, function.name.name, function.params.len());
    }
    let body = lower.expr(program.body);
    for function in program.functions {
        at(function.span, || lower.function(function));
    }
    Ok(at(program.span, || lower.functions.program(body)))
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
    fn function(&mut self, function: source::Function) {
        let mut params: Vec<Var> = function.params.iter().map(|param| param.var).collect();
        self.closure = params.first().copied();
        let mut boxes = Vec::new();
        for param in params.iter_mut().filter(|param| self.boxed.contains(param)) {
            let (x, stand_in) = (*param, self.functions.names.like(*param));
            boxes.push(binding! { [,x (box ,stand_in)] });
            *param = stand_in;
        }
        let body = expr! { (let (,@boxes) ,(self.expr(function.body))) };
        self.functions.define(function.name, params, body);
    }

    fn expr(&mut self, expr: source::Expr) -> Expr {
        use source::Expr::*;
        at(expr.span(), || match expr {
            Constant(it) => expr! { (quote ,it.value) },
            Ref(it) if self.boxed.contains(&it.var) => expr! { (unbox ,it.var) },
            Ref(it) => expr! { ,it.var },
            FunRef(it) => self.functions.value(it.name),
            Let(it) if self.boxed.contains(&it.var) => {
                expr! { (let ([,it.var (box ,(self.expr(it.init)))]) ,(self.expr(it.body))) }
            }
            Let(it) => expr! { (let ([,it.var ,(self.expr(it.init))]) ,(self.expr(it.body))) },
            Set(it) => expr! { (set-box! ,it.var ,(self.expr(it.value))) },
            If(it) => expr! {
                (if ,(self.expr(it.test)) ,(self.expr(it.then)) ,(self.expr(it.otherwise)))
            },
            Begin(it) => expr! { (begin ,@(self.exprs(it.effects)) ,(self.expr(it.last))) },
            While(it) => {
                let again = self.functions.names.label("while");
                let (test, body) = (self.expr(it.test), self.expr(it.body));
                expr! {
                    (loop ([,again () (if ,test (begin ,body (goto ,again)) ,Immediate::Void)])
                      (goto ,again))
                }
            }
            Prim(it) => {
                let amounts = if self.is_counting { self.costs(&it) } else { Vec::new() };
                Expr::counting(&amounts, primitive(it.primitive, self.exprs(it.operands)))
            }
            Call(it) => match (it.callee, self.exprs(it.operands)) {
                (FunRef(callee), operands) => self.functions.call(callee.name, operands),
                (callee, operands) => {
                    let callee = self.expr(callee);
                    self.functions.call_value(callee, operands)
                }
            },
        })
    }

    fn exprs(&mut self, exprs: Vec<source::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    /// What `prim` adds to the counters of `--stats`. A closure is a vector, so it has a length
    /// word.
    fn costs(&self, prim: &source::Prim) -> Vec<(Counter, i64)> {
        match (prim.primitive, prim.operands.first()) {
            (TypedPrimitive::Vector, Some(source::Expr::FunRef(_))) => {
                let bytes = (1 + prim.operands.len() as i64) * WORD;
                vec![(Counter::Closures, 1), (Counter::ClosureBytes, bytes)]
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

fn primitive(primitive: TypedPrimitive, mut operands: Vec<Expr>) -> Expr {
    use TypedPrimitive::*;
    match primitive {
        Void => expr! { ,Immediate::Void },
        Read => expr! { (,(service("read-integer"))) },
        ProcedureArity => expr! { (,(service("parameter-count")) ,@operands) },
        Not => expr! { (if ,(operands.remove(0)) (quote ,false) (quote ,true)) },
        And => expr! { (if ,(operands.remove(0)) ,(operands.remove(0)) (quote ,false)) },
        Or => expr! { (if ,(operands.remove(0)) (quote ,true) ,(operands.remove(0))) },
        Add => expr! { (+ ,@operands) },
        Subtract if operands.len() == 1 => expr! { (- ,(Immediate::Fixnum(0)) ,@operands) },
        Subtract => expr! { (- ,@operands) },
        Multiply => expr! { (* ,@operands) },
        Less => expr! { (< ,@operands) },
        LessOrEqual => expr! { (<= ,@operands) },
        Greater => expr! { (> ,@operands) },
        GreaterOrEqual => expr! { (>= ,@operands) },
        // Equal integers are `eq?` however large they grow.
        IsEq => expr! { (eqv? ,@operands) },
        Vector => expr! { (vector ,@operands) },
        VectorRef => expr! { (vector-ref ,@operands) },
        VectorSet => expr! { (vector-set! ,@operands) },
        VectorLength => expr! { (vector-length ,@operands) },
        MakeVector | ArrayRef | ArraySet | ArrayLength | Exit | Collect => {
            unreachable!("only --lang=eoc has `{}`", primitive.name())
        }
    }
}
