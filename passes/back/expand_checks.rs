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

use crate::language::checks_expanded::*;
use crate::language::linear as source;
use crate::language::prelude::*;

pub fn expand_checks(program: source::Program, names: &mut Names) -> Program {
    Expand {
        names,
        code: Vec::new(),
    }
    .program(program)
}

struct Expand<'a> {
    names: &'a mut Names,
    /// Each expansion adds all of its instructions here but the last, which it returns.
    code: Vec<Instruction>,
}

fn set(span: Span, register: Register, value: impl Into<Operation>) -> Instruction {
    Set {
        span,
        target: register.into(),
        value: value.into(),
    }
    .into()
}

impl Expand<'_> {
    /// When `test` holds, runs `instructions` out of line and comes back.
    fn detour(
        &mut self,
        span: Span,
        name: &str,
        test: Test,
        mut instructions: Vec<Instruction>,
    ) -> Instruction {
        let (label, back) = (self.names.label(name), self.names.label("back"));
        instructions.push(Jump { span, label: back }.into());
        self.code.push(
            JumpIf {
                span,
                sense: Sense::If,
                test,
                label,
            }
            .into(),
        );
        self.code.push(
            OutOfLine {
                span,
                label,
                instructions,
            }
            .into(),
        );
        Mark { span, label: back }.into()
    }
}

impl FromLinear for Expand<'_> {
    fn procedure(
        &mut self,
        source::Procedure {
            span,
            label,
            arity,
            instructions,
        }: source::Procedure,
    ) -> Procedure {
        for instruction in instructions {
            let last = self.instruction(instruction);
            self.code.push(last);
        }
        Procedure {
            span,
            label,
            arity,
            instructions: std::mem::take(&mut self.code),
        }
    }

    fn on_check_heap(&mut self, source::CheckHeap { span }: source::CheckHeap) -> Instruction {
        self.detour(
            span,
            "collect",
            HeapFull { span }.into(),
            vec![
                Assist {
                    span,
                    routine: Routine::Collect,
                    who: None,
                }
                .into(),
            ],
        )
    }

    fn on_action_instruction(&mut self, action: source::Action) -> Instruction {
        match action {
            source::Action::Check(check) => {
                let source::Check {
                    span,
                    test,
                    complaint,
                    who,
                    operands,
                } = *check;
                let (label, test) = (self.names.label("fail"), self.test(test));
                let culprits = [Register::SCRATCH, Register::SECOND_SCRATCH]
                    .into_iter()
                    .zip(operands);
                let moves =
                    culprits.map(|(register, atom)| set(span, register, Leaf { span, atom }));
                self.code.push(
                    JumpIf {
                        span,
                        sense: Sense::Unless,
                        test,
                        label,
                    }
                    .into(),
                );
                OutOfLine {
                    span,
                    label,
                    instructions: moves
                        .chain([Fail {
                            span,
                            complaint,
                            who,
                        }
                        .into()])
                        .collect(),
                }
                .into()
            }
            source::Action::Mutate(mutate) => {
                let source::Mutate {
                    span,
                    address,
                    value,
                } = *mutate;
                self.code.push(
                    Action::from(Store {
                        span,
                        unit: Unit::Word,
                        address: address.clone(),
                        value,
                    })
                    .into(),
                );
                let remember = Assist {
                    span,
                    routine: Routine::Remember,
                    who: None,
                }
                .into();
                let test = Young {
                    span,
                    operand: value,
                }
                .into();
                self.detour(
                    span,
                    "remember",
                    test,
                    vec![
                        set(span, Register::SCRATCH, AddressOf { span, address }),
                        remember,
                    ],
                )
            }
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
