//! Bodies: definitions and expressions in any order, which mean one `letrec*`.
//!
//! A body is scanned for its definitions first, so that each can refer to those after it.

use super::environment::{Meaning, Scope, Special};
use super::macros::Usage;
use super::scopes::Kind;
use super::shapes::{identifier, malformed, misuse, plain_name};
use super::{Expander, Expansion, void};
use crate::common::parsed::{Binding, Expr, Letrec, Set};
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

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
    pub span: Span,
    /// The body's own, or that of a module or a `let-syntax` in it.
    pub scope: Scope,
    /// Which top-level form it is part of.
    pub position: usize,
    pub role: Role,
    pub init: Init,
}

impl Expander<'_> {
    pub(super) fn body(&mut self, span: Span, forms: &[Datum]) -> Expansion {
        self.scoped(|this| {
            let known_errors = this.errors.len();
            let items = this.scan(forms);
            let ends_well = matches!(items.last(), Some(Item { role: Role::Command, .. }))
                || this.errors.len() > known_errors;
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
        if let Some(expansion) = self.use_identifier_macro(&form)? {
            self.scan_into(&[expansion], items);
            return Ok(());
        }
        let special =
            match form.head().and_then(Datum::identifier).and_then(|it| self.meaning(it, false)) {
                Some(Meaning::Special(special @ (Special::Define | Special::DefineSyntax))) => {
                    Some(special)
                }
                Some(Meaning::Special(special)) if form.list().is_some() => Some(special),
                _ => None,
            };
        let operands = form.list().and_then(|items| items.get(1..)).unwrap_or_default();
        match (special, operands) {
            (Some(Special::Begin), forms) => self.scan_into(forms, items),
            // A `cond-expand` in which no requirement holds.
            (Some(Special::CondExpand), _) => {}
            (Some(Special::Define), _) => self.scan_definition(&form, operands, items)?,
            (Some(Special::DefineSyntax), _) => self.define_syntax(&form, operands)?,
            (Some(Special::DefineOpenCoded), [name, procedure, rules]) => {
                let rules = self.syntax_rules(rules, self.environment.here())?;
                self.defer(
                    form.span,
                    name,
                    Init::Expression(procedure.clone()),
                    Some(rules.into()),
                )?;
            }
            (Some(special @ (Special::SplicingLetSyntax | Special::SplicingLetrecSyntax)), _) => {
                let (bindings, forms) =
                    operands.split_first().ok_or_else(|| misuse(special, &form))?;
                let manner = (Kind::Splicing, special == Special::SplicingLetrecSyntax);
                self.with_keywords(bindings, manner, |this| {
                    this.scan_into(forms, items);
                    Ok(())
                })?;
            }
            (Some(Special::Module), _) => self.scan_module(&form, operands, items)?,
            (Some(Special::Import), _) => self.import_here(&form)?,
            (Some(Special::Export), specs) => self.libraries.exports.extend_from_slice(specs),
            (Some(Special::Library), _) => self.offer_library(&form)?,
            (Some(Special::Alias), _) => self.alias(&form, operands)?,
            (Some(Special::Meta), _) => self.scan_meta(&form)?,
            (Some(Special::DefineProperty), _) => self.define_property(&form, operands)?,
            _ => items.push(self.item(form.span, Role::Command, Init::Expression(form.clone()))),
        }
        Ok(())
    }

    /// What `form` expands into, if it is a keyword alone, or assigns one.
    fn use_identifier_macro(&mut self, form: &Datum) -> Expansion<Option<Datum>> {
        let usage = match form.list() {
            Some([set, _, _]) if self.environment.special(set) == Some(Special::Set) => {
                Usage::Assigned
            }
            _ => Usage::Alone,
        };
        match usage.keyword(form).identifier().and_then(|name| self.environment.lookup(name)) {
            Some(&Meaning::Macro(index)) => self.use_macro(index, form, usage),
            _ => Ok(None),
        }
    }

    fn item(&self, span: Span, role: Role, init: Init) -> Item {
        Item {
            span,
            scope: self.environment.here(),
            position: self.environment.position,
            role,
            init,
        }
    }

    fn scan_definition(
        &mut self,
        form: &Datum,
        operands: &[Datum],
        items: &mut Vec<Item>,
    ) -> Expansion<()> {
        let (name, init) = self.definition(form, operands)?;
        let (is_top_level, is_outermost) =
            (self.environment.is_top_level(), self.environment.scopes.is_outermost());
        if is_top_level && form.span.is_library() {
            return self.defer(form.span, name, init, None);
        }
        let role = match is_top_level {
            true => self.define_at_top_level(identifier(name)?),
            false => Role::Definition(self.declare(name)?),
        };
        let item = self.item(form.span, role, init);
        if is_outermost {
            let unit = &mut self.environment.units[self.environment.unit];
            if let (Role::Definition(var), false) = (&item.role, unit.is_open) {
                unit.definitions.push(Meaning::Variable(*var));
            }
            self.note_definition(&item);
        }
        items.push(item);
        Ok(())
    }

    fn define_at_top_level(&mut self, name: Identifier) -> Role {
        if let Some(&Meaning::Variable(var)) = self.environment.bound_here(name) {
            // Where forms come one at a time, the variable may have no value yet.
            self.unbound.awaited.remove(&var);
            return if self.environment.is_open() {
                Role::Definition(var)
            } else {
                Role::Redefinition(var)
            };
        }
        let awaited = self.phases.awaited.remove(&(self.environment.unit, name.name));
        let var = awaited.unwrap_or_else(|| self.context.names.named(plain_name(name.name)));
        if let Some(imported) = self.environment.imported(name) {
            self.shadowed.insert(var, imported);
        }
        self.environment.bind(name, Meaning::Variable(var));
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
        let outer = self.environment.here();
        for Item { span, scope, position, role, init } in items {
            self.environment.scopes.go_to(scope.rib);
            self.environment.position = position;
            let init = self.init(span, &init);
            match role {
                Role::Command => commands.push(init),
                Role::Redefinition(var) => commands.push(Set { span, var, value: init }.into()),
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
        self.environment.scopes.go_to(outer.rib);
        let last = commands.pop().unwrap_or_else(|| void(span));
        (bindings, Expr::sequence(span, commands, last))
    }

    pub(super) fn effect_binding(&mut self, init: Expr) -> Binding {
        let var = self.context.names.var("effect");
        self.unbound.commands.insert(var);
        Binding { span: init.span(), var, init }
    }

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
            ([name], Some(([], _))) => {
                Ok((name, Init::Expression(self.core_form(form.span, "void", []))))
            }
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
        Letrec { span, kind: LetrecKind::Sequential, bindings, body }.into()
    }
}
