//! Replaces Scheme's values by tagged words, and its primitives by checks, loads and stores.
//!
//! `common/layout.rs` has the tags. An offset takes the tag away as it goes, so the car of
//! a pair is at -1 and the first free variable of a procedure is at 6. Generic arithmetic and each
//! check stay one form for now: that keeps them easy to read, and easy to remove.
//!
//!     (letrec () (begin (set! p.1 (cons '1 '#t)) (cdr p.1)))
//!  => (letrec ()
//!       (begin
//!         (set! t.2 (alloc pair 16))
//!         (minit! word [t.2 -1] 8)
//!         (minit! word [t.2 7] 14)
//!         (set! p.1 t.2)
//!         (check (is pair p.1) (else pair 'cdr p.1))
//!         (mref word [p.1 7])))

mod code;
mod primitives;
mod receivers;

use crate::common::layout::WORD;
use crate::languages::{normalized as source, prelude::*, represented::*};
use code::Steps;

pub fn specify_representation(program: source::Program, names: &mut Names) -> Program {
    Specify { names }.program(program)
}

struct Specify<'a> {
    names: &'a mut Names,
}

impl FromNormalized for Specify<'_> {
    fn on_immediate_atom(&mut self, value: Immediate) -> Atom {
        Steps::constant(value)
    }

    fn on_leaf(&mut self, atom: source::Atom) -> Value {
        value! { ,(self.atom(atom)) }
    }

    fn on_global(&mut self, label: Label) -> Value {
        value! { (global ,label) }
    }

    fn on_set_global(&mut self, label: Label, value: source::Atom) -> Effect {
        effect! { (set-global! ,label ,(self.atom(value))) }
    }

    fn on_make_procedure(&mut self, code: Label, slots: i64) -> Value {
        let (mut steps, bytes) = (Steps::new("make-procedure", self.names), (1 + slots) * WORD);
        let closure = steps.name(operation! { (alloc ,Type::Procedure ,bytes) });
        steps.act(action! { (set-code! ,closure ,code ,bytes) });
        steps.value(closure.into())
    }

    fn on_call_value(&mut self, call: source::Call) -> Value {
        let call = self.call(call);
        let mut steps = Steps::new("", self.names);
        if let Callee::Code(code) = &call.callee {
            let is_procedure = test! { (is ,Type::Procedure ,code.closure) };
            steps.check(is_procedure, Fault::Callee, &[code.closure]);
        }
        steps.value(call.into())
    }

    fn on_all_values(&mut self, body: source::Value) -> Value {
        let mut body = self.value(body);
        receivers::take_all_values(&mut body);
        body
    }

    fn on_call(&mut self, callee: source::Callee, operands: Vec<source::Atom>) -> Call {
        call! { (call ,(self.callee(callee)) ,@(operands.into_iter().map(|it| self.atom(it)))) }
    }

    fn on_prim_value(&mut self, prim: source::Prim) -> Value {
        let (mut steps, operands) = self.checked(&prim);
        let operation = steps.value_primitive(prim.primitive, &operands);
        steps.value(operation)
    }

    fn on_prim_effect(&mut self, prim: source::Prim) -> Effect {
        let (mut steps, operands) = self.checked(&prim);
        steps.effect_primitive(prim.primitive, &operands);
        steps.effect()
    }

    fn on_prim_predicate(&mut self, prim: source::Prim) -> Predicate {
        let (mut steps, operands) = self.checked(&prim);
        let test = steps.predicate_primitive(prim.primitive, &operands);
        steps.predicate(test)
    }

    fn on_value_begin(&mut self, effects: Vec<source::Effect>, last: source::Value) -> Value {
        let mut flat = Vec::new();
        for effect in self.effects(effects) {
            code::splice(effect, &mut flat);
        }
        let last = code::peel(self.value(last), &mut flat);
        value! { (begin ,@flat ,last) }
    }
}

impl Specify<'_> {
    /// Starts the code for `prim` with the checks that its signature asks for.
    fn checked(&mut self, prim: &source::Prim) -> (Steps<'_>, Vec<Atom>) {
        let operands: Vec<Atom> = prim.operands.iter().map(|&atom| self.atom(atom)).collect();
        let (primitive, name) = (prim.primitive, prim.primitive.name());
        assert!(primitive.accepts(operands.len()), "{name} is given the wrong number of operands");
        let mut steps = Steps::new(name, self.names);
        for (&operand, kind) in operands.iter().zip(primitive.signature().operands) {
            if let Some(kind) = *kind {
                steps.check_type(kind, operand);
            }
        }
        (steps, operands)
    }
}
