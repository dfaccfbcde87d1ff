//! What each instruction reads and writes, and where each block can go next.

use crate::languages::eoc::contract::ARGUMENTS;
use crate::languages::{prelude::*, x86_live::Location, x86_variables::*};
use crate::passes::analysis::graph::Graph;
use crate::passes::analysis::liveness::{Access, Steps};

impl Arg {
    /// The variable or the register that it is.
    pub fn location(&self) -> Option<Location> {
        match *self {
            Self::Var(x) => Some(x.into()),
            Self::Register(register) => Some(register.into()),
            Self::ByteRegister(byte) => Some(byte.register().into()),
            _ => None,
        }
    }

    /// The register that gives its address, which is read even if this is only written.
    fn base(&self) -> Option<Location> {
        if let Self::Deref(it) = self { Some(it.base.into()) } else { None }
    }
}

impl Access<Location> for Instruction {
    fn reads(&self, each: &mut dyn FnMut(Location)) {
        let (operands, reads_last, arity) = match self {
            Self::Instr(it) => (&it.args[..], it.opcode.reads_last(), 0),
            Self::SetByte(it) => (std::slice::from_ref(&it.target), false, 0),
            Self::Callq(it) => (&[][..], true, it.arity),
            Self::IndirectCallq(it) => (std::slice::from_ref(&it.target), true, it.arity),
            Self::TailJmp(it) => (std::slice::from_ref(&it.target), true, it.arity),
            Self::Jmp(it) if it.target == Conclusion::Conclusion.into() => {
                return each(Register::Rax.into());
            }
            Self::Jmp(_) | Self::JmpIf(_) => return,
        };
        for (position, operand) in operands.iter().enumerate() {
            let is_read = reads_last || position + 1 < operands.len();
            if let Some(location) = operand.location().filter(|_| is_read).or(operand.base()) {
                each(location);
            }
        }
        for &register in ARGUMENTS.iter().take(arity as usize) {
            each(register.into());
        }
    }

    /// A call destroys the other caller-saved registers too, but leaves nothing there to read.
    fn written(&self) -> Option<Location> {
        match self {
            Self::Instr(it) if it.opcode.writes_last() => it.args.last()?.location(),
            Self::SetByte(it) => it.target.location(),
            _ => self.is_call().then_some(Register::Rax.into()),
        }
    }

    fn is_call(&self) -> bool {
        matches!(self, Self::Callq(_) | Self::IndirectCallq(_))
    }
}

impl Steps<Location> for Block {
    fn steps(&self) -> impl DoubleEndedIterator<Item = &dyn Access<Location>> {
        self.instructions.iter().map(|it| it as &dyn Access<Location>)
    }
}

pub fn control_flow(blocks: &[Block]) -> Graph {
    let target = |instruction: &Instruction| match instruction {
        Instruction::Jmp(it) if let Target::Label(label) = it.target => Some(label),
        Instruction::JmpIf(it) => Some(it.label),
        _ => None,
    };
    let edges =
        |block: &Block| (block.label, block.instructions.iter().filter_map(target).collect());
    Graph::with_edges(blocks.iter().map(edges).collect())
}
