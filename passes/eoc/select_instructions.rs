//! Turns each statement into x86 instructions, which may still have variables for operands.
//!
//! An instruction overwrites one of its operands, so `x = a + b` first copies `a` to `x`. Booleans
//! are 0 and 1. An object is reached through `r11`, since its variable might end up in memory.
//!
//!     (procedure (main.1) Integer (locals [x.3 : Integer])
//!       (start$2 (assign x.3 (read)) (return (+ x.3 10))))
//!  => (procedure main$1 (locals [x.3 : Integer])
//!       (start$2
//!         (callq read_int 0)
//!         (movq rax x.3)
//!         (movq x.3 rax)
//!         (addq 10 rax)
//!         (jmp conclusion)))

use crate::languages::eoc::contract::{ARGUMENTS, Header, TRAPPED, WORD};
use crate::languages::eoc_locals::{self as source, Atom, Exp, Statement, Tail};
use crate::languages::{prelude::*, x86_variables::*};
use Register::{R11, R15, Rax};

pub fn select_instructions(program: source::Program) -> Program {
    let procedures = program.procedures.into_iter().map(|it| at(it.span, || procedure(it)));
    Program { span: program.span, procedures: procedures.collect() }
}

fn procedure(procedure: source::Procedure) -> Procedure {
    let mut code = Code::default();
    for (param, register) in procedure.params.iter().zip(ARGUMENTS) {
        code.add([instruction! { (movq ,register ,param.var) }]);
    }
    let blocks = procedure.blocks.into_iter().map(|block| {
        for statement in block.statements {
            at(statement.span(), || match statement {
                Statement::Assign(it) => code.exp(it.exp, it.var.into()),
                Statement::Effect(it) => code.exp(it.exp, Rax.into()),
            });
        }
        at(block.tail.span(), || code.tail(block.tail));
        block! { (,block.label ,@(code.0.drain(..))) }
    });
    procedure! { (procedure ,(procedure.name.label()) (locals ,@procedure.locals) ,@blocks) }
}

fn arg(atom: Atom) -> Arg {
    match atom {
        Atom::Var(x) => x.into(),
        Atom::TypedLiteral(TypedLiteral::Integer(number)) => number.into(),
        Atom::TypedLiteral(TypedLiteral::Boolean(truth)) => i64::from(truth).into(),
    }
}

/// Word number `position` of the object at `r11`. The header is word 0.
fn word(position: i64) -> Arg {
    arg! { (deref ,R11 ,(WORD * position)) }
}

/// The instructions of the block so far.
#[derive(Default)]
struct Code(Vec<Instruction>);

impl Code {
    fn add(&mut self, instructions: impl IntoIterator<Item = Instruction>) {
        self.0.extend(instructions);
    }

    fn mov(&mut self, source: impl Into<Arg>, target: impl Into<Arg>) {
        self.apply(Opcode::Movq, source, target);
    }

    fn apply(&mut self, opcode: Opcode, source: impl Into<Arg>, target: impl Into<Arg>) {
        self.add([instruction! { (,opcode ,(source.into()) ,(target.into())) }]);
    }

    /// Gives the number of `arguments`.
    fn pass(&mut self, arguments: impl IntoIterator<Item = Arg>) -> i64 {
        arguments.into_iter().zip(ARGUMENTS).map(|(it, register)| self.mov(it, register)).count()
            as i64
    }

    fn call_runtime<const N: usize>(&mut self, function: RuntimeFunction, arguments: [Arg; N]) {
        let arity = self.pass(arguments);
        self.add([instruction! { (callq ,function ,arity) }]);
    }

    fn tail(&mut self, tail: Tail) {
        match tail {
            Tail::Return(it) => {
                self.exp(it.exp, Rax.into());
                self.add([instruction! { (jmp ,Conclusion::Conclusion) }]);
            }
            Tail::Goto(it) => self.add([instruction! { (jmp ,it.label) }]),
            Tail::IfStmt(it) => {
                let code = self.compare(it.comparison, it.left, it.right);
                self.add([
                    instruction! { (jmp-if ,code ,it.then) },
                    instruction! { (jmp ,it.otherwise) },
                ]);
            }
            Tail::TailCall(it) => {
                let arity = self.pass(it.operands.into_iter().map(arg));
                self.add([instruction! { (tail-jmp ,(arg(it.callee)) ,arity) }]);
            }
        }
    }

    /// `cmpq` takes its operands the other way round.
    fn compare(&mut self, comparison: TypedPrimitive, left: Atom, right: Atom) -> ConditionCode {
        self.apply(Opcode::Cmpq, arg(right), arg(left));
        comparison.condition_code().expect("only a comparison is tested")
    }

    /// Puts the value of `exp` in `target`.
    fn exp(&mut self, exp: Exp, target: Arg) {
        match exp {
            Exp::Leaf(it) => self.mov(arg(it.atom), target),
            Exp::Prim(it) => self.primitive(it.primitive, &it.operands, target),
            Exp::FunRef(it) => {
                self.apply(Opcode::Leaq, arg! { (global ,(it.name.label())) }, target)
            }
            Exp::GlobalValue(it) => self.mov(arg! { (global ,it.name) }, target),
            Exp::Call(it) => {
                let arity = self.pass(it.operands.into_iter().map(arg));
                self.add([instruction! { (indirect-callq ,(arg(it.callee)) ,arity) }]);
                self.mov(Rax, target);
            }
            Exp::Allocate(it) => self.allocate_tuple(it.length, &it.declared, 0, target),
            Exp::AllocateClosure(it) => {
                self.allocate_tuple(it.length, &it.declared, it.arity, target)
            }
            Exp::AllocateArray(it) => self.allocate_array(it.length, &it.declared, target),
        }
    }

    fn primitive(&mut self, primitive: TypedPrimitive, operands: &[Atom], target: Arg) {
        use {Opcode::*, TypedPrimitive::*};
        const VOID: i64 = 0;
        match (primitive, operands) {
            (Add, &[left, right]) => self.arithmetic(Addq, left, right, target),
            (Subtract, &[left, right]) => self.arithmetic(Subq, left, right, target),
            (Multiply, &[left, right]) => self.arithmetic(Imulq, left, right, target),
            (Not, &[truth]) => self.arithmetic(Xorq, truth, TypedLiteral::TRUE.into(), target),
            (Subtract, &[number]) => {
                self.mov(arg(number), target.clone());
                self.add([instruction! { (negq ,target) }]);
            }
            (IsEq | Less | LessOrEqual | Greater | GreaterOrEqual, &[left, right]) => {
                let code = self.compare(primitive, left, right);
                self.add([instruction! { (set ,code ,ByteRegister::Al) }]);
                self.apply(Movzbq, ByteRegister::Al, target);
            }
            (Read, []) => {
                self.call_runtime(RuntimeFunction::ReadInt, []);
                self.mov(Rax, target);
            }
            (VectorRef | ArrayRef, &[object, index]) => {
                let slot = self.slot(object, index);
                self.mov(slot, target);
            }
            (VectorSet | ArraySet, &[object, index, value]) => {
                let slot = self.slot(object, index);
                self.mov(arg(value), slot);
                self.mov(VOID, target);
            }
            (VectorLength, &[tuple]) => {
                self.header_field(tuple, Header::LENGTH_SHIFT, Header::LENGTH_MASK, target)
            }
            (ProcedureArity, &[closure]) => {
                self.header_field(closure, Header::ARITY_SHIFT, Header::ARITY_MASK, target)
            }
            (ArrayLength, &[array]) => self.header_field(
                array,
                Header::ARRAY_LENGTH_SHIFT,
                Header::MOST_ELEMENTS - 1,
                target,
            ),
            (Collect, &[bytes]) => {
                self.call_runtime(RuntimeFunction::Collect, [R15.into(), arg(bytes)]);
                self.mov(VOID, target);
            }
            (Exit, []) => self.call_runtime(RuntimeFunction::Exit, [i64::from(TRAPPED).into()]),
            (Void, []) => self.mov(VOID, target),
            _ => unreachable!("`{}` is gone by now, or has other operands", primitive.name()),
        }
    }

    /// In `x = a - x`, copying `a` to `x` would destroy the other operand.
    fn arithmetic(&mut self, opcode: Opcode, left: Atom, right: Atom, target: Arg) {
        if matches!((right, &target), (Atom::Var(x), Arg::Var(y)) if x == *y) {
            self.arithmetic(opcode, left, right, Rax.into());
            return self.mov(Rax, target);
        }
        self.mov(arg(left), target.clone());
        self.apply(opcode, arg(right), target);
    }

    fn slot(&mut self, object: Atom, index: Atom) -> Arg {
        if let Atom::TypedLiteral(TypedLiteral::Integer(index @ 0..=0xFFFF)) = index {
            self.mov(arg(object), R11);
            return word(1 + index);
        }
        self.mov(arg(index), R11);
        self.apply(Opcode::Imulq, WORD, R11);
        self.apply(Opcode::Addq, arg(object), R11);
        word(1)
    }

    fn header_field(&mut self, object: Atom, shift: i64, mask: i64, target: Arg) {
        self.mov(arg(object), R11);
        self.mov(word(0), target.clone());
        self.apply(Opcode::Sarq, shift, target.clone());
        self.apply(Opcode::Andq, mask, target);
    }

    /// Takes `bytes` from the heap, and leaves their address in `r11`.
    fn allocate(&mut self, bytes: Arg) {
        let free = arg! { (global ,RuntimeVariable::FreePointer) };
        self.mov(free.clone(), R11);
        self.apply(Opcode::Addq, bytes, free);
    }

    fn allocate_tuple(&mut self, length: i64, declared: &StaticType, arity: i64, target: Arg) {
        let StaticType::Vector(slots) = declared else { unreachable!("a tuple has its type") };
        let pointers = Vec::from_iter(slots.iter().map(StaticType::is_pointer));
        self.allocate((WORD * (1 + length)).into());
        self.mov(Header::tuple(&pointers, arity).0, word(0));
        self.mov(R11, target);
    }

    fn allocate_array(&mut self, length: Atom, declared: &StaticType, target: Arg) {
        let StaticType::Array(element) = declared else { unreachable!("an array has its type") };
        self.arithmetic(Opcode::Addq, length, TypedLiteral::ONE.into(), Rax.into());
        self.apply(Opcode::Imulq, WORD, Rax);
        self.allocate(Rax.into());
        self.mov(arg(length), word(0));
        self.apply(Opcode::Salq, Header::ARRAY_LENGTH_SHIFT, word(0));
        self.apply(Opcode::Orq, Header::array(element.is_pointer()).0, word(0));
        self.mov(R11, target);
    }
}
