//! R6RS's `define-record-type`, which gives the same small procedures as R7RS's wherever it can.
//!
//! A parent that is given by name has a known size, so the fields have known places. Only
//! `parent-rtd`, and a parent's own protocol, need the procedures of `lib/schist/records.sld`,
//! which also describes descriptors. `subtypes.rs` mends the type tests of a parent.

use super::super::environment::{Meaning, Scope};
use super::super::forms::Forms;
use super::super::shapes::{identifier, plain_name};
use super::super::{Expander, Expansion};
use super::clauses::Clauses;
use crate::common::prelude::*;
use crate::common::syntax::datum::Identifier;

pub const RECORDS: &str = "schist/records";

/// What is known of a type while expanding. Its identifiers are those of hidden definitions.
#[derive(Clone, Copy)]
pub struct RecordType {
    pub scope: Scope,
    pub descriptor: Identifier,
    protocol: Option<Identifier>,
    parent: Parent,
    /// With the inherited fields. It is unknown if a parent is computed.
    size: Option<usize>,
    /// Whether neither it nor any parent has a protocol.
    is_plain: bool,
    pub is_sealed: bool,
    is_opaque: bool,
    /// Whether anything has been seen that can give it a subtype.
    pub is_extensible: bool,
}

#[derive(Clone, Copy)]
enum Parent {
    None,
    Named(usize),
    /// With the variable that holds its constructor descriptor.
    Computed(Identifier),
}

impl Expander<'_> {
    pub(super) fn define_r6rs_record_type(
        &mut self,
        span: Span,
        parts: &Clauses,
    ) -> Expansion<Datum> {
        let forms = self.forms(span);
        let [descriptor, protocol, parent_rcd] =
            ["record-type", "protocol", "parent"].map(|name| forms.word(name));
        let parent = match (parts.parent, parts.computed_parent) {
            (Some(name), _) => Parent::Named(self.parent_type(name)?),
            (_, Some(_)) => Parent::Computed(identifier(&parent_rcd)?),
            _ => Parent::None,
        };
        let (inherited, has_plain_parent, has_opaque_parent) = match parent {
            Parent::None => (Some(0), true, false),
            Parent::Named(index) => {
                let parent = self.record_types[index];
                (parent.size, parent.is_plain, parent.is_opaque)
            }
            Parent::Computed(_) => (None, false, false),
        };
        let own = RecordType {
            scope: self.environment.capture(),
            descriptor: identifier(&descriptor)?,
            protocol: parts.protocol.and(protocol.identifier()),
            parent,
            size: inherited.map(|size| size + parts.fields.len()),
            is_plain: has_plain_parent && parts.protocol.is_none(),
            is_sealed: parts.is_sealed,
            is_opaque: parts.is_opaque || has_opaque_parent,
            // Another definition with the same uid may be a parent.
            is_extensible: parts.uid.is_some(),
        };
        self.record_types.push(own);
        let index = self.record_types.len() - 1;
        self.environment.bind(identifier(parts.name)?, Meaning::RecordType(index));

        let mut definitions = vec![forms.define(&descriptor, self.descriptor(&forms, parts, own))];
        if let Some((_, rcd)) = parts.computed_parent {
            definitions.push(forms.define(&parent_rcd, rcd.clone()));
        }
        if let Some(procedure) = parts.protocol {
            definitions.push(forms.define(&protocol, procedure.clone()));
        }
        let constructor = match inherited.filter(|_| has_plain_parent) {
            Some(inherited) => self.plain_constructor(&forms, parts, own, inherited),
            None => {
                let rcd = self.constructor_descriptor(span, index);
                self.library_form(span, (RECORDS, "record-constructor"), [rcd])
            }
        };
        definitions.push(forms.define(&parts.constructor, constructor));
        definitions.push(super::predicate(&forms, &descriptor, &parts.predicate));
        for (place, field) in parts.fields.iter().enumerate() {
            let Some(inherited) = inherited else {
                let procedures =
                    [Some(&field.accessor), field.mutator.as_ref()].into_iter().flatten();
                for (name, maker) in procedures.zip(["record-accessor", "record-mutator"]) {
                    let operands = [self.rtd(span, index), Datum::integer(place as i64)];
                    let init = self.library_form(span, (RECORDS, maker), operands);
                    definitions.push(forms.define(name, init));
                }
                continue;
            };
            let procedures = std::iter::once(&field.accessor).chain(&field.mutator);
            definitions.extend(super::accessors(
                &forms,
                &descriptor,
                inherited + place,
                procedures,
            ));
        }
        Ok(forms.call("begin", definitions))
    }

    /// The record type that `name` stands for.
    fn record_type(&mut self, name: &Datum) -> Expansion<usize> {
        let Some(Meaning::RecordType(index)) = self.meaning(identifier(name)?, true) else {
            let message = format!("`{name}` is not the name of an R6RS record type");
            return Err(Diagnostic::error(name.span, message));
        };
        self.record_types[index].is_extensible = true;
        Ok(index)
    }

    fn parent_type(&mut self, name: &Datum) -> Expansion<usize> {
        let index = self.record_type(name)?;
        if self.record_types[index].is_sealed {
            let message = format!("`{name}` is sealed, so it cannot be a parent");
            return Err(Diagnostic::error(name.span, message));
        }
        Ok(index)
    }

    /// What `(record-type-descriptor name)` stands for.
    pub(in super::super) fn type_descriptor_form(
        &mut self,
        span: Span,
        name: &Datum,
    ) -> Expansion<Datum> {
        self.record_type(name).map(|index| self.rtd(span, index))
    }

    /// What `(record-constructor-descriptor name)` stands for.
    pub(in super::super) fn constructor_descriptor_form(
        &mut self,
        span: Span,
        name: &Datum,
    ) -> Expansion<Datum> {
        self.record_type(name).map(|index| self.constructor_descriptor(span, index))
    }

    /// A reference to a hidden definition of the type `index`, which is good anywhere.
    fn hidden(&mut self, span: Span, index: usize, name: Identifier) -> Datum {
        let mark = self.environment.marks.fresh(name.mark, self.record_types[index].scope);
        self.forms(span).identifier(Identifier { mark, ..name })
    }

    fn rtd(&mut self, span: Span, index: usize) -> Datum {
        let descriptor = self.hidden(span, index, self.record_types[index].descriptor);
        self.library_form(span, (RECORDS, "descriptor->rtd"), [descriptor])
    }

    fn constructor_descriptor(&mut self, span: Span, index: usize) -> Datum {
        let (own, none) = (self.record_types[index], self.forms(span).boolean(false));
        let parent = match own.parent {
            Parent::Named(parent) if !self.record_types[parent].is_plain => {
                self.constructor_descriptor(span, parent)
            }
            Parent::Computed(rcd) => self.hidden(span, index, rcd),
            _ => none.clone(),
        };
        let protocol = own.protocol.map_or(none, |protocol| self.hidden(span, index, protocol));
        let operands = [self.rtd(span, index), parent, protocol];
        self.library_form(span, (RECORDS, "make-record-constructor-descriptor"), operands)
    }

    fn descriptor(&mut self, forms: &Forms, parts: &Clauses, own: RecordType) -> Datum {
        let (span, runs_once) = (forms.span, self.environment.scopes.is_outermost());
        let fields = forms.vector(parts.fields.iter().map(|field| {
            let kind = if field.mutator.is_some() { "mutable" } else { "immutable" };
            forms.call(kind, [field.name.clone()])
        }));
        let parent = match (own.parent, parts.computed_parent) {
            (Parent::Named(index), _) => {
                self.hidden(span, index, self.record_types[index].descriptor)
            }
            (_, Some((rtd, _))) => {
                let variable = forms.word("rtd");
                let call =
                    self.library_form(span, (RECORDS, "rtd->descriptor"), [variable.clone()]);
                let bindings = forms.list([forms.list([variable.clone(), rtd.clone()])]);
                forms.call("let", [bindings, forms.call("and", [variable, call])])
            }
            _ => forms.boolean(false),
        };
        let uid = match parts.uid {
            Some(uid) => uid.clone(),
            None if parts.is_generative => forms.boolean(false),
            None => {
                let name = parts.name.identifier().map_or("", |it| plain_name(it.name).as_str());
                let origin = if self.is_compiling() { "compiled" } else { "evaluated" };
                Datum::word(&format!("{name}:{origin}:{}", self.context.names.var(name).number))
            }
        };
        let (name, is_sealed, is_opaque) =
            (parts.name.clone(), forms.boolean(own.is_sealed), forms.boolean(own.is_opaque));
        let is_shared = parts.uid.is_some() || !parts.is_generative && !runs_once;
        let Some(size) = own.size.filter(|_| !is_shared) else {
            let operands =
                [forms.quote(name), parent, forms.quote(uid), is_sealed, is_opaque, fields];
            return self.library_form(span, (RECORDS, "descriptor-for"), operands);
        };
        let size = Datum::integer(size as i64);
        if runs_once && matches!(own.parent, Parent::None) {
            return forms.vector([name, size, is_opaque, parent, is_sealed, uid, fields]);
        }
        let (name, uid) = (forms.quote(name), forms.quote(uid));
        forms.call("vector", [name, size, is_opaque, parent, is_sealed, uid, fields])
    }

    /// The constructor of a type whose parents take just their `inherited` fields.
    fn plain_constructor(
        &mut self,
        forms: &Forms,
        parts: &Clauses,
        own: RecordType,
        inherited: usize,
    ) -> Datum {
        // Each has a mark of its own, since fields may share a name.
        let mut formal = |name: &str| self.forms(forms.span).word(name);
        let theirs = Vec::from_iter((0..inherited).map(|_| formal("inherited")));
        let names = parts.fields.iter().filter_map(|field| field.name.name());
        let ours = Vec::from_iter(names.map(formal));
        let all = [theirs.clone(), ours.clone()].concat();
        let descriptor = std::iter::once(forms.identifier(own.descriptor));
        let record = forms.call("record", descriptor.chain(all.clone()));
        match (own.protocol, own.parent) {
            (None, _) => forms.lambda(all, [record]),
            (Some(protocol), Parent::None) => {
                forms.list([forms.identifier(protocol), forms.lambda(ours, [record])])
            }
            (Some(protocol), _) => {
                let maker = forms.lambda(theirs, [forms.lambda(ours, [record])]);
                forms.list([forms.identifier(protocol), maker])
            }
        }
    }
}
