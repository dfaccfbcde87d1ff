//! The whole program: its own forms, its libraries, and as much of the standard library as it uses.

use super::bodies::{Init, Item, letrec_star};
use super::environment::{Meaning, Scope};
use super::libraries::is_library;
use super::manifest::Global;
use super::reach::free_variables;
use super::shapes::identifier;
use super::syntax_rules::Rules;
use super::{Expander, Expansion, void};
use crate::common::parsed::{Binding, Expr};
use crate::common::prelude::*;
use std::rc::Rc;

/// A definition of the standard library. Its init must have no effect, since it may be left out.
pub struct Deferred {
    span: Span,
    pub name: Symbol,
    unit: usize,
    init: Init,
    /// Set once something refers to it.
    pub var: Option<Var>,
    /// Where the evaluator has it compiled, if it does.
    pub linked: Option<Global>,
    pub is_assigned: bool,
    /// The macro that replaces the calls it matches; see `define-open-coded` in
    /// `lib/schist/values.sld`.
    pub open_coding: Option<Rc<Rules>>,
}

impl Expander<'_> {
    pub(super) fn program(&mut self, forms: &[Datum]) -> Expansion {
        let span = self.context.sources.user_files().first().map_or(Span::NONE, |file| file.span());
        let (items, has_imports) = self.scan_program(forms)?;
        let (own, mut body) = self.expand_items(span, items);
        let mut own = self.with_redefinitions(own);
        // The runtime prints the program's value, unless it is void.
        if has_imports {
            body = Expr::sequence(span, vec![body], void(span));
        }
        self.check_unused_macros();
        let may_have_waste = self.phases.has_early_code || self.instances.has_optional();
        let (mut libraries, left_out) = self.instances.take_needed(|| {
            let code = own.iter().map(|it| &it.init).chain([&body]);
            code.flat_map(free_variables).map(|it| it.var).collect()
        });
        let unbound = self.unbound_bindings();
        let mut built_in = self.expand_wanted();
        built_in.append(&mut self.expanded);
        self.report_unbound([&libraries, &own], &body);
        let inits = libraries.iter_mut().chain(&mut own).map(|it| &mut it.init);
        self.admit_subtypes(inits.chain([&mut body]), &mut built_in);

        let needed =
            may_have_waste.then(|| self.needed_variables(&built_in, [&libraries, &own], &body));
        // Evaluated code may need anything.
        let needed = needed.filter(|vars| !self.linkage.keep_if_among(vars));
        let is_needed = |it: &Binding| needed.as_ref().is_none_or(|vars| vars.contains(&it.var));
        let linkage = self.linkage_binding(&mut built_in, &libraries, &left_out);
        if linkage.is_some() {
            self.admit_subtypes(std::iter::empty(), &mut built_in);
        }
        built_in.sort_by_key(|(index, _)| *index);

        let mut bindings = self.wrapper_bindings();
        bindings.extend(built_in.into_iter().map(|(_, binding)| binding));
        bindings.extend(unbound.into_iter().chain(linkage).chain(libraries).chain(own));
        bindings.retain(is_needed);
        Ok(letrec_star(span, bindings, body))
    }

    /// Notes the libraries that `forms` start by defining, and gives the other forms.
    pub(super) fn offer_libraries<'d>(&mut self, forms: &'d [Datum]) -> Expansion<&'d [Datum]> {
        let (libraries, forms) = leading(forms, is_library);
        for library in libraries {
            self.offer_library(library)?;
        }
        Ok(forms)
    }

    /// Makes the program's unit, with all that it imports and defines. Says whether it imports.
    pub(super) fn scan_program(&mut self, forms: &[Datum]) -> Expansion<(Vec<Item>, bool)> {
        self.environment.visit_new_unit();
        let unit = self.environment.unit;
        self.program = Some(unit);
        let (imports, forms) = leading(self.offer_libraries(forms)?, |form| form.is_form("import"));
        if imports.is_empty() {
            self.import_script_names();
        }
        for import in imports {
            self.import(import)?;
        }
        // A script for Chez Scheme imports only what it needs besides the standard names.
        let is_on_top = self.environment.lookup(Symbol::new("define").into()).is_none()
            && !self.libraries.program_imports_built_in;
        if is_on_top {
            let outer = self.environment.visit_new_unit();
            self.import_script_names();
            self.environment.units[unit].parent = Some(self.environment.unit);
            self.environment.resume(outer);
        }
        self.is_script = imports.is_empty() || is_on_top;
        Ok((self.scan(forms), !imports.is_empty()))
    }

    pub(super) fn defer(
        &mut self,
        span: Span,
        name: &Datum,
        init: Init,
        open_coding: Option<Rc<Rules>>,
    ) -> Expansion<()> {
        let name = identifier(name)?;
        let meaning = Meaning::Deferred(self.deferred.len());
        self.environment.bind(name, meaning);
        self.environment.units[self.environment.unit].definitions.push(meaning);
        self.deferred.push(Deferred {
            span,
            name: name.name,
            unit: self.environment.unit,
            init,
            var: None,
            linked: None,
            is_assigned: false,
            open_coding,
        });
        Ok(())
    }

    /// The variable of a deferred definition, which is now part of the program.
    pub(super) fn demand(&mut self, index: usize) -> Var {
        if let Some(var) = self.deferred[index].var {
            return var;
        }
        let (var, linked) =
            (self.context.names.named(self.deferred[index].name), self.deferred[index].linked);
        self.deferred[index].var = Some(var);
        self.deferred_vars.insert(var);
        if let (Some(session), Some(place)) = (&mut self.session, linked) {
            session.places.insert(var, place);
        }
        if linked.is_none() || self.is_compiling() {
            self.wanted.push(index);
        }
        var
    }

    /// Whether `var` is a top-level variable that is bound once the rest of the program is known.
    pub(super) fn is_supplied_last(&self, var: Var) -> bool {
        self.linkage.var() == Some(var)
            || self.wrappers.values().any(|wrapper| wrapper.var == var)
            || self.unbound.vars.contains(&var)
    }

    /// Expands the deferred definitions that are used, and gives each with its place in the
    /// library.
    pub(super) fn expand_wanted(&mut self) -> Vec<(usize, Binding)> {
        let mut bindings = Vec::new();
        while let Some(index) = self.wanted.pop() {
            let Deferred { span, unit, ref init, .. } = self.deferred[index];
            let (init, outer) =
                (init.clone(), self.environment.visit(Scope::top(unit), usize::MAX));
            let init = self.init(span, &init);
            self.environment.resume(outer);
            bindings.push((index, Binding { span, var: self.demand(index), init }));
        }
        bindings
    }
}

/// The forms at the start that pass `test`, and the rest.
fn leading(forms: &[Datum], test: impl Fn(&Datum) -> bool) -> (&[Datum], &[Datum]) {
    forms.split_at(forms.iter().take_while(|form| test(form)).count())
}
