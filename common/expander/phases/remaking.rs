//! Compiles the objects with no written form that transformers quote into a program.
//!
//! The nanopass framework does that with record types. Such an object lives in the evaluator's
//! heap, so it becomes code that makes its like, which runs once as the program starts.

use super::{evaluator::Recipe, reach::free_variables};
use crate::common::expander::prelude::*;
use crate::common::syntax::datum::Foreign;

const REMAKING: &str = "schist/remaking";

impl Expander<'_> {
    /// The code for `(quote datum)`, unless that can be a constant.
    pub(crate) fn remake(&mut self, span: Span, datum: &Datum) -> Expansion<Option<Expr>> {
        let object = |datum: &Datum| match datum.kind {
            Kind::Foreign(Foreign::Kept(number) | Foreign::Code(number)) => Some(number),
            _ => None,
        };
        // The evaluator has the object itself.
        if self.phases.evaluator.is_none() || !self.is_compiling() || self.phases.is_early() {
            return Ok(None);
        }
        if let Some(number) = object(datum) {
            return self.remake_object(span, number).map(Some);
        }
        let mut has_foreign = false;
        datum.walk(&mut |part| has_foreign |= object(part).is_some());
        if !has_foreign {
            return Ok(None);
        }
        let parts = self.quote_all(span, &Vec::from_iter(datum.children().cloned()))?;
        Ok(Some(match &datum.kind {
            Kind::Vector(_) => Expr::prim(span, Primitive::Vector, parts),
            Kind::List(list) if list.tail.is_none() => Expr::prim(span, Primitive::List, parts),
            _ => {
                let cons = |rest, item| Expr::prim(span, Primitive::Cons, [item, rest]);
                parts.into_iter().rev().reduce(cons).expect("it holds the object")
            }
        }))
    }

    fn quote_all(&mut self, span: Span, data: &[Datum]) -> Expansion<Vec<Expr>> {
        data.iter().map(|datum| self.deeper(|this| this.quote(span, datum))).collect()
    }

    fn remake_object(&mut self, span: Span, number: usize) -> Expansion {
        let refusal = |what: &str| {
            fault!(span, "a macro has put {what} in the program, which cannot be compiled")
                .hint("have the macro give code that makes it")
        };
        let evaluator = self.evaluator(span)?;
        let recipe = evaluator.recipe(self, number, span).map_err(|what| refusal(&what))?;
        match self.phases.remade.get(&recipe.identity) {
            Some(Some(known)) => return Ok(known.clone()),
            Some(None) => return Err(refusal("a record that holds itself")),
            None => {}
        }
        self.phases.remade.insert(recipe.identity, None);
        let made = self.follow(span, &recipe);
        self.phases.remade.remove(&recipe.identity);
        let mut made = made?;
        // If it needs a definition of the unit being expanded, it cannot come before that unit.
        let is_own = |var| !self.libraries.instances.has(var) && self.phases.definitions.has(var);
        if !free_variables(&made).iter().any(|it| is_own(it.var)) {
            let var = self.context.names.var("constant");
            let init = replace(&mut made, Expr::reference(span, var));
            self.libraries.instances.add(None, vec![Binding { span, var, init }], false);
            self.phases.remade.insert(recipe.identity, Some(made.clone()));
        }
        Ok(made)
    }

    fn follow(&mut self, span: Span, Recipe { maker, parts, .. }: &Recipe) -> Expansion {
        if let Some(name) = maker.name() {
            let operands = self.quote_all(span, parts)?;
            return Ok(self.library_call(span, (REMAKING, name), operands));
        }
        let var = maker.fixnum().and_then(|cell| self.session.links.variable_in(cell as usize));
        let descriptor = Expr::reference(span, var.expect("each cell has a variable"));
        Ok(self.library_call(span, (REMAKING, "descriptor->rtd"), vec![descriptor]))
    }
}
