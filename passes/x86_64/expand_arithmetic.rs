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
use crate::languages::{arithmetic_expanded::*, checks_expanded as source, prelude::*};

pub fn expand_arithmetic(program: source::Program, names: &mut Names) -> Program {
    Expand { names, code: Vec::new() }.program(program)
}

struct Expand<'a> {
    names: &'a mut Names,
    /// Each expansion adds all of its instructions here but the last, which it returns.
    code: Vec<Instruction>,
}

const SCRATCH: Location = Location::Register(Register::SCRATCH);

impl FromChecksExpanded for Expand<'_> {
    fn on_procedure(&mut self, f: Label, arity: Arity, old: Vec<source::Instruction>) -> Procedure {
        let mut instructions = old.into_iter().peekable();
        while let Some(instruction) = instructions.next() {
            if instructions.next_if(|next| self.fuse(&instruction, next)).is_none() {
                let last = self.instruction(instruction);
                self.code.push(last);
            }
        }
        procedure! { (procedure ,f ,arity ,@(self.code.drain(..))) }
    }

    fn on_set(&mut self, target: Location, value: source::Operation) -> Instruction {
        match value {
            source::Operation::Arithmetic(it) => at(it.span, || self.arithmetic(target, *it)),
            value => instruction! { (set! ,target ,(self.operation(value))) },
        }
    }

    fn on_jump_if(&mut self, sense: Sense, test: source::Test, label: Label) -> Instruction {
        match test {
            source::Test::CompareNumbers(it) => at(it.span, || self.comparison(sense, *it, label)),
            test => instruction! { (,sense ,(self.test(test)) ,label) },
        }
    }

    fn on_overflows(&mut self, operator: WordOperator, left: Atom, right: Atom) -> Test {
        self.code.push(instruction! { (set! ,SCRATCH (,operator ,left ,right)) });
        test! { (overflowed) }
    }

    fn on_arithmetic(&mut self, _: GenericOperator, _: Atom, _: Atom) -> Operation {
        unreachable!("it is expanded with its `set!`")
    }

    fn on_compare_numbers(&mut self, _: GenericRelation, _: Atom, _: Atom) -> Test {
        unreachable!("it is expanded with its jump")
    }
}

impl Expand<'_> {
    fn arithmetic(&mut self, target: Location, arithmetic: source::Arithmetic) -> Instruction {
        let source::Arithmetic { operator, left, right, .. } = arithmetic;
        let call = assist(routine(operator), operator.who(), left, right);
        let finish = instruction! { (set! ,target ,SCRATCH) };
        let may_be_fixnums = !is_never_fixnum(left) && !is_never_fixnum(right);
        let is_never_positive = matches!(right, Atom::Integer(..=0));
        let has_fast_path =
            |fast: &WordOperator| may_be_fixnums && !(fast.divides() && is_never_positive);
        let Some(fast) = operator.on_fixnums().filter(has_fast_path) else {
            self.code.extend(call);
            return finish;
        };
        let (slow, back) = (self.names.label("generic"), self.names.label("back"));
        self.code.push(instruction! { (jump-unless (fixnums ,left ,right) ,slow) });
        if fast.divides() && !matches!(right, Atom::Integer(_)) {
            self.code.push(instruction! { (jump-if (word<= ,right ,0) ,slow) });
        }
        if fast.can_overflow() {
            self.unless_overflow(target, fast, [left, right], slow);
        } else {
            self.code.push(instruction! { (set! ,target (,fast ,left ,right)) });
        }
        self.code.push(instruction! { (out-of-line ,slow ,@call ,finish (jump ,back)) });
        instruction! { (label ,back) }
    }

    /// Sets `x`, or else goes to `slow` with every variable as it was.
    fn unless_overflow(&mut self, x: Location, fast: WordOperator, atoms: [Atom; 2], slow: Label) {
        let [left, right] = atoms;
        let inverse = match fast {
            WordOperator::Add => Some(WordOperator::Subtract),
            WordOperator::Subtract => Some(WordOperator::Add),
            _ => None,
        };
        // A sum can be made in place: wrapping loses nothing, so the inverse gets the operand back.
        match inverse.filter(|_| left == Atom::from(x) && left != right) {
            Some(inverse) => {
                let undo = self.names.label("overflow");
                let restore = instruction! { (set! ,x (,inverse ,left ,right)) };
                self.code.extend([
                    instruction! { (set! ,x (,fast ,left ,right)) },
                    instruction! { (jump-if (overflowed) ,undo) },
                    instruction! { (out-of-line ,undo ,restore (jump ,slow)) },
                ]);
            }
            None if fast == WordOperator::Add && right == Atom::from(x) && left != right => {
                self.unless_overflow(x, fast, [right, left], slow);
            }
            None => self.code.extend([
                instruction! { (set! ,SCRATCH (,fast ,left ,right)) },
                instruction! { (jump-if (overflowed) ,slow) },
                instruction! { (set! ,x ,SCRATCH) },
            ]),
        }
    }

    /// An overflow test is nearly always followed by the operation itself, which then need not be
    /// redone.
    fn fuse(&mut self, first: &source::Instruction, second: &source::Instruction) -> bool {
        if let (source::Instruction::JumpIf(jump), source::Instruction::Set(set)) = (first, second)
            && let (Sense::If, source::Test::Overflows(test)) = (jump.sense, &jump.test)
            && let source::Operation::Binary(it) = &set.value
            && (test.operator, test.left, test.right) == (it.operator, it.left, it.right)
        {
            let operands = [it.left, it.right];
            at(test.span, || self.unless_overflow(set.target, it.operator, operands, jump.label));
            return true;
        }
        false
    }

    fn comparison(&mut self, sense: Sense, test: source::CompareNumbers, to: Label) -> Instruction {
        let source::CompareNumbers { relation, left, right, .. } = test;
        let who = relation.name();
        let call = match relation {
            GenericRelation::Less => assist(Routine::Less, who, left, right),
            GenericRelation::LessOrEqual => assist(Routine::LessOrEqual, who, left, right),
            GenericRelation::Equal => assist(Routine::Equal, who, left, right),
            GenericRelation::GreaterOrEqual => assist(Routine::LessOrEqual, who, right, left),
            GenericRelation::Greater => assist(Routine::Less, who, right, left),
            GenericRelation::Eqv => assist(Routine::Eqv, who, left, right),
        };
        let decide = instruction! { (,sense (word!= ,SCRATCH ,layout::FALSE) ,to) };
        if is_never_fixnum(left) || is_never_fixnum(right) {
            self.code.extend(call);
            return decide;
        }
        let (slow, back) = (self.names.label("generic"), self.names.label("back"));
        let is_fast = match relation {
            GenericRelation::Eqv => test! { (unique ,left) },
            _ => test! { (fixnums ,left ,right) },
        };
        self.code.extend([
            instruction! { (jump-unless ,is_fast ,slow) },
            instruction! { (,sense (,(relation.on_fixnums()) ,left ,right) ,to) },
            instruction! { (out-of-line ,slow ,@call ,decide (jump ,back)) },
        ]);
        instruction! { (label ,back) }
    }
}

/// Leaves the routine's result in the scratch register.
fn assist(routine: Routine, who: &str, left: Atom, right: Atom) -> [Instruction; 3] {
    [
        instruction! { (set! ,SCRATCH ,left) },
        instruction! { (set! ,Register::SECOND_SCRATCH ,right) },
        instruction! { (assist ,routine ,(Symbol::new(who))) },
    ]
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
