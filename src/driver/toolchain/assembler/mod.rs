//! Assembles the text that `generate-x86-64` writes, in a tenth of the system's assembler's time.
//!
//! It knows only the instructions and directives of that pass, less those for `-g`, and encodes
//! them as GNU `as` does. At anything else it gives up, and the system's assembler takes the
//! whole text. So it need never explain a fault, and `None` means the same in all of these files.

mod elf;
mod encoding;
mod object;
mod scanner;

use encoding::{Address, Operand, Width};
use object::{Field, Object, Section, Value};
use scanner::Scanner;

/// The bytes of an object file, unless `text` has something that only the system's assembler knows.
pub fn assemble(text: &str) -> Option<Vec<u8>> {
    // Positions are kept in 32 bits.
    i32::try_from(text.len()).ok()?;
    let mut assembler = Assembler {
        scanner: Scanner::new(text),
        object: Object::default(),
        is_intel: false,
        has_stack_note: false,
    };
    while !assembler.scanner.is_finished() {
        assembler.line()?;
    }
    if !assembler.has_stack_note {
        return None;
    }
    Some(elf::write(assembler.object.finish()?))
}

struct Assembler<'a> {
    scanner: Scanner<'a>,
    object: Object<'a>,
    is_intel: bool,
    /// Whether the section that asks for a stack with no code in it has begun. It holds nothing.
    has_stack_note: bool,
}

impl<'a> Assembler<'a> {
    fn line(&mut self) -> Option<()> {
        if self.scanner.end_line() {
            return Some(());
        }
        let name = self.scanner.name().filter(|_| !self.has_stack_note)?;
        if self.scanner.take(":") {
            let symbol = self.object.symbol(name);
            return self.object.define_here(symbol);
        }
        if name.starts_with('.') {
            self.directive(name)?;
        } else {
            self.instruction(name)?;
        }
        self.scanner.end_line().then_some(())
    }

    fn directive(&mut self, name: &str) -> Option<()> {
        match name {
            ".long" => self.numbers(Field::Unsigned32)?,
            ".quad" => self.numbers(Field::Whole64)?,
            ".ascii" => self.scanner.string(self.object.bytes())?,
            ".p2align" => self.object.align(self.scanner.number()?)?,
            ".text" => self.object.section = Section::Text,
            ".data" => self.object.section = Section::Data,
            ".section" if self.scanner.take(".rodata") => self.object.section = Section::ReadOnly,
            ".section" => {
                self.scanner.expect(".note.GNU-stack, \"\", @progbits")?;
                self.has_stack_note = true;
            }
            ".intel_syntax" => {
                self.scanner.expect("noprefix")?;
                self.is_intel = true;
            }
            ".globl" => {
                let symbol = self.object.symbol(self.scanner.name()?);
                self.object[symbol].is_global = true;
            }
            ".type" => {
                let symbol = self.object.symbol(self.scanner.name()?);
                self.scanner.expect(", @function")?;
                self.object[symbol].is_function = true;
            }
            ".size" => {
                let symbol = self.object.symbol(self.scanner.name()?);
                self.scanner.expect(", . - ")?;
                let start = self.object.symbol(self.scanner.name()?);
                self.object[symbol].extent = Some((start, self.object.here()));
            }
            ".set" => {
                let symbol = self.object.symbol(self.scanner.name()?);
                self.scanner.expect(",")?;
                let value = self.value()?;
                self.object.define_as(symbol, value)?;
            }
            _ => return None,
        }
        Some(())
    }

    fn numbers(&mut self, field: Field) -> Option<()> {
        loop {
            let value = self.value()?;
            self.object.put(field, value)?;
            if !self.scanner.take(",") {
                return Some(());
            }
        }
    }

    /// A number or a symbol, plus or minus some numbers.
    fn value(&mut self) -> Option<Value> {
        let mut value = if self.scanner.is_at_number() {
            Value::from(self.scanner.number()?)
        } else {
            Value::from(match self.scanner.name()? {
                "." => self.object.here(),
                name => self.object.symbol(name),
            })
        };
        loop {
            if self.scanner.take("+") {
                value.offset = value.offset.checked_add(self.scanner.number()?)?;
            } else if self.scanner.take("-") {
                value.offset = value.offset.checked_sub(self.scanner.number()?)?;
            } else {
                return Some(value);
            }
        }
    }

    fn instruction(&mut self, mnemonic: &str) -> Option<()> {
        if !self.is_intel {
            return None;
        }
        let (mut operands, mut count) = ([Operand::Immediate(Value::from(0)); 3], 0);
        while !self.scanner.is_at_line_end() {
            if count > 0 {
                self.scanner.expect(",")?;
            }
            *operands.get_mut(count)? = self.operand()?;
            count += 1;
        }
        encoding::encode(&mut self.object, mnemonic, &operands[..count])
    }

    fn operand(&mut self) -> Option<Operand> {
        if self.scanner.is_at_number() {
            return Some(Operand::Immediate(self.value()?));
        }
        if self.scanner.take("[") {
            return self.memory(None);
        }
        let name = self.scanner.name()?;
        if let Some(register) = encoding::register(name) {
            return Some(register);
        }
        let width = match name {
            "offset" => return Some(Operand::Immediate(self.value()?)),
            "byte" => Width::Byte,
            "dword" => Width::Dword,
            "qword" => Width::Qword,
            _ => return Some(Operand::Target(self.object.symbol(name))),
        };
        self.scanner.expect("ptr [")?;
        self.memory(Some(width))
    }

    /// What follows a `[`.
    fn memory(&mut self, width: Option<Width>) -> Option<Operand> {
        let mut address = Address::default();
        let mut sign = 1;
        loop {
            if self.scanner.is_at_number() {
                let offset = &mut address.displacement.offset;
                *offset = offset.checked_add(self.scanner.number()?.checked_mul(sign)?)?;
            } else {
                let name = self.scanner.name().filter(|_| sign == 1)?;
                self.add_to_address(name, &mut address)?;
            }
            if self.scanner.take("]") {
                return Some(Operand::Memory(width, address));
            }
            sign = if self.scanner.take("+") {
                1
            } else {
                self.scanner.expect("-")?;
                -1
            };
        }
    }

    fn add_to_address(&mut self, name: &'a str, address: &mut Address) -> Option<()> {
        let is_repeated = match encoding::register(name) {
            Some(Operand::Register(Width::Qword, number)) => {
                if self.scanner.take("*") {
                    let scale = self.scanner.number()?;
                    address.index.replace((number, scale)).is_some()
                } else if address.base.is_some() {
                    address.index.replace((number, 1)).is_some()
                } else {
                    address.base.replace(number).is_some()
                }
            }
            Some(_) => return None,
            None if name == "rip" => std::mem::replace(&mut address.is_relative, true),
            None => {
                let symbol = self.object.symbol(name);
                address.displacement.symbol.replace(symbol).is_some()
            }
        };
        (!is_repeated).then_some(())
    }
}
