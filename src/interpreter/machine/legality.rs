//! The operands that an instruction cannot have.

use super::{Operand, Step};
use crate::languages::eoc::Verb::*;
use crate::languages::prelude::*;

/// What is wrong, if the instruction would mean nothing at any stage.
pub(super) fn senseless(step: Step, operands: &[Operand]) -> Option<&'static str> {
    let (counts, writes_last) = match step {
        Step::Do(Ret | Leave | Cqto | Nop, _) => (0..=0, false),
        Step::Do(Push | Idiv, _) => (1..=1, false),
        Step::Do(Neg | Not | Inc | Dec | Pop, _) | Step::Set(_) => (1..=1, true),
        Step::Do(Sal | Sar | Shr, _) => (1..=2, true),
        Step::Do(Imul, Width::Qword) => (1..=3, operands.len() > 1),
        Step::Do(Imul, _) => (2..=3, true),
        Step::Do(Cmp | Test, _) => (2..=2, false),
        Step::Do(..) | Step::MoveIf(_) => (2..=2, true),
        _ => return None,
    };
    match (step, operands) {
        _ if !counts.contains(&operands.len()) => Some("it has the wrong number of operands"),
        (_, [.., Operand::Constant(_)]) if writes_last => Some("its destination is a constant"),
        (Step::Do(Xchg, _), [Operand::Constant(_), _]) => Some("its destination is a constant"),
        (Step::Do(Lea, _), [source, _]) if !is_in_memory(source) => {
            Some("`leaq` takes an address in memory")
        }
        (Step::Do(Push | Pop | Idiv | Ret | Leave, Width::Byte | Width::Dword), _) => {
            Some("it must be 64 bits wide")
        }
        _ => None,
    }
}

fn is_in_memory(operand: &Operand) -> bool {
    matches!(operand, Operand::Memory { .. })
}

/// What is wrong, if the instruction has a meaning but x86 has no way to say it.
pub(super) fn unencodable(step: Step, operands: &[Operand]) -> Option<&'static str> {
    let is_constant = |operand: &Operand| matches!(operand, Operand::Constant(_));
    let (verb, width) = match step {
        Step::Do(verb, width) => (Some(verb), width),
        Step::Set(_) => (None, Width::Byte),
        _ => (None, Width::Qword),
    };
    let is_shift = matches!(verb, Some(Sal | Sar | Shr));
    let fits = |(position, operand): (usize, &Operand)| {
        let is_source = position + 1 < operands.len();
        let wanted = match verb {
            Some(Movzb) if is_source => Width::Byte,
            Some(Movsl) if is_source => Width::Dword,
            _ => width,
        };
        match *operand {
            Operand::Register(part) if is_shift && is_source => {
                part == Register::Rcx.part(Width::Byte)
            }
            _ if is_shift && is_source => matches!(operand, Operand::Constant(-128..=255)),
            Operand::Register(part) => part.width == wanted,
            Operand::HighByte(_) => wanted == Width::Byte && width != Width::Qword,
            _ => true,
        }
    };
    let is_too_wide = |operand: &Operand| match (*operand, width) {
        (Operand::Constant(number), Width::Dword) if u32::try_from(number).is_ok() => false,
        (Operand::Constant(_), Width::Qword)
            if verb == Some(Mov) && !is_in_memory(&operands[1]) =>
        {
            false
        }
        (Operand::Constant(number) | Operand::Memory { offset: number, .. }, _) => {
            i32::try_from(number).is_err()
        }
        _ => false,
    };
    let ends_in_memory = matches!(operands, [_, .., last] if is_in_memory(last));
    Some(match (step, operands) {
        _ if operands.iter().filter(|it| is_in_memory(it)).count() > 1 => {
            "both of its operands are in memory"
        }
        _ if operands.iter().any(is_too_wide) => {
            "a constant has only 32 bits, unless it is moved to a register"
        }
        (Step::Do(Cmp | Test, _), [_, Operand::Constant(_)]) => "its second operand is a constant",
        (Step::Do(Movzb | Movsl | Lea | Imul, _) | Step::MoveIf(_), _) if ends_in_memory => {
            "its destination must be a register"
        }
        (
            Step::Do(Movzb | Movsl | Idiv, _)
            | Step::MoveIf(_)
            | Step::CallIndirect
            | Step::TailJump,
            [first, ..],
        ) if is_constant(first) => "it cannot take a constant",
        (Step::Do(Imul, _), [only]) if is_constant(only) => "it cannot take a constant",
        (Step::Do(Imul, _), [first, second, _]) if !is_constant(first) || is_constant(second) => {
            "of three operands, the first alone must be a constant"
        }
        _ if operands.iter().enumerate().all(fits) => return None,
        _ if is_shift => "a shift's count is a small constant or `cl`",
        _ => "a register is not of the width that it needs",
    })
}
