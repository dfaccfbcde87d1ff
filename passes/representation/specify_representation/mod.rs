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

use crate::common::layout::WORD;
use crate::languages::normalized as source;
use crate::languages::prelude::*;
use crate::languages::represented::*;
use code::Steps;

pub fn specify_representation(program: source::Program, names: &mut Names) -> Program {
    Specify { names }.program(program)
}

struct Specify<'a> {
    names: &'a mut Names,
}

impl Specify<'_> {
    fn atoms(&mut self, atoms: Vec<source::Atom>) -> Vec<Atom> {
        atoms.into_iter().map(|atom| self.atom(atom)).collect()
    }

    /// Starts the code for `prim` with the checks that its signature asks for.
    fn checked(
        &mut self,
        source::Prim { span, primitive, operands }: source::Prim,
    ) -> (Steps<'_>, Vec<Atom>) {
        assert!(
            primitive.accepts(operands.len()),
            "{} is given the wrong number of operands",
            primitive.name()
        );
        let operands = self.atoms(operands);
        let mut steps = Steps::new(span, primitive.name(), self.names);
        for (&operand, kind) in operands.iter().zip(primitive.signature().operands) {
            if let Some(kind) = *kind {
                steps.check_type(kind, operand);
            }
        }
        (steps, operands)
    }
}

impl FromNormalized for Specify<'_> {
    fn on_immediate_atom(&mut self, value: Immediate) -> Atom {
        value.word().map_or(value.into(), Atom::Integer)
    }

    fn on_leaf(&mut self, source::Leaf { span, atom }: source::Leaf) -> Value {
        Compute { span, operation: Leaf { span, atom: self.atom(atom) }.into() }.into()
    }

    fn on_global(&mut self, source::Global { span, label }: source::Global) -> Value {
        Compute { span, operation: LoadPlace { span, place: label.into() }.into() }.into()
    }

    fn on_set_global(
        &mut self,
        source::SetGlobal { span, label, value }: source::SetGlobal,
    ) -> Effect {
        Action::from(StorePlace { span, place: label.into(), value: self.atom(value) }).into()
    }

    fn on_make_procedure(
        &mut self,
        source::MakeProcedure { span, code, slots }: source::MakeProcedure,
    ) -> Value {
        let (mut steps, bytes) =
            (Steps::new(span, "make-procedure", self.names), (1 + slots) * WORD);
        let closure = steps.name(Allocate { span, kind: Type::Procedure, bytes });
        steps.act(StoreCode { span, closure, code, bytes });
        steps.value(Leaf { span, atom: closure }.into())
    }

    fn on_call_value(&mut self, call: source::Call) -> Value {
        let call = self.call(call);
        let mut steps = Steps::new(call.span, "", self.names);
        if let Callee::Code(code) = &call.callee {
            let test = Is { span: call.span, kind: Type::Procedure, operand: code.closure };
            steps.check(test, Complaint::Fault(Fault::Callee), vec![code.closure]);
        }
        steps.value(call.into())
    }

    fn on_prim_value(&mut self, prim: source::Prim) -> Value {
        let primitive = prim.primitive;
        let (mut steps, operands) = self.checked(prim);
        let operation = steps.value_primitive(primitive, &operands);
        steps.value(operation)
    }

    fn on_prim_effect(&mut self, prim: source::Prim) -> Effect {
        let primitive = prim.primitive;
        let (mut steps, operands) = self.checked(prim);
        steps.effect_primitive(primitive, &operands);
        steps.effect()
    }

    fn on_prim_predicate(&mut self, prim: source::Prim) -> Predicate {
        let primitive = prim.primitive;
        let (mut steps, operands) = self.checked(prim);
        let test = steps.predicate_primitive(primitive, &operands);
        steps.predicate(test)
    }

    fn on_value_begin(&mut self, begin: source::ValueBegin) -> Value {
        let ValueBegin { span, effects, last } = self.carry_value_begin(begin);
        let mut flat = Vec::new();
        for effect in effects {
            code::splice(effect, &mut flat);
        }
        let last = code::peel(last, &mut flat);
        ValueBegin { span, effects: flat, last }.into()
    }
}
