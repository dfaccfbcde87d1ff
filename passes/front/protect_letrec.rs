//! Makes `letrec` right when a continuation returns to one of its inits a second time.
//!
//! Later passes treat `letrec` as `letrec*`, and bind most variables with `let`. Only `call/cc` can
//! tell: R7RS says that each variable has one location, and that all of them are assigned after
//! the last init. So in a program that captures continuations, this pass says that in code.
//!
//!     (letrec ([x.1 (call-with-frames (lambda (k.2) k.2))]) x.1)
//!  => (letrec ([x.1 (void)]
//!              [x.3 (call-with-frames (lambda (k.2) k.2))]
//!              [effect.4 (set! x.1 x.3)])
//!       x.1)

use super::check_letrec::is_inert;
use crate::language::parsed::{Binding, Expr, Letrec, Prim, Program, Rewrite, Set, Visit};
use crate::language::prelude::*;

pub fn protect_letrec(program: Program, names: &mut Names) -> Program {
    let mut survey = Survey { captures: false };
    survey.program(&program);
    if survey.captures {
        Protect { names }.program(program)
    } else {
        program
    }
}

struct Survey {
    captures: bool,
}

impl Visit for Survey {
    fn on_prim(&mut self, prim: &Prim) {
        self.captures |= prim.primitive == Primitive::CallWithFrames;
        self.carry_prim(prim);
    }
}

struct Protect<'a> {
    names: &'a mut Names,
}

impl Rewrite for Protect<'_> {
    fn on_letrec(&mut self, letrec: Letrec) -> Expr {
        let letrec = self.carry_letrec(letrec);
        if letrec.kind == LetrecKind::Sequential {
            return letrec.into();
        }
        let (mut locations, mut steps, mut assignments) = (Vec::new(), Vec::new(), Vec::new());
        for Binding { span, var, init } in letrec.bindings {
            if is_inert(&init) || matches!(init, Expr::Set(_)) {
                steps.push(Binding { span, var, init });
                continue;
            }
            let value = self.names.named(var.name);
            let assignment = Expr::from(Set {
                span,
                var,
                value: Expr::reference(span, value),
            });
            locations.push(Binding {
                span,
                var,
                init: Expr::constant(span, Immediate::Void),
            });
            steps.push(Binding {
                span,
                var: value,
                init,
            });
            // A later init may still read the variable, as it may in a program without `call/cc`.
            steps.push(Binding {
                span,
                var: self.names.var("effect"),
                init: assignment.clone(),
            });
            assignments.push(assignment);
        }
        // A return to any init runs the last one's assignment again, so only the others are
        // repeated.
        assignments.pop();
        let (span, mut body) = (letrec.span, letrec.body);
        if !assignments.is_empty() {
            // The first time through, repeating them could only undo an init's own `set!`.
            let again = self.names.var("again");
            locations.push(Binding {
                span,
                var: again,
                init: Expr::constant(span, Immediate::FALSE),
            });
            let repeat = Expr::sequence(span, assignments, Expr::constant(span, Immediate::Void));
            let note = Set {
                span,
                var: again,
                value: Expr::constant(span, Immediate::TRUE),
            }
            .into();
            body = Expr::sequence(
                span,
                vec![Expr::choose(
                    span,
                    Expr::reference(span, again),
                    repeat,
                    note,
                )],
                body,
            );
        }
        locations.append(&mut steps);
        Letrec {
            bindings: locations,
            body,
            ..letrec
        }
        .into()
    }
}
