//! Makes each lambda a closure over an environment that is linked to the enclosing lambda's.
//!
//! This is what converting the outermost lambda first gives: its free variables have all become
//! lookups in its environment, so an inner lambda finds only that environment free. Nothing is
//! copied, but a lookup may follow a chain, and a closure keeps the whole chain alive.
//!
//!     (let ([x.1 '1])
//!       (letrec ([f.2 (lambda (y.3)
//!                       (free (x.1)
//!                         (letrec ([anon.4 (lambda () (free (x.1 y.3) (+ x.1 y.3)))]) anon.4)))])
//!         (f.2 '3)))
//!  => (let ([x.1 '1])
//!       (letrec ([f.2 (make-closure (lambda* (env.5 y.3)
//!                                     (make-closure (lambda* (env.6)
//!                                                     (+ (env-ref (env-ref env.6
//!                                                                 env.5)
//!                                                                 x.1)
//!                                                        (env-ref env.6 y.3)))
//!                                                   (make-env (env.5 env.5)
//!                                                             (y.3 y.3))))
//!                                   (make-env (x.1 x.1)))])
//!         (apply-closure f.2 '3)))

use super::conversion::{Enclosing, convert};
use crate::languages::{environments::Program, free_uncovered as source, prelude::*};

pub fn convert_top_down(program: source::Program, names: &mut Names) -> Program {
    convert(program, names, held)
}

fn held(free: &[Var], outer: Option<&Enclosing>) -> Vec<Var> {
    let (inherited, own): (Vec<Var>, Vec<Var>) =
        free.iter().partition(|var| outer.is_some_and(|outer| outer.free.contains(var)));
    let link = outer.filter(|_| !inherited.is_empty()).map(|outer| outer.environment);
    link.into_iter().chain(own).collect()
}
