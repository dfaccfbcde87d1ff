//! `quasiquote`: the parts with nothing unquoted stay constants.

use super::operations::OPERATORS;
use crate::common::expander::prelude::*;

/// One item of a list template.
enum Item {
    /// `None` if the item is constant.
    One(Option<Expr>),
    Spliced(Expr),
}

impl Expander<'_> {
    pub(crate) fn quasiquote(&mut self, template: &Datum) -> Expansion {
        self.budget.spend_on(template.span, template)?;
        let built = self.template(template, 1)?;
        self.or_quoted(built, template)
    }

    fn or_quoted(&mut self, built: Option<Expr>, template: &Datum) -> Expansion {
        built.map_or_else(|| self.quote(template.span, template), Ok)
    }

    /// The keyword and operand of `(unquote x)` and its kin.
    fn keyword_form<'d>(&self, items: &'d [Datum]) -> Option<(Special, &'d Datum)> {
        let [keyword, operand] = items else { return None };
        let special = self.environment.special(keyword)?;
        matches!(special, Special::Quasiquote | Special::Unquote | Special::UnquoteSplicing)
            .then_some((special, operand))
    }

    /// Code that builds `template`, inside `level` quasiquotes, or `None` if it is constant.
    fn template(&mut self, template: &Datum, level: usize) -> Expansion<Option<Expr>> {
        let span = template.span;
        let (items, tail) = match &template.kind {
            Kind::List(list) => (&list.items[..], list.tail.as_ref()),
            Kind::Vector(items) => {
                let list = self.list_template(span, items, None, level)?;
                let convert =
                    |list| self.library_call(span, (OPERATORS, "list->vector"), vec![list]);
                return Ok(list.map(convert));
            }
            Kind::Labelled(_, inner) if inner.any(|part| self.is_unquote(part)) => {
                return self.template(inner, level);
            }
            _ => return Ok(None),
        };
        if level > 1 && items.len() > 2 && self.is_unquote(&items[0]) {
            return self.list_template(span, items, tail, level - 1);
        }
        // `(a . ,b)` is `(a unquote b)`.
        let (before, last_two) = items.split_at(items.len().saturating_sub(2));
        match self.keyword_form(last_two).filter(|_| tail.is_none()) {
            None => self.list_template(span, items, tail, level),
            Some(_) if !before.is_empty() => {
                let tail = Datum::proper(span, last_two.to_vec());
                self.list_template(span, before, Some(&tail), level)
            }
            Some((Special::Quasiquote, _)) => self.list_template(span, items, None, level + 1),
            Some(_) if level > 1 => self.list_template(span, items, None, level - 1),
            Some((Special::Unquote, operand)) => Ok(Some(self.expr(operand))),
            Some(_) => Err(fault!(span, "`,@` can only stand for items of a list or vector")),
        }
    }

    fn list_template(
        &mut self, span: Span, items: &[Datum], tail: Option<&Datum>, level: usize,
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
            while matches!(built.last(), Some(Item::One(None))) {
                built.pop();
            }
            if built.is_empty() && items.len() == written {
                return Ok(None);
            }
        }
        let constant = Datum::dotted(span, items[built.len()..].to_vec(), tail.cloned());
        let mut rest = self.or_quoted(built_tail, &constant)?;
        for (item, template) in built.into_iter().zip(items).rev() {
            rest = match item {
                Item::One(item) => {
                    Expr::prim(span, Primitive::Cons, [self.or_quoted(item, template)?, rest])
                }
                Item::Spliced(list) if rest.as_constant() == Some(Immediate::Null) => list,
                Item::Spliced(list) => {
                    let operands = vec![list, rest];
                    self.library_call(template.span, (OPERATORS, "unquote-splicing"), operands)
                }
            };
        }
        Ok(Some(rest))
    }

    /// `items`, with R6RS's `(unquote a b)` as `(unquote a) (unquote b)`, and so for splicing.
    fn one_operand_each(&self, items: &[Datum]) -> Vec<Datum> {
        let mut single = Vec::new();
        for item in items {
            if let Some([keyword, operands @ ..]) = item.list()
                && operands.len() != 1
                && self.is_unquote(keyword)
            {
                let each = |it: &Datum| Datum::proper(item.span, vec![keyword.clone(), it.clone()]);
                single.extend(operands.iter().map(each));
            } else {
                single.push(item.clone());
            }
        }
        single
    }

    fn is_unquote(&self, keyword: &Datum) -> bool {
        let special = self.environment.special(keyword);
        matches!(special, Some(Special::Unquote | Special::UnquoteSplicing))
    }
}
