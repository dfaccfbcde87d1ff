//! Gives each variable a slot of its own in the frame.
//!
//! `rbp` points to the top of the frame, and the stack grows downwards. The next chapter replaces
//! this pass with one that uses registers.
//!
//!     (procedure main$1 (locals [x.3 : Integer] [y.4 : Integer])
//!       (start$2 (movq 42 x.3) (movq x.3 y.4) (movq y.4 rax) (jmp conclusion)))
//!  => (procedure main$1 (frame 2 0)
//!       (start$2
//!         (movq 42 (deref rbp -8))
//!         (movq (deref rbp -8) (deref rbp -16))
//!         (movq (deref rbp -16) rax)
//!         (jmp conclusion)))

use crate::languages::eoc::contract::WORD;
use crate::languages::{prelude::*, x86_homes::*, x86_variables as source};

pub fn assign_homes(program: source::Program) -> Program {
    Assign::default().program(program)
}

#[derive(Default)]
struct Assign {
    offsets: HashMap<Var, i64>,
}

impl FromX86Variables for Assign {
    fn on_procedure(&mut self, procedure: source::Procedure) -> Procedure {
        self.offsets =
            procedure.locals.iter().zip(1..).map(|(it, slot)| (it.var, -WORD * slot)).collect();
        let (slots, roots) = (self.offsets.len() as i64, 0_i64);
        procedure! { (procedure ,procedure.name (frame ,slots ,roots) ,@(self.blocks(procedure.blocks))) }
    }

    fn on_var_arg(&mut self, x: Var) -> Arg {
        arg! { (deref ,Register::Rbp ,(self.offsets[&x])) }
    }
}
