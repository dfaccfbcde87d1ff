//! Rewrites each instruction whose operands x86 forbids, with the help of a scratch register.
//!
//! Only one operand may be in memory. A constant has 32 bits, unless it is moved to a register.
//! `cmpq` cannot end with a constant, and `imulq`, `leaq` and `movzbq` must end with a register. A
//! move from a place to itself is dropped.
//!
//!     (procedure main$1 (frame 2 0)
//!       (start$2
//!         (movq 42 (deref rbp -8))
//!         (movq (deref rbp -8) (deref rbp -16))
//!         (movq (deref rbp -16) rax)
//!         (movq rax rax)
//!         (jmp conclusion)))
//!  => (procedure main$1 (frame 2 0)
//!       (start$2
//!         (movq 42 (deref rbp -8))
//!         (movq (deref rbp -8) rax)
//!         (movq rax (deref rbp -16))
//!         (movq (deref rbp -16) rax)
//!         (jmp conclusion)))

use crate::languages::{prelude::*, x86_homes::*};
use Register::{R11, Rax};

pub fn patch_instructions(mut program: Program) -> Program {
    for block in program.procedures.iter_mut().flat_map(|procedure| &mut procedure.blocks) {
        let instructions = block.instructions.drain(..);
        block.instructions = instructions.flat_map(|it| at(it.span(), || patch(it))).collect();
    }
    program
}

fn patch(instruction: Instruction) -> Vec<Instruction> {
    match instruction {
        Instruction::Instr(it) => match &it.args[..] {
            [source, target] => binary(it.opcode, source.clone(), target.clone()),
            _ => vec![Instruction::Instr(it)],
        },
        // The frame will be popped before the jump, and the callee-saved registers restored.
        Instruction::TailJmp(it) => {
            let jump = instruction! { (tail-jmp ,Rax ,it.arity) };
            [binary(Opcode::Movq, it.target, Rax.into()), vec![jump]].concat()
        }
        other => vec![other],
    }
}

fn binary(opcode: Opcode, source: Arg, target: Arg) -> Vec<Instruction> {
    use Opcode::{Cmpq, Imulq, Leaq, Movq, Movzbq};
    let is_in_memory = |arg: &Arg| matches!(arg, Arg::Deref(_) | Arg::Global(_));
    let needs_register = match opcode {
        Imulq | Leaq | Movzbq => is_in_memory(&target),
        _ => opcode == Cmpq && matches!(target, Arg::Integer(_)),
    };
    let is_too_wide = matches!(source, Arg::Integer(number) if i32::try_from(number).is_err())
        && (opcode != Movq || is_in_memory(&target));
    if opcode == Movq && is_same(&source, &target) {
        Vec::new()
    } else if needs_register {
        let mut code = binary(opcode, source, Rax.into());
        if opcode.reads_last() {
            code.insert(0, instruction! { (movq ,(target.clone()) ,Rax) });
        }
        if opcode.writes_last() {
            code.push(instruction! { (movq ,Rax ,target) });
        }
        code
    } else if is_too_wide || is_in_memory(&source) && is_in_memory(&target) {
        let scratch = if is_same(&target, &Rax.into()) { R11 } else { Rax };
        vec![instruction! { (movq ,source ,scratch) }, instruction! { (,opcode ,scratch ,target) }]
    } else {
        vec![instruction! { (,opcode ,source ,target) }]
    }
}

fn is_same(one: &Arg, other: &Arg) -> bool {
    match (one, other) {
        (Arg::Register(one), Arg::Register(other)) => one == other,
        (Arg::Deref(one), Arg::Deref(other)) => {
            (one.base, one.offset) == (other.base, other.offset)
        }
        _ => false,
    }
}
