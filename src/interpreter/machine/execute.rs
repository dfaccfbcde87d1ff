//! Runs one instruction.

use super::memory::mask;
use super::word::{Kind, Word};
use super::{Flags, Machine, Operand, Step};
use crate::interpreter::world::{Attempt, Trap};
use crate::languages::eoc::Verb;
use crate::languages::prelude::*;
use Register::{Rax, Rbp, Rdx, Rsp};
use Width::{Byte, Dword, Qword};

/// The low bits of `bits`, as a signed number.
fn signed(bits: i64, width: Width) -> i64 {
    let spare = mask(width).leading_zeros();
    bits << spare >> spare
}

impl Flags {
    fn of_product(has_overflowed: bool) -> Self {
        Self { carry: Some(has_overflowed), overflow: Some(has_overflowed), ..Self::default() }
    }
}

impl Machine<'_, '_, '_> {
    pub(super) fn step(&mut self) -> Attempt<()> {
        let Some(instruction) = self.code.instructions.get(self.next) else {
            return match self.code.frame {
                Some(_) => self.conclude(),
                None => Err(Trap::stuck("it runs on past the last instruction, with no `retq`")),
            };
        };
        (self.at, self.next) = (self.next, self.next + 1);
        self.world.spend(1)?;
        self.watch()?;
        match (instruction.step, &instruction.operands[..]) {
            (Step::Do(verb, width), operands) => self.perform(verb, width, operands)?,
            (Step::Set(code), &[target]) => {
                let truth = self.holds(code)?;
                self.write(target, Byte, Word::number(truth.into()))?;
            }
            (Step::MoveIf(code), operands) if self.holds(code)? => {
                self.perform(Verb::Mov, Qword, operands)?
            }
            (Step::JumpIf(code, target), _) if self.holds(code)? => self.next = target,
            (Step::MoveIf(_) | Step::JumpIf(..), _) => {}
            (Step::Jump(target), _) => self.next = target,
            (Step::Call(target), _) => self.call(target)?,
            (Step::CallIndirect, &[callee]) => self.code_at(callee).and_then(|it| self.call(it))?,
            (Step::TailJump, &[callee]) => {
                self.code_at(callee).and_then(|it| self.tail_jump(it))?
            }
            (Step::Runtime(function), _) => self.call_runtime(function)?,
            (Step::Conclude, _) => self.conclude()?,
            _ => unreachable!("the loader has counted the operands"),
        }
        Ok(())
    }

    fn code_at(&mut self, callee: Operand) -> Attempt<usize> {
        let address = self.value(callee, Qword)?.bits;
        let fault =
            || Trap::Stuck(format!("it goes to {address:#x}, which is not the address of a label"));
        self.code.position_at(address).ok_or_else(fault)
    }

    fn holds(&self, code: ConditionCode) -> Attempt<bool> {
        use ConditionCode::*;
        let known = |flag: Option<bool>| {
            flag.ok_or_else(|| Trap::stuck("it tests the flags, which no comparison has set"))
        };
        let Flags { zero, sign, carry, overflow } = self.flags;
        let truth = match code {
            Equal | NotEqual => known(zero)?,
            Less | GreaterOrEqual => known(sign)? != known(overflow)?,
            LessOrEqual | Greater => known(zero)? || known(sign)? != known(overflow)?,
            Below | AboveOrEqual => known(carry)?,
            BelowOrEqual | Above => known(carry)? || known(zero)?,
            Sign | NoSign => known(sign)?,
            Overflow | NoOverflow => known(overflow)?,
        };
        let is_negated = matches!(
            code,
            NotEqual | GreaterOrEqual | Greater | AboveOrEqual | Above | NoSign | NoOverflow
        );
        Ok(truth != is_negated)
    }

    fn perform(&mut self, verb: Verb, width: Width, operands: &[Operand]) -> Attempt<()> {
        use Verb::*;
        let one = Operand::Constant(1);
        let (word, target) = match (verb, operands) {
            (Nop, _) => return Ok(()),
            (Ret, _) => return self.conclude(),
            (Mov, &[source, target]) => (self.read(source, width)?, target),
            (Movzb, &[source, target]) => (self.read(source, Byte)?, target),
            (Movsl, &[source, target]) => {
                (Word::number(signed(self.value(source, Dword)?.bits, Dword)), target)
            }
            (Lea, &[source, target]) => (self.address(source)?, target),
            (Xchg, &[one, other]) => {
                let (first, second) = (self.read(one, width)?, self.read(other, width)?);
                self.write(one, width, second)?;
                (first, other)
            }
            // This is how registers are saved, whatever is in them.
            (Push, &[source]) => return self.fetch(source).and_then(|word| self.push(word)),
            (Pop, &[target]) => return self.pop_to(target),
            (Leave, _) => {
                let frame = self.value(Rbp, Qword)?;
                self.set_register(Rsp, frame);
                return self.pop_to(Rbp.into());
            }
            (Cqto, _) => (Word::number(self.value(Rax, Qword)?.bits >> 63), Rdx.into()),
            (Idiv, &[divisor]) => return self.divide(divisor),
            (Imul, &[factor]) => return self.multiply_in_full(factor),
            (Not, &[target]) => (Word::number(!self.value(target, width)?.bits), target),
            (Neg, &[target]) => (self.compute(Sub, width, Operand::Constant(0), target)?, target),
            (Inc | Dec, &[target]) => {
                let carry = self.flags.carry;
                let result =
                    self.compute(if verb == Inc { Add } else { Sub }, width, target, one)?;
                self.flags.carry = carry;
                (result, target)
            }
            (Cmp, &[right, left]) => return self.compute(Sub, width, left, right).map(drop),
            (Test, &[right, left]) => return self.compute(And, width, left, right).map(drop),
            // This clears a register, whatever was in it.
            (Xor | Sub, &[source, target @ Operand::Register(_)]) if source == target => {
                (self.compute(verb, width, one, one)?, target)
            }
            (_, &[target]) => (self.compute(verb, width, target, one)?, target),
            (_, &[right, target]) => (self.compute(verb, width, target, right)?, target),
            (_, &[right, left, target]) => (self.compute(verb, width, left, right)?, target),
            _ => unreachable!("the loader has counted the operands"),
        };
        self.write(target, width, word)
    }

    /// Gives `left verb right`, and sets the flags.
    fn compute(
        &mut self, verb: Verb, width: Width, left: Operand, right: Operand,
    ) -> Attempt<Word> {
        use Verb::*;
        let is_shift = matches!(verb, Sal | Sar | Shr);
        let right = self.value(right, if is_shift { Byte } else { width })?;
        // This is another way to widen what a `set` has left in a register.
        let keeps_a_byte = verb == And && (0..=mask(Byte)).contains(&right.bits);
        let left = self.value(left, if keeps_a_byte { Byte } else { width })?;
        let [x, y] = [left, right].map(|it| i128::from(signed(it.bits, width)));
        let [unsigned_x, unsigned_y] = [left, right].map(|it| (it.bits & mask(width)) as u64);
        let count = right.bits & if width == Qword { 63 } else { 31 };
        let (exact, carry) = match verb {
            Add => (x + y, unsigned_y > mask(width) as u64 - unsigned_x),
            Sub => (x - y, unsigned_x < unsigned_y),
            Imul => (x * y, false),
            And => (x & y, false),
            Or => (x | y, false),
            Xor => (x ^ y, false),
            Sal => {
                (x << count, u128::from(unsigned_x) << count >> mask(width).count_ones() & 1 == 1)
            }
            Sar => (x >> count, x << 1 >> count & 1 == 1),
            Shr => (i128::from(unsigned_x >> count), u128::from(unsigned_x) << 1 >> count & 1 == 1),
            _ => unreachable!("`perform` does the others"),
        };
        let bits = signed(exact as i64, width);
        let (zero, sign) = (Some(bits == 0), Some(bits < 0));
        let overflow = if verb == Shr { x < 0 } else { i128::from(bits) != exact };
        self.flags = match verb {
            Imul => Flags::of_product(overflow),
            _ if is_shift && count == 0 => self.flags,
            _ => {
                let overflow = (!is_shift || count == 1).then_some(overflow);
                Flags { zero, sign, carry: Some(carry), overflow }
            }
        };
        // A pointer stays one when it is moved along, or when a tag is put on it or taken off.
        let kind = match (verb, left.kind, right.kind) {
            (_, Kind::Pointer(_), Kind::Pointer(_)) => Kind::Number,
            (And, ..) if (0..=mask(Dword)).contains(&bits) => Kind::Number,
            (Add | Sub | And | Or | Xor, kind @ Kind::Pointer(_), _) => kind,
            (Add | And | Or | Xor, _, kind @ Kind::Pointer(_)) => kind,
            _ => Kind::Number,
        };
        Ok(Word { bits, kind })
    }

    /// Leaves both words of the product with `rax` in `rdx` and `rax`.
    fn multiply_in_full(&mut self, factor: Operand) -> Attempt<()> {
        let factors = [self.value(factor, Qword)?, self.value(Rax, Qword)?];
        let product: i128 = factors.iter().map(|it| i128::from(it.bits)).product();
        self.set_register(Rax, Word::number(product as i64));
        self.set_register(Rdx, Word::number((product >> u64::BITS) as i64));
        self.flags = Flags::of_product(i64::try_from(product).is_err());
        Ok(())
    }

    fn divide(&mut self, divisor: Operand) -> Attempt<()> {
        let divisor = i128::from(self.value(divisor, Qword)?.bits);
        let (high, low) = (self.value(Rdx, Qword)?.bits, self.value(Rax, Qword)?.bits);
        let dividend = i128::from(high) << u64::BITS | i128::from(low as u64);
        let quotient = dividend.checked_div(divisor).and_then(|it| i64::try_from(it).ok());
        let quotient = quotient
            .ok_or_else(|| Trap::stuck("it divides by zero, or the quotient does not fit"))?;
        self.set_register(Rax, Word::number(quotient));
        self.set_register(Rdx, Word::number((dividend % divisor) as i64));
        self.flags = Flags::default();
        Ok(())
    }
}
