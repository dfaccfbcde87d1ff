//! The whole program: its own forms, its libraries, and as much of the standard library as it uses.

use super::bodies::{Init, Item, letrec_star};
use super::environment::Meaning;
use super::shapes::identifier;
use super::{Expander, Expansion, void};
use crate::language::parsed::{Binding, Expr};
use crate::language::prelude::*;

/// A definition of the standard library. Its init must have no effect, since it may be left out.
pub struct Deferred {
    span: Span,
    pub name: Symbol,
    unit: usize,
    init: Init,
    /// Set once something refers to it.
    pub var: Option<Var>,
    pub is_assigned: bool,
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
        let items = self.scan_program(span, forms)?;
        let (bindings, body) = self.expand_items(span, items);
        self.add_top_level(bindings);
        // The runtime prints the program's value, unless it is void.
        let body = if self.is_script {
            body
        } else {
            Expr::sequence(span, vec![body], void(span))
        };
        let unbound = self.unbound_bindings();
        let mut library = self.expand_wanted();
        let linkage = self.linkage_binding(&mut library);
        self.report_unbound(&body);
        library.sort_by_key(|(index, _)| *index);

        let mut bindings = self.wrapper_bindings();
        bindings.extend(library.into_iter().map(|(_, binding)| binding));
        bindings.extend(unbound.into_iter().chain(linkage));
        bindings.append(&mut self.bindings);
        Ok(letrec_star(span, bindings, body))
    }

    /// Notes the libraries that `forms` start by defining, and gives the other forms.
    pub(super) fn offer_libraries<'d>(&mut self, forms: &'d [Datum]) -> Expansion<&'d [Datum]> {
        let (libraries, forms) = leading(forms, "define-library");
        for library in libraries {
            self.offer_library(library)?;
        }
        Ok(forms)
    }

    /// Makes the program's unit, with all that it imports and defines.
    pub(super) fn scan_program(&mut self, span: Span, forms: &[Datum]) -> Expansion<Vec<Item>> {
        self.environment.suspend();
        self.program = Some(self.environment.unit);
        let (imports, forms) = leading(self.offer_libraries(forms)?, "import");
        self.is_script = imports.is_empty();
        if self.is_script {
            self.import_script_names(span)?;
        }
        for import in imports {
            self.import(import)?;
        }
        Ok(self.scan(forms))
    }

    pub(super) fn defer(
        &mut self,
        span: Span,
        name: &Datum,
        init: Init,
        open_coding: Option<usize>,
    ) -> Expansion<()> {
        let name = identifier(name)?;
        let meaning = Meaning::Deferred(self.deferred.len());
        self.environment.bind(name, meaning);
        self.environment.units[self.environment.unit]
            .definitions
            .push(meaning);
        self.deferred.push(Deferred {
            span,
            name: name.name,
            unit: self.environment.unit,
            init,
            var: None,
            is_assigned: false,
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

    /// Expands the deferred definitions that are used, and gives each with its place in the
    /// library.
    pub(super) fn expand_wanted(&mut self) -> Vec<(usize, Binding)> {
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
        bindings
    }
}

/// The forms at the start that have this `keyword`, and the rest.
fn leading<'d>(forms: &'d [Datum], keyword: &str) -> (&'d [Datum], &'d [Datum]) {
    forms.split_at(
        forms
            .iter()
            .take_while(|form| form.is_form(keyword))
            .count(),
    )
}
