//! Turns slots into addresses, and moves the stack pointer past the live ones before each call.
//!
//! The ABI leaves alone the 128 bytes beneath the stack pointer, its *red zone*, so a procedure may
//! use sixteen slots without moving it. A path that makes no call therefore has no prologue and no
//! epilogue, and each call's frame is only as deep as what it must keep. A path that uses more
//! slots moves the pointer first, since a signal handler may overwrite anything beneath the zone.
//!
//!     (procedure f$1 (exactly 1) (mov fv0 rdi) (live fv0) (call f$1) (site) (mov rdi fv0) (ret))
//!  => (procedure f$1 (exactly 1)
//!       (mov (qword rsp -8) rdi)
//!       (lea rsp (qword rsp -8))
//!       (call f$1)
//!       (site (frame 1 fv0))
//!       (mov rdi (qword rsp 0))
//!       (lea rsp (qword rsp 8))
//!       (ret))

use crate::common::layout::WORD;
use crate::languages::selected::{self as source, Instruction as Source};
use crate::languages::{framed::*, prelude::*};
use crate::passes::x86_64::red_zone;

pub fn expose_frame_var(program: source::Program) -> Program {
    Expose::default().program(program)
}

#[derive(Default)]
struct Expose {
    /// How many words the stack pointer is below where it was on entry.
    depth: i64,
    /// The depth at each label: that of the first way there, or its floor if that is greater.
    depths: HashMap<Label, i64>,
    floors: HashMap<Label, i64>,
    /// From the latest `live` form.
    live: Vec<Location>,
}

impl Expose {
    /// With `lea`, which leaves the flags for a jump that may follow.
    fn move_to(&mut self, depth: i64, code: &mut Vec<Instruction>) {
        let offset = (std::mem::replace(&mut self.depth, depth) - depth) * WORD;
        if offset != 0 {
            code.push(instruction! { (lea ,Register::Rsp ,(Operand::stack(offset))) });
        }
    }

    fn depth_at(&mut self, label: Label) -> i64 {
        let floor = self.floors.get(&label).copied().unwrap_or(0);
        *self.depths.entry(label).or_insert(self.depth.max(floor))
    }

    /// Before each instruction, moves the stack pointer to the depth that it needs: its label's for
    /// a jump, beneath the live slots for a call, within reach of any slot that it uses, and zero
    /// to leave the procedure.
    fn sequence(&mut self, instructions: Vec<Source>) -> Vec<Instruction> {
        let (mut code, mut falls_through) = (Vec::new(), true);
        let mut instructions = instructions.into_iter().peekable();
        while let Some(instruction) = instructions.next() {
            let never_returns =
                matches!(instructions.peek(), Some(Source::Site(site)) if site.complaint.is_some());
            let (depth, goes_on) = match &instruction {
                Source::Live(live) => {
                    self.live.clone_from(&live.locations);
                    continue;
                }
                Source::Mark(mark) if !falls_through && self.depths.contains_key(&mark.label) => {
                    self.depth = self.depths[&mark.label];
                    (self.depth, true)
                }
                Source::Mark(mark) => (self.depth_at(mark.label), true),
                Source::JumpIf(jump) => (self.depth_at(jump.label), true),
                Source::Jump(jump) => (self.depth_at(jump.label), false),
                Source::Machine(machine) => match machine.mnemonic {
                    Mnemonic::Call if !never_returns => {
                        (self.depth.max(slots_needed(&self.live)), true)
                    }
                    Mnemonic::Jmp | Mnemonic::Ret => (0, false),
                    _ => (self.depth.max(red_zone::floor_of(machine)), true),
                },
                Source::Site(_) | Source::OutOfLine(_) => (self.depth, falls_through),
            };
            at(instruction.span(), || self.move_to(depth, &mut code));
            falls_through = goes_on;
            code.push(self.instruction(instruction));
            if !falls_through {
                self.live.clear();
            }
        }
        code
    }
}

fn slots_needed(live: &[Location]) -> i64 {
    let needs = |location: &Location| match location {
        Location::Slot(slot) => i64::from(slot.number) + 1,
        _ => 0,
    };
    live.iter().map(needs).max().unwrap_or(0)
}

impl FromSelected for Expose {
    fn procedure(&mut self, procedure: source::Procedure) -> Procedure {
        let mut expose = Self { floors: red_zone::floors(&procedure), ..Self::default() };
        let source::Procedure { span, label, arity, instructions } = procedure;
        Procedure { span, label, arity, instructions: expose.sequence(instructions) }
    }

    fn on_out_of_line(&mut self, label: Label, instructions: Vec<Source>) -> Instruction {
        let (in_line, start) = (self.depth, self.depth_at(label));
        let live = self.live.clone();
        self.depth = start;
        let instructions = self.sequence(instructions);
        (self.depth, self.live) = (in_line, live);
        instruction! { (out-of-line ,label ,@instructions) }
    }

    fn on_slot_operand(&mut self, slot: Slot) -> Operand {
        Operand::stack((self.depth - 1 - i64::from(slot.number)) * WORD)
    }

    fn on_site(&mut self, complaint: Option<Complaint>, who: Option<Symbol>) -> Instruction {
        let live = if complaint.is_some() { Vec::new() } else { std::mem::take(&mut self.live) };
        instruction! { (site (frame ,self.depth ,@live) ,complaint ,who) }
    }

    fn on_live(&mut self, _: Vec<Location>) -> Instruction {
        unreachable!("`sequence` takes it")
    }
}
