//! `quasiquote`: the parts with nothing unquoted stay constants.

use super::environment::Special;
use super::primitives::OPERATORS;
use super::{Expander, Expansion};
use crate::common::parsed::Expr;
use crate::common::prelude::*;
use crate::common::syntax::datum::Kind;

/// One item of a list template.
enum Item {
    /// `None` if the item is constant.
    One(Option<Expr>),
    Spliced(Expr),
}

impl Expander<'_> {
    pub(super) fn quasiquote(&mut self, template: &Datum) -> Expansion {
        self.spend_on(template.span, template)?;
        let built = self.template(template, 1)?;
        self.or_quoted(built, template)
    }

    fn or_quoted(&mut self, built: Option<Expr>, template: &Datum) -> Expansion {
        built.map_or_else(|| self.quote(template.span, template), Ok)
    }

    /// The keyword and operand of `(unquote x)` and its kin.
    fn keyword_form<'d>(&self, items: &'d [Datum]) -> Option<(Special, &'d Datum)> {
        let [keyword, operand] = items else {
            return None;
        };
        let special = self.environment.special(keyword)?;
        matches!(special, Special::Quasiquote | Special::Unquote | Special::UnquoteSplicing)
            .then_some((special, operand))
    }

    /// Code that builds `template`, inside `level` quasiquotes, or `None` if it is constant.
    fn template(&mut self, template: &Datum, level: usize) -> Expansion<Option<Expr>> {
        let span = template.span;
        match &template.kind {
            Kind::List(list)
                if level > 1
                    && template.head().is_some_and(|it| self.is_unquote(it))
                    && list.items.len() > 2 =>
            {
                self.list_template(span, &list.items, list.tail.as_ref(), level - 1)
            }
            Kind::List(list) => {
                // `(a . ,b)` is `(a unquote b)`.
                let last_two = list.items.len().saturating_sub(2);
                match self.keyword_form(&list.items[last_two..]).filter(|_| list.tail.is_none()) {
                    Some((Special::Unquote, operand)) if last_two == 0 && level == 1 => {
                        Ok(Some(self.expr(operand)))
                    }
                    Some((Special::UnquoteSplicing, _)) if last_two == 0 && level == 1 => {
                        Err(Diagnostic::error(
                            span,
                            "`,@` can only stand for items of a list or vector",
                        ))
                    }
                    Some((special, _)) if last_two == 0 => self.list_template(
                        span,
                        &list.items,
                        None,
                        if special == Special::Quasiquote { level + 1 } else { level - 1 },
                    ),
                    Some(_) => {
                        let tail = Datum::proper(span, list.items[last_two..].to_vec());
                        self.list_template(span, &list.items[..last_two], Some(&tail), level)
                    }
                    None => self.list_template(span, &list.items, list.tail.as_ref(), level),
                }
            }
            Kind::Vector(items) => Ok(self
                .list_template(span, items, None, level)?
                .map(|list| self.library_call(span, (OPERATORS, "list->vector"), vec![list]))),
            _ => Ok(None),
        }
    }

    fn list_template(
        &mut self,
        span: Span,
        items: &[Datum],
        tail: Option<&Datum>,
        level: usize,
    ) -> Expansion<Option<Expr>> {
        let written = items.len();
        let items = &if level == 1 { self.one_operand_each(items) } else { items.to_vec() };
        let mut built = Vec::new();
        for item in items {
            built.push(match item.list().and_then(|parts| self.keyword_form(parts)) {
                Some((Special::UnquoteSplicing, operand)) if level == 1 => {
                    Item::Spliced(self.expr(operand))
                }
                _ => Item::One(self.template(item, level)?),
            });
        }
        let built_tail = tail.map_or(Ok(None), |tail| self.template(tail, level))?;
        if built_tail.is_none() {
            built.truncate(
                built
                    .iter()
                    .rposition(|item| !matches!(item, Item::One(None)))
                    .map_or(0, |last| last + 1),
            );
            if built.is_empty() && items.len() == written {
                return Ok(None);
            }
        }
        let mut rest = self.or_quoted(
            built_tail,
            &Datum::dotted(span, items[built.len()..].to_vec(), tail.cloned()),
        )?;
        for (item, template) in built.into_iter().zip(items).rev() {
            rest = match item {
                Item::One(item) => {
                    Expr::prim(span, Primitive::Cons, [self.or_quoted(item, template)?, rest])
                }
                Item::Spliced(list) if rest.as_constant() == Some(Immediate::Null) => list,
                Item::Spliced(list) => self.library_call(
                    template.span,
                    (OPERATORS, "unquote-splicing"),
                    vec![list, rest],
                ),
            };
        }
        Ok(Some(rest))
    }

    /// `items`, with R6RS's `(unquote a b)` as `(unquote a) (unquote b)`, and so for splicing.
    fn one_operand_each(&self, items: &[Datum]) -> Vec<Datum> {
        let mut single = Vec::new();
        for item in items {
            match item.list() {
                Some([keyword, operands @ ..])
                    if operands.len() != 1 && self.is_unquote(keyword) =>
                {
                    let each =
                        |it: &Datum| Datum::proper(item.span, vec![keyword.clone(), it.clone()]);
                    single.extend(operands.iter().map(each));
                }
                _ => single.push(item.clone()),
            }
        }
        single
    }

    fn is_unquote(&self, keyword: &Datum) -> bool {
        matches!(
            self.environment.special(keyword),
            Some(Special::Unquote | Special::UnquoteSplicing)
        )
    }
}
