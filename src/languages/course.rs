//! The terminals of the Indiana course's languages.

use crate::common::syntax::datum::{Datum, Kind};
use crate::common::terminals::notation::{Terminal, keywords, spelled};
use crate::common::terminals::operators::{Relation, WordOperator};
use crate::common::terminals::{immediate::Immediate, primitives::Context};

keywords!(CoursePrimitive, "a primitive" {
    Add "+", Subtract "-", Multiply "*", Cons "cons", Car "car", Cdr "cdr",
    MakeVector "make-vector", VectorLength "vector-length", VectorRef "vector-ref", Void "void",
    Less "<", LessOrEqual "<=", Equal "=", GreaterOrEqual ">=", Greater ">", IsEq "eq?",
    IsBoolean "boolean?", IsFixnum "fixnum?", IsNull "null?", IsPair "pair?", IsVector "vector?",
    IsProcedure "procedure?",
    SetCar "set-car!", SetCdr "set-cdr!", VectorSet "vector-set!",
    MakeProcedure "make-procedure", ProcedureCode "procedure-code", ProcedureRef "procedure-ref",
    ProcedureSet "procedure-set!",
});

impl CoursePrimitive {
    /// Where it belongs, and how many operands it takes.
    const fn signature(self) -> (Context, usize) {
        use CoursePrimitive::*;
        match self {
            Void => (Context::Value, 0),
            Car | Cdr | MakeVector | VectorLength | ProcedureCode => (Context::Value, 1),
            Add | Subtract | Multiply | Cons | VectorRef => (Context::Value, 2),
            MakeProcedure | ProcedureRef => (Context::Value, 2),
            IsBoolean | IsFixnum | IsNull | IsPair | IsVector | IsProcedure => {
                (Context::Predicate, 1)
            }
            Less | LessOrEqual | Equal | GreaterOrEqual | Greater | IsEq => (Context::Predicate, 2),
            SetCar | SetCdr => (Context::Effect, 2),
            VectorSet | ProcedureSet => (Context::Effect, 3),
        }
    }

    pub const fn context(self) -> Context {
        self.signature().0
    }

    pub const fn arity(self) -> usize {
        self.signature().1
    }

    /// Whether a program may name it. The others come with `introduce-procedure-primitives`.
    pub const fn is_in_source(self) -> bool {
        use CoursePrimitive::*;
        !matches!(self, MakeProcedure | ProcedureCode | ProcedureRef | ProcedureSet)
    }
}

/// Declares a terminal for those primitives of which a test holds.
macro_rules! some_primitives {
    ($type:ident, $expected:literal, $one:ident => $test:expr) => {
        #[derive(Clone, Copy)]
        pub struct $type(pub CoursePrimitive);

        impl $type {
            pub const fn of($one: CoursePrimitive) -> Option<Self> {
                if $test { Some(Self($one)) } else { None }
            }

            pub const fn spelled(word: &str) -> Option<Self> {
                if let Some(one) = CoursePrimitive::spelled(word) { Self::of(one) } else { None }
            }

            pub fn all() -> impl Iterator<Item = Self> {
                CoursePrimitive::ALL.iter().copied().filter_map(Self::of)
            }

            pub fn name(self) -> &'static str {
                self.0.name()
            }
        }

        spelled!($type, $expected, $type::all());
    };
}

some_primitives!(SourcePrimitive, "a primitive", it => it.is_in_source());
some_primitives!(ValuePrimitive, "a value primitive", it => matches!(it.context(), Context::Value));
some_primitives!(PredicatePrimitive, "a predicate primitive",
    it => matches!(it.context(), Context::Predicate));
some_primitives!(EffectPrimitive, "an effect primitive",
    it => matches!(it.context(), Context::Effect));

keywords!(Binop, "+, -, *, logand, logor or sra" {
    Add "+", Subtract "-", Multiply "*", And "logand", Or "logor", ShiftRight "sra",
});

impl Binop {
    /// As x86-64 does it: results wrap round, and a shift takes the low six bits of its count.
    pub fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::ShiftRight => left.wrapping_shr(right as u32),
        }
    }

    pub fn on_words(self) -> WordOperator {
        match self {
            Self::Add => WordOperator::Add,
            Self::Subtract => WordOperator::Subtract,
            Self::Multiply => WordOperator::RawMultiply,
            Self::And => WordOperator::And,
            Self::Or => WordOperator::Or,
            Self::ShiftRight => WordOperator::ShiftRight,
        }
    }
}

keywords!(Relop, "<, <=, =, >= or >" {
    Less "<", LessOrEqual "<=", Equal "=", GreaterOrEqual ">=", Greater ">",
});

impl Relop {
    pub fn on_words(self) -> Relation {
        match self {
            Self::Less => Relation::Less,
            Self::LessOrEqual => Relation::LessOrEqual,
            Self::Equal => Relation::Equal,
            Self::GreaterOrEqual => Relation::GreaterOrEqual,
            Self::Greater => Relation::Greater,
        }
    }
}

/// What may be quoted once `convert-complex-datum` has run.
#[derive(Clone, Copy)]
pub struct CourseImmediate(pub Immediate);

impl<T: Into<Immediate>> From<T> for CourseImmediate {
    fn from(value: T) -> Self {
        Self(value.into())
    }
}

impl Terminal for CourseImmediate {
    const EXPECTED: &'static str = "a fixnum of 61 bits, (), #t or #f";

    fn to_datum(&self) -> Datum {
        let quotation = self.0.to_datum();
        quotation.children().last().expect("it is quoted").clone()
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        let value = Immediate::of_quoted(datum)?;
        matches!(value, Immediate::Fixnum(_) | Immediate::Boolean(_) | Immediate::Null)
            .then_some(Self(value))
    }
}

/// What a program may quote.
#[derive(Clone)]
pub struct CourseDatum(pub Datum);

impl CourseDatum {
    /// The first part of `datum` that the course does not have.
    pub fn stranger(datum: &Datum) -> Option<&Datum> {
        match datum.kind {
            Kind::Fixnum(_) | Kind::Boolean(_) => None,
            Kind::List(_) | Kind::Vector(_) => datum.children().find_map(Self::stranger),
            _ => Some(datum),
        }
    }
}

impl Terminal for CourseDatum {
    const EXPECTED: &'static str =
        "a fixnum of 61 bits, (), #t, #f, or a pair or a vector of such data";

    fn to_datum(&self) -> Datum {
        self.0.clone()
    }

    fn from_datum(datum: &Datum) -> Option<Self> {
        Self::stranger(datum).is_none().then(|| Self(datum.clone()))
    }
}
