//! Gives each procedure a prelude that makes its frames, and a conclusion that removes them.
//!
//! The prelude saves `rbp` and the callee-saved registers that the code uses, and leaves `rsp` a
//! multiple of 16 for its calls. It clears its root slots, since the collector will read them. A tail
//! call concludes first, and then jumps. If there is a heap, `main` also starts the runtime.
//!
//!     (procedure main$1 (frame 1 0)
//!       (start$2 (movq 42 (deref rbp -8)) (movq (deref rbp -8) rax) (jmp conclusion)))
//!  => (x86-program main$1
//!       (main$1
//!         (pushq rbp)
//!         (movq rsp rbp)
//!         (subq 8 rsp)
//!         (pushq r15)
//!         (movq 268435456 rdi)
//!         (movq 65536 rsi)
//!         (callq initialize 2)
//!         (movq (global rootstack_begin) r15)
//!         (jmp start$2))
//!       (start$2
//!         (movq 42 (deref rbp -8))
//!         (movq (deref rbp -8) rax)
//!         (jmp conclusion$3))
//!       (conclusion$3
//!         (popq r15)
//!         (addq 8 rsp)
//!         (popq rbp)
//!         (retq)))

use crate::languages::eoc::Chapter;
use crate::languages::eoc::contract::{CALLEE_SAVED, WORD};
use crate::languages::x86_homes::{self as source, Visit};
use crate::languages::{prelude::*, x86_whole::*};
use crate::passes::{Context, pass::Outcome};
use Register::{R15, Rbp, Rdi, Rsi, Rsp};

/// The book's collector never grows the root stack, so this is more than a full stack can need.
const ROOT_STACK_BYTES: i64 = 1 << 28;
const HEAP_BYTES: i64 = 1 << 16;

pub fn prelude_and_conclusion(program: source::Program, context: &mut Context) -> Outcome<Program> {
    let main = program.procedures.last().expect("there is a main").name;
    let has_heap = context.options.chapter.includes(Chapter::Tuples);
    let mut blocks = Vec::new();
    for procedure in program.procedures {
        let starts_runtime = has_heap && procedure.name == main;
        let mut frame = Frame::of(&procedure, starts_runtime, context.names.label("conclusion"));
        at(procedure.span, || {
            let start = procedure.blocks[0].label;
            blocks.push(block! { (,procedure.name ,@(frame.prelude()) (jmp ,start)) });
            blocks.extend(frame.blocks(procedure.blocks));
            blocks.push(block! { (,frame.conclusion ,@(frame.removal()) (retq)) });
        });
    }
    Ok(Program { span: program.span, entry: main, blocks })
}

/// From the top down: the return address, the caller's `rbp`, the slots, and the saved registers.
struct Frame {
    slot_bytes: i64,
    saved: Vec<Register>,
    roots: i64,
    starts_runtime: bool,
    conclusion: Label,
}

/// The registers that a procedure has for operands.
#[derive(Default)]
struct Used(HashSet<Register>);

impl Visit for Used {
    fn arg(&mut self, arg: &Arg) {
        if let &Arg::Register(register) = arg {
            self.0.insert(register);
        }
    }
}

impl Frame {
    fn of(procedure: &source::Procedure, starts_runtime: bool, conclusion: Label) -> Self {
        let mut used = Used::default();
        used.procedure(procedure);
        let must_save = |register: &Register| match register {
            Rbp => false,
            R15 => starts_runtime,
            _ => used.0.contains(register),
        };
        let saved = Vec::from_iter(CALLEE_SAVED.into_iter().filter(must_save));
        let padding = (procedure.slots + saved.len() as i64) % 2;
        let slot_bytes = WORD * (procedure.slots + padding);
        Self { slot_bytes, saved, roots: procedure.roots, starts_runtime, conclusion }
    }

    fn prelude(&self) -> Vec<Instruction> {
        let mut code = vec![instruction! { (pushq ,Rbp) }, instruction! { (movq ,Rsp ,Rbp) }];
        code.extend(adjust(Opcode::Subq, self.slot_bytes, Rsp));
        code.extend(self.saved.iter().map(|&register| instruction! { (pushq ,register) }));
        if self.starts_runtime {
            code.extend([
                instruction! { (movq ,ROOT_STACK_BYTES ,Rdi) },
                instruction! { (movq ,HEAP_BYTES ,Rsi) },
                instruction! { (callq ,RuntimeFunction::Initialize ,2_i64) },
                instruction! { (movq (global ,RuntimeVariable::RootstackBegin) ,R15) },
            ]);
        }
        let clear = |slot| instruction! { (movq ,0_i64 (deref ,R15 ,(WORD * slot))) };
        code.extend((0..self.roots).map(clear));
        code.extend(adjust(Opcode::Addq, WORD * self.roots, R15));
        code
    }

    fn removal(&self) -> Vec<Instruction> {
        let mut code = Vec::from_iter(adjust(Opcode::Subq, WORD * self.roots, R15));
        code.extend(self.saved.iter().rev().map(|&register| instruction! { (popq ,register) }));
        code.extend(adjust(Opcode::Addq, self.slot_bytes, Rsp));
        code.push(instruction! { (popq ,Rbp) });
        code
    }
}

fn adjust(opcode: Opcode, bytes: i64, register: Register) -> Option<Instruction> {
    (bytes > 0).then(|| instruction! { (,opcode ,bytes ,register) })
}

impl FromX86Homes for Frame {
    fn on_block(&mut self, label: Label, instructions: Vec<source::Instruction>) -> Block {
        let mut code = Vec::new();
        for instruction in instructions {
            at(instruction.span(), || match instruction {
                // `main` must give `r15` back to its caller, so it has to outlast its callee.
                source::Instruction::TailJmp(it) if self.starts_runtime => code.extend([
                    instruction! { (indirect-callq ,it.target ,it.arity) },
                    instruction! { (jmp ,self.conclusion) },
                ]),
                source::Instruction::TailJmp(_) => {
                    code.extend(self.removal());
                    code.push(self.instruction(instruction));
                }
                other => code.push(self.instruction(other)),
            });
        }
        block! { (,label ,@code) }
    }

    fn on_tail_jmp(&mut self, target: Arg, _: i64) -> Instruction {
        instruction! { (indirect-jmp ,target) }
    }

    fn on_conclusion_target(&mut self, _: Conclusion) -> Target {
        self.conclusion.into()
    }

    fn on_program(&mut self, _: Vec<source::Procedure>) -> Program {
        unreachable!("a frame is one procedure's")
    }
}
