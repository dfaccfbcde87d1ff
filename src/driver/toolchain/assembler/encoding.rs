//! The bytes of each instruction, as in volume 2 of Intel's manual.
//!
//! Most have the same parts: a prefix, a REX byte for 64 bits and the upper eight registers, an
//! opcode, a ModRM byte that names a register and a register or address, and an immediate.

use super::object::{Field, Object, SymbolId, Value};
use Operand::{Float, Immediate, Memory, Register, Target};
use Width::{Byte, Dword, Qword};

#[derive(Clone, Copy, PartialEq)]
pub enum Width {
    Byte,
    Dword,
    Qword,
}

/// Registers are given by their hardware numbers.
#[derive(Clone, Copy)]
pub enum Operand {
    Register(Width, u8),
    Float(u8),
    Memory(Option<Width>, Address),
    Immediate(Value),
    /// Where a jump or a call goes.
    Target(SymbolId),
}

#[derive(Clone, Copy, Default)]
pub struct Address {
    /// Whether it is reached from `rip`.
    pub is_relative: bool,
    pub base: Option<u8>,
    /// With its scale.
    pub index: Option<(u8, i64)>,
    pub displacement: Value,
}

const RAX: u8 = 0;
const RCX: u8 = 1;
const RSP: u8 = 4;
const RBP: u8 = 5;
const REX: u8 = 0x40;

pub fn register(name: &str) -> Option<Operand> {
    let lower = |first: u8, second: u8| {
        let names = [b"ax", b"cx", b"dx", b"bx", b"sp", b"bp", b"si", b"di"];
        Some(names.iter().position(|name| **name == [first, second])? as u8)
    };
    let numbered = |digits: &[u8]| match *digits {
        [units @ b'0'..=b'9'] => Some(units - b'0'),
        [b'1', units @ b'0'..=b'5'] => Some(10 + units - b'0'),
        _ => None,
    };
    let upper = |digits: &[u8]| numbered(digits).filter(|&number| number >= 8);
    Some(match *name.as_bytes() {
        [b'r', first @ b'a'..=b'z', second] => Register(Qword, lower(first, second)?),
        [b'e', first, second] => Register(Dword, lower(first, second)?),
        [first, b'l'] => Register(Byte, lower(first, b'x')?),
        [first, second, b'l'] => Register(Byte, lower(first, second).filter(|&it| it >= RSP)?),
        [b'r', ref digits @ .., b'b'] => Register(Byte, upper(digits)?),
        [b'r', ref digits @ .., b'd'] => Register(Dword, upper(digits)?),
        [b'r', ref digits @ ..] => Register(Qword, upper(digits)?),
        [b'x', b'm', b'm', ref digits @ ..] => Float(numbered(digits)?),
        _ => return None,
    })
}

/// The number that jumps and conditional moves have in their opcodes.
fn condition(name: &str) -> Option<u8> {
    Some(match name {
        "o" => 0,
        "no" => 1,
        "b" => 2,
        "ae" => 3,
        "e" => 4,
        "ne" => 5,
        "be" => 6,
        "a" => 7,
        "s" => 8,
        "ns" => 9,
        "p" => 10,
        "np" => 11,
        "l" => 12,
        "ge" => 13,
        "le" => 14,
        "g" => 15,
        _ => return None,
    })
}

pub fn encode(object: &mut Object, mnemonic: &str, operands: &[Operand]) -> Option<()> {
    let mut out = Encoder(object);
    match (mnemonic, operands) {
        ("mov", &[target, source]) => out.mov(target, source),
        ("add", &[target, source]) => out.arithmetic(0, target, source),
        ("or", &[target, source]) => out.arithmetic(1, target, source),
        ("and", &[target, source]) => out.arithmetic(4, target, source),
        ("sub", &[target, source]) => out.arithmetic(5, target, source),
        ("xor", &[target, source]) => out.arithmetic(6, target, source),
        ("cmp", &[target, source]) => out.arithmetic(7, target, source),
        ("test", &[left, right]) => out.test(left, right),
        ("lea", &[target, Memory(None, address)]) => {
            out.load(&[0x8D], target, Memory(target.width(), address))
        }
        ("movzx", &[Register(width @ (Dword | Qword), target), source]) => {
            source.width().filter(|&width| width == Byte)?;
            out.general(Opcode::new(width, &[0x0F, 0xB6]), target, source)
        }
        ("not", &[operand]) => out.unary(0xF6, 2, operand),
        ("neg", &[operand]) => out.unary(0xF6, 3, operand),
        ("imul", &[operand]) => out.unary(0xF6, 5, operand),
        ("idiv", &[operand]) => out.unary(0xF6, 7, operand),
        ("imul", &[target, Immediate(factor)]) => out.multiply(target, target, factor),
        ("imul", &[target, source, Immediate(factor)]) => out.multiply(target, source, factor),
        ("imul", &[target, source]) => out.load(&[0x0F, 0xAF], target, source),
        ("rol", &[target, count]) => out.shift(0, target, count),
        ("ror", &[target, count]) => out.shift(1, target, count),
        ("shl", &[target, count]) => out.shift(4, target, count),
        ("shr", &[target, count]) => out.shift(5, target, count),
        ("sar", &[target, count]) => out.shift(7, target, count),
        ("cqo", []) => out.bytes(&[0x48, 0x99]),
        ("ret", []) => out.bytes(&[0xC3]),
        ("call", &[Target(symbol)]) => {
            out.bytes(&[0xE8])?;
            out.0.put(Field::Branch, symbol.into())
        }
        ("jmp", &[Target(symbol)]) => out.0.jump(None, symbol),
        ("call", &[target]) => out.indirect(2, target),
        ("jmp", &[target]) => out.indirect(4, target),
        (_, &[Target(symbol)]) => {
            let condition = condition(mnemonic.strip_prefix('j')?)?;
            out.0.jump(Some(condition), symbol)
        }
        (_, &[target @ Float(_), source] | &[target, source @ Float(_)]) => {
            out.float(mnemonic, target, source)
        }
        (_, &[target, source]) => {
            let condition = condition(mnemonic.strip_prefix("cmov")?)?;
            out.load(&[0x0F, 0x40 + condition], target, source)
        }
        _ => None,
    }
}

impl Operand {
    /// Of an integer register, or of memory.
    fn width(self) -> Option<Width> {
        match self {
            Register(width, _) => Some(width),
            Memory(width, _) => width,
            Float(_) | Immediate(_) | Target(_) => None,
        }
    }

    /// Without a REX byte, the numbers of `spl` to `dil` mean `ah` to `bh`.
    fn needs_rex(self) -> bool {
        matches!(self, Register(Byte, RSP..))
    }
}

impl Width {
    /// Many opcodes come in pairs: one for bytes, and the next for the other widths.
    fn choose(self, for_bytes: u8) -> u8 {
        for_bytes + u8::from(self != Byte)
    }

    fn immediate(self) -> Field {
        match self {
            Byte => Field::Byte,
            Dword => Field::Unsigned32,
            Qword => Field::Signed32,
        }
    }
}

struct Opcode<'a> {
    bytes: &'a [u8],
    is_wide: bool,
    needs_rex: bool,
    immediate: Option<(Field, Value)>,
}

impl<'a> Opcode<'a> {
    fn new(width: Width, bytes: &'a [u8]) -> Self {
        Self { bytes, is_wide: width == Qword, needs_rex: false, immediate: None }
    }

    fn with(self, field: Field, value: Value) -> Self {
        Self { immediate: Some((field, value)), ..self }
    }
}

struct Encoder<'a, 'text>(&'a mut Object<'text>);

impl Encoder<'_, '_> {
    fn bytes(&mut self, bytes: &[u8]) -> Option<()> {
        for &byte in bytes {
            self.0.bytes().push(byte);
        }
        Some(())
    }

    /// Writes the REX byte, if one is needed, with the fourth bit of each register's number.
    fn start(&mut self, opcode: &Opcode, register: u8, index: u8, base: u8) -> Option<()> {
        let bits = u8::from(opcode.is_wide) << 3 | register >> 3 << 2 | index >> 3 << 1 | base >> 3;
        if bits != 0 || opcode.needs_rex {
            self.bytes(&[REX | bits])?;
        }
        self.bytes(opcode.bytes)
    }

    /// The ModRM byte and the SIB byte both have this shape.
    fn fields(&mut self, high: u8, middle: u8, low: u8) -> Option<()> {
        self.bytes(&[high << 6 | (middle & 7) << 3 | low & 7])
    }

    /// An instruction with a ModRM byte. With one operand, `register` is more of the opcode.
    fn general(&mut self, mut opcode: Opcode, register: u8, other: Operand) -> Option<()> {
        opcode.needs_rex |= other.needs_rex();
        match other {
            Register(_, number) | Float(number) => {
                self.start(&opcode, register, 0, number)?;
                self.fields(3, register, number)?;
            }
            Memory(_, address) => {
                let index = address.index.map_or(0, |(index, _)| index);
                self.start(&opcode, register, index, address.base.unwrap_or(0))?;
                let after = opcode.immediate.map_or(0, |(field, _)| field.bytes());
                self.address(register, address, after)?;
            }
            Immediate(_) | Target(_) => return None,
        }
        match opcode.immediate {
            Some((field, value)) => self.0.put(field, value),
            None => Some(()),
        }
    }

    /// The instruction has `after` bytes more. In the place of a base, the number of `rsp` means
    /// that a SIB byte follows, and that of `rbp` with no displacement means that there is none.
    fn address(&mut self, register: u8, address: Address, after: usize) -> Option<()> {
        let mut displacement = address.displacement;
        if address.is_relative {
            if address.base.is_some() || address.index.is_some() || displacement.symbol.is_none() {
                return None;
            }
            displacement.offset = displacement.offset.checked_sub(after as i64)?;
            self.fields(0, register, RBP)?;
            return self.0.put(Field::Relative, displacement);
        }
        let (mode, field) = match address.base {
            None => (0, Some(Field::Signed32)),
            Some(base) if displacement.number() == Some(0) && base & 7 != RBP => (0, None),
            Some(_) if displacement.is_small() => (1, Some(Field::Byte)),
            Some(_) => (2, Some(Field::Signed32)),
        };
        match (address.base, address.index) {
            (Some(base), None) if base & 7 != RSP => self.fields(mode, register, base)?,
            (_, Some((RSP, _))) => return None,
            (base, index) => {
                let (index, scale) = index.unwrap_or((RSP, 1));
                let shift = [1, 2, 4, 8].iter().position(|&it| it == scale)?;
                self.fields(mode, register, RSP)?;
                self.fields(shift as u8, index, base.unwrap_or(RBP))?;
            }
        }
        field.map_or(Some(()), |field| self.0.put(field, displacement))
    }

    /// An instruction with no ModRM byte, on a register that the opcode implies or ends with.
    fn short(&mut self, opcode: u8, target: Operand, field: Field, value: Value) -> Option<()> {
        let Register(width, number) = target else {
            return None;
        };
        let bytes = [opcode + (number & 7)];
        let mut opcode = Opcode::new(width, &bytes);
        opcode.needs_rex = target.needs_rex();
        self.start(&opcode, 0, 0, number)?;
        self.0.put(field, value)
    }

    /// `register` and `other` have the same width.
    fn pair(&mut self, bytes: &[u8], register: Operand, other: Operand) -> Option<()> {
        let Register(width, number) = register else {
            return None;
        };
        other.width().filter(|&it| it == width)?;
        let mut opcode = Opcode::new(width, bytes);
        opcode.needs_rex = register.needs_rex();
        self.general(opcode, number, other)
    }

    /// The same, for an instruction that has no form for bytes.
    fn load(&mut self, bytes: &[u8], target: Operand, source: Operand) -> Option<()> {
        target.width().filter(|&width| width != Byte)?;
        self.pair(bytes, target, source)
    }

    /// The opcodes that load are two after those that store.
    fn either_way(&mut self, store: u8, target: Operand, source: Operand) -> Option<()> {
        let store = target.width()?.choose(store);
        match source {
            Register(..) => self.pair(&[store], source, target),
            _ => self.pair(&[store + 2], target, source),
        }
    }

    fn unary(&mut self, opcode: u8, extension: u8, operand: Operand) -> Option<()> {
        let width = operand.width()?;
        let bytes = [width.choose(opcode)];
        self.general(Opcode::new(width, &bytes), extension, operand)
    }

    fn immediate(
        &mut self,
        opcode: u8,
        extension: u8,
        target: Operand,
        value: Value,
    ) -> Option<()> {
        let width = target.width()?;
        let bytes = [width.choose(opcode)];
        let opcode = Opcode::new(width, &bytes).with(width.immediate(), value);
        self.general(opcode, extension, target)
    }

    fn mov(&mut self, target: Operand, source: Operand) -> Option<()> {
        let Immediate(value) = source else {
            return self.either_way(0x88, target, source);
        };
        match target {
            Register(Byte, _) => self.short(0xB0, target, Field::Byte, value),
            Register(Dword, _) => self.short(0xB8, target, Field::Unsigned32, value),
            Register(Qword, _) if value.number().is_some_and(|it| i32::try_from(it).is_err()) => {
                self.short(0xB8, target, Field::Whole64, value)
            }
            _ => self.immediate(0xC6, 0, target, value),
        }
    }

    fn arithmetic(&mut self, operation: u8, target: Operand, source: Operand) -> Option<()> {
        let Immediate(value) = source else {
            return self.either_way(8 * operation, target, source);
        };
        let width = target.width()?;
        if width != Byte && value.is_small() {
            let opcode = Opcode::new(width, &[0x83]).with(Field::Byte, value);
            self.general(opcode, operation, target)
        } else if let Register(_, RAX) = target {
            let opcode = width.choose(8 * operation + 4);
            self.short(opcode, target, width.immediate(), value)
        } else {
            self.immediate(0x80, operation, target, value)
        }
    }

    fn test(&mut self, left: Operand, right: Operand) -> Option<()> {
        match (left, right) {
            (Register(width, RAX), Immediate(value)) => {
                self.short(width.choose(0xA8), left, width.immediate(), value)
            }
            (_, Immediate(value)) => self.immediate(0xF6, 0, left, value),
            _ => self.pair(&[left.width()?.choose(0x84)], right, left),
        }
    }

    fn multiply(&mut self, target: Operand, source: Operand, factor: Value) -> Option<()> {
        let Register(width @ (Dword | Qword), number) = target else {
            return None;
        };
        source.width().filter(|&it| it == width)?;
        let opcode = if factor.is_small() {
            Opcode::new(width, &[0x6B]).with(Field::Byte, factor)
        } else {
            Opcode::new(width, &[0x69]).with(width.immediate(), factor)
        };
        self.general(opcode, number, source)
    }

    fn shift(&mut self, operation: u8, target: Operand, count: Operand) -> Option<()> {
        match count {
            Register(Byte, RCX) => self.unary(0xD2, operation, target),
            Immediate(count) if count.number() == Some(1) => self.unary(0xD0, operation, target),
            Immediate(count) => {
                let width = target.width()?;
                let bytes = [width.choose(0xC0)];
                let opcode = Opcode::new(width, &bytes).with(Field::Byte, count);
                self.general(opcode, operation, target)
            }
            _ => None,
        }
    }

    fn indirect(&mut self, extension: u8, target: Operand) -> Option<()> {
        target.width().filter(|&width| width == Qword)?;
        // These take 64 bits without being asked.
        self.general(Opcode::new(Dword, &[0xFF]), extension, target)
    }

    /// A prefix, which comes before the REX byte, tells these from their namesakes on vectors.
    fn float(&mut self, mnemonic: &str, target: Operand, source: Operand) -> Option<()> {
        let (register, other) = match (target, source) {
            (Float(register), other) | (other, Float(register)) => (register, other),
            _ => return None,
        };
        let (prefix, width, last): (&[u8], _, _) = match (mnemonic, target, source) {
            ("movq", _, Register(Qword, _)) => (&[0x66], Qword, 0x6E),
            ("movq", Register(Qword, _), _) => (&[0x66], Qword, 0x7E),
            ("movq", Memory(Some(Qword), _), _) => (&[0x66], Dword, 0xD6),
            ("movsd", Memory(Some(Qword), _), _) => (&[0xF2], Dword, 0x11),
            ("movaps", Float(_), Float(_)) => (&[], Dword, 0x28),
            ("xorps", Float(_), Float(_)) => (&[], Dword, 0x57),
            ("cvtsi2sd", _, Register(Qword, _) | Memory(Some(Qword), _)) => (&[0xF2], Qword, 0x2A),
            (_, Float(_), Float(_) | Memory(Some(Qword), _)) => match mnemonic {
                "movq" => (&[0xF3], Dword, 0x7E),
                "movsd" => (&[0xF2], Dword, 0x10),
                "ucomisd" => (&[0x66], Dword, 0x2E),
                "sqrtsd" => (&[0xF2], Dword, 0x51),
                "addsd" => (&[0xF2], Dword, 0x58),
                "mulsd" => (&[0xF2], Dword, 0x59),
                "subsd" => (&[0xF2], Dword, 0x5C),
                "divsd" => (&[0xF2], Dword, 0x5E),
                _ => return None,
            },
            _ => return None,
        };
        self.bytes(prefix)?;
        self.general(Opcode::new(width, &[0x0F, last]), register, other)
    }
}
