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
use crate::languages::{prelude::*, represented::*};

pub fn lower_words(program: source::Program, names: &mut Names) -> Program {
    let arities = program.procedures.iter().map(|it| (it.label, it.lambda.params.len())).collect();
    let mut lower = Lower { names, arities, closures: OrderedMap::default(), effects: Vec::new() };
    let mut procedures = Vec::new();
    for source::Procedure { span, label, lambda } in program.procedures {
        let body = lower.value_apart(lambda.body);
        let lambda = at(lambda.span, || lambda! { (lambda (,@lambda.params) ,body) });
        procedures.push(at(span, || procedure! { [,label ,lambda] }));
    }
    at(program.span, || {
        lower.name(value! { (call ,Service::START_UNCHECKED ,@(Vec::<Atom>::new())) });
        let result = lower.atom(program.body);
        let body = value! { (begin ,@lower.effects (call ,Service::UNCHECKED_RESULT ,result)) };
        let define = |(code, label)| definition! { (define-closure ,label ,code) };
        program! { ,@(lower.closures.into_iter().map(define)) (letrec (,@procedures) ,body) }
    })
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
    fn value_apart(&mut self, value: source::Value) -> Value {
        let (effects, last) = self.gather(|this| this.value(value));
        at(last.span(), || value! { (begin ,@effects ,last) })
    }

    fn pred_apart(&mut self, pred: Pred) -> Predicate {
        let (effects, last) = self.gather(|this| this.pred(pred));
        predicate! { (begin ,@effects ,last) }
    }

    fn effect_apart(&mut self, effect: source::Effect) -> Effect {
        effect! { (begin ,@(self.gather(|this| this.effect(effect)).0)) }
    }

    fn name(&mut self, value: Value) -> Atom {
        let t = self.names.var("t");
        self.effects.push(at(value.span(), || effect! { (set! ,t ,value) }));
        t.into()
    }

    fn atom(&mut self, value: source::Value) -> Atom {
        let value = self.value(value);
        match &value {
            Value::Compute(it) if let Operation::Leaf(leaf) = &it.operation => leaf.atom,
            _ => self.name(value),
        }
    }

    fn bind(&mut self, bindings: Vec<source::Binding>) -> &mut Self {
        for source::Binding { span, var, init } in bindings {
            let value = self.value(init);
            self.effects.push(at(span, || effect! { (set! ,var ,value) }));
        }
        self
    }

    fn perform(&mut self, effects: Vec<source::Effect>) -> &mut Self {
        for effect in effects {
            self.effect(effect);
        }
        self
    }

    fn value(&mut self, value: source::Value) -> Value {
        use source::Value::*;
        at(value.span(), || match value {
            Ref(it) => value! { ,it.var },
            Word(it) => value! { ,it.word },
            LabelRef(it) => {
                let closure = || self.names.named(it.label.name).label();
                value! { ,(*self.closures.entry(it.label).or_insert_with(closure)) }
            }
            If(it) => value! {
                (if ,(self.pred(it.test))
                    ,(self.value_apart(it.then))
                    ,(self.value_apart(it.otherwise)))
            },
            Begin(it) => self.perform(it.effects).value(it.last),
            Let(it) => self.bind(it.bindings).value(it.body),
            Alloc(it) => value! { (call ,Service::ALLOCATE_UNCHECKED ,(self.atom(it.bytes))) },
            Binary(it) => {
                value! { (,(it.operator.on_words()) ,(self.atom(it.left)) ,(self.atom(it.right))) }
            }
            Load(it) => value! { (mref ,Unit::Word ,(self.address(it.base, it.offset))) },
            Call(it) => self.call(it.callee, it.operands),
        })
    }

    fn pred(&mut self, pred: Pred) -> Predicate {
        at(pred.span(), || match pred {
            Pred::Known(it) => predicate! { ,it.truth },
            Pred::If(it) => predicate! {
                (if ,(self.pred(it.test))
                    ,(self.pred_apart(it.then))
                    ,(self.pred_apart(it.otherwise)))
            },
            Pred::Begin(it) => self.perform(it.effects).pred(it.last),
            Pred::Let(it) => self.bind(it.bindings).pred(it.body),
            Pred::Compare(it) => predicate! {
                (,(it.relation.on_words()) ,(self.atom(it.left)) ,(self.atom(it.right)))
            },
        })
    }

    fn effect(&mut self, effect: source::Effect) {
        use source::Effect::*;
        at(effect.span(), || match effect {
            Nop(_) => {}
            If(it) => {
                let choice = effect! {
                    (if ,(self.pred(it.test))
                        ,(self.effect_apart(it.then))
                        ,(self.effect_apart(it.otherwise)))
                };
                self.effects.push(choice);
            }
            Begin(it) => self.perform(it.effects).effect(it.last),
            Let(it) => self.bind(it.bindings).effect(it.body),
            Call(it) => _ = self.atom(source::Value::Call(it)),
            Store(it) => {
                let (address, value) = (self.address(it.base, it.offset), self.atom(it.value));
                // With no collector, no store needs a write barrier.
                self.effects.push(effect! { (minit! ,Unit::Word ,address ,value) });
            }
        })
    }

    fn address(&mut self, base: source::Value, offset: source::Value) -> Address {
        match (self.atom(base), self.atom(offset)) {
            (Atom::Var(base), Atom::Integer(offset)) | (Atom::Integer(offset), Atom::Var(base))
                if i32::try_from(offset).is_ok() =>
            {
                address! { [,base ,offset] }
            }
            (base, index) => address! { [,base ,0 ,index] },
        }
    }

    /// A direct call is not checked, so one with the wrong count goes through the closure, and
    /// fails.
    fn call(&mut self, callee: source::Value, operands: Vec<source::Value>) -> Value {
        let callee = match callee {
            source::Value::LabelRef(it) if self.arities[&it.label] == operands.len() => {
                callee! { ,it.label }
            }
            callee => callee! { (procedure-code ,(self.atom(callee))) },
        };
        value! { (call ,callee ,@(operands.into_iter().map(|operand| self.atom(operand)))) }
    }
}
