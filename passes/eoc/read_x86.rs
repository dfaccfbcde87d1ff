//! Reads the assembly that any compiler of the course has written, so that it can be checked and run.
//!
//! Labels may be Linux's or macOS's. A program with no `retq` and no `pushq %rbp` is *unfinished*: it
//! is from before `prelude-and-conclusion`, and may have variables and jump to a `conclusion`.
//!
//!     start:
//!       movq $42, x
//!       movq x, %rax
//!       jmp conclusion
//!  => (x86-program start$1
//!       unfinished
//!       (start$1
//!         (movq 42 x.3)
//!         (movq x.3 rax)
//!         (jmp conclusion)))

use super::assembly::{Stage, read};
use crate::languages::{prelude::*, x86_text::Program};
use crate::passes::{Context, pass::Outcome};

pub fn read_x86(_: Vec<Datum>, context: &mut Context) -> Outcome<Program> {
    read(&context.sources.user_files()[0], Stage::Unknown, &mut context.names)
}
