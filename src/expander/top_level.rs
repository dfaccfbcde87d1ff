//! The whole program: its own forms, its libraries, and as much of the standard library as it uses.

use super::bodies::{Init, letrec_star};
use super::environment::Meaning;
use super::shapes::identifier;
use super::{Expander, Expansion, void};
use crate::language::parsed::{Binding, Expr};
use crate::language::prelude::*;

/// A definition of the standard library. Its init must have no effect, since it may be left out.
pub struct Deferred {
    span: Span,
    name: Symbol,
    unit: usize,
    init: Init,
    /// Set once something refers to it.
    var: Option<Var>,
    /// The macro that replaces the calls it matches; see `define-open-coded` in
    /// `lib/schist/values.sld`.
    pub open_coding: Option<usize>,
}

impl Expander<'_> {
    pub(super) fn program(&mut self, forms: &[Datum]) -> Expansion {
        let span = self
            .context
            .sources
            .user_files()
            .first()
            .map_or(Span::NONE, |file| file.span());
        self.load_operators(span)?;
        self.environment.begin_unit();
        let (libraries, forms) = forms.split_at(
            forms
                .iter()
                .take_while(|form| form.is_form("define-library"))
                .count(),
        );
        for library in libraries {
            self.offer_library(library)?;
        }
        let (imports, forms) = forms.split_at(
            forms
                .iter()
                .take_while(|form| form.is_form("import"))
                .count(),
        );
        let is_script = imports.is_empty();
        if is_script {
            self.import_script_names(span)?;
        }
        for import in imports {
            self.import(import)?;
        }

        let items = self.scan(forms);
        let (bindings, body) = self.expand_items(span, items);
        self.add_top_level(bindings);
        // The runtime prints the program's value, unless it is void.
        let body = if is_script {
            body
        } else {
            Expr::sequence(span, vec![body], void(span))
        };
        let library = self.expand_wanted();
        let bindings = self
            .wrapper_bindings()
            .into_iter()
            .chain(library)
            .chain(self.bindings.drain(..))
            .collect();
        Ok(letrec_star(span, bindings, body))
    }

    pub(super) fn defer(
        &mut self,
        span: Span,
        name: &Datum,
        init: Init,
        open_coding: Option<usize>,
    ) -> Expansion<()> {
        let name = identifier(name)?;
        self.environment
            .bind(name, Meaning::Deferred(self.deferred.len()));
        self.deferred.push(Deferred {
            span,
            name: name.name,
            unit: self.environment.unit,
            init,
            var: None,
            open_coding,
        });
        Ok(())
    }

    /// The variable of a deferred definition, which is now part of the program.
    pub(super) fn demand(&mut self, index: usize) -> Var {
        let deferred = &mut self.deferred[index];
        *deferred.var.get_or_insert_with(|| {
            self.wanted.push(index);
            self.context.names.named(deferred.name)
        })
    }

    /// Expands the deferred definitions that are used, and gives them in the library's order.
    fn expand_wanted(&mut self) -> Vec<Binding> {
        let mut bindings = Vec::new();
        while let Some(index) = self.wanted.pop() {
            let Deferred {
                span,
                unit,
                ref init,
                ..
            } = self.deferred[index];
            (self.environment.unit, self.environment.position) = (unit, usize::MAX);
            let init = self.init(span, &init.clone());
            bindings.push((
                index,
                Binding {
                    span,
                    var: self.demand(index),
                    init,
                },
            ));
        }
        bindings.sort_by_key(|(index, _)| *index);
        bindings.into_iter().map(|(_, binding)| binding).collect()
    }
}
