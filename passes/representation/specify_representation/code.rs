//! Builds the short run of steps that one primitive becomes.

use crate::common::layout::{self, WORD};
use crate::languages::prelude::*;
use crate::languages::represented::*;

pub struct Steps<'a> {
    pub span: Span,
    /// The operation that a failed check names.
    pub who: Symbol,
    names: &'a mut Names,
    effects: Vec<Effect>,
}

impl<'a> Steps<'a> {
    pub fn new(span: Span, who: &str, names: &'a mut Names) -> Self {
        Self { span, who: Symbol::new(who), names, effects: Vec::new() }
    }

    pub fn act(&mut self, action: impl Into<Action>) {
        self.effects.push(action.into().into());
    }

    /// Computes `operation` into a new variable.
    pub fn name(&mut self, operation: impl Into<Operation>) -> Atom {
        let (span, var) = (self.span, self.names.var("t"));
        self.effects.push(
            Set { span, var, value: Compute { span, operation: operation.into() }.into() }.into(),
        );
        var.into()
    }

    pub fn check(&mut self, test: impl Into<Test>, complaint: Complaint, operands: Vec<Atom>) {
        self.act(Check { span: self.span, test: test.into(), complaint, who: self.who, operands });
    }

    pub fn check_type(&mut self, kind: Type, operand: Atom) {
        if !matches!(operand, Atom::Integer(word) if kind.admits(word)) {
            self.check(
                Is { span: self.span, kind, operand },
                Complaint::Expected(kind),
                vec![operand],
            );
        }
    }

    /// The address of word number `position` of an object.
    pub fn field(&self, kind: Type, base: Atom, position: i64) -> Address {
        Address { span: self.span, base, offset: position * WORD - kind.tag(), index: None }
    }

    pub fn load(&self, address: Address) -> Operation {
        Load { span: self.span, unit: Unit::Word, address }.into()
    }

    /// A new object that holds `words`.
    pub fn object(&mut self, kind: Type, words: &[Atom]) -> Atom {
        let object =
            self.name(Allocate { span: self.span, kind, bytes: words.len() as i64 * WORD });
        for (position, &value) in (0..).zip(words) {
            self.act(Store {
                span: self.span,
                unit: Unit::Word,
                address: self.field(kind, object, position),
                value,
            });
        }
        object
    }

    /// Stores into an object that may be old. The *write barrier* tells the collector when such an
    /// object comes to point at a young one. A constant is never young, so it needs none.
    pub fn mutate(&mut self, address: Address, value: Atom) {
        match value {
            Atom::Var(_) => self.act(Mutate { span: self.span, address, value }),
            _ => self.act(Store { span: self.span, unit: Unit::Word, address, value }),
        }
    }

    /// The address of an element of a vector, string or bytevector, once the index is checked.
    pub fn element(
        &mut self,
        kind: Type,
        length: UnaryOperator,
        base: Atom,
        index: Atom,
    ) -> Address {
        let span = self.span;
        let length = self.name(Unary { span, operator: length, operand: base });
        // `Below` is unsigned, so it rejects a negative index too.
        let test = Compare { span, relation: Relation::Below, left: index, right: length };
        self.check(test, Complaint::Fault(Fault::Index), vec![index, length]);
        Address { index: Some(index), ..self.field(kind, base, 1) }
    }

    /// The one word that `constant` stands for.
    pub fn constant(constant: Immediate) -> Atom {
        constant.word().map_or(constant.into(), Atom::Integer)
    }

    pub fn absent() -> Atom {
        Atom::Integer(layout::ABSENT)
    }

    pub fn value(self, operation: Operation) -> Value {
        let Self { span, effects, .. } = self;
        let last = Compute { span, operation }.into();
        if effects.is_empty() { last } else { ValueBegin { span, effects, last }.into() }
    }

    pub fn effect(mut self) -> Effect {
        if self.effects.len() == 1 {
            self.effects.remove(0)
        } else {
            EffectBegin { span: self.span, effects: self.effects }.into()
        }
    }

    pub fn predicate(self, test: Test) -> Predicate {
        let Self { span, effects, .. } = self;
        if effects.is_empty() {
            test.into()
        } else {
            PredicateBegin { span, effects, last: test.into() }.into()
        }
    }
}

/// Adds `effect` to `flat`, without the `begin`s that primitives have brought.
pub fn splice(effect: Effect, flat: &mut Vec<Effect>) {
    match effect {
        Effect::Begin(begin) => flat.extend(begin.effects),
        Effect::Set(set) => {
            let value = peel(set.value, flat);
            flat.push(Set { value, ..*set }.into());
        }
        effect => flat.push(effect),
    }
}

/// Adds the effects that `value` starts with to `flat`, and gives the rest of it.
pub fn peel(value: Value, flat: &mut Vec<Effect>) -> Value {
    let Value::Begin(begin) = value else {
        return value;
    };
    flat.extend(begin.effects);
    begin.last
}
