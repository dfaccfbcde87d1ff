//! Calls a top-level function directly, where a closure is made only to be called.
//!
//! Closure conversion treats all calls alike, so each call of a top-level function allocates. Such
//! a function never looks at its closure, and anything can be passed in its place.
//!
//!     (define (f.1 [fvs.2 : _] [x.3 : Integer]) : Integer x.3)
//!     (define (main) : Integer
//!       (let ([app.4 (vector (fun-ref f.1))]) ((vector-ref app.4 0) app.4 42)))
//!  => (define (f.1 [fvs.2 : _] [x.3 : Integer]) : Integer x.3)
//!     (define (main) : Integer ((fun-ref f.1) (void) 42))

use crate::languages::{prelude::*, typed_closures::*};

pub fn optimize_known_call(program: Program) -> Program {
    let mut uses = Uses::default();
    uses.program(&program);
    let is_ignored = |closure: &Parameter| {
        matches!(closure.declared, StaticType::Unknown) && !uses.0.contains_key(&closure.var)
    };
    let closed = program.functions.iter().filter(|it| it.params.first().is_some_and(is_ignored));
    let closed = closed.map(|function| function.name).collect();
    Optimize { uses, closed }.program(program)
}

/// How often each variable is mentioned.
#[derive(Default)]
struct Uses(HashMap<Var, usize>);

impl Visit for Uses {
    fn var(&mut self, var: &Var) {
        *self.0.entry(*var).or_default() += 1;
    }
}

struct Optimize {
    uses: Uses,
    /// The functions that ignore their closure.
    closed: HashSet<Var>,
}

fn operands_of(expr: &Expr, primitive: TypedPrimitive) -> &[Expr] {
    match expr {
        Expr::Prim(prim) if prim.primitive == primitive => &prim.operands,
        _ => &[],
    }
}

impl Optimize {
    /// Whether `call` is `((vector-ref closure 0) closure ...)`, and nothing else uses `closure`.
    fn is_only_use(&self, call: &Call, closure: Var) -> bool {
        let callee = operands_of(&call.callee, TypedPrimitive::VectorRef);
        let [Expr::Ref(vector), Expr::Constant(index)] = callee else { return false };
        let Some(Expr::Ref(passed)) = call.operands.first() else { return false };
        [vector.var, passed.var] == [closure; 2]
            && index.value == TypedLiteral::Integer(0)
            && self.uses.0[&closure] == 2
    }
}

impl Rewrite for Optimize {
    fn on_let(&mut self, x: Var, init: Expr, body: Expr) -> Expr {
        let init = self.expr(init);
        match (operands_of(&init, TypedPrimitive::Vector), self.expr(body)) {
            ([Expr::FunRef(function)], Expr::Call(mut call))
                if self.closed.contains(&function.name) && self.is_only_use(&call, x) =>
            {
                call.callee = Expr::FunRef(function.clone());
                call.operands[0] = expr! { (void) };
                Expr::Call(call)
            }
            (_, body) => expr! { (let ([,x ,init]) ,body) },
        }
    }
}
