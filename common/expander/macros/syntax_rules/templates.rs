//! The right-hand sides of rules.

use super::{Ellipsis, Match, RuleCompiler};
use crate::common::expander::hygiene::{Marks, Renamer};
use crate::common::expander::prelude::*;

/// Copying a matched item is this many times cheaper than making a form. Copies can all stay in
/// memory, so a larger number would let the budget pay for more than a gigabyte.
const COPIES_PER_STEP: usize = 2;
/// Matching takes several times the memory of its input, so one expansion has a limit of its own.
const MOST_STEPS_AT_ONCE: usize = 2_000_000;

pub enum Template {
    /// The index of an [`Occurrence`].
    Variable(usize),
    Identifier(Identifier),
    Constant(Kind),
    List(Vec<Template>, Option<Box<Template>>),
    Vector(Vec<Template>),
    /// A template before an ellipsis, and the occurrences that the ellipsis steps through.
    Repeat(Box<Template>, Vec<usize>),
}

/// One place where a template uses a pattern variable. In `((a a ...) ...)`, the two step apart.
pub struct Occurrence {
    pub variable: usize,
    /// How many of the ellipses around it have yet to step through it.
    ellipses_left: usize,
}

impl RuleCompiler<'_> {
    pub fn template(&mut self, datum: &Datum) -> Expansion<Template> {
        let span = datum.span;
        Ok(match &datum.kind {
            _ if self.is_ellipsis(datum) => bail!(span, "an ellipsis must follow a template"),
            Kind::Identifier(name) => match self.variables.get_full(&self.key(*name)) {
                Some((variable, _, &ellipses_left)) if ellipses_left <= self.depth => {
                    self.occurrences.push(Occurrence { variable, ellipses_left });
                    Template::Variable(self.occurrences.len() - 1)
                }
                Some(_) => bail!(span, "`{datum}` needs as many ellipses here as in the pattern"),
                None => Template::Identifier(*name),
            },
            _ if let Some([escape, inner]) = datum.list()
                && self.is_ellipsis(escape) =>
            {
                let ellipsis = replace(&mut self.ellipsis, Ellipsis::Escaped);
                let template = self.template(inner)?;
                self.ellipsis = ellipsis;
                template
            }
            Kind::List(list) => {
                let tail = list.tail.as_ref().map(|tail| self.template(tail)).transpose()?;
                Template::List(self.templates(&list.items)?, tail.map(Box::new))
            }
            Kind::Vector(items) => Template::Vector(self.templates(items)?),
            Kind::Labelled(_, inner) if self.has_variables(inner) => {
                if inner.dangling_reference().is_some() {
                    bail!(span, "a circular template cannot have pattern variables");
                }
                self.template(inner)?
            }
            constant => Template::Constant(constant.clone()),
        })
    }

    fn has_variables(&self, datum: &Datum) -> bool {
        datum.any(|part| {
            part.identifier().is_some_and(|it| self.variables.contains_key(&self.key(it)))
        })
    }

    fn templates(&mut self, mut items: &[Datum]) -> Expansion<Vec<Template>> {
        let mut templates = Vec::new();
        while let Some((item, rest)) = items.split_first() {
            let ellipses = rest.iter().take_while(|next| self.is_ellipsis(next)).count();
            let first = self.occurrences.len();
            let mut template = self.under(ellipses, |this| this.template(item))?;
            for ellipsis in &rest[..ellipses] {
                let stepped = self.step_through(first);
                if stepped.is_empty() {
                    bail!(ellipsis.span, "no pattern variable before this ellipsis can repeat");
                }
                template = Template::Repeat(Box::new(template), stepped);
            }
            templates.push(template);
            items = &rest[ellipses..];
        }
        Ok(templates)
    }

    /// Chooses the occurrences, from `first` on, that the next ellipsis out steps through.
    ///
    /// A variable with ellipses to spare takes the innermost, except that it keeps in step with a
    /// deeper one that it was matched beside: `key` does, in `((key value) ...) ...`.
    fn step_through(&mut self, first: usize) -> Vec<usize> {
        let inside = &self.occurrences[first..];
        let waits = |own: &Occurrence| {
            let repeat = self.repeats.iter().find(|repeat| repeat.contains(&own.variable));
            let mut deeper = inside.iter().filter(|other| other.ellipses_left > own.ellipses_left);
            repeat.is_some_and(|repeat| deeper.any(|other| repeat.contains(&other.variable)))
        };
        let steps = |own: &Occurrence| own.ellipses_left > 0 && !waits(own);
        let all = first..self.occurrences.len();
        let stepped = Vec::from_iter(all.filter(|&index| steps(&self.occurrences[index])));
        for &index in &stepped {
            self.occurrences[index].ellipses_left -= 1;
        }
        stepped
    }
}

/// One use of a macro. What it makes has the use's span, so errors point at the user's text.
pub struct Instantiation<'a> {
    marks: &'a mut Marks,
    scope: Scope,
    span: Span,
    renamer: Renamer,
    copies: usize,
    allowance: usize,
}

impl<'a> Instantiation<'a> {
    /// It stops early once it has done more than `allowance` steps of work.
    pub fn new(marks: &'a mut Marks, scope: Scope, span: Span, allowance: usize) -> Self {
        Self { marks, scope, span, renamer: Renamer::default(), copies: 0, allowance }
    }

    pub fn work(&self) -> usize {
        self.copies.div_ceil(COPIES_PER_STEP)
    }

    /// `matches` has what each occurrence stands for.
    pub fn build(&mut self, template: &Template, matches: &mut [&Match]) -> Expansion<Datum> {
        let mut built = Vec::with_capacity(1);
        self.build_into(template, matches, &mut built)?;
        Ok(built.remove(0))
    }

    fn build_all(&mut self, items: &[Template], matches: &mut [&Match]) -> Expansion<Vec<Datum>> {
        let mut built = Vec::with_capacity(items.len());
        for template in items {
            self.build_into(template, matches, &mut built)?;
        }
        Ok(built)
    }

    fn build_into<'m>(
        &mut self, template: &Template, matches: &mut [&'m Match], built: &mut Vec<Datum>,
    ) -> Expansion<()> {
        let span = self.span;
        let uneven = || fault!(span, "the parts that this macro repeats together differ in length");
        self.copies += if matches!(template, Template::Variable(..)) { 1 } else { COPIES_PER_STEP };
        if self.work() > self.allowance.min(MOST_STEPS_AT_ONCE) {
            let limit = format!("the limit of {MOST_STEPS_AT_ONCE} steps");
            return Err(fault!(span, "this use of a macro takes more than {limit}")
                .hint("look for a macro that grows its operands"));
        }
        match template {
            Template::Variable(index) => match matches[*index] {
                Match::One(datum) => built.push(datum.clone()),
                Match::Many(_) => return Err(uneven()),
            },
            Template::Identifier(name) => {
                let name = self.renamer.rename(self.marks, *name, self.scope);
                built.push(Datum { span, kind: Kind::Identifier(name) });
            }
            Template::Constant(kind) => built.push(Datum { span, kind: kind.clone() }),
            Template::List(items, tail) => {
                let items = self.build_all(items, matches)?;
                let tail = tail.as_deref().map(|tail| self.build(tail, matches)).transpose()?;
                self.copies += tail.as_ref().map_or(0, |tail| tail.items_and_tail().0.len());
                built.push(Datum::dotted(span, items, tail));
            }
            Template::Vector(items) => {
                let kind = Kind::Vector(self.build_all(items, matches)?.into());
                built.push(Datum { span, kind });
            }
            Template::Repeat(inner, stepped) => {
                let outer: Vec<&'m Match> = stepped.iter().map(|&index| matches[index]).collect();
                let column = |found: &&'m Match| {
                    if let Match::Many(column) = *found { Some(&column[..]) } else { None }
                };
                let columns: Vec<&'m [Match]> =
                    outer.iter().map(column).collect::<Option<_>>().ok_or_else(uneven)?;
                if columns.iter().any(|column| column.len() != columns[0].len()) {
                    return Err(uneven());
                }
                for row in 0..columns[0].len() {
                    for (&index, column) in stepped.iter().zip(&columns) {
                        matches[index] = &column[row];
                    }
                    self.build_into(inner, matches, built)?;
                }
                for (&index, found) in stepped.iter().zip(outer) {
                    matches[index] = found;
                }
            }
        }
        Ok(())
    }
}
