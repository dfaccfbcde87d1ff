//! Converts closures: each lambda becomes a top-level function, paired with a tuple of its free
//! variables.
//!
//! Only its free variables tie a lambda to the place where it is written. Once it takes them from a
//! tuple, which every call passes first, it can move to the top. The result is a program of L4.
//!
//!     (let ([x.1 1]) (let ([f.3 (lambda (y.2) (+ x.1 y.2))]) (f.3 1)))
//!  => ((let ([x.1 1])
//!        (let ([f.3 (make-closure :f_4 (new-tuple x.1))])
//!          (let ([f.7 f.3]) ((closure-proc f.7) (closure-vars f.7) 1))))
//!      (:f_4 (vars-tup.5 y.2) (let ([x.6 (aref vars-tup.5 0)]) (+ x.6 y.2))))

use crate::common::terminals::names::stem;
use crate::languages::l4::*;
use crate::languages::l5_wrapped as source;
use crate::languages::prelude::*;
use crate::passes::analysis::free_variables::FreeVariables;
use crate::passes::dialects::copies::Copies;

pub fn convert_to_l4(program: source::Program, names: &mut Names) -> Program {
    Convert { names, free: FreeVariables::default(), functions: Vec::new() }.program(program)
}

struct Convert<'a> {
    names: &'a mut Names,
    free: FreeVariables,
    functions: Vec<Function>,
}

fn reference(span: Span, var: Var) -> Expr {
    Ref { span, var }.into()
}

impl Convert<'_> {
    /// The function's label is made from `name`.
    fn closure(
        &mut self,
        name: &str,
        source::Lambda { span, mut params, body }: source::Lambda,
    ) -> Expr {
        let outer = self.free.enter();
        let body = self.expr(body);
        let free = self.free.leave(outer, params.iter().copied());

        let label =
            L4Label(Symbol::new(&format!(":{}_{}", stem(name), self.names.var(name).number)));
        let tuple = self.names.var("vars-tup");
        let mut copies = Copies::of(&free, self.names);
        let body = copies.expr(body);
        let body = copies.numbered().rfold(body, |body, (position, var)| {
            let operands = vec![
                reference(span, tuple),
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
        params.insert(0, tuple);
        self.functions.push(Function { span, label, params, body });

        let items = free.into_iter().map(|var| reference(span, var)).collect();
        MakeClosure { span, label, vars: NewTuple { span, items }.into() }.into()
    }
}

impl FromL5Wrapped for Convert<'_> {
    fn program(&mut self, source::Program { span, body }: source::Program) -> Program {
        Program { span, body: self.expr(body), functions: std::mem::take(&mut self.functions) }
    }

    fn on_ref(&mut self, source::Ref { span, var }: source::Ref) -> Expr {
        self.free.mention(var);
        reference(span, var)
    }

    fn on_let(&mut self, source::Let { span, var, init, body }: source::Let) -> Expr {
        let init = match init {
            source::Expr::Lambda(lambda) => self.closure(var.name.as_str(), *lambda),
            init => self.expr(init),
        };
        let body = self.expr(body);
        self.free.bind([var]);
        Let { span, var, init, body }.into()
    }

    fn on_lambda(&mut self, lambda: source::Lambda) -> Expr {
        self.closure("lambda", lambda)
    }

    fn on_call(&mut self, call: source::Call) -> Expr {
        let Call { span, callee: init, mut operands } = self.carry_call(call);
        let var = self.names.var("f");
        operands.insert(0, ClosureVars { span, closure: reference(span, var) }.into());
        let callee = ClosureProc { span, closure: reference(span, var) }.into();
        Let { span, var, init, body: Call { span, callee, operands }.into() }.into()
    }
}
