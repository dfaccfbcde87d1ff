//! Turns recursion under `cons` into a loop, which fills in the cdr of each pair later.
//!
//! The list is then built from its front, with no frame for each item. A continuation that came
//! back into the loop would change pairs that had been returned, so a procedure is left alone if
//! one may be captured while it runs.
//!
//!     (letrec ([down.1 (lambda (n.2) (if (= n.2 '0) '() (cons n.2 (down.1 (- n.2 '1)))))]) down.1)
//!  => (letrec ([down.1
//!               (lambda (n.2)
//!                 (loop ([down$6 (first.4 last.5 n.3)
//!                          (if (= n.3 '0)
//!                              first.4
//!                              (let ([pair.7 (cons n.3 '())])
//!                                (begin
//!                                  (set-cdr! last.5 pair.7)
//!                                  (goto down$6 first.4 pair.7 (- n.3 '1)))))])
//!                   (if (= n.2 '0)
//!                       '()
//!                       (let ([pair.8 (cons n.2 '())])
//!                         (goto down$6 pair.8 pair.8 (- n.2 '1))))))])
//!       down.1)

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::tails::{any_tail, each_tail, take};
use crate::passes::analysis::{captures::may_capture, census::Census};
use crate::passes::rewrites::copies::copy;

/// The largest procedure to have two copies of.
const LARGEST: usize = 200;

/// # Method
///
/// This is *tail recursion modulo cons*, as in Bour, Clément and Scherer, "Tail Modulo Cons". The
/// body is there twice. The procedure starts in the original, whose tail calls must stay tail
/// calls, and leaves it on making its first pair. The copy is the loop: it has the first and last
/// pairs, stores what would be its value in the last, and returns the first.
///
/// Operands are evaluated from left to right, so each car is computed before the rest, as it was.
pub fn build_lists_in_place(program: Program, names: &mut Names) -> Program {
    let capturing = may_capture(&program);
    Build { names, capturing }.program(program)
}

struct Build<'a> {
    names: &'a mut Names,
    capturing: HashSet<Var>,
}

impl Rewrite for Build<'_> {
    fn on_procedure(&mut self, f: Var, lambda: Lambda) -> Procedure {
        let mut lambda = self.lambda(lambda);
        let own = (f, lambda.formals.required.len());
        if self.capturing.contains(&f)
            || lambda.formals.rest.is_some()
            || Census::up_to(&lambda.body, LARGEST).is_none()
            || !any_tail(&mut lambda.body, |tail| conses_on(tail, own))
        {
            return procedure! { [,f ,lambda] };
        }
        let Lambda { formals, mut body, .. } = copy(&lambda, self.names, |_| None);
        let (first, last) = (self.names.var("first"), self.names.var("last"));
        let label = self.names.like(f).label();
        let mut filler = Filler { own, label, names: self.names };
        filler.fill(&mut body, first, last);
        each_tail(&mut lambda.body, &mut |tail| {
            if conses_on(tail, own) {
                *tail = filler.pair(take(tail), None);
            }
        });
        lambda.body =
            expr! { (loop ([,label (,first ,last ,@formals.required) ,body]) ,lambda.body) };
        procedure! { [,f ,lambda] }
    }
}

/// The procedure, and its number of parameters.
type Own = (Var, usize);

fn is_own_call(expr: &Expr, own: Own) -> bool {
    matches!(expr, Expr::Call(call)
        if call.callee.as_var() == Some(own.0) && call.operands.len() == own.1)
}

/// Whether `expr` makes a pair whose cdr may come from a recursive call.
fn conses_on(expr: &mut Expr, own: Own) -> bool {
    match expr {
        Expr::Prim(prim) if prim.primitive == Primitive::Cons => {
            any_tail(&mut prim.operands[1], |rest| is_own_call(rest, own) || conses_on(rest, own))
        }
        _ => false,
    }
}

struct Filler<'a> {
    own: Own,
    /// Of the loop.
    label: Label,
    names: &'a mut Names,
}

impl Filler<'_> {
    /// Makes `expr` put its value in the cdr of `last`, and give `first`.
    fn fill(&mut self, expr: &mut Expr, first: Var, last: Var) {
        each_tail(expr, &mut |tail| {
            let (is_call, conses) = (is_own_call(tail, self.own), conses_on(tail, self.own));
            *tail = match take(tail) {
                Expr::Goto(goto) => Expr::Goto(goto),
                Expr::Call(call) if is_call => {
                    expr! { (goto ,self.label ,first ,last ,@call.operands) }
                }
                cons if conses => self.pair(cons, Some((first, last))),
                end => link(last, end, expr! { ,first }),
            };
        });
    }

    /// Makes the pair of `cons` at once, and then its cdr. `ends` are the pairs made so far.
    fn pair(&mut self, mut cons: Expr, ends: Option<(Var, Var)>) -> Expr {
        let pair = self.names.var("pair");
        let Expr::Prim(prim) = &mut cons else { unreachable!("`conses_on` has seen it") };
        let mut rest = std::mem::replace(&mut prim.operands[1], expr! { ,Immediate::Null });
        self.fill(&mut rest, ends.map_or(pair, |(first, _)| first), pair);
        if let Some((_, last)) = ends {
            rest = link(last, expr! { ,pair }, rest);
        }
        expr! { (let ([,pair ,cons]) ,rest) }
    }
}

/// Stores `rest` in the cdr of `last`, where the empty list is already, and goes on to `next`.
fn link(last: Var, rest: Expr, next: Expr) -> Expr {
    if rest.as_constant() == Some(Immediate::Null) {
        return next;
    }
    at(rest.span(), || expr! { (begin (set-cdr! ,last ,rest) ,next) })
}
