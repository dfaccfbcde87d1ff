//! Makes each lambda a closure over a flat environment, which holds all of its free variables.
//!
//! This is what converting the innermost lambdas first gives: when the outer lambda's turn comes,
//! the inner `make-env` is just more code that mentions its free variables. Any variable is one
//! lookup away, and is copied into every environment on the way to it.
//!
//!     (let ([x.1 '1])
//!       (letrec ([f.2 (lambda (y.3)
//!                       (free (x.1)
//!                         (letrec ([anon.4 (lambda () (free (x.1 y.3) (+ x.1 y.3)))]) anon.4)))])
//!         (f.2 '2)))
//!  => (let ([x.1 '1])
//!       (letrec ([f.2 (make-closure (lambda* (env.5 y.3)
//!                                     (make-closure (lambda* (env.6)
//!                                                     (+ (env-ref env.6 x.1)
//!                                                        (env-ref env.6 y.3)))
//!                                                   (make-env (x.1 (env-ref env.5
//!                                                             x.1))
//!                                                             (y.3 y.3))))
//!                                   (make-env (x.1 x.1)))])
//!         (apply-closure f.2 '2)))

use super::conversion::convert;
use crate::languages::{environments::Program, free_uncovered as source, prelude::*};

pub fn convert_bottom_up(program: source::Program, names: &mut Names) -> Program {
    convert(program, names, |free, _| free.to_vec())
}
