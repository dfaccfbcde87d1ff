//! Expands generic arithmetic into a fixnum case in line, and a call of the runtime for the rest.
//!
//! Fixnums have the tag 0, so they are added and compared just as they are.
//!
//!     (procedure f$1 (exactly 2) (live) (set! rdx (+ rdi rsi)) (return))
//!  => (procedure f$1 (exactly 2)
//!       (live)
//!       (jump-unless (fixnums rdi rsi) generic$2)
//!       (set! rax (fx+ rdi rsi))
//!       (jump-if (overflowed) generic$2)
//!       (set! rdx rax)
//!       (out-of-line generic$2
//!         (set! rax rdi)
//!         (set! r11 rsi)
//!         (assist schist_generic_add '+)
//!         (set! rdx rax)
//!         (jump back$3))
//!       (label back$3)
//!       (return))

use crate::common::layout;
use crate::languages::arithmetic_expanded::*;
use crate::languages::checks_expanded as source;
use crate::languages::prelude::*;

pub fn expand_arithmetic(program: source::Program, names: &mut Names) -> Program {
    Expand { names, code: Vec::new() }.program(program)
}

struct Expand<'a> {
    names: &'a mut Names,
    /// Each expansion adds all of its instructions here but the last, which it returns.
    code: Vec<Instruction>,
}

const SCRATCH: Location = Location::Register(Register::SCRATCH);

fn copy(span: Span, target: Location, atom: Atom) -> Instruction {
    Set { span, target, value: Leaf { span, atom }.into() }.into()
}

fn jump_if(span: Span, sense: Sense, test: impl Into<Test>, label: Label) -> Instruction {
    JumpIf { span, sense, test: test.into(), label }.into()
}

/// Leaves the routine's result in the scratch register.
fn assist(span: Span, routine: Routine, who: &str, left: Atom, right: Atom) -> Vec<Instruction> {
    let call = Assist { span, routine, who: Some(Symbol::new(who)) }.into();
    vec![copy(span, SCRATCH, left), copy(span, Register::SECOND_SCRATCH.into(), right), call]
}

fn routine(operator: GenericOperator) -> Routine {
    match operator {
        GenericOperator::Add => Routine::Add,
        GenericOperator::Subtract => Routine::Subtract,
        GenericOperator::Multiply => Routine::Multiply,
        GenericOperator::Divide => Routine::Divide,
        GenericOperator::Quotient => Routine::Quotient,
        GenericOperator::Remainder => Routine::Remainder,
        GenericOperator::Modulo => Routine::Modulo,
        GenericOperator::And => Routine::And,
        GenericOperator::Or => Routine::Or,
        GenericOperator::Xor => Routine::Xor,
        GenericOperator::FixnumAdd => Routine::FixnumAdd,
        GenericOperator::FixnumSubtract => Routine::FixnumSubtract,
        GenericOperator::FixnumMultiply => Routine::FixnumMultiply,
    }
}

/// Whether `atom` is a constant that is not a fixnum.
fn is_never_fixnum(atom: Atom) -> bool {
    !matches!(atom, Atom::Location(_))
        && !matches!(atom, Atom::Integer(word) if Type::Fixnum.admits(word))
}

impl Expand<'_> {
    fn arithmetic(
        &mut self,
        target: Location,
        source::Arithmetic { span, operator, left, right }: source::Arithmetic,
    ) -> Instruction {
        let mut slow_path = assist(span, routine(operator), operator.who(), left, right);
        let has_fast_path = |fast: &WordOperator| {
            !(is_never_fixnum(left)
                || is_never_fixnum(right)
                || fast.divides() && matches!(right, Atom::Integer(..=0)))
        };
        let Some(fast) = operator.on_fixnums().filter(has_fast_path) else {
            self.code.extend(slow_path);
            return copy(span, target, SCRATCH.into());
        };
        let (slow, back) = (self.names.label("generic"), self.names.label("back"));
        self.code.push(jump_if(span, Sense::Unless, Fixnums { span, left, right }, slow));
        if fast.divides() && !matches!(right, Atom::Integer(_)) {
            self.code.push(jump_if(
                span,
                Sense::If,
                Compare {
                    span,
                    relation: Relation::LessOrEqual,
                    left: right,
                    right: Atom::Integer(0),
                },
                slow,
            ));
        }
        let fixnums = Binary { span, operator: fast, left, right };
        if fast.can_overflow() {
            self.unless_overflow(target, fixnums, slow);
        } else {
            self.code.push(Set { span, target, value: fixnums.into() }.into());
        }
        slow_path.push(copy(span, target, SCRATCH.into()));
        self.out_of_line(span, slow, slow_path, back)
    }

    /// Sets `target`, or else goes to `label` with every variable as it was.
    fn unless_overflow(&mut self, target: Location, binary: Binary, label: Label) {
        let (span, operator) = (binary.span, binary.operator);
        let (left, right) = (binary.left, binary.right);
        let compute = |target: Location, operator: WordOperator| {
            let value = Binary { operator, ..binary }.into();
            Instruction::from(Set { span, target, value })
        };
        let overflowed = |label: Label| jump_if(span, Sense::If, Overflowed { span }, label);
        let inverse = match operator {
            WordOperator::Add => Some(WordOperator::Subtract),
            WordOperator::Subtract => Some(WordOperator::Add),
            _ => None,
        };
        // A sum can be made in place: wrapping loses nothing, so the inverse gets the operand back.
        match inverse.filter(|_| left == target.into() && left != right) {
            Some(inverse) => {
                let undo = self.names.label("overflow");
                let instructions = vec![compute(target, inverse), Jump { span, label }.into()];
                self.code.extend([
                    compute(target, operator),
                    overflowed(undo),
                    OutOfLine { span, label: undo, instructions }.into(),
                ]);
            }
            None if operator == WordOperator::Add && right == target.into() && left != right => {
                let (left, right) = (right, left);
                self.unless_overflow(target, Binary { left, right, ..binary }, label);
            }
            None => self.code.extend([
                compute(SCRATCH, operator),
                overflowed(label),
                copy(span, target, SCRATCH.into()),
            ]),
        }
    }

    /// An overflow test is nearly always followed by the operation itself, which then need not be
    /// redone.
    fn fuse(&mut self, first: &source::Instruction, second: &source::Instruction) -> bool {
        if let (source::Instruction::JumpIf(jump), source::Instruction::Set(set)) = (first, second)
            && let (Sense::If, source::Test::Overflows(test), source::Operation::Binary(binary)) =
                (jump.sense, &jump.test, &set.value)
            && (test.operator, test.left, test.right)
                == (binary.operator, binary.left, binary.right)
        {
            let source::Overflows { span, operator, left, right } = **test;
            self.unless_overflow(set.target, Binary { span, operator, left, right }, jump.label);
            return true;
        }
        false
    }

    fn comparison(
        &mut self,
        sense: Sense,
        label: Label,
        test: source::CompareNumbers,
    ) -> Instruction {
        let source::CompareNumbers { span, relation, left, right } = test;
        let who = relation.name();
        let mut slow_path = match relation {
            GenericRelation::Less => assist(span, Routine::Less, who, left, right),
            GenericRelation::LessOrEqual => assist(span, Routine::LessOrEqual, who, left, right),
            GenericRelation::Equal => assist(span, Routine::Equal, who, left, right),
            GenericRelation::GreaterOrEqual => assist(span, Routine::LessOrEqual, who, right, left),
            GenericRelation::Greater => assist(span, Routine::Less, who, right, left),
            GenericRelation::Eqv => assist(span, Routine::Eqv, who, left, right),
        };
        let is_true = Compare {
            span,
            relation: Relation::NotEqual,
            left: SCRATCH.into(),
            right: Atom::Integer(layout::FALSE),
        };
        let decide = jump_if(span, sense, is_true, label);
        if is_never_fixnum(left) || is_never_fixnum(right) {
            self.code.extend(slow_path);
            return decide;
        }
        let (slow, back) = (self.names.label("generic"), self.names.label("back"));
        self.code.push(match relation {
            GenericRelation::Eqv => {
                jump_if(span, Sense::Unless, Unique { span, operand: left }, slow)
            }
            _ => jump_if(span, Sense::Unless, Fixnums { span, left, right }, slow),
        });
        self.code.push(jump_if(
            span,
            sense,
            Compare { span, relation: relation.on_fixnums(), left, right },
            label,
        ));
        slow_path.push(decide);
        self.out_of_line(span, slow, slow_path, back)
    }

    fn out_of_line(
        &mut self,
        span: Span,
        label: Label,
        mut instructions: Vec<Instruction>,
        back: Label,
    ) -> Instruction {
        instructions.push(Jump { span, label: back }.into());
        self.code.push(OutOfLine { span, label, instructions }.into());
        Mark { span, label: back }.into()
    }
}

impl FromChecksExpanded for Expand<'_> {
    fn procedure(
        &mut self,
        source::Procedure { span, label, arity, instructions }: source::Procedure,
    ) -> Procedure {
        let mut instructions = instructions.into_iter().peekable();
        while let Some(instruction) = instructions.next() {
            if instructions.next_if(|next| self.fuse(&instruction, next)).is_some() {
                continue;
            }
            let last = self.instruction(instruction);
            self.code.push(last);
        }
        Procedure { span, label, arity, instructions: std::mem::take(&mut self.code) }
    }

    fn on_set(&mut self, set: source::Set) -> Instruction {
        match set.value {
            source::Operation::Arithmetic(arithmetic) => self.arithmetic(set.target, *arithmetic),
            _ => self.carry_set(set).into(),
        }
    }

    fn on_jump_if(&mut self, jump: source::JumpIf) -> Instruction {
        match jump.test {
            source::Test::CompareNumbers(test) => self.comparison(jump.sense, jump.label, *test),
            _ => self.carry_jump_if(jump).into(),
        }
    }

    fn on_arithmetic(&mut self, _: source::Arithmetic) -> Operation {
        unreachable!("it is expanded with its `set!`")
    }

    fn on_overflows(
        &mut self,
        source::Overflows { span, operator, left, right }: source::Overflows,
    ) -> Test {
        self.code.push(
            Set { span, target: SCRATCH, value: Binary { span, operator, left, right }.into() }
                .into(),
        );
        Overflowed { span }.into()
    }

    fn on_compare_numbers(&mut self, _: source::CompareNumbers) -> Test {
        unreachable!("it is expanded with its jump")
    }
}
