//! Turns each procedure's tree into a graph of basic blocks.
//!
//! A test becomes a branch, with no boolean in between. A procedure's tail call of its own label
//! becomes a plain jump.
//!
//!     (letrec ([f$1 (lambda (n.2) (if (word= n.2 0) 8 (call f$1 0)))]) (call f$1 8))
//!  => (procedure main$3 ()
//!       (entry$4
//!         (jump start$5))
//!       (start$5
//!         (tail (call f$1 8))))
//!     (procedure f$1 (n.2)
//!       (entry$6
//!         (jump start$7))
//!       (start$7
//!         (branch (word= n.2 0) then$8 else$9))
//!       (then$8
//!         (return 8))
//!       (else$9
//!         (set! n.2 0)
//!         (jump start$7)))

use crate::languages::blocks::*;
use crate::languages::prelude::*;
use crate::languages::represented::{self as source, Effect, Predicate, Value};

pub fn expose_basic_blocks(program: source::Program, names: &mut Names) -> Program {
    let source::Program { span, definitions, procedures, body } = program;
    let main = (
        names.label(MAIN),
        source::Lambda { span, formals: Formals::fixed(span, Vec::new()), body },
    );
    let each = std::iter::once(main)
        .chain(procedures.into_iter().map(|procedure| (procedure.label, procedure.lambda)));
    Program {
        span,
        definitions,
        procedures: each.map(|(label, lambda)| procedure(label, lambda, names)).collect(),
    }
}

/// The name of the procedure that is the program's body.
pub const MAIN: &str = "main";

fn procedure(
    label: Label,
    source::Lambda { span, formals, body }: source::Lambda,
    names: &mut Names,
) -> Procedure {
    let (entry, start) = (names.label("entry"), names.label("start"));
    let targets = HashMap::from_iter([(label, (start, formals.vars().collect()))]);
    let mut builder =
        Builder { names, targets, blocks: Vec::new(), open: Some((entry, Vec::new())) };
    builder.jump(span, start);
    builder.begin(start);
    builder.value(body, Destination::Caller);
    Procedure { span, label, formals, blocks: builder.blocks }
}

/// Where a value goes.
#[derive(Clone, Copy)]
enum Destination {
    Caller,
    /// Into a variable, and then on to a block.
    Join(Var, Label),
}

struct Builder<'a> {
    names: &'a mut Names,
    /// The block and the parameters of each label that can be jumped to.
    targets: HashMap<Label, (Label, Vec<Var>)>,
    blocks: Vec<Block>,
    /// The block being filled.
    open: Option<(Label, Vec<Instruction>)>,
}

impl Builder<'_> {
    fn begin(&mut self, label: Label) {
        self.open = Some((label, Vec::new()));
    }

    fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.open.as_mut().expect("a block is open").1.push(instruction.into());
    }

    fn end(&mut self, span: Span, exit: impl Into<Exit>) {
        let (label, instructions) = self.open.take().expect("a block is open");
        self.blocks.push(Block { span, label, cold: None, instructions, exit: exit.into() });
    }

    fn jump(&mut self, span: Span, label: Label) {
        self.end(span, Jump { span, label });
    }

    fn copy(&mut self, span: Span, target: Var, atom: Atom) {
        self.emit(Set { span, target, value: Leaf { span, atom }.into() });
    }

    /// Sets all of a label's parameters at once, and jumps to it.
    fn goto(&mut self, span: Span, label: Label, mut operands: Vec<Atom>) {
        let (block, params) = self
            .targets
            .get(&label)
            .unwrap_or_else(|| panic!("{label} is not a loop of this procedure"))
            .clone();
        assert!(params.len() == operands.len(), "{label} is given the wrong number of operands");
        let mut overwritten = HashSet::default();
        for (&param, operand) in params.iter().zip(&mut operands) {
            let changes = *operand != param.into();
            if let Atom::Var(var) = *operand
                && overwritten.contains(&var)
            {
                let old = self.names.named(var.name);
                self.copy(span, old, std::mem::replace(operand, old.into()));
            }
            if changes {
                overwritten.insert(param);
            }
        }
        for (param, operand) in
            params.into_iter().zip(operands).filter(|&(param, operand)| operand != param.into())
        {
            self.copy(span, param, operand);
        }
        self.jump(span, block);
    }

    /// Branches on `test`, and builds each arm with `arm`.
    fn branch<T>(&mut self, test: Predicate, arms: [T; 2], mut arm: impl FnMut(&mut Self, T)) {
        let labels = [self.names.label("then"), self.names.label("else")];
        self.predicate(test, labels[0], labels[1]);
        for (label, code) in labels.into_iter().zip(arms) {
            self.begin(label);
            arm(self, code);
        }
    }

    fn value(&mut self, value: Value, destination: Destination) {
        match value {
            Value::Compute(compute) => self.compute(compute.span, compute.operation, destination),
            Value::If(form) => self.branch(form.test, [form.then, form.otherwise], |this, arm| {
                this.value(arm, destination)
            }),
            Value::Begin(begin) => {
                for effect in begin.effects {
                    self.effect(effect);
                }
                self.value(begin.last, destination);
            }
            Value::Goto(goto) => self.goto(goto.span, goto.label, goto.operands),
            Value::Loop(form) => {
                self.targets.extend(
                    form.joins.iter().map(|join| (join.label, (join.label, join.params.clone()))),
                );
                self.value(form.body, destination);
                for join in form.joins {
                    self.begin(join.label);
                    self.value(join.body, destination);
                }
            }
        }
    }

    fn compute(&mut self, span: Span, operation: Operation, destination: Destination) {
        match (operation, destination) {
            (value, Destination::Join(target, next)) => {
                self.emit(Set { span, target, value });
                self.jump(span, next);
            }
            (Operation::Leaf(leaf), Destination::Caller) => {
                self.end(span, Return { span, value: leaf.atom })
            }
            (Operation::Call(call), Destination::Caller)
                if !matches!(call.callee, Callee::Service(_)) =>
            {
                match call.callee {
                    Callee::Label(label) if self.targets.contains_key(&label) => {
                        self.goto(span, label, call.operands)
                    }
                    _ => self.end(span, TailCall { span, call: *call }),
                }
            }
            (value, Destination::Caller) => {
                let target = self.names.var("result");
                self.emit(Set { span, target, value });
                self.end(span, Return { span, value: target.into() });
            }
        }
    }

    fn effect(&mut self, effect: Effect) {
        match effect {
            Effect::Action(action) => self.emit(action),
            Effect::Begin(begin) => {
                for effect in begin.effects {
                    self.effect(effect);
                }
            }
            Effect::Set(set) => match set.value {
                Value::Compute(compute) => {
                    self.emit(Set { span: set.span, target: set.var, value: compute.operation })
                }
                value => {
                    let next = self.names.label("join");
                    self.value(value, Destination::Join(set.var, next));
                    self.begin(next);
                }
            },
            Effect::If(form) => {
                let next = self.names.label("join");
                self.branch(form.test, [form.then, form.otherwise], |this, arm| {
                    this.effect(arm);
                    this.jump(form.span, next);
                });
                self.begin(next);
            }
        }
    }

    fn predicate(&mut self, predicate: Predicate, then: Label, otherwise: Label) {
        match predicate {
            Predicate::Known(known) => {
                self.jump(known.span, if known.truth { then } else { otherwise })
            }
            Predicate::Test(test) => {
                self.end(test.span(), Branch { span: test.span(), test, then, otherwise })
            }
            Predicate::If(form) => {
                self.branch(form.test, [form.then, form.otherwise], |this, arm| {
                    this.predicate(arm, then, otherwise)
                })
            }
            Predicate::Begin(begin) => {
                for effect in begin.effects {
                    self.effect(effect);
                }
                self.predicate(begin.last, then, otherwise);
            }
        }
    }
}
