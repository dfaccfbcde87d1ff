//! Lets a pass of the main line work between two of the course's languages.
//!
//! Such a language is written as the main line's is, but has fewer forms. So a program is *recast*
//! in the main line's language, taken through the pass, and recast in the course's. The generator
//! recasts the forms that the two have in common, and this file has the rest.

use crate::languages::*;
use crate::languages::{Recast, parsed::Formals, prelude::*};
use crate::passes::Context;
use crate::passes::pass::{Outcome, PassFunction};

/// `pass`, from the course's `Input` to its `Output`.
pub fn borrowed<Input: Recast<From>, Output, From, To: Recast<Output>, Needs>(
    pass: impl PassFunction<From, To, Needs>,
) -> impl Fn(Input, &mut Context) -> Outcome<Output> {
    move |program, context| Ok(pass.apply(program.recast(), context)?.recast())
}

/// The course has a primitive `void` where the main line has a constant.
macro_rules! from_the_course {
    ($($course:ident => $main:ident),*) => {$(
        impl Recast<$main::Expr> for $course::Constant {
            fn recast(self) -> $main::Expr {
                at(self.span, || $main::expr! { ,(self.value.0) })
            }
        }

        impl Recast<$main::Expr> for $course::Prim {
            fn recast(self) -> $main::Expr {
                let operands: Vec<$main::Expr> = self.operands.recast();
                at(self.span, || match PRIMITIVES.iter().find(|pair| pair.0 == self.primitive.0) {
                    Some(&(_, primitive)) => $main::expr! { (,primitive ,@operands) },
                    None => $main::expr! { ,Immediate::Void },
                })
            }
        }
    )*};
}

from_the_course!(
    course_immediates => hoisted,
    course_assigned => assigned_uncovered,
    course_unassigned => unassigned,
    course_named => named,
    course_sanitized => sanitized,
    course_free => free_uncovered,
    course_closures => closures_converted,
    course_known_calls => closures_converted
);

/// No pass adds a form that its input gave it no use for, so those after `without` never come.
macro_rules! to_the_course {
    ($($main:ident => $course:ident by $head:path, without $($absent:ident)*;)*) => {$(
        impl Recast<$course::Expr> for $main::Constant {
            fn recast(self) -> $course::Expr {
                at(self.span, || match self.value {
                    Immediate::Void => $course::expr! { (void) },
                    value => $course::expr! { (quote ,value) },
                })
            }
        }

        impl Recast<$course::Expr> for $main::Prim {
            fn recast(self) -> $course::Expr {
                let pair = PRIMITIVES.iter().find(|pair| pair.1 == self.primitive);
                let primitive = $head(pair.expect("the course has this primitive").0);
                let operands: Vec<$course::Expr> = self.operands.recast();
                at(self.span, || $course::expr! { (,primitive ,@operands) })
            }
        }

        to_the_course!($main $course: Static Global SetGlobal $($absent)*);
    )*};
    ($main:ident $course:ident: $($absent:ident)*) => {$(
        impl Recast<$course::Expr> for $main::$absent {
            fn recast(self) -> $course::Expr {
                panic!("the course has no {}", stringify!($absent))
            }
        }
    )*};
}

to_the_course! {
    assigned_uncovered => course_assigned by SourcePrimitive, without;
    purified => course_purified by SourcePrimitive, without;
    unassigned => course_unassigned by SourcePrimitive, without;
    named => course_named by SourcePrimitive, without;
    sanitized => course_sanitized by SourcePrimitive, without Loop Goto;
    free_uncovered => course_free by SourcePrimitive, without Loop Goto;
    closures_converted => course_closures by SourcePrimitive, without Loop Goto DirectCall;
    closures_converted => course_known_calls by SourcePrimitive, without Loop Goto;
    procedure_primitives => course_procedures by std::convert::identity, without Loop Goto;
}

macro_rules! paired {
    ($($name:ident)*) => {[
        $((CoursePrimitive::$name, Primitive::$name),)*
        (CoursePrimitive::MakeVector, Primitive::Service(Service::MAKE_VECTOR)),
    ]};
}

/// Each of the course's primitives that is also one of the main line's: these, and `make-vector`.
const PRIMITIVES: [(CoursePrimitive, Primitive); 26] = paired! {
    Add Subtract Multiply Cons Car Cdr VectorLength VectorRef
    Less LessOrEqual Equal GreaterOrEqual Greater IsEq
    IsBoolean IsFixnum IsNull IsPair IsVector IsProcedure
    SetCar SetCdr VectorSet ProcedureRef ProcedureSet
};

impl Recast<Formals> for Vec<Var> {
    fn recast(self) -> Formals {
        Formals::fixed(here(), self)
    }
}

impl Recast<Vec<Var>> for Formals {
    fn recast(self) -> Vec<Var> {
        assert!(self.rest.is_none(), "the course has no rest parameters");
        self.required
    }
}

impl Recast<Option<Var>> for Var {
    fn recast(self) -> Option<Var> {
        Some(self)
    }
}

impl Recast<Var> for Option<Var> {
    fn recast(self) -> Var {
        self.expect("in the course, every procedure takes its closure")
    }
}

impl Recast<hoisted::Expr> for course_immediates::Letrec {
    fn recast(self) -> hoisted::Expr {
        let (bindings, body) = (self.bindings.recast(), self.body.recast());
        hoisted::Letrec { span: self.span, kind: LetrecKind::Parallel, bindings, body }.into()
    }
}

impl Recast<course_purified::Body> for purified::Expr {
    fn recast(self) -> course_purified::Body {
        course_purified::Body::Expr(self.recast())
    }
}

/// In the course a label is an expression, and primitives make closures and find their code.
mod procedures {
    use crate::languages::{
        Recast, course_procedures::*, prelude::*, procedure_primitives as main,
    };

    impl Recast<Expr> for main::MakeProcedure {
        fn recast(self) -> Expr {
            at(self.span, || expr! { (make-procedure ,self.code (quote ,self.slots)) })
        }
    }

    impl Recast<Expr> for main::DirectCall {
        fn recast(self) -> Expr {
            let operands: Vec<Expr> = self.operands.recast();
            at(self.span, || expr! { (,self.label ,@operands) })
        }
    }

    impl Recast<Expr> for main::CodeCall {
        fn recast(self) -> Expr {
            let (closure, operands): (Expr, Vec<Expr>) =
                (self.closure.recast(), self.operands.recast());
            at(self.span, || expr! { ((procedure-code ,closure) ,@operands) })
        }
    }
}
