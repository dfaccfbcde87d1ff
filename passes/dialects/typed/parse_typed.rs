//! Checks the syntax of a typed program and gives each variable and function a unique name.
//!
//! Every top-level function is in scope in all of them, so they may call each other in any order.
//!
//!     (define (f [f : Integer]) : Integer (let ([f (- f)]) f))
//!     (f 1)
//!  => (define (f.1 [f.2 : Integer]) : Integer (let ([f.3 (- f.2)]) f.3))
//!     (f.1 1)

use super::reader::read;
use crate::languages::{eoc::Chapter, prelude::*, typed::Program};
use crate::passes::{Context, pass::Outcome};

pub fn parse_typed(forms: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    read(&forms, Chapter::Lambda, context)
}
