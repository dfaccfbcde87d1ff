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

use crate::languages::{checks_expanded::*, linear as source, prelude::*};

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

impl FromLinear for Expand<'_> {
    fn on_procedure(&mut self, f: Label, arity: Arity, old: Vec<source::Instruction>) -> Procedure {
        for instruction in old {
            match &instruction {
                source::Instruction::Set(set) if let source::Operation::Allocate(_) = set.value => {
                    self.newest = Some(set.target)
                }
                source::Instruction::Mark(_) | source::Instruction::Call(_) => self.newest = None,
                _ => {}
            }
            let last = self.instruction(instruction);
            self.code.push(last);
        }
        procedure! { (procedure ,f ,arity ,@(self.code.drain(..))) }
    }

    fn on_check_heap(&mut self) -> Instruction {
        let collect = instruction! { (assist ,Routine::Collect) };
        self.detour("collect", Sense::If, test! { (heap - full) }, |_| vec![collect])
    }

    fn on_poll(&mut self, routine: Routine) -> Instruction {
        let attend = instruction! { (assist ,routine) };
        self.detour("attend", Sense::If, test! { (interrupted) }, |_| vec![attend])
    }

    fn on_action_instruction(&mut self, action: source::Action) -> Instruction {
        match action {
            source::Action::Check(check) => self.check(*check),
            source::Action::Mutate(mutate) => self.mutate(mutate.address, mutate.value),
            action => self.action(action).into(),
        }
    }

    fn on_check(&mut self, _: source::Check) -> Action {
        unreachable!("it is expanded as an instruction")
    }

    fn on_mutate(&mut self, _: Address, _: Atom) -> Action {
        unreachable!("it is expanded as an instruction")
    }
}

impl Expand<'_> {
    fn check(&mut self, check: source::Check) -> Instruction {
        let (fail, test) = (self.names.label("fail"), self.test(check.test));
        self.code.push(at(test.span(), || instruction! { (jump-unless ,test ,fail) }));
        let culprits =
            [Register::SCRATCH, Register::SECOND_SCRATCH].into_iter().zip(check.operands);
        let moves = culprits.map(|(register, atom)| instruction! { (set! ,register ,atom) });
        instruction! { (out-of-line ,fail ,@moves (fail ,check.complaint ,check.who)) }
    }

    /// The barrier has work only if the value is young and the object is old. The test in line is
    /// the one likelier to settle that: of the value, unless that has just been made.
    fn mutate(&mut self, address: Address, value: Atom) -> Instruction {
        let object = address.base;
        self.code.push(instruction! { (minit! ,Unit::Word ,(address.clone()) ,value) });
        let mut work = vec![
            instruction! { (set! ,Register::SCRATCH (address-of ,address)) },
            instruction! { (assist ,Routine::Remember) },
        ];
        if self.newest.map(Atom::from) != Some(value) {
            return self.detour("remember", Sense::If, test! { (young ,value) }, |_| work);
        }
        self.detour("remember", Sense::Unless, test! { (young ,object) }, |back| {
            work.insert(0, instruction! { (jump-unless (young ,value) ,back) });
            work
        })
    }

    /// When `test` gives the answer `sense`, runs the `work` out of line and comes `back`.
    fn detour(
        &mut self, name: &str, sense: Sense, test: Test,
        work: impl FnOnce(Label) -> Vec<Instruction>,
    ) -> Instruction {
        let (label, back) = (self.names.label(name), self.names.label("back"));
        self.code.push(instruction! { (,sense ,test ,label) });
        self.code.push(instruction! { (out-of-line ,label ,@(work(back)) (jump ,back)) });
        instruction! { (label ,back) }
    }
}
