//! Moves arguments and results through the places where caller and callee agree to find them.
//!
//! Eight arguments go in registers, and the rest in a static buffer that the callee empties at
//! once. Nothing goes on the stack, so any tail call is a plain jump. The register allocator
//! removes most of the moves that this pass adds.
//!
//!     (procedure f$1 (x.2) (entry$3 (set! y.4 (call f$1 x.2)) (return y.4)))
//!  => (procedure f$1 (exactly 1)
//!       (entry$3
//!         (set! x.2 rdi)
//!         (set! rdi x.2)
//!         (call f$1 1)
//!         (set! y.4 rdi)
//!         (set! rdi y.4)
//!         (return)))

use crate::languages::blocks as source;
use crate::languages::conventional::*;
use crate::languages::prelude::*;

pub use crate::passes::rewrites::moves::copy;

pub fn impose_calling_conventions(program: source::Program) -> Program {
    Impose::default().program(program)
}

#[derive(Default)]
struct Impose {
    /// The moves that must come before the instruction being converted.
    code: Vec<Instruction>,
}

fn argument(position: usize) -> Location {
    Register::ARGUMENTS
        .get(position)
        .map_or(Argument(position as u32).into(), |&register| register.into())
}

impl FromBlocks for Impose {
    fn procedure(
        &mut self,
        source::Procedure { span, label, formals, blocks }: source::Procedure,
    ) -> Procedure {
        self.code.extend(
            formals.vars().enumerate().map(|(position, var)| copy(span, var, argument(position))),
        );
        let arity =
            Arity { required: formals.required.len() as u32, has_rest: formals.rest.is_some() };
        Procedure {
            span,
            label,
            arity,
            blocks: blocks.into_iter().map(|block| self.block(block)).collect(),
        }
    }

    fn block(
        &mut self,
        source::Block { span, label, cold, instructions, exit }: source::Block,
    ) -> Block {
        for instruction in instructions {
            let instruction = self.instruction(instruction);
            self.code.push(instruction);
        }
        Block {
            span,
            label,
            cold,
            exit: self.exit(exit),
            instructions: std::mem::take(&mut self.code),
        }
    }

    fn on_var_atom(&mut self, var: Var) -> Atom {
        Location::Var(var).into()
    }

    fn on_set(&mut self, source::Set { span, target, value }: source::Set) -> Instruction {
        Set { span, target: target.into(), value: self.operation(value) }.into()
    }

    fn on_call_operation(&mut self, call: source::Call) -> Operation {
        let call = self.call(call);
        let result = Leaf { span: call.span, atom: Location::from(Register::RESULT).into() };
        self.code.push(call.into());
        result.into()
    }

    fn call(&mut self, source::Call { span, callee, operands }: source::Call) -> Call {
        let callee = match callee {
            source::Callee::Code(code) if operands.first() == Some(&code.closure) => {
                Code { span, closure: argument(0).into() }.into()
            }
            callee => self.callee(callee),
        };
        // The buffer first, so that the registers are taken for as short a time as can be.
        for (position, &operand) in operands.iter().enumerate().rev() {
            let operand = self.atom(operand);
            self.code.push(copy(span, argument(position), operand));
        }
        Call { span, callee, count: operands.len() as i64 }
    }

    fn on_return(&mut self, source::Return { span, value }: source::Return) -> Exit {
        let value = self.atom(value);
        self.code.push(copy(span, Register::RESULT, value));
        Return { span }.into()
    }
}
