//! Compiles the objects with no written form that transformers quote into a program.
//!
//! The nanopass framework does that with record types. Such an object lives in the evaluator's
//! heap, so it becomes code that makes its like, which runs once as the program starts.

use super::reach::free_variables;
use super::session::Global;
use super::{Expander, Expansion};
use crate::common::parsed::{Binding, Expr};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Foreign, Kind};

const REMAKING: &str = "schist/remaking";

/// How to make an object; see `lib/schist/remaking.sld`.
pub struct Recipe {
    /// The same for the same object.
    pub identity: usize,
    pub maker: Datum,
    pub parts: Vec<Datum>,
}

/// By their identities. One that is `None` is still being worked out.
pub type Remade = HashMap<usize, Option<Expr>>;

impl Expander<'_> {
    /// The code for `(quote datum)`, unless that can be a constant.
    pub(super) fn remake(&mut self, span: Span, datum: &Datum) -> Expansion<Option<Expr>> {
        let object = |datum: &Datum| Foreign::of(datum).filter(|it| it.immediate().is_none());
        // The evaluator has the object itself.
        if self.session.is_none() || !self.is_compiling() || self.phases.is_early {
            return Ok(None);
        }
        if let Some(foreign) = object(datum) {
            return self.remake_object(span, foreign.number as usize).map(Some);
        }
        let mut has_foreign = false;
        datum.walk(&mut |part| has_foreign |= object(part).is_some());
        if !has_foreign {
            return Ok(None);
        }
        let mut parts = self.quote_all(span, datum.children())?;
        Ok(Some(match &datum.kind {
            Kind::Vector(_) => Expr::prim(span, Primitive::Vector, parts),
            Kind::List(list) if list.tail.is_none() => Expr::prim(span, Primitive::List, parts),
            _ => {
                let tail = parts.pop().expect("it holds the object");
                parts
                    .into_iter()
                    .rfold(tail, |rest, item| Expr::prim(span, Primitive::Cons, [item, rest]))
            }
        }))
    }

    fn quote_all<'d>(
        &mut self,
        span: Span,
        data: impl Iterator<Item = &'d Datum>,
    ) -> Expansion<Vec<Expr>> {
        data.map(|datum| self.deeper(|this| this.quote(span, datum))).collect()
    }

    fn remake_object(&mut self, span: Span, number: usize) -> Expansion {
        let refusal = |what: &str| {
            Diagnostic::error(
                span,
                format!("a macro has put {what} in the program, which cannot be compiled"),
            )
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
        let is_own =
            |var| self.instances.owner(var).is_none() && self.phases.pending.contains_key(&var);
        if !free_variables(&made).iter().any(|it| is_own(it.var)) {
            let var = self.context.names.var("constant");
            let init = std::mem::replace(&mut made, Expr::reference(span, var));
            self.instances.add(None, vec![Binding { span, var, init }], false);
            self.phases.remade.insert(recipe.identity, Some(made.clone()));
        }
        Ok(made)
    }

    fn follow(&mut self, span: Span, Recipe { maker, parts, .. }: &Recipe) -> Expansion {
        if let Some(name) = maker.name() {
            let operands = self.quote_all(span, parts.iter())?;
            return Ok(self.library_call(span, (REMAKING, name), operands));
        }
        let is_the_cell = |place: &Global| matches!(place, Global::Cell(cell) if maker.fixnum() == Some(*cell as i64));
        let mut places = self.session.iter().flat_map(|session| &session.places);
        let (&var, _) =
            places.find(|(_, place)| is_the_cell(place)).expect("each cell has a variable");
        Ok(self.library_call(span, (REMAKING, "descriptor->rtd"), vec![Expr::reference(span, var)]))
    }
}
