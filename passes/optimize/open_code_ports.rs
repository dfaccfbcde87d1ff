//! Reads and writes a character or a byte in line, when the port's buffer allows.
//!
//! That takes a few tests, a load and a store. Anything else, such as an empty buffer or a character
//! outside ASCII, goes to the service, in a cold block.
//!
//!     (procedure f$1 (p.2) (entry$3 (set! b.4 (call read-u8 p.2)) (return b.4)))
//!  => (procedure f$1 (p.2)
//!       (entry$3
//!         (branch (is port p.2) ready$7 service$5))
//!       (ready$7
//!         (set! t.8 (mref word [p.2 1]))
//!         (set! t.9 (fxand t.8 200))
//!         (branch (word= t.9 200) ready$10 service$5))
//!       (ready$10
//!         (set! t.11 (mref word [p.2 9]))
//!         (set! t.12 (mref word [p.2 17]))
//!         (branch (word< t.11 t.12) ready$13 service$5))
//!       (ready$13
//!         (set! t.14 (mref word [p.2 25]))
//!         (set! t.15 (mref byte [t.14 1 t.11]))
//!         (set! t.16 (fx+ t.11 8))
//!         (minit! word [p.2 9] t.16)
//!         (set! b.4 t.15)
//!         (jump done$6))
//!       (done$6
//!         (return b.4))
//!       (service$5
//!         cold
//!         (set! b.4 (call read-u8 p.2))
//!         (jump done$6)))

use crate::common::layout::{self, Root, TAG_BITS, WORD};
use crate::common::values::ports::{Field, Flags};
use crate::languages::{blocks::*, prelude::*};
use crate::passes::rewrites::{tidy::tidy, writer::Writer};

const ONE: i64 = 1 << TAG_BITS;
const PAST_ASCII: i64 = 0x80 << TAG_BITS;

pub fn open_code_ports(mut program: Program, names: &mut Names) -> Program {
    for procedure in &mut program.procedures {
        let old = std::mem::take(&mut procedure.blocks);
        let count = old.len();
        let new = Vec::from_iter(old.into_iter().flat_map(|block| split(block, names)));
        procedure.blocks = if new.len() == count { new } else { tidy(new) };
    }
    program
}

/// What a service does with one item, which is `TEXTUAL` or `BINARY`.
#[derive(Clone, Copy)]
enum Transfer {
    Peek(Flags),
    Read(Flags),
    Write(Flags),
}

fn transfer(instruction: &Instruction) -> Option<(Var, Transfer, Vec<Atom>)> {
    let Instruction::Set(set) = instruction else { return None };
    let Operation::Call(call) = &set.value else { return None };
    let transfer = match call.callee {
        Callee::Service(Service::PEEK_CHAR) => Transfer::Peek(Flags::TEXTUAL),
        Callee::Service(Service::PEEK_U8) => Transfer::Peek(Flags::BINARY),
        Callee::Service(Service::READ_CHAR) => Transfer::Read(Flags::TEXTUAL),
        Callee::Service(Service::READ_U8) => Transfer::Read(Flags::BINARY),
        Callee::Service(Service::WRITE_CHAR) => Transfer::Write(Flags::TEXTUAL),
        Callee::Service(Service::WRITE_U8) => Transfer::Write(Flags::BINARY),
        _ => return None,
    };
    Some((set.target, transfer, call.operands.clone()))
}

fn split(block: Block, names: &mut Names) -> Vec<Block> {
    if block.cold.is_some() || block.instructions.iter().all(|it| transfer(it).is_none()) {
        return vec![block];
    }
    let (mut code, mut slow_blocks) = (Writer::new(block.label, None), Vec::new());
    for instruction in block.instructions {
        let Some((result, transfer, operands)) = transfer(&instruction) else {
            code.instructions.push(instruction);
            continue;
        };
        let (slow, done) = (names.label("service"), names.label("done"));
        at(instruction.span(), || {
            let value = Fast { code: &mut code, names, slow }.transfer(transfer, &operands);
            code.set(result, value);
            code.jump(done);
            slow_blocks.push(block! { (,slow ,Cold::Cold ,instruction (jump ,done)) });
        });
        code.label = done;
    }
    code.end(block.exit);
    code.blocks.append(&mut slow_blocks);
    code.blocks
}

/// Writes the usual case. It changes nothing until every test has passed.
struct Fast<'a> {
    code: &'a mut Writer,
    names: &'a mut Names,
    slow: Label,
}

impl Fast<'_> {
    fn transfer(&mut self, transfer: Transfer, operands: &[Atom]) -> Operation {
        match transfer {
            Transfer::Peek(kind) | Transfer::Read(kind) => {
                let port = self.port(operands[0], Root::InputPort, Flags::INPUT | kind, 0);
                let (position, end) =
                    (self.field(port, Field::Position), self.field(port, Field::End));
                self.require(test! { (word< ,position ,end) });
                let buffer = self.field(port, Field::Buffer);
                let byte =
                    self.name(operation! { (mref ,Unit::Byte ,(byte_at(buffer, position))) });
                let is_text = kind.contains(Flags::TEXTUAL);
                if is_text {
                    self.require(test! { (word< ,byte ,PAST_ASCII) });
                }
                if let Transfer::Read(_) = transfer {
                    self.advance(port, position);
                }
                if is_text {
                    operation! { (fixnum->char ,byte) }
                } else {
                    byte.into()
                }
            }
            Transfer::Write(kind) => {
                let byte = self.byte(operands[0], kind);
                let port = self.port(
                    operands[1],
                    Root::OutputPort,
                    Flags::OUTPUT | kind,
                    Flags::EAGER.word(),
                );
                let (position, buffer) =
                    (self.field(port, Field::Position), self.field(port, Field::Buffer));
                let size = self.name(operation! { (bytevector-length ,buffer) });
                self.require(test! { (word< ,position ,size) });
                self.store(Unit::Byte, byte_at(buffer, position), byte);
                self.advance(port, position);
                Atom::Integer(layout::VOID).into()
            }
        }
    }

    /// The port that is `given`, or else the `current` one. It is open, with none of the `unwanted` flags.
    fn port(&mut self, given: Atom, current: Root, wanted: Flags, unwanted: i64) -> Atom {
        let port = match given {
            Atom::Integer(layout::ABSENT) => {
                self.name(operation! { (global ,(RuntimeWord::Root(current as usize))) })
            }
            _ => given,
        };
        self.require(test! { (is ,Type::Port ,port) });
        let (flags, wanted) = (self.field(port, Field::Flags), (wanted | Flags::OPEN).word());
        let flags = self.name(operation! { (fxand ,flags ,(wanted | unwanted)) });
        self.require(test! { (word= ,flags ,wanted) });
        port
    }

    fn byte(&mut self, item: Atom, kind: Flags) -> Atom {
        if kind.contains(Flags::BINARY) {
            self.require(test! { (is ,Type::Byte ,item) });
            return item;
        }
        self.require(test! { (is ,Type::Char ,item) });
        let code = self.name(operation! { (char->fixnum ,item) });
        self.require(test! { (word< ,code ,PAST_ASCII) });
        code
    }

    fn advance(&mut self, port: Atom, position: Atom) {
        let next = self.name(operation! { (fx+ ,position ,ONE) });
        self.store(Unit::Word, address! { [,port ,(Field::Position.offset())] }, next);
    }

    fn field(&mut self, port: Atom, field: Field) -> Atom {
        self.name(operation! { (mref ,Unit::Word [,port ,(field.offset())]) })
    }

    fn store(&mut self, unit: Unit, address: Address, value: Atom) {
        self.code.instructions.push(instruction! { (minit! ,unit ,address ,value) });
    }

    fn name(&mut self, value: Operation) -> Atom {
        let t = self.names.var("t");
        self.code.set(t, value);
        t.into()
    }

    fn require(&mut self, test: Test) {
        self.code.require(test, true, self.names.label("ready"), self.slow);
    }
}

fn byte_at(buffer: Atom, position: Atom) -> Address {
    address! { [,buffer ,(WORD - layout::OBJECT_TAG) ,position] }
}
