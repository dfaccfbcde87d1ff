//! Finds the continuations that are only used to escape, which need not copy the stack.
//!
//! If a continuation cannot outlive the call that made it, then its frames are still waiting whenever
//! it is used. It is enough to remember how deep they go, and to cut the stack back to that depth.
//!
//!     (letrec ([f.1 (lambda (frames.2) (car (return-to-frames '1 frames.2)))]
//!              [g.3 (lambda (frames.4) (cons '1 frames.4))])
//!       (cons (call-with-frames f.1) (call-with-frames g.3)))
//!  => (letrec ([f.1 (lambda (frames.2) (car (return-to-frames '1 frames.2)))]
//!              [g.3 (lambda (frames.4) (cons '1 frames.4))])
//!       (cons (call-with-depth f.1) (call-with-frames g.3)))

use crate::languages::{prelude::*, sanitized::*};
use crate::passes::analysis::{captures::has_continuations, flows::Flows};

/// # Method
///
/// The flow analysis says which values are *kept*: returned, stored, given to an unknown procedure,
/// or held by a closure that is kept. Frames that are not kept can only be passed down, to calls that
/// are newer than they are. So whatever has them runs on top of them.
///
/// That stays true if another continuation moves all of these frames to the heap, and even if it
/// returns into them many times. A depth counts the frames in the heap too.
pub fn recognize_escapes(program: Program) -> Program {
    if !has_continuations(&program) {
        return program;
    }
    let flows = Flows::of(&program.body);
    let kept = flows.kept();
    let keeps = |formals: &Formals| formals.required.first().is_none_or(|it| kept.contains(it));
    let receivers = flows.lambdas.iter().filter(|(_, lambda)| !keeps(&lambda.formals));
    Recognize { receivers: receivers.map(|(&var, _)| var).collect() }.program(program)
}

struct Recognize {
    /// The procedures that do not keep their first argument.
    receivers: HashSet<Var>,
}

impl Rewrite for Recognize {
    fn on_prim(&mut self, primitive: Primitive, operands: Vec<Expr>) -> Expr {
        let operands = self.exprs(operands);
        if primitive == Primitive::CallWithFrames && self.is_receiver(&operands[0]) {
            return expr! { (,Primitive::CallWithDepth ,@operands) };
        }
        expr! { (,primitive ,@operands) }
    }
}

impl Recognize {
    fn is_receiver(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Letrec(naming) => self.is_receiver(&naming.body),
            _ => expr.as_var().is_some_and(|var| self.receivers.contains(&var)),
        }
    }
}
