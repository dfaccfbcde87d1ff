//! Expands each check, heap check and write barrier into a test and an out-of-line call.
//!
//! The usual case then falls straight through. This comes after register allocation, which so
//! never sees the rare paths: they use only the scratch registers, and what they call preserves
//! the others or does not return.
//!
//!     (procedure f$1 (exactly 1) (check (is pair rdi) (else pair 'car rdi)) (return))
//!  => (procedure f$1 (exactly 1)
//!       (jump-unless (is pair rdi) fail$2)
//!       (out-of-line fail$2
//!         (set! rax rdi)
//!         (fail pair 'car))
//!       (return))

use crate::languages::checks_expanded::*;
use crate::languages::linear as source;
use crate::languages::prelude::*;

pub fn expand_checks(program: source::Program, names: &mut Names) -> Program {
    Expand { names, code: Vec::new(), newest: None }.program(program)
}

struct Expand<'a> {
    names: &'a mut Names,
    /// Each expansion adds all of its instructions here but the last, which it returns.
    code: Vec<Instruction>,
    /// Where the latest allocation since a label or a call put its object.
    newest: Option<Location>,
}

fn set(span: Span, register: Register, value: impl Into<Operation>) -> Instruction {
    Set { span, target: register.into(), value: value.into() }.into()
}

fn jump(sense: Sense, test: Test, label: Label) -> Instruction {
    JumpIf { span: test.span(), sense, test, label }.into()
}

fn assist(span: Span, routine: Routine) -> Instruction {
    Assist { span, routine, who: None }.into()
}

impl Expand<'_> {
    fn check(&mut self, check: source::Check) -> Instruction {
        let source::Check { span, test, complaint, who, operands } = check;
        let (label, test) = (self.names.label("fail"), self.test(test));
        self.code.push(jump(Sense::Unless, test, label));
        let culprits = [Register::SCRATCH, Register::SECOND_SCRATCH].into_iter().zip(operands);
        let moves = culprits.map(|(register, atom)| set(span, register, Leaf { span, atom }));
        let fail = Fail { span, complaint, who };
        OutOfLine { span, label, instructions: moves.chain([fail.into()]).collect() }.into()
    }

    /// The barrier has work only if the value is young and the object is old. The test in line is
    /// the one likelier to settle that: of the value, unless that has just been made.
    fn mutate(&mut self, mutate: source::Mutate) -> Instruction {
        let source::Mutate { span, address, value } = mutate;
        let store = Store { span, unit: Unit::Word, address: address.clone(), value };
        self.code.push(Action::from(store).into());
        let young = |operand: Atom| Test::from(Young { span, operand });
        let object = address.base;
        let mut work = vec![
            set(span, Register::SCRATCH, AddressOf { span, address }),
            assist(span, Routine::Remember),
        ];
        if self.newest.map(Atom::from) != Some(value) {
            return self.detour("remember", (Sense::If, young(value)), |_| work);
        }
        self.detour("remember", (Sense::Unless, young(object)), |back| {
            work.insert(0, jump(Sense::Unless, young(value), back));
            work
        })
    }

    /// When `test` gives the answer `sense`, runs the `work` out of line and comes `back`.
    fn detour(
        &mut self,
        name: &str,
        (sense, test): (Sense, Test),
        work: impl FnOnce(Label) -> Vec<Instruction>,
    ) -> Instruction {
        let (span, label, back) = (test.span(), self.names.label(name), self.names.label("back"));
        let mut instructions = work(back);
        instructions.push(Jump { span, label: back }.into());
        self.code.push(jump(sense, test, label));
        self.code.push(OutOfLine { span, label, instructions }.into());
        Mark { span, label: back }.into()
    }
}

impl FromLinear for Expand<'_> {
    fn procedure(
        &mut self,
        source::Procedure { span, label, arity, instructions }: source::Procedure,
    ) -> Procedure {
        for instruction in instructions {
            match &instruction {
                source::Instruction::Set(set)
                    if matches!(set.value, source::Operation::Allocate(_)) =>
                {
                    self.newest = Some(set.target)
                }
                source::Instruction::Mark(_) | source::Instruction::Call(_) => self.newest = None,
                _ => {}
            }
            let last = self.instruction(instruction);
            self.code.push(last);
        }
        Procedure { span, label, arity, instructions: std::mem::take(&mut self.code) }
    }

    fn on_check_heap(&mut self, source::CheckHeap { span }: source::CheckHeap) -> Instruction {
        self.detour("collect", (Sense::If, HeapFull { span }.into()), |_| {
            vec![assist(span, Routine::Collect)]
        })
    }

    fn on_action_instruction(&mut self, action: source::Action) -> Instruction {
        match action {
            source::Action::Check(check) => self.check(*check),
            source::Action::Mutate(mutate) => self.mutate(*mutate),
            action => self.action(action).into(),
        }
    }

    fn on_check(&mut self, _: source::Check) -> Action {
        unreachable!("it is expanded as an instruction")
    }

    fn on_mutate(&mut self, _: source::Mutate) -> Action {
        unreachable!("it is expanded as an instruction")
    }
}
