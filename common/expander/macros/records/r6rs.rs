//! R6RS's `define-record-type`, which gives the same small procedures as R7RS's wherever it can.
//!
//! A parent that is given by name has a known size, so the fields have known places. `parent-rtd`
//! needs the procedures of `lib/schist/records.sld`, which also describes descriptors.
//! `constructors.rs` joins up protocols, and `subtypes.rs` mends the type tests of a parent.

use super::clauses::Clauses;
use super::{DESCRIPTOR, accessors, predicate};
use crate::common::expander::forms::building::Forms;
use crate::common::expander::prelude::*;
use crate::common::syntax::lexical::GENSYM_SEPARATOR;

pub const RECORDS: &str = "schist/records";

/// What is known of a type while expanding. Its identifiers are those of hidden definitions.
#[derive(Clone)]
pub struct RecordType {
    pub scope: Scope,
    pub descriptor: Identifier,
    pub protocol: Option<Identifier>,
    parent: Parent,
    /// With the inherited fields. It is unknown if a parent is computed.
    pub size: Option<usize>,
    /// Whether neither it nor any parent has a protocol.
    pub is_plain: bool,
    pub is_sealed: bool,
    is_opaque: bool,
    /// Whether anything has been seen that can give it a subtype.
    pub is_extensible: bool,
}

impl RecordType {
    pub(super) fn named_parent(&self) -> Option<&Self> {
        if let Parent::Named(parent) = &self.parent { Some(parent) } else { None }
    }
}

#[derive(Clone)]
enum Parent {
    None,
    Named(Rc<RecordType>),
    /// With the variable that holds its constructor descriptor.
    Computed(Identifier),
}

/// A definition that is being expanded.
struct Draft<'a> {
    forms: &'a Forms,
    name: &'a Datum,
    parts: &'a Clauses<'a>,
    own: &'a RecordType,
}

impl Expander<'_> {
    pub(crate) fn define_r6rs_record_type(
        &mut self, span: Span, [name, maker, tester]: &[Datum; 3], parts: &Clauses,
    ) -> Expansion<Datum> {
        let forms = self.forms(span);
        let [descriptor, protocol, parent_rcd] =
            [DESCRIPTOR, "protocol", "parent"].map(|name| forms.word(name));
        let parent = match (parts.parent, parts.computed_parent) {
            (Some(name), _) => match self.record_type(name)? {
                RecordType { is_sealed: true, .. } => {
                    bail!(name.span, "`{name}` is sealed, so it cannot be a parent")
                }
                parent => Parent::Named(parent.into()),
            },
            (_, Some(_)) => Parent::Computed(identifier(&parent_rcd)?),
            _ => Parent::None,
        };
        let (inherited, has_plain_parent, has_opaque_parent) = match &parent {
            Parent::None => (Some(0), true, false),
            Parent::Named(parent) => (parent.size, parent.is_plain, parent.is_opaque),
            Parent::Computed(_) => (None, false, false),
        };
        let own = &RecordType {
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
        let meaning = Meaning::RecordType(self.macros.record_types.add(own.clone()));
        self.environment.bind(identifier(name)?, meaning);

        let draft = Draft { forms: &forms, name, parts, own };
        let mut definitions = vec![forms.define(&descriptor, self.descriptor(&draft))];
        if let Some((_, rcd)) = parts.computed_parent {
            definitions.push(forms.define(&parent_rcd, rcd.clone()));
        }
        if let Some(procedure) = parts.protocol {
            definitions.push(forms.define(&protocol, procedure.clone()));
        }
        let constructor = self.constructor(&forms, own).unwrap_or_else(|| {
            let rcd = self.constructor_descriptor(span, own);
            self.library_form(span, (RECORDS, "record-constructor"), &[rcd])
        });
        definitions.push(forms.define(maker, constructor));
        definitions.push(predicate(&forms, &descriptor, tester));
        for (place, field) in parts.fields.iter().enumerate() {
            let procedures = std::iter::once(&field.accessor).chain(&field.mutator);
            if let Some(inherited) = inherited {
                definitions.extend(accessors(&forms, &descriptor, inherited + place, procedures));
                continue;
            }
            for (name, maker) in procedures.zip(["record-accessor", "record-mutator"]) {
                let operands = [self.rtd(span, own), Datum::integer(place as i64)];
                let init = self.library_form(span, (RECORDS, maker), &operands);
                definitions.push(forms.define(name, init));
            }
        }
        Ok(forms.call("begin", definitions))
    }

    /// The record type that `name` stands for.
    fn record_type(&mut self, name: &Datum) -> Expansion<RecordType> {
        let Some(Meaning::RecordType(index)) = self.meaning(identifier(name)?, true) else {
            bail!(name.span, "`{name}` is not the name of an R6RS record type");
        };
        self.environment.regions.need_meaning(Meaning::RecordType(index));
        self.macros.record_types[index].is_extensible = true;
        Ok(self.macros.record_types[index].clone())
    }

    /// `(record-type-descriptor name)` or `(record-constructor-descriptor name)`.
    pub(crate) fn descriptor_value(&mut self, span: Span, of: Special, name: &Datum) -> Expansion {
        let own = &self.record_type(name)?;
        let form = match of {
            Special::RecordTypeDescriptor => self.rtd(span, own),
            _ => self.constructor_descriptor(span, own),
        };
        Ok(self.expr(&form))
    }

    /// A reference to a hidden definition of the type `own`, which is good anywhere.
    pub(super) fn hidden(&mut self, span: Span, own: &RecordType, name: Identifier) -> Datum {
        let mark = self.environment.marks.fresh(name.mark, own.scope);
        self.forms(span).identifier(Identifier { mark, ..name })
    }

    fn rtd(&mut self, span: Span, own: &RecordType) -> Datum {
        let descriptor = self.hidden(span, own, own.descriptor);
        self.library_form(span, (RECORDS, "descriptor->rtd"), &[descriptor])
    }

    fn constructor_descriptor(&mut self, span: Span, own: &RecordType) -> Datum {
        let none = self.forms(span).boolean(false);
        let parent = match &own.parent {
            Parent::Named(parent) if !parent.is_plain => self.constructor_descriptor(span, parent),
            Parent::Computed(rcd) => self.hidden(span, own, *rcd),
            _ => none.clone(),
        };
        let protocol = own.protocol.map_or(none, |protocol| self.hidden(span, own, protocol));
        let operands = [self.rtd(span, own), parent, protocol];
        self.library_form(span, (RECORDS, "make-record-constructor-descriptor"), &operands)
    }

    fn descriptor(&mut self, &Draft { forms, name, parts, own }: &Draft) -> Datum {
        let (span, runs_once) = (forms.span, self.environment.scopes.is_outermost());
        let fields = forms.vector(parts.fields.iter().map(|field| {
            let kind = if field.mutator.is_some() { "mutable" } else { "immutable" };
            forms.call(kind, [field.name.clone()])
        }));
        let parent = match (&own.parent, parts.computed_parent) {
            (Parent::Named(parent), _) => self.hidden(span, parent, parent.descriptor),
            (_, Some((rtd, _))) => {
                let variable = forms.word("rtd");
                let call =
                    self.library_form(span, (RECORDS, "rtd->descriptor"), &[forms.word("rtd")]);
                let bindings = forms.list([forms.list([variable.clone(), rtd.clone()])]);
                forms.call("let", [bindings, forms.call("and", [variable, call])])
            }
            _ => forms.boolean(false),
        };
        let uid = match parts.uid {
            Some(uid) => uid.clone(),
            None if !parts.is_nongenerative => forms.boolean(false),
            None => {
                let name = name.identifier().map_or("", |it| plain_name(it.name).as_str());
                let origin = if self.is_compiling() { "compiled" } else { "evaluated" };
                let number = self.context.names.var(name).number;
                Datum::word(&format!("{name}{GENSYM_SEPARATOR}{origin}-{number}"))
            }
        };
        let (name, is_sealed, is_opaque) =
            (name.clone(), forms.boolean(own.is_sealed), forms.boolean(own.is_opaque));
        let is_shared = parts.uid.is_some() || parts.is_nongenerative && !runs_once;
        let Some(size) = own.size.filter(|_| !is_shared) else {
            let operands =
                [forms.quote(name), parent, forms.quote(uid), is_sealed, is_opaque, fields];
            if is_shared && !runs_once {
                let operands = [&[forms.vector([forms.boolean(false)])], &operands[..]].concat();
                return self.library_form(span, (RECORDS, "descriptor-again"), &operands);
            }
            return self.library_form(span, (RECORDS, "descriptor-for"), &operands);
        };
        let (size, no_rtd) = (Datum::integer(size as i64), forms.boolean(true));
        if runs_once && matches!(own.parent, Parent::None) {
            return forms.vector([name, size, is_opaque, parent, is_sealed, uid, fields, no_rtd]);
        }
        let (name, uid) = (forms.quote(name), forms.quote(uid));
        let slots = [name, size, is_opaque, parent, is_sealed, uid, fields, no_rtd];
        let line =
            Vec::from_iter(std::iter::successors(own.named_parent(), |it| it.named_parent()));
        let ancestors = line.into_iter().rev().map(|it| self.hidden(span, it, it.descriptor));
        forms.call("vector", slots.into_iter().chain(ancestors))
    }
}
