//! Turns what the expander makes into the evaluator's language; see `lib/schist/evaluator.sld`.

use super::{data::Originals, syntax::span_value};
use crate::common::expander::evaluator::{Global, Step};
use crate::common::parsed::case_lambda::clauses;
use crate::common::parsed::{Binding, Expr, Lambda};
use crate::common::prelude::{Immediate, Span, Var};
use crate::common::terminals::names::ANONYMOUS;
use crate::common::values::{objects::Pair, symbols::Symbol, value::Value};
use crate::common::{collections::HashMap, expander::Expander};

struct Coder<'a, 's> {
    expander: &'a mut Expander<'s>,
    originals: &'a Originals,
    /// The rib and the slot of each local variable, and whether it might have no value yet.
    locals: HashMap<Var, (usize, usize, bool)>,
    ribs: usize,
    /// The objects of the datum labels that have been met.
    labelled: HashMap<u32, Value>,
    notes_places: bool,
}

fn node(keyword: &str, parts: impl IntoIterator<Item = Value>) -> Value {
    Pair::new(symbol(keyword), list(parts)).into()
}

fn list(items: impl IntoIterator<Item = Value>) -> Value {
    Value::list(Vec::from_iter(items).into_iter())
}

fn symbol(name: &str) -> Value {
    Symbol::intern(name).into()
}

/// The code of `steps`. With `notes_places`, each operation that can fail first says where it is.
pub fn of_steps(
    expander: &mut Expander, steps: &[Step], originals: &Originals, notes_places: bool,
) -> Value {
    let mut coder = Coder {
        expander,
        originals,
        locals: HashMap::default(),
        ribs: 0,
        labelled: HashMap::default(),
        notes_places,
    };
    list(steps.iter().map(|step| coder.step(step)))
}

impl Coder<'_, '_> {
    /// The place of an operation at `span`, if that is to be noted.
    fn place(&self, span: Span) -> Value {
        if self.notes_places && !span.is_library() { span_value(span) } else { Value::FALSE }
    }

    fn step(&mut self, step: &Step) -> Value {
        match step {
            Step::Evaluate(expr) => self.expr(expr),
            Step::Define(var, init) => {
                node("define", [self.variable(*var), self.named(*var, init)])
            }
        }
    }

    fn variable(&mut self, var: Var) -> Value {
        let name = symbol(var.name.as_str());
        match self.locals.get(&var) {
            Some(&(rib, slot, false)) => node("local", [(self.ribs - rib).into(), slot.into()]),
            Some(&(rib, slot, true)) => {
                node("recursive", [(self.ribs - rib).into(), slot.into(), name])
            }
            None => match self.expander.place(var) {
                Global::Cell(number) => node("global", [number.into(), name]),
                Global::Constant(index) => node("linked", [index.into(), name]),
                Global::Compiled(index) => node("compiled", [index.into(), name]),
            },
        }
    }

    fn expr(&mut self, expr: &Expr) -> Value {
        match expr {
            Expr::Ref(form) if self.notes_places && self.expander.is_unbound(form.var) => {
                node("at", [span_value(form.span), self.variable(form.var)])
            }
            Expr::Ref(form) => self.variable(form.var),
            Expr::Constant(form) => {
                let value = match form.value {
                    Immediate::Symbol(name) => symbol(name.as_str()),
                    Immediate::Flonum(bits) => f64::from_bits(bits).into(),
                    // SAFETY: the word of any other immediate is not a pointer.
                    other => unsafe { Value::from_word(other.word().expect("it needs no memory")) },
                };
                node("constant", [value])
            }
            Expr::Quote(form) => {
                node("constant", [self.originals.value_among(&form.datum, &mut self.labelled)])
            }
            Expr::If(form) => {
                node("if", [&form.test, &form.then, &form.otherwise].map(|it| self.expr(it)))
            }
            Expr::Begin(form) => {
                node("begin", form.effects.iter().chain([&form.last]).map(|it| self.expr(it)))
            }
            Expr::Set(form) => {
                node("set!", [self.variable(form.var), self.named(form.var, &form.value)])
            }
            Expr::Lambda(lambda) => self.lambda(ANONYMOUS, lambda),
            Expr::Let(form) if form.bindings.is_empty() => self.expr(&form.body),
            Expr::Let(form) => {
                let inits = self.inits(&form.bindings);
                let vars = form.bindings.iter().map(|it| (it.var, false));
                node("let", [inits, self.within(vars, |this| this.expr(&form.body))])
            }
            Expr::Letrec(form) if form.bindings.is_empty() => self.expr(&form.body),
            Expr::Letrec(form) => {
                // Nothing runs while only lambdas are being bound.
                let is_checked = !form.bindings.iter().all(|it| matches!(it.init, Expr::Lambda(_)));
                let vars = form.bindings.iter().map(|it| (it.var, is_checked));
                self.within(vars, |this| {
                    node("letrec", [this.inits(&form.bindings), this.expr(&form.body)])
                })
            }
            Expr::Call(form) => {
                let callee = [self.place(form.span), self.expr(&form.callee)];
                node("call", callee.into_iter().chain(self.exprs(&form.operands)))
            }
            Expr::Prim(_) if let Some(clauses) = clauses(expr) => {
                self.case_lambda(ANONYMOUS, clauses)
            }
            Expr::Prim(form) => {
                let procedure = self.expander.linked_primitive(form.primitive);
                let procedure = procedure.map_or(Value::FALSE, Value::from);
                let header = [symbol(form.primitive.name()), procedure, self.place(form.span)];
                node("primitive", header.into_iter().chain(self.exprs(&form.operands)))
            }
        }
    }

    fn exprs(&mut self, exprs: &[Expr]) -> impl Iterator<Item = Value> {
        exprs.iter().map(|expr| self.expr(expr))
    }

    /// A procedure takes the name of the variable that it is given to.
    fn named(&mut self, var: Var, init: &Expr) -> Value {
        match (init, clauses(init)) {
            (Expr::Lambda(lambda), _) => self.lambda(var.name.as_str(), lambda),
            (_, Some(clauses)) => self.case_lambda(var.name.as_str(), clauses),
            _ => self.expr(init),
        }
    }

    fn inits(&mut self, bindings: &[Binding]) -> Value {
        list(bindings.iter().map(|it| self.named(it.var, &it.init)))
    }

    fn lambda(&mut self, name: &str, Lambda { formals, body, .. }: &Lambda) -> Value {
        let body = self.within(formals.vars().map(|var| (var, false)), |this| this.expr(body));
        let (count, has_rest) = (formals.required.len(), formals.rest.is_some());
        node("lambda", [symbol(name), count.into(), has_rest.into(), body])
    }

    fn case_lambda(&mut self, name: &str, clauses: &[Expr]) -> Value {
        let clauses = clauses.iter().filter_map(|clause| match clause {
            Expr::Lambda(lambda) => Some(self.lambda(name, lambda)),
            _ => None,
        });
        node("case-lambda", [symbol(name)].into_iter().chain(clauses))
    }

    /// Does `work` inside a new rib of `vars`, unless there are none. Its first slot is the rib
    /// outside.
    fn within(
        &mut self, vars: impl Iterator<Item = (Var, bool)>, work: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (outer, vars) = (self.ribs, Vec::from_iter(vars));
        for (slot, &(var, is_checked)) in (1..).zip(&vars) {
            self.ribs = outer + 1;
            self.locals.insert(var, (self.ribs, slot, is_checked));
        }
        let code = work(self);
        self.ribs = outer;
        for (var, _) in vars {
            self.locals.remove(&var);
        }
        code
    }
}
