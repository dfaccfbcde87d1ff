//! Makes a procedure with one recursive call go down and come back by jumps.
//!
//! A processor predicts `ret` from a stack of some 16 to 32 entries, and may get every deeper one
//! wrong, at ten times the cost. So the call stores its own return address and jumps, and each
//! return first asks whether that is where it is going. The frames are the same as before.
//!
//!     (procedure f$1 (exactly 1)
//!       (test rdi rdi) (je done$2) (sub rdi 8) (call f$1) (site (frame 0)) (label done$2) (ret))
//!  => (procedure f$1 (exactly 1)
//!       (test rdi rdi)
//!       (je done$2)
//!       (sub rdi 8)
//!       (lea rsp (qword rsp -8))
//!       (mov (qword rsp 0) return$3)
//!       (jmp f$1)
//!       (label return$3)
//!       (site (frame 0))
//!       (label done$2)
//!       (lea rsp (qword rsp 8))
//!       (cmp (qword rsp -8) return$3)
//!       (je return$3)
//!       (lea rsp (qword rsp -8))
//!       (ret))

use crate::common::layout::WORD;
use crate::languages::{framed::*, prelude::*};

pub fn recur_by_jumping(mut program: Program, names: &mut Names) -> Program {
    for procedure in &mut program.procedures {
        let Some(position) = only_recursion(procedure) else { continue };
        let mut code = Code { back: names.label("return"), instructions: Vec::new() };
        for (number, instruction) in procedure.instructions.drain(..).enumerate() {
            at(instruction.span(), || match instruction {
                Instruction::Machine(call) if number == position => code.descend(call.operands),
                Instruction::Machine(exit) if returns_one(&exit) || returns_several(&exit) => {
                    code.ascend(*exit)
                }
                other => code.instructions.push(other),
            });
        }
        procedure.instructions = code.instructions;
    }
    program
}

/// Where `procedure` calls itself, if jumping would pay.
///
/// With two such calls, which one a return goes to is harder to predict than `ret` is. A cold copy
/// of the same call does not count, and comes after it. A tail call of other Scheme code rules it
/// out too, since that code's `ret` would use up the entry of some earlier `call`. So does
/// returning several values, unless the call takes them all.
fn only_recursion(procedure: &Procedure) -> Option<usize> {
    let mut gives_several = false;
    let mut first: Option<(usize, Span)> = None;
    for (at, instruction) in procedure.instructions.iter().enumerate() {
        let Instruction::Machine(machine) = instruction else { continue };
        match (machine.mnemonic, &machine.operands[..]) {
            (Mnemonic::Call, [Operand::Label(callee)]) if *callee == procedure.label => {
                let (_, span) = *first.get_or_insert((at, machine.span));
                if span != machine.span {
                    return None;
                }
            }
            (Mnemonic::Jmp, [Operand::Label(callee)]) if *callee == procedure.label => {}
            (Mnemonic::Jmp, [Operand::Label(_) | Operand::Memory(_)]) => return None,
            _ => gives_several |= returns_several(machine),
        }
    }
    let (at, _) = first?;
    // A call that takes all values is followed by its site, and then by a `nop`.
    let takes_all = matches!(procedure.instructions.get(at + 2),
        Some(Instruction::Machine(mark)) if mark.mnemonic == Mnemonic::Nop);
    (takes_all || !gives_several).then_some(at)
}

fn returns_one(machine: &Machine) -> bool {
    machine.mnemonic == Mnemonic::Ret
}

fn returns_several(machine: &Machine) -> bool {
    machine.mnemonic == Mnemonic::Jmp
        && matches!(machine.operands[..],
            [Operand::External(routine)] if routine == External::new(Routine::ReturnValues.name()))
}

struct Code {
    /// The return address of the recursive call.
    back: Label,
    instructions: Vec<Instruction>,
}

impl Code {
    fn descend(&mut self, callee: Vec<Operand>) {
        self.move_pointer(-WORD);
        self.instructions.push(instruction! { (mov ,(Operand::stack(0)) ,self.back) });
        self.instructions.push(instruction! { (jmp ,@callee) });
        self.instructions.push(instruction! { (label ,self.back) });
    }

    fn ascend(&mut self, exit: Machine) {
        self.move_pointer(WORD);
        self.instructions.push(instruction! { (cmp ,(Operand::stack(-WORD)) ,self.back) });
        let (condition, label) = (Condition::Equal, self.back);
        self.instructions.push(JumpIf { span: here(), condition, label }.into());
        self.move_pointer(-WORD);
        self.instructions.push(exit.into());
    }

    /// Adds to the instruction before, if that moves the stack pointer too.
    fn move_pointer(&mut self, bytes: i64) {
        let pointer = Register::Rsp.part(Width::Qword);
        if let Some(Instruction::Machine(last)) = self.instructions.last_mut()
            && last.mnemonic == Mnemonic::Lea
            && let [Operand::Part(target), Operand::Memory(address)] = &mut last.operands[..]
            && *target == pointer
        {
            address.offset = address.offset.saturating_add(bytes);
        } else {
            self.instructions.push(instruction! { (lea ,pointer ,(Operand::stack(bytes))) });
        }
    }
}
