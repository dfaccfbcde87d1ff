//! What each primitive does, once its operands are known to have the types in its signature.

use super::code::Steps;
use crate::common::layout::{self, TAG_BITS};
use crate::languages::prelude::*;
use crate::languages::represented::*;

/// A box is a pair with nothing in its cdr.
const BOX: Type = Type::Pair;
/// An environment is a vector that is never checked.
const ENVIRONMENT: Type = Type::Vector;

/// An operand that the compiler itself wrote as a constant index.
fn index(operand: Atom) -> i64 {
    if let Atom::Integer(word) = operand {
        word >> TAG_BITS
    } else {
        panic!("a slot's number must be a constant")
    }
}

fn symbol(operand: Atom) -> Symbol {
    if let Atom::Immediate(Immediate::Symbol(name)) = operand {
        name
    } else {
        panic!("a name must be a quoted symbol")
    }
}

fn runtime_word(operand: Atom) -> Place {
    RuntimeWord::named(symbol(operand).as_str())
        .expect("the runtime has no word of this name")
        .into()
}

fn misplaced(primitive: Primitive) -> ! {
    panic!("{} is in the wrong context", primitive.name())
}

impl Steps<'_> {
    pub fn value_primitive(&mut self, primitive: Primitive, operands: &[Atom]) -> Operation {
        use Primitive as P;
        let span = self.span;
        let leaf = |atom: Atom| Operation::from(Leaf { span, atom });
        let unary = |operator: UnaryOperator| {
            Operation::from(Unary { span, operator, operand: operands[0] })
        };
        let routine = |routine: Routine| {
            Operation::from(Call { span, callee: routine.into(), operands: operands.to_vec() })
        };
        if let Some(operator) = primitive.generic_operator() {
            return Arithmetic { span, operator, left: operands[0], right: operands[1] }.into();
        }
        if let Some(path) = primitive.pair_path() {
            return self.follow(path, operands[0]);
        }
        match (primitive, operands) {
            (P::Cons, _) => leaf(self.object(Type::Pair, operands)),
            (P::List, _) => {
                leaf(operands.iter().rfold(Self::constant(Immediate::Null), |rest, &item| {
                    self.object(Type::Pair, &[item, rest])
                }))
            }
            (P::Box, &[value]) => leaf(self.object(BOX, &[value, Atom::Integer(0)])),
            (P::Unbox, &[cell]) => self.load(self.field(BOX, cell, 0)),
            (P::Vector, _) => leaf(self.object(
                Type::Vector,
                &[&[Self::constant(Immediate::index(operands.len()))], operands].concat(),
            )),
            (P::Record, _) => leaf(self.object(Type::Record, operands)),
            (P::MakeEnvironment, &[slots]) => {
                let environment = self.name(Allocate {
                    span,
                    kind: ENVIRONMENT,
                    bytes: (1 + index(slots)) * layout::WORD,
                });
                self.act(Store {
                    span,
                    unit: Unit::Word,
                    address: self.field(ENVIRONMENT, environment, 0),
                    value: slots,
                });
                leaf(environment)
            }
            (P::RecordDescriptor, &[record]) => self.load(self.field(Type::Record, record, 0)),
            (P::RecordRef, &[record, slot]) => {
                self.load(self.field(Type::Record, record, 1 + index(slot)))
            }
            (P::ProcedureRef, &[closure, slot]) => {
                self.load(self.field(Type::Procedure, closure, 1 + index(slot)))
            }
            (P::EnvironmentRef, &[environment, slot]) => {
                self.load(self.field(ENVIRONMENT, environment, 1 + index(slot)))
            }
            (P::VectorRef | P::StringRef | P::BytevectorRef, &[sequence, index]) => {
                let (unit, address) = self.element_of(primitive, sequence, index);
                Load { span, unit, address }.into()
            }
            (P::FloorShift, &[left, right]) => {
                Binary { span, operator: WordOperator::FloorShift, left, right }.into()
            }
            (P::VectorLength, _) => unary(UnaryOperator::VectorLength),
            (P::StringLength, _) => unary(UnaryOperator::StringLength),
            (P::BytevectorLength, _) => unary(UnaryOperator::BytevectorLength),
            (P::CharToInteger, _) => unary(UnaryOperator::CharToFixnum),
            (P::IntegerToChar, _) => unary(UnaryOperator::FixnumToChar),
            (P::Address, _) => unary(UnaryOperator::Address),
            (P::ValuesMarker, _) => unary(UnaryOperator::ValuesMarker),
            (P::RuntimeRef, &[name]) => LoadPlace { span, place: runtime_word(name) }.into(),
            (P::Apply, _) => routine(Routine::Apply),
            (P::CallWithFrames, _) => routine(Routine::CallWithFrames),
            (P::ReturnToFrames, _) => routine(Routine::ReturnToFrames),
            (P::Service(service), _) => self.service(service, operands),
            _ => misplaced(primitive),
        }
    }

    pub fn effect_primitive(&mut self, primitive: Primitive, operands: &[Atom]) {
        use Primitive as P;
        let span = self.span;
        let fill = |address: Address, value: Atom| Store { span, unit: Unit::Word, address, value };
        match (primitive, operands) {
            (P::SetCar | P::SetBox, &[pair, value]) => {
                self.mutate(self.field(Type::Pair, pair, 0), value)
            }
            (P::SetCdr, &[pair, value]) => self.mutate(self.field(Type::Pair, pair, 1), value),
            (P::RecordSet, &[record, slot, value]) => {
                self.mutate(self.field(Type::Record, record, 1 + index(slot)), value)
            }
            (P::ProcedureSet, &[closure, slot, value]) => {
                self.act(fill(self.field(Type::Procedure, closure, 1 + index(slot)), value))
            }
            (P::EnvironmentSet, &[environment, slot, value]) => {
                self.act(fill(self.field(ENVIRONMENT, environment, 1 + index(slot)), value))
            }
            (P::VectorSet | P::StringSet | P::BytevectorSet, &[sequence, index, value]) => {
                match self.element_of(primitive, sequence, index) {
                    (Unit::Word, address) => self.mutate(address, value),
                    (unit, address) => self.act(Store { span, unit, address, value }),
                }
            }
            (P::RuntimeSet, &[name, value]) => {
                self.act(StorePlace { span, place: runtime_word(name), value })
            }
            (P::Count, &[name, amount]) => {
                let count = self.name(LoadPlace { span, place: runtime_word(name) });
                let value = self.name(Binary {
                    span,
                    operator: WordOperator::Add,
                    left: count,
                    right: amount,
                });
                self.act(StorePlace { span, place: runtime_word(name), value });
            }
            (_, &[operand, name]) if let Some(kind) = primitive.checked_type() => {
                self.who = symbol(name);
                self.check_type(kind, operand);
            }
            (P::CheckDefined, &[flag, name]) => {
                self.who = symbol(name);
                self.check(
                    self.compare(Relation::NotEqual, flag, Self::constant(Immediate::FALSE)),
                    Complaint::Fault(Fault::Early),
                    Vec::new(),
                );
            }
            (P::CheckRecord, &[operand, descriptor, name]) => {
                self.who = symbol(name);
                self.check(
                    Instance { span, operand, descriptor },
                    Complaint::Fault(Fault::Instance),
                    vec![operand, descriptor],
                );
            }
            (P::CheckValues, &[result, marker]) => {
                self.who = Symbol::new("");
                self.check(
                    self.compare(Relation::Equal, result, marker),
                    Complaint::Fault(Fault::ValueCount),
                    vec![result, marker],
                );
            }
            (P::Service(service), _) => _ = self.name(self.service(service, operands)),
            _ => misplaced(primitive),
        }
    }

    pub fn predicate_primitive(&mut self, primitive: Primitive, operands: &[Atom]) -> Test {
        use Primitive as P;
        let span = self.span;
        if let Some(kind) = primitive.tested_type() {
            return Is { span, kind, operand: operands[0] }.into();
        }
        // Only a number in a box, or a NaN, is `eqv?` to something other than itself.
        let is_unique = |atom: &Atom| match *atom {
            Atom::Integer(word) => !Type::Flonum.admits(word) || !layout::self_untag(word).is_nan(),
            other => matches!(other, Atom::Immediate(Immediate::Symbol(_))),
        };
        if let (Some(relation), &[left, right]) = (primitive.char_relation(), operands) {
            return self.compare(relation, left, right);
        }
        match (primitive, operands, primitive.generic_relation()) {
            (P::IsEqv, &[left, right], _) if operands.iter().any(is_unique) => {
                self.compare(Relation::Equal, left, right)
            }
            (_, &[left, right], Some(relation)) => {
                CompareNumbers { span, relation, left, right }.into()
            }
            (P::IsEq, &[left, right], _) => self.compare(Relation::Equal, left, right),
            (P::IsNull, &[operand], _) => {
                self.compare(Relation::Equal, operand, Self::constant(Immediate::Null))
            }
            (P::IsEof, &[operand], _) => {
                self.compare(Relation::Equal, operand, Self::constant(Immediate::Eof))
            }
            (P::IsInstance, &[operand, descriptor], _) => {
                Instance { span, operand, descriptor }.into()
            }
            (P::Service(service), ..) => {
                let answer = self.name(self.service(service, operands));
                self.compare(Relation::NotEqual, answer, Self::constant(Immediate::FALSE))
            }
            _ => misplaced(primitive),
        }
    }

    fn compare(&self, relation: Relation, left: Atom, right: Atom) -> Test {
        Compare { span: self.span, relation, left, right }.into()
    }

    /// The last letter of `path` is the first step.
    fn follow(&mut self, path: &str, pair: Atom) -> Operation {
        let (outer, step) = path.split_at(path.len() - 1);
        let part = self.load(self.field(Type::Pair, pair, i64::from(step == "d")));
        if outer.is_empty() {
            return part;
        }
        let part = self.name(part);
        self.check_type(Type::Pair, part);
        self.follow(outer, part)
    }

    fn element_of(&mut self, primitive: Primitive, sequence: Atom, index: Atom) -> (Unit, Address) {
        let (unit, kind, length) = match primitive {
            Primitive::VectorRef | Primitive::VectorSet => {
                (Unit::Word, Type::Vector, UnaryOperator::VectorLength)
            }
            Primitive::StringRef | Primitive::StringSet => {
                (Unit::Char, Type::String, UnaryOperator::StringLength)
            }
            _ => (Unit::Byte, Type::Bytevector, UnaryOperator::BytevectorLength),
        };
        (unit, self.element(kind, length, sequence, index))
    }

    fn service(&self, service: Service, operands: &[Atom]) -> Operation {
        let mut operands = operands.to_vec();
        operands.resize(Primitive::Service(service).signature().most, Self::absent());
        Call { span: self.span, callee: service.into(), operands }.into()
    }
}
