//! The x86-64 instructions that compute, and the operands that they read and write.

use super::machine::{Machine, destroyed};
use super::storage::Flags;
use super::{Cell, Operand};
use crate::common::layout::WORD;
use crate::interpreter::world::memory::UNSET;
use crate::interpreter::world::words::{bits, float};
use crate::interpreter::world::{Attempt, Trap, Word};
use crate::languages::prelude::*;

const RAX: Operand = Operand::Part(Part { register: Register::Rax, width: Width::Qword });
const RDX: Operand = Operand::Part(Part { register: Register::Rdx, width: Width::Qword });

fn bytes(width: Width) -> i64 {
    match width {
        Width::Byte => 1,
        Width::Dword => 4,
        Width::Qword => WORD,
    }
}

fn width_of(operand: Operand) -> Width {
    match operand {
        Operand::Part(Part { width, .. }) | Operand::Memory { width, .. } => width,
        Operand::Constant(_) | Operand::Location(_) => Width::Qword,
    }
}

/// How many high bits of a word are outside `width`.
fn spare_bits(width: Width) -> i64 {
    (WORD - bytes(width)) * 8
}

fn low(word: Word, width: Width) -> Word {
    ((word as u64) << spare_bits(width) >> spare_bits(width)) as Word
}

impl Machine<'_, '_> {
    pub(super) fn x86(&mut self, mnemonic: Mnemonic, operands: &[Operand]) -> Attempt<()> {
        use Mnemonic::*;
        match (mnemonic, operands) {
            // Code may move a register aside without knowing whether it holds anything.
            (Mov | Movzx | Movq | Movsd | Movaps, &[target, source]) => {
                self.write(target, self.peek(source)?)
            }
            (Lea, &[target, source]) => self.write(target, self.address(source)?),
            (Cmovs, &[target, source]) => {
                self.write(target, self.read(if self.flags()?.sign { source } else { target })?)
            }
            (Xor | Xorps, &[target @ Operand::Part(first), Operand::Part(second)])
                if first == second =>
            {
                self.flags = if mnemonic == Xor {
                    Some(Flags { zero: true, ..Flags::default() })
                } else {
                    self.flags
                };
                self.write(target, 0)
            }
            (Add | Sub | Cmp | And | Or | Xor | Test, &[target, source]) => {
                let result = self.combine(
                    mnemonic,
                    width_of(target),
                    self.read(target)?,
                    self.read(source)?,
                );
                if matches!(mnemonic, Cmp | Test) { Ok(()) } else { self.write(target, result) }
            }
            (Neg, &[target]) => {
                let result = self.combine(Sub, width_of(target), 0, self.read(target)?);
                self.write(target, result)
            }
            (Shl | Shr | Sar | Rol | Ror, &[target, count]) => {
                self.shift(mnemonic, target, self.read(count)? as u32 % 64)
            }
            (Imul, &[target, left, right] | &[target @ left, right]) => {
                let (product, overflow) = self.read(left)?.overflowing_mul(self.read(right)?);
                self.flags = Some(Flags { overflow, carry: overflow, ..Flags::default() });
                self.write(target, product)
            }
            (Imul, &[factor]) => {
                let product = i128::from(self.read(RAX)?) * i128::from(self.read(factor)?);
                self.write_pair(product as Word, (product >> 64) as Word)
            }
            (Cqo, []) => self.write(RDX, self.read(RAX)? >> 63),
            (Idiv, &[divisor]) => {
                let dividend =
                    i128::from(self.read(RDX)?) << 64 | i128::from(self.read(RAX)? as u64);
                let divisor = i128::from(self.read(divisor)?);
                let quotient = dividend
                    .checked_div(divisor)
                    .and_then(|quotient| Word::try_from(quotient).ok());
                let quotient = quotient.ok_or_else(|| {
                    Trap::Stuck("the quotient of `idiv` does not fit in a word".to_owned())
                })?;
                self.write_pair(quotient, (dividend % divisor) as Word)
            }
            (Cvtsi2sd, &[target, source]) => self.write(target, bits(self.read(source)? as f64)),
            (Addsd | Subsd | Mulsd | Divsd | Sqrtsd | Ucomisd, &[target, source]) => {
                self.on_floats(mnemonic, target, source)
            }
            _ => Err(Trap::Needs(format!("this form of `{}`", mnemonic.name()))),
        }
    }

    fn write_pair(&mut self, rax: Word, rdx: Word) -> Attempt<()> {
        self.flags = None;
        self.write(RAX, rax).and_then(|()| self.write(RDX, rdx))
    }

    /// Works on the high end of a word, where a narrow operation carries and overflows as a wide
    /// one does.
    fn combine(&mut self, mnemonic: Mnemonic, width: Width, left: Word, right: Word) -> Word {
        let (left, right) = (left << spare_bits(width), right << spare_bits(width));
        let ((result, overflow), carry) = match mnemonic {
            Mnemonic::Add => {
                (left.overflowing_add(right), (left as u64).overflowing_add(right as u64).1)
            }
            Mnemonic::Sub | Mnemonic::Cmp => {
                (left.overflowing_sub(right), (left as u64) < right as u64)
            }
            Mnemonic::Or => ((left | right, false), false),
            Mnemonic::Xor => ((left ^ right, false), false),
            _ => ((left & right, false), false),
        };
        self.flags =
            Some(Flags { zero: result == 0, sign: result < 0, carry, overflow, parity: false });
        result >> spare_bits(width)
    }

    fn shift(&mut self, mnemonic: Mnemonic, target: Operand, count: u32) -> Attempt<()> {
        let (word, spare) = (self.read(target)?, spare_bits(width_of(target)));
        let result = match mnemonic {
            Mnemonic::Shl => word << count,
            Mnemonic::Shr => (word as u64 >> count) as Word,
            Mnemonic::Sar => word << spare >> spare >> count,
            Mnemonic::Rol => word.rotate_left(count),
            _ => word.rotate_right(count),
        };
        self.flags = Some(Flags { zero: result == 0, sign: result < 0, ..Flags::default() });
        self.write(target, result)
    }

    fn on_floats(&mut self, mnemonic: Mnemonic, target: Operand, source: Operand) -> Attempt<()> {
        let right = float(self.read(source)?);
        if mnemonic == Mnemonic::Sqrtsd {
            return self.write(target, bits(right.sqrt()));
        }
        let left = float(self.read(target)?);
        let result = match mnemonic {
            Mnemonic::Addsd => left + right,
            Mnemonic::Subsd => left - right,
            Mnemonic::Mulsd => left * right,
            Mnemonic::Divsd => left / right,
            _ => {
                let parity = left.is_nan() || right.is_nan();
                self.flags = Some(Flags {
                    zero: parity || left == right,
                    carry: parity || left < right,
                    parity,
                    ..Flags::default()
                });
                return Ok(());
            }
        };
        self.write(target, bits(result))
    }

    fn flags(&self) -> Attempt<Flags> {
        self.flags
            .ok_or_else(|| Trap::Stuck("it tests the flags, which nothing has set".to_owned()))
    }

    pub(super) fn holds(&self, condition: Condition) -> Attempt<bool> {
        let Flags { zero, sign, carry, overflow, parity } = self.flags()?;
        Ok(match condition {
            Condition::Equal => zero,
            Condition::Less => sign != overflow,
            Condition::LessOrEqual => zero || sign != overflow,
            Condition::Below => carry,
            Condition::BelowOrEqual => carry || zero,
            Condition::Overflow => overflow,
            Condition::Unordered => parity,
            _ => !self.holds(condition.opposite())?,
        })
    }

    fn address(&self, operand: Operand) -> Attempt {
        let Operand::Memory { base, offset, index, .. } = operand else {
            return Err(Trap::Stuck(
                "it takes the address of something that is not in memory".to_owned(),
            ));
        };
        let mut terms = base.map(|base| (base, 1)).into_iter().chain(index);
        terms.try_fold(offset, |sum, (register, scale)| {
            Ok(sum.wrapping_add(
                self.read(Operand::Part(register.part(Width::Qword)))?.wrapping_mul(scale),
            ))
        })
    }

    pub(super) fn read(&self, operand: Operand) -> Attempt {
        match (self.peek(operand)?, operand) {
            (UNSET, Operand::Location(location)) => Err(destroyed(location.name)),
            (UNSET, Operand::Part(part)) => Err(destroyed(part.register.name())),
            (UNSET, Operand::Memory { .. }) => {
                Err(Trap::Stuck("it reads memory that was never set, or is not live".to_owned()))
            }
            (word, _) => Ok(word),
        }
    }

    /// The contents of `operand`, even if they are [`UNSET`].
    fn peek(&self, operand: Operand) -> Attempt {
        let word = match operand {
            Operand::Constant(word) => return Ok(word),
            Operand::Location(location) => return Ok(self.storage.get(location.cell)),
            Operand::Part(Part { register: Register::Rsp, .. }) => self.storage.pointer(),
            Operand::Part(Part { register: Register::HEAP, .. }) => self.world.memory.next(),
            Operand::Part(part) => self.storage.get(Cell::Register(part.register)),
            Operand::Memory { width, .. } => {
                let address = self.address(operand)?;
                match (self.storage.cell_at(address), width) {
                    (Some(cell), _) => self.storage.get(cell),
                    (None, Width::Qword) => self.world.memory.load_unchecked(address)?,
                    (None, _) => self.world.memory.load_part(address, bytes(width))?,
                }
            }
        };
        Ok(if word == UNSET { UNSET } else { low(word, width_of(operand)) })
    }

    fn write(&mut self, operand: Operand, word: Word) -> Attempt<()> {
        let word = if word == UNSET { UNSET } else { low(word, width_of(operand)) };
        match operand {
            Operand::Constant(_) => return Err(Trap::Stuck("it sets a constant".to_owned())),
            Operand::Location(location) => self.storage.set(location.cell, word),
            Operand::Part(Part { register: Register::Rsp, .. }) => {
                self.storage.set_pointer(word)?;
                // Code that returns by a jump leaves its frame here, and not at a `ret`.
                self.continuations.note_return_to(self.storage.base);
                self.world.has_room_for(self.storage.base)?;
            }
            Operand::Part(Part { register: Register::HEAP, .. }) => {
                let words = usize::try_from(word.wrapping_sub(self.world.memory.next()) / WORD);
                let words = words
                    .map_err(|_| Trap::Stuck("it moves the allocation pointer back".to_owned()))?;
                self.world.has_room_for(words)?;
                self.world.memory.grow(words);
            }
            Operand::Part(Part { register, width }) => {
                // Writing a byte leaves the rest of the register, and writing a dword clears it.
                let rest = if width == Width::Byte {
                    self.storage.get(Cell::Register(register)) & !0xFF
                } else {
                    0
                };
                self.storage.set(Cell::Register(register), rest | word);
            }
            Operand::Memory { width, .. } => {
                let address = self.address(operand)?;
                match (self.storage.cell_at(address), width) {
                    (Some(cell), _) => self.storage.set(cell, word),
                    (None, Width::Qword) => self.world.memory.store(address, word)?,
                    (None, _) => self.world.memory.store_part(address, bytes(width), word)?,
                }
            }
        }
        Ok(())
    }
}
