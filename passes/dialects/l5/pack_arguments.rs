//! Passes three or more arguments in one tuple.
//!
//! A function of L4 has at most three parameters, and the next pass needs one for the closure's
//! variables. Two arguments or fewer are still passed directly, so most calls allocate nothing.
//!
//!     ((lambda (a.1 b.2 c.3) (+ a.1 c.3)) 1 2 3)
//!  => ((lambda (args.4)
//!        (let ([a.1 (aref args.4 0)])
//!          (let ([b.2 (aref args.4 1)]) (let ([c.3 (aref args.4 2)]) (+ a.1 c.3)))))
//!      (new-tuple 1 2 3))

use super::MOST_DIRECT_ARGUMENTS;
use crate::languages::l5_wrapped::{
    Call, Constant, Expr, Lambda, Let, NewTuple, Prim, Program, Ref, Rewrite,
};
use crate::languages::prelude::*;

pub fn pack_arguments(program: Program, names: &mut Names) -> Program {
    Pack { names }.program(program)
}

struct Pack<'a> {
    names: &'a mut Names,
}

impl Rewrite for Pack<'_> {
    fn on_lambda(&mut self, lambda: Lambda) -> Expr {
        let Lambda { span, params, body } = self.carry_lambda(lambda);
        if params.len() <= MOST_DIRECT_ARGUMENTS {
            return Lambda { span, params, body }.into();
        }
        let tuple = self.names.var("args");
        let body = params.into_iter().enumerate().rfold(body, |body, (position, var)| {
            let operands = vec![
                Ref { span, var: tuple }.into(),
                Constant { span, value: Numeral(position as i64) }.into(),
            ];
            Let {
                span,
                var,
                init: Prim { span, primitive: L5Primitive::ArrayRef, operands }.into(),
                body,
            }
            .into()
        });
        Lambda { span, params: vec![tuple], body }.into()
    }

    fn on_call(&mut self, call: Call) -> Expr {
        let mut call = self.carry_call(call);
        if call.operands.len() > MOST_DIRECT_ARGUMENTS {
            call.operands = vec![NewTuple { span: call.span, items: call.operands }.into()];
        }
        call.into()
    }
}
