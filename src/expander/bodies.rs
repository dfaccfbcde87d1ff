//! Bodies: definitions and expressions in any order, which mean one `letrec*`.
//!
//! A body is scanned for its definitions first, so that each can refer to those after it.

use super::environment::{Meaning, Special};
use super::shapes::{binding_pairs, identifier, malformed};
use super::{Expander, Expansion, void};
use crate::datum::Identifier;
use crate::language::parsed::{Binding, Expr, Letrec, Set};
use crate::language::prelude::*;

/// The right-hand side of a definition, not yet expanded.
#[derive(Clone)]
pub enum Init {
    Expression(Datum),
    Lambda { formals: Datum, body: Vec<Datum> },
}

pub enum Role {
    Definition(Var),
    /// A second top-level definition of a variable, which assigns it.
    Redefinition(Var),
    Command,
}

/// A form of a body, after the scan.
pub struct Item {
    span: Span,
    /// Which top-level form it is part of.
    position: usize,
    role: Role,
    init: Init,
}

impl Expander<'_> {
    pub(super) fn body(&mut self, span: Span, forms: &[Datum]) -> Expansion {
        self.scoped(|this| {
            let known_errors = this.errors.len();
            let items = this.scan(forms);
            let ends_well = matches!(
                items.last(),
                Some(Item {
                    role: Role::Command,
                    ..
                })
            ) || this.errors.len() > known_errors;
            let (bindings, body) = this.expand_items(span, items);
            if !ends_well {
                return Err(Diagnostic::error(
                    span,
                    "this body has no expression after its definitions",
                ));
            }
            Ok(letrec_star(span, bindings, body))
        })
    }

    /// Binds what `forms` define, in the current scope, and gives what is left to expand.
    pub(super) fn scan(&mut self, forms: &[Datum]) -> Vec<Item> {
        let mut items = Vec::new();
        self.scan_into(forms, &mut items);
        items
    }

    pub(super) fn scan_into(&mut self, forms: &[Datum], items: &mut Vec<Item>) {
        for form in forms {
            let step = usize::from(self.environment.is_top_level());
            self.environment.position = self.environment.position.saturating_add(step);
            let outcome = self.deeper(|this| this.scan_form(form, items));
            self.recover(outcome);
        }
    }

    fn scan_form(&mut self, form: &Datum, items: &mut Vec<Item>) -> Expansion<()> {
        let form = self.expand_head(form, false)?;
        if self.environment.is_top_level() && self.scan_top_level_form(&form, items)? {
            return Ok(());
        }
        let (span, position) = (form.span, self.environment.position);
        let special = form.head().and_then(|head| self.environment.special(head));
        match (special, form.list().and_then(|items| items.get(1..))) {
            (Some(Special::Begin), Some(forms)) => self.scan_into(forms, items),
            // A `cond-expand` in which no requirement holds.
            (Some(Special::CondExpand), _) => {}
            (Some(Special::Define), operands) => {
                let (name, init) = self.definition(&form, operands.unwrap_or_default())?;
                if self.environment.is_top_level() && span.is_library() {
                    return self.defer(span, name, init, None);
                }
                let role = if self.environment.is_top_level() {
                    self.define_at_top_level(identifier(name)?)
                } else {
                    Role::Definition(self.declare(name)?)
                };
                items.push(Item {
                    span,
                    position,
                    role,
                    init,
                });
            }
            (Some(Special::DefineSyntax), Some([name, transformer])) => {
                let rules = self.transformer(transformer, self.environment.here())?;
                self.forget_macro(identifier(name)?);
                self.environment
                    .bind(identifier(name)?, Meaning::Macro(rules));
            }
            (Some(Special::DefineSyntax), _) => {
                return Err(malformed(&form, "(define-syntax name (syntax-rules ...))"));
            }
            (Some(Special::DefineOpenCoded), Some([name, procedure, transformer])) => {
                let rules = self.transformer(transformer, self.environment.here())?;
                self.defer(span, name, Init::Expression(procedure.clone()), Some(rules))?;
            }
            _ => items.push(Item {
                span,
                position,
                role: Role::Command,
                init: Init::Expression(form),
            }),
        }
        Ok(())
    }

    fn define_at_top_level(&mut self, name: Identifier) -> Role {
        if let Some(&Meaning::Variable(var)) = self.environment.bound_here(name) {
            // Where forms come one at a time, the variable may have no value yet.
            self.unbound.awaited.remove(&var);
            let is_open = self.environment.units[self.environment.unit].is_open;
            return if is_open {
                Role::Definition(var)
            } else {
                Role::Redefinition(var)
            };
        }
        let var = self.context.names.named(name.name);
        if let Some(imported) = self.environment.imported(name) {
            self.shadowed.insert(var, imported);
        }
        self.environment.bind(name, Meaning::Variable(var));
        let unit = &mut self.environment.units[self.environment.unit];
        if !unit.is_open {
            unit.definitions.push(Meaning::Variable(var));
        }
        Role::Definition(var)
    }

    pub(super) fn init(&mut self, span: Span, init: &Init) -> Expr {
        match init {
            Init::Expression(datum) => self.expr(datum),
            Init::Lambda { formals, body } => {
                let lambda = self.deeper(|this| this.lambda(span, formals, body));
                self.recover(lambda).map_or_else(|| void(span), Expr::from)
            }
        }
    }

    /// The bindings, and the commands after the last of them. Earlier commands are bound to a
    /// variable that nothing uses, which keeps them in order.
    pub(super) fn expand_items(&mut self, span: Span, items: Vec<Item>) -> (Vec<Binding>, Expr) {
        let (mut bindings, mut commands) = (Vec::new(), Vec::new());
        for Item {
            span,
            position,
            role,
            init,
        } in items
        {
            self.environment.position = position;
            let init = self.init(span, &init);
            match role {
                Role::Command => commands.push(init),
                Role::Redefinition(var) => commands.push(
                    Set {
                        span,
                        var,
                        value: init,
                    }
                    .into(),
                ),
                Role::Definition(var) => {
                    if let Some(last) = commands.pop() {
                        bindings.push(self.effect_binding(Expr::sequence(
                            span,
                            std::mem::take(&mut commands),
                            last,
                        )));
                    }
                    bindings.push(Binding { span, var, init });
                }
            }
        }
        let last = commands.pop().unwrap_or_else(|| void(span));
        (bindings, Expr::sequence(span, commands, last))
    }

    pub(super) fn effect_binding(&mut self, init: Expr) -> Binding {
        let var = self.context.names.var("effect");
        self.unbound.commands.insert(var);
        Binding {
            span: init.span(),
            var,
            init,
        }
    }

    pub(super) fn let_syntax(
        &mut self,
        span: Span,
        is_recursive: bool,
        bindings: &Datum,
        body: &[Datum],
    ) -> Expansion {
        let outer = self.environment.here();
        self.scoped(|this| {
            let scope = if is_recursive {
                this.environment.here()
            } else {
                outer
            };
            let each = binding_pairs(bindings)?
                .into_iter()
                .map(|(name, rules)| Ok((identifier(name)?, this.transformer(rules, scope)?)));
            let macros: Vec<_> = each.collect::<Expansion<_>>()?;
            for (name, rules) in macros {
                this.environment.bind(name, Meaning::Macro(rules));
            }
            this.body(span, body)
        })
    }
}

impl Expander<'_> {
    fn definition<'d>(
        &mut self,
        form: &Datum,
        operands: &'d [Datum],
    ) -> Expansion<(&'d Datum, Init)> {
        match (operands, operands.first().map(Datum::items_and_tail)) {
            ([header, body @ ..], Some(([_, ..], _))) if !body.is_empty() => {
                Ok(self.procedure(header, body.to_vec()))
            }
            ([name, value], _) => Ok((name, Init::Expression(value.clone()))),
            ([name], Some(([], _))) => Ok((
                name,
                Init::Expression(self.core_form(form.span, "void", [])),
            )),
            _ => Err(malformed(
                form,
                "(define name expression) or (define (name parameter ...) body ...)",
            )),
        }
    }

    /// `(define ((f a) b) body)` means `(define (f a) (lambda (b) body))`.
    fn procedure<'d>(&mut self, header: &'d Datum, body: Vec<Datum>) -> (&'d Datum, Init) {
        let (items, rest) = header.items_and_tail();
        let formals = Datum::dotted(header.span, items[1..].to_vec(), rest.cloned());
        if items[0].head().is_none() {
            return (&items[0], Init::Lambda { formals, body });
        }
        let lambda = self.core_form(header.span, "lambda", std::iter::once(formals).chain(body));
        self.procedure(&items[0], vec![lambda])
    }
}

pub fn letrec_star(span: Span, bindings: Vec<Binding>, body: Expr) -> Expr {
    if bindings.is_empty() {
        body
    } else {
        Letrec {
            span,
            kind: LetrecKind::Sequential,
            bindings,
            body,
        }
        .into()
    }
}
