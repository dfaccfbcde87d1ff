//! Takes the course's last language into the back end that every dialect shares.
//!
//! It does the work of the course's `remove-let` and `remove-complex-opera*`: a `let` becomes
//! `set!`s, and each operand becomes a variable or a constant. `alloc` becomes a call of the
//! runtime. The back end can call only labels and closures, so the address of code is made a
//! closure with nothing in it.
//!
//!     (letrec ([f$1 (lambda (x.2) (mref x.2 7))]) (let ([g.3 f$1]) (g.3 (+ (alloc 16) 1))))
//!  => (define-closure f$5 f$1)
//!     (letrec ([f$1 (lambda (x.2) (mref word [x.2 7]))])
//!       (begin
//!         (set! t.4 (call %start-unchecked))
//!         (set! g.3 f$5)
//!         (set! t.6 (call %allocate-unchecked 16))
//!         (set! t.7 (fx+ t.6 1))
//!         (set! t.8 (call (procedure-code g.3) t.7))
//!         (call %unchecked-result t.8)))

use crate::languages::course_words::{self as source, Pred};
use crate::languages::prelude::*;
use crate::languages::represented::*;

pub fn lower_words(
    source::Program { span, procedures, body }: source::Program,
    names: &mut Names,
) -> Program {
    let arities = procedures.iter().map(|it| (it.label, it.lambda.params.len())).collect();
    let mut lower = Lower { names, arities, closures: OrderedMap::default(), effects: Vec::new() };
    let procedure = |source::Procedure { span, label, lambda }| {
        let formals = Formals::fixed(lambda.span, lambda.params);
        let body = lower.apart(|lower| lower.value(lambda.body));
        Procedure { span, label, lambda: Lambda { span: lambda.span, formals, body } }
    };
    let procedures = procedures.into_iter().map(procedure).collect();
    let body = lower.apart(|lower| {
        lower.name(service(span, Service::START_UNCHECKED, Vec::new()));
        let result = lower.atom(body);
        service(span, Service::UNCHECKED_RESULT, vec![result])
    });
    let closures = lower.closures.into_iter();
    let definitions =
        closures.map(|(code, label)| DefineClosure { span, label, code }.into()).collect();
    Program { span, definitions, procedures, body }
}

struct Lower<'a> {
    names: &'a mut Names,
    arities: HashMap<Label, usize>,
    /// The closure that stands for each label that is used as a value.
    closures: OrderedMap<Label, Label>,
    /// What must happen before the expression being lowered.
    effects: Vec<Effect>,
}

impl Lower<'_> {
    /// What `work` gives, and the effects that must come before that.
    fn gather<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Vec<Effect>, T) {
        let outer = std::mem::take(&mut self.effects);
        let result = work(self);
        (std::mem::replace(&mut self.effects, outer), result)
    }

    /// A value that keeps its effects to itself, as the arm of an `if` must.
    fn apart(&mut self, work: impl FnOnce(&mut Self) -> Value) -> Value {
        let (effects, last) = self.gather(work);
        if effects.is_empty() {
            last
        } else {
            ValueBegin { span: last.span(), effects, last }.into()
        }
    }

    fn name(&mut self, value: Value) -> Atom {
        let (span, var) = (value.span(), self.names.var("t"));
        self.effects.push(Set { span, var, value }.into());
        var.into()
    }

    fn atom(&mut self, value: source::Value) -> Atom {
        let value = self.value(value);
        if let Value::Compute(compute) = &value
            && let Operation::Leaf(leaf) = &compute.operation
        {
            return leaf.atom;
        }
        self.name(value)
    }

    fn bind(&mut self, bindings: Vec<source::Binding>) {
        for source::Binding { span, var, init } in bindings {
            let value = self.value(init);
            self.effects.push(Set { span, var, value }.into());
        }
    }

    fn perform(&mut self, effects: Vec<source::Effect>) {
        for effect in effects {
            self.effect(effect);
        }
    }

    fn value(&mut self, value: source::Value) -> Value {
        let span = value.span();
        let leaf = |atom: Atom| Operation::from(Leaf { span, atom });
        let operation = match value {
            source::Value::Ref(form) => leaf(form.var.into()),
            source::Value::Word(form) => leaf(form.word.into()),
            source::Value::LabelRef(form) => {
                let closure = || self.names.named(form.label.name).label();
                leaf((*self.closures.entry(form.label).or_insert_with(closure)).into())
            }
            source::Value::If(form) => {
                let test = self.pred(form.test);
                let [then, otherwise] =
                    [form.then, form.otherwise].map(|arm| self.apart(|this| this.value(arm)));
                return ValueIf { span, test, then, otherwise }.into();
            }
            source::Value::Begin(form) => {
                self.perform(form.effects);
                return self.value(form.last);
            }
            source::Value::Let(form) => {
                self.bind(form.bindings);
                return self.value(form.body);
            }
            source::Value::Alloc(form) => {
                return service(span, Service::ALLOCATE_UNCHECKED, vec![self.atom(form.bytes)]);
            }
            source::Value::Binary(form) => {
                let (left, right) = (self.atom(form.left), self.atom(form.right));
                Binary { span, operator: form.operator.on_words(), left, right }.into()
            }
            source::Value::Load(form) => {
                Load { span, unit: Unit::Word, address: self.address(span, form.base, form.offset) }
                    .into()
            }
            source::Value::Call(form) => self.call(*form).into(),
        };
        Compute { span, operation }.into()
    }

    fn pred(&mut self, pred: Pred) -> Predicate {
        let span = pred.span();
        match pred {
            Pred::Known(form) => Known { span, truth: form.truth }.into(),
            Pred::If(form) => {
                let test = self.pred(form.test);
                let [then, otherwise] = [form.then, form.otherwise].map(|arm| {
                    let (effects, last) = self.gather(|this| this.pred(arm));
                    if effects.is_empty() {
                        last
                    } else {
                        PredicateBegin { span, effects, last }.into()
                    }
                });
                PredicateIf { span, test, then, otherwise }.into()
            }
            Pred::Begin(form) => {
                self.perform(form.effects);
                self.pred(form.last)
            }
            Pred::Let(form) => {
                self.bind(form.bindings);
                self.pred(form.body)
            }
            Pred::Compare(form) => {
                let (left, right) = (self.atom(form.left), self.atom(form.right));
                Test::from(Compare { span, relation: form.relation.on_words(), left, right }).into()
            }
        }
    }

    fn effect(&mut self, effect: source::Effect) {
        let span = effect.span();
        match effect {
            source::Effect::Nop(_) => {}
            source::Effect::If(form) => {
                let test = self.pred(form.test);
                let [then, otherwise] = [form.then, form.otherwise].map(|arm| {
                    let (effects, ()) = self.gather(|this| this.effect(arm));
                    Effect::from(EffectBegin { span, effects })
                });
                self.effects.push(EffectIf { span, test, then, otherwise }.into());
            }
            source::Effect::Begin(form) => {
                self.perform(form.effects);
                self.effect(form.last);
            }
            source::Effect::Let(form) => {
                self.bind(form.bindings);
                self.effect(form.body);
            }
            source::Effect::Call(form) => _ = self.atom(source::Value::Call(form)),
            source::Effect::Store(form) => {
                let (address, value) =
                    (self.address(span, form.base, form.offset), self.atom(form.value));
                // With no collector, no store needs a write barrier.
                self.effects
                    .push(Action::from(Store { span, unit: Unit::Word, address, value }).into());
            }
        }
    }

    fn address(&mut self, span: Span, base: source::Value, offset: source::Value) -> Address {
        match (self.atom(base), self.atom(offset)) {
            (base @ Atom::Var(_), Atom::Integer(offset))
            | (Atom::Integer(offset), base @ Atom::Var(_))
                if i32::try_from(offset).is_ok() =>
            {
                Address { span, base, offset, index: None }
            }
            (base, index) => Address { span, base, offset: 0, index: Some(index) },
        }
    }

    /// A direct call is not checked, so one with the wrong count goes through the closure, and
    /// fails.
    fn call(&mut self, source::Call { span, callee, operands }: source::Call) -> Call {
        let callee = match callee {
            source::Value::LabelRef(form) if self.arities[&form.label] == operands.len() => {
                form.label.into()
            }
            callee => Code { span, closure: self.atom(callee) }.into(),
        };
        let operands = operands.into_iter().map(|operand| self.atom(operand)).collect();
        Call { span, callee, operands }
    }
}

fn service(span: Span, service: Service, operands: Vec<Atom>) -> Value {
    let operation = Call { span, callee: service.into(), operands }.into();
    Compute { span, operation }.into()
}
