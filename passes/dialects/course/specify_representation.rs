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
use crate::languages::{course_normalized as source, course_words::*, prelude::*};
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
    fn on_constant(&mut self, value: CourseImmediate) -> Value {
        value! { ,(value.0.word().expect("each of the course's constants is a word")) }
    }

    fn on_value_prim(&mut self, primitive: ValuePrimitive, operands: Vec<source::Value>) -> Value {
        let mut next = self.operands(operands);
        match primitive.0 {
            P::Void => value! { ,layout::VOID },
            P::Add => binary(Binop::Add, next(), next()),
            P::Subtract => binary(Binop::Subtract, next(), next()),
            P::Multiply => {
                binary(Binop::Multiply, next(), binary(Binop::ShiftRight, next(), TAG_BITS))
            }
            P::Car => value! { (mref ,(next()) ,(-PAIR_TAG)) },
            P::Cdr => value! { (mref ,(next()) ,(WORD - PAIR_TAG)) },
            P::VectorLength => value! { (mref ,(next()) ,(-VECTOR_TAG)) },
            P::VectorRef => value! { (mref ,(next()) ,(slot(VECTOR_TAG, next()))) },
            P::ProcedureCode => value! { (mref ,(next()) ,(-PROCEDURE_TAG)) },
            P::ProcedureRef => value! { (mref ,(next()) ,(slot(PROCEDURE_TAG, next()))) },
            P::Cons => self.object(PAIR_TAG, vec![next(), next()], |_| value! { ,0 }),
            P::MakeVector => self.object(VECTOR_TAG, vec![next()], |length| value! { ,length }),
            P::MakeProcedure => self.object(PROCEDURE_TAG, vec![next()], |_| next()),
            _ => unreachable!("it is not a value primitive"),
        }
    }

    fn on_pred_prim(&mut self, test: PredicatePrimitive, operands: Vec<source::Value>) -> Pred {
        let mut next = self.operands(operands);
        let has_bits = |x, mask: i64, bits: i64| pred! { (= ,(binary(Binop::And, x, mask)) ,bits) };
        match test.0 {
            P::Less => pred! { (< ,(next()) ,(next())) },
            P::LessOrEqual => pred! { (<= ,(next()) ,(next())) },
            P::Equal | P::IsEq => pred! { (= ,(next()) ,(next())) },
            P::GreaterOrEqual => pred! { (>= ,(next()) ,(next())) },
            P::Greater => pred! { (> ,(next()) ,(next())) },
            P::IsNull => pred! { (= ,(next()) ,layout::NULL) },
            P::IsBoolean => has_bits(next(), BOOLEAN_MASK, layout::FALSE),
            P::IsFixnum => has_bits(next(), TAG_MASK, layout::FIXNUM_TAG),
            P::IsPair => has_bits(next(), TAG_MASK, PAIR_TAG),
            P::IsVector => has_bits(next(), TAG_MASK, VECTOR_TAG),
            P::IsProcedure => has_bits(next(), TAG_MASK, PROCEDURE_TAG),
            _ => unreachable!("it is not a predicate primitive"),
        }
    }

    fn on_effect_prim(&mut self, store: EffectPrimitive, operands: Vec<source::Value>) -> Effect {
        let mut next = self.operands(operands);
        let (base, offset) = match store.0 {
            P::SetCar => (next(), value! { ,(-PAIR_TAG) }),
            P::SetCdr => (next(), value! { ,(WORD - PAIR_TAG) }),
            P::VectorSet => (next(), slot(VECTOR_TAG, next())),
            P::ProcedureSet => (next(), slot(PROCEDURE_TAG, next())),
            _ => unreachable!("it is not an effect primitive"),
        };
        effect! { (mset! ,base ,offset ,(next())) }
    }
}

impl Specify<'_> {
    /// Converts `operands`, and gives a function that hands them out in order.
    fn operands(&mut self, operands: Vec<source::Value>) -> impl FnMut() -> Value + use<> {
        let mut values = self.values(operands).into_iter();
        move || values.next().expect("the primitive has its operands")
    }

    /// A new object that starts with `fields`. Given the first, `more` says how many bytes follow.
    fn object(&mut self, tag: i64, fields: Vec<Value>, more: impl FnOnce(Var) -> Value) -> Value {
        let name = |init| binding! { [,(self.names.var("field")) ,init] };
        let fields: Vec<Binding> = fields.into_iter().map(name).collect();
        let object = self.names.var("object");
        let bytes = binary(Binop::Add, more(fields[0].var), WORD * fields.len() as i64);
        let fill = |(i, it): (i64, &Binding)| effect! { (mset! ,object ,(WORD * i - tag) ,it.var) };
        let fills: Vec<Effect> = (0..).zip(&fields).map(fill).collect();
        let address = binary(Binop::Add, value! { (alloc ,bytes) }, tag);
        value! { (let (,@fields) (let ([,object ,address]) (begin ,@fills ,object))) }
    }
}

/// The offset of the slot `index` of an object, whose first word is its length or its code.
fn slot(tag: i64, index: Value) -> Value {
    binary(Binop::Add, index, WORD - tag)
}

/// The operation, or its result if both operands are constants.
fn binary(operator: Binop, left: Value, right: impl Into<Value>) -> Value {
    match (left, right.into()) {
        (Value::Word(left), Value::Word(right)) => {
            value! { ,(operator.apply(left.word, right.word)) }
        }
        (left, right) => Binary { span: here(), operator, left, right }.into(),
    }
}
