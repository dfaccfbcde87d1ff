//! The left-hand sides of rules.

use super::{Match, RuleCompiler};
use crate::common::expander::{forms::labels::opened, hygiene::Environment, prelude::*};
use std::ops::Range;

pub enum Pattern {
    Wildcard,
    Variable(usize),
    Literal(Identifier),
    /// An atom, and how it is written.
    Constant(Datum, String),
    List(Box<Sequence>),
    Vector(Box<Sequence>),
}

/// `(before ... repeated <ellipsis> after ... . tail)`
pub struct Sequence {
    pub before: Vec<Pattern>,
    /// With the variables in it.
    pub repeated: Option<(Pattern, Range<usize>)>,
    pub after: Vec<Pattern>,
    pub tail: Option<Pattern>,
}

impl RuleCompiler<'_> {
    pub fn pattern(&mut self, datum: &Datum) -> Expansion<Pattern> {
        let span = datum.span;
        Ok(match &datum.kind {
            Kind::Labelled(_, inner) => self.pattern(inner)?,
            Kind::Identifier(name) if self.is_literal(*name) => Pattern::Literal(*name),
            _ if self.environment.is_keyword(datum, Special::Underscore) => Pattern::Wildcard,
            _ if self.is_ellipsis(datum) => {
                bail!(span, "an ellipsis must follow a pattern, and a list can have only one")
            }
            Kind::Identifier(name) => match self.variables.insert_full(self.key(*name), self.depth)
            {
                (index, None) => Pattern::Variable(index),
                _ => bail!(span, "`{datum}` is in this pattern twice"),
            },
            Kind::List(list) => Pattern::List(self.sequence(&list.items, list.tail.as_ref())?),
            Kind::Vector(items) => Pattern::Vector(self.sequence(items, None)?),
            _ => Pattern::Constant(datum.clone(), datum.to_string()),
        })
    }

    fn patterns(&mut self, items: &[Datum]) -> Expansion<Vec<Pattern>> {
        items.iter().map(|item| self.pattern(item)).collect()
    }

    fn sequence(&mut self, items: &[Datum], tail: Option<&Datum>) -> Expansion<Box<Sequence>> {
        let repeated_at = items.iter().skip(1).position(|item| self.is_ellipsis(item));
        let before = self.patterns(&items[..repeated_at.unwrap_or(items.len())])?;
        let (mut repeated, mut after) = (None, Vec::new());
        if let Some(at) = repeated_at {
            let first = self.variables.len();
            let pattern = self.under(1, |this| this.pattern(&items[at]))?;
            repeated = Some((pattern, first..self.variables.len()));
            self.repeats.push(first..self.variables.len());
            after = self.patterns(&items[at + 2..])?;
        }
        let tail = tail.map(|tail| self.pattern(tail)).transpose()?;
        Ok(Box::new(Sequence { before, repeated, after, tail }))
    }
}

/// Data that share their parts can hold far more matches than they have cells.
pub const MOST_STEPS: usize = 10_000_000;

/// The search for the rule that matches one use of a macro.
pub struct Search<'a> {
    pub environment: &'a Environment,
    /// Where the macro was defined.
    pub scope: Scope,
    pub steps: usize,
}

impl Pattern {
    /// Whether `datum` matches. If so, `matches` has what each variable stands for.
    pub fn matches(&self, datum: &Datum, matches: &mut [Match], search: &mut Search) -> bool {
        search.steps += 1;
        match (self, datum.items_and_tail().1.map(|tail| &tail.kind)) {
            (Self::Wildcard, _) => true,
            (Self::Variable(index), _) => {
                matches[*index] = Match::One(datum.clone());
                true
            }
            (_, Some(Kind::Labelled(..))) => {
                self.matches_parts(&opened(datum, self.items_seen()), matches, search)
            }
            (Self::List(_) | Self::Vector(_), Some(Kind::Foreign(_)))
                if let Some(keeper) = search.environment.regions.keeper
                    && let Some(whole) = keeper.unfold(datum) =>
            {
                self.matches_parts(&whole, matches, search)
            }
            _ => self.matches_parts(datum, matches, search),
        }
    }

    /// How many items of a list it looks at.
    fn items_seen(&self) -> usize {
        match self {
            Self::List(list) if list.repeated.is_none() && list.tail.is_some() => list.before.len(),
            _ => usize::MAX,
        }
    }

    fn matches_parts(&self, datum: &Datum, matches: &mut [Match], search: &mut Search) -> bool {
        let (sequence, (items, tail)) = match (self, &datum.kind) {
            (Self::Literal(literal), Kind::Identifier(used)) => {
                return search.environment.same_meaning(*used, *literal, search.scope);
            }
            (Self::Constant(_, text), _) => {
                return datum.children().next().is_none() && datum.to_string() == *text;
            }
            (Self::List(sequence), _) => (sequence, datum.items_and_tail()),
            (Self::Vector(sequence), Kind::Vector(items)) => (sequence, (&items[..], None)),
            _ => return false,
        };
        search.steps += items.len();
        if search.steps > MOST_STEPS {
            return false;
        }
        let Sequence { before, repeated, after, tail: tail_pattern } = &**sequence;
        let Some(spare) = items.len().checked_sub(before.len() + after.len()) else { return false };
        let (first, rest) = items.split_at(before.len());
        let (middle, rest) = rest.split_at(if repeated.is_some() { spare } else { 0 });
        let (last, rest) = rest.split_at(after.len());
        let mut fixed = before.iter().zip(first).chain(after.iter().zip(last));
        if !fixed.all(|(pattern, item)| pattern.matches(item, matches, search)) {
            return false;
        }
        if let Some((pattern, variables)) = repeated {
            let mut columns = vec![Vec::with_capacity(middle.len()); variables.len()];
            for item in middle {
                if !pattern.matches(item, matches, search) {
                    return false;
                }
                for (column, found) in columns.iter_mut().zip(&mut matches[variables.clone()]) {
                    column.push(replace(found, Match::Many(Vec::new())));
                }
            }
            for (index, column) in variables.clone().zip(columns) {
                matches[index] = Match::Many(column);
            }
        }
        let Some(pattern) = tail_pattern else { return rest.is_empty() && tail.is_none() };
        pattern.matches(&Datum::dotted(datum.span, rest.to_vec(), tail.cloned()), matches, search)
    }
}
