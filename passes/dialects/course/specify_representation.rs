//! Turns Scheme's values into 64-bit words, and its primitives into arithmetic, loads and stores.
//!
//! The low three bits of a word are its tag. A fixnum has the tag 0, so it is its number times 8,
//! and is also the offset of that many words. `#f` is 6, `#t` 14, `()` 22 and `(void)` 30, so
//! `boolean?` is `(= (logand x 247) 6)`. Any other value is an address plus its tag. A pair has the
//! tag 1, and holds its car and its cdr. A procedure has the tag 2, and holds its code and then its
//! free variables. A vector has the tag 3, and holds its length, as a fixnum, and then its
//! elements.
//!
//!     (letrec () (let ([p.1 (cons '1 '())]) (if (pair? p.1) (* (car p.1) '5) '#f)))
//!  => (letrec ()
//!       (let ([p.1 (let ([field.2 8] [field.3 22])
//!                    (let ([object.4 (+ (alloc 16) 1)])
//!                      (begin
//!                        (mset! object.4 -1 field.2)
//!                        (mset! object.4 7 field.3)
//!                        object.4)))])
//!         (if (= (logand p.1 7) 1) (* (mref p.1 -1) 5) 6)))

use crate::common::layout::{self, PAIR_TAG, PROCEDURE_TAG, TAG_BITS, TAG_MASK, VECTOR_TAG, WORD};
use crate::languages::course_normalized as source;
use crate::languages::course_words::*;
use crate::languages::prelude::*;
use CoursePrimitive as P;

/// The low byte, but for the bit in which `#t` and `#f` differ.
const BOOLEAN_MASK: i64 = 0xFF & !(layout::TRUE ^ layout::FALSE);

pub fn specify_representation(program: source::Program, names: &mut Names) -> Program {
    Specify { names }.program(program)
}

struct Specify<'a> {
    names: &'a mut Names,
}

impl FromCourseNormalized for Specify<'_> {
    fn on_constant(&mut self, source::Constant { span, value }: source::Constant) -> Value {
        word(span, value.0.word().expect("each of the course's constants is a word"))
    }

    fn on_value_prim(
        &mut self,
        source::ValuePrim { span, primitive, operands }: source::ValuePrim,
    ) -> Value {
        let mut next = self.operands(operands);
        let load = |(base, offset)| Value::from(Load { span, base, offset });
        let number = |number: i64| word(span, number);
        match primitive.0 {
            P::Void => number(layout::VOID),
            P::Add => binary(Binop::Add, next(), next()),
            P::Subtract => binary(Binop::Subtract, next(), next()),
            P::Multiply => {
                binary(Binop::Multiply, next(), binary(Binop::ShiftRight, next(), number(TAG_BITS)))
            }
            P::Car => load((next(), number(-PAIR_TAG))),
            P::Cdr => load((next(), number(WORD - PAIR_TAG))),
            P::VectorLength => load((next(), number(-VECTOR_TAG))),
            P::VectorRef => load((next(), slot(VECTOR_TAG, next()))),
            P::ProcedureCode => load((next(), number(-PROCEDURE_TAG))),
            P::ProcedureRef => load((next(), slot(PROCEDURE_TAG, next()))),
            P::Cons => self.object(span, PAIR_TAG, vec![next(), next()], |_| number(0)),
            P::MakeVector => self.object(span, VECTOR_TAG, vec![next()], |first| first),
            P::MakeProcedure => self.object(span, PROCEDURE_TAG, vec![next()], |_| next()),
            _ => unreachable!("it is not a value primitive"),
        }
    }

    fn on_pred_prim(
        &mut self,
        source::PredPrim { span, primitive, operands }: source::PredPrim,
    ) -> Pred {
        let mut next = self.operands(operands);
        let compare = |relation, left, right| Pred::from(Compare { span, relation, left, right });
        let has_bits = |value, mask, bits| {
            compare(Relop::Equal, binary(Binop::And, value, word(span, mask)), word(span, bits))
        };
        match primitive.0 {
            P::Less => compare(Relop::Less, next(), next()),
            P::LessOrEqual => compare(Relop::LessOrEqual, next(), next()),
            P::Equal | P::IsEq => compare(Relop::Equal, next(), next()),
            P::GreaterOrEqual => compare(Relop::GreaterOrEqual, next(), next()),
            P::Greater => compare(Relop::Greater, next(), next()),
            P::IsNull => compare(Relop::Equal, next(), word(span, layout::NULL)),
            P::IsBoolean => has_bits(next(), BOOLEAN_MASK, layout::FALSE),
            P::IsFixnum => has_bits(next(), TAG_MASK, layout::FIXNUM_TAG),
            P::IsPair => has_bits(next(), TAG_MASK, PAIR_TAG),
            P::IsVector => has_bits(next(), TAG_MASK, VECTOR_TAG),
            P::IsProcedure => has_bits(next(), TAG_MASK, PROCEDURE_TAG),
            _ => unreachable!("it is not a predicate primitive"),
        }
    }

    fn on_effect_prim(
        &mut self,
        source::EffectPrim { span, primitive, operands }: source::EffectPrim,
    ) -> Effect {
        let mut next = self.operands(operands);
        let (base, offset) = match primitive.0 {
            P::SetCar => (next(), word(span, -PAIR_TAG)),
            P::SetCdr => (next(), word(span, WORD - PAIR_TAG)),
            P::VectorSet => (next(), slot(VECTOR_TAG, next())),
            P::ProcedureSet => (next(), slot(PROCEDURE_TAG, next())),
            _ => unreachable!("it is not an effect primitive"),
        };
        Store { span, base, offset, value: next() }.into()
    }
}

impl Specify<'_> {
    /// Converts `operands`, and gives a function that hands them out in order.
    fn operands(&mut self, operands: Vec<source::Value>) -> impl FnMut() -> Value + use<> {
        let mut values = Vec::from_iter(operands.into_iter().map(|it| self.value(it))).into_iter();
        move || values.next().expect("the primitive has its operands")
    }

    /// A new object that starts with `fields`. Given the first, `more` says how many bytes follow.
    fn object(
        &mut self,
        span: Span,
        tag: i64,
        fields: Vec<Value>,
        more: impl FnOnce(Value) -> Value,
    ) -> Value {
        let reference = |var| Value::from(Ref { span, var });
        let name = |init| Binding { span, var: self.names.var("field"), init };
        let fields: Vec<Binding> = fields.into_iter().map(name).collect();
        let var = self.names.var("object");
        let bytes = binary(
            Binop::Add,
            more(reference(fields[0].var)),
            word(span, WORD * fields.len() as i64),
        );
        let init = binary(Binop::Add, Alloc { span, bytes }.into(), word(span, tag));
        let mut effects = Vec::new();
        for (position, field) in (0..).zip(&fields) {
            let (base, offset) = (reference(var), word(span, WORD * position - tag));
            effects.push(Store { span, base, offset, value: reference(field.var) }.into());
        }
        let body = ValueBegin { span, effects, last: reference(var) }.into();
        let body = ValueLet { span, bindings: vec![Binding { span, var, init }], body }.into();
        ValueLet { span, bindings: fields, body }.into()
    }
}

fn word(span: Span, word: i64) -> Value {
    Word { span, word }.into()
}

/// The offset of the slot `index` of an object, whose first word is its length or its code.
fn slot(tag: i64, index: Value) -> Value {
    let first = word(index.span(), WORD - tag);
    binary(Binop::Add, index, first)
}

/// The operation, or its result if both operands are constants.
fn binary(operator: Binop, left: Value, right: Value) -> Value {
    let span = left.span();
    match (&left, &right) {
        (Value::Word(left), Value::Word(right)) => {
            word(span, operator.apply(left.word, right.word))
        }
        _ => Binary { span, operator, left, right }.into(),
    }
}
