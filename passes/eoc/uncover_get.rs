//! Marks each read of an assigned variable with `get!`.
//!
//! The next pass leaves a plain variable where it stands, and moves its neighbours out in front. If
//! one of those assigns it, it would then be read too late. A `get!` is moved out in its turn.
//!
//!     (let ([x.1 2]) (let ([y.2 0]) (+ (+ x.1 y.2) (begin (set! x.1 40) x.1))))
//!  => (let ([x.1 2])
//!       (let ([y.2 0]) (+ (+ (get! x.1) y.2) (begin (set! x.1 40) (get! x.1)))))

use crate::languages::eoc_exposed::{self as source, Visit as _};
use crate::languages::{eoc_gets::*, prelude::*};

pub fn uncover_get(program: source::Program) -> Program {
    let mut assigned = Assigned::default();
    assigned.program(&program);
    Uncover { assigned }.program(program)
}

#[derive(Default)]
struct Assigned(HashSet<Var>);

impl source::Visit for Assigned {
    fn on_set(&mut self, set: &source::Set) {
        self.0.insert(set.var);
        self.carry_set(set);
    }
}

struct Uncover {
    assigned: Assigned,
}

impl FromEocExposed for Uncover {
    fn on_ref(&mut self, x: Var) -> Expr {
        match self.assigned.0.contains(&x) {
            true => expr! { (get! ,x) },
            false => expr! { ,x },
        }
    }
}
