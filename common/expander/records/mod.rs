//! `define-record-type`, as a macro that expands into small procedures for the optimiser to inline.
//!
//! One keyword serves both standards. R7RS's form is here, and R6RS's in `r6rs.rs`.

mod clauses;
mod r6rs;
mod subtypes;

use super::forms::Forms;
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Identifier, Kind};
pub use r6rs::RecordType;

const SHAPE: &str =
    "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)";

impl Expander<'_> {
    pub(super) fn define_record_type(&mut self, form: &Datum) -> Expansion<Datum> {
        match form.list() {
            Some([_, name, constructor, predicate, specs @ ..]) if predicate.list().is_none() => {
                self.define_r7rs_record_type(form.span, [name, constructor, predicate], specs)
            }
            Some([_, names, clauses @ ..]) if clauses.iter().all(|it| it.list().is_some()) => {
                let parts = self.record_clauses(names, clauses)?;
                self.define_r6rs_record_type(form.span, &parts)
            }
            _ => Err(malformed(form, SHAPE)),
        }
    }

    fn define_r7rs_record_type(
        &mut self,
        span: Span,
        [name, constructor, tester]: [&Datum; 3],
        specs: &[Datum],
    ) -> Expansion<Datum> {
        let forms = self.forms(span);
        let key = |name: &Datum| Ok(self.environment.marks.key(identifier(name)?));
        let (fields, descriptor) = (field_names(specs, key)?, forms.word("record-type"));

        // A top-level definition runs once, so its type can be a constant.
        let size = Datum::integer(fields.len() as i64);
        let init = if self.environment.scopes.is_outermost() {
            let opaque = span.is_library().then(|| Datum::word("opaque"));
            let name = Datum::symbol(name.span, identifier(name)?.name);
            forms.vector([name, size].into_iter().chain(opaque))
        } else {
            forms.call("vector", [forms.quote(name.clone()), size])
        };
        let mut definitions = vec![forms.define(&descriptor, init)];

        let (maker, formals) = match constructor.list() {
            Some([maker, formals @ ..]) => (maker, formals.to_vec()),
            _ => (
                constructor,
                specs.iter().filter_map(|spec| spec.head().or(Some(spec)).cloned()).collect(),
            ),
        };
        let given: Vec<Identifier> = formals.iter().map(key).collect::<Expansion<_>>()?;
        if let Some(stranger) = given.iter().position(|formal| !fields.contains(formal)) {
            let message = format!("the record has no field `{}`", given[stranger].name);
            return Err(Diagnostic::error(formals[stranger].span, message));
        }
        if !is_false(maker) {
            let inits = fields.iter().map(|field| match given.iter().position(|it| it == field) {
                Some(at) => formals[at].clone(),
                None => forms.boolean(false),
            });
            let record = forms.call("record", std::iter::once(descriptor.clone()).chain(inits));
            definitions.push(forms.procedure(maker, formals, [record]));
        }
        if !is_false(tester) {
            definitions.push(predicate(&forms, &descriptor, tester));
        }
        for (index, spec) in specs.iter().enumerate() {
            definitions.extend(accessors(&forms, &descriptor, index, spec.children().skip(1)));
        }
        // The name is bound only so that a library can export it; changing its value would be
        // unsafe.
        if maker.identifier() != name.identifier() {
            definitions.push(forms.define(name, forms.quote(name.clone())));
        }
        Ok(forms.call("begin", definitions))
    }
}

fn predicate(forms: &Forms, descriptor: &Datum, name: &Datum) -> Datum {
    let object = forms.word("x");
    let test = forms.call("record-instance?", [object.clone(), descriptor.clone()]);
    forms.procedure(name, vec![object], [test])
}

/// The definitions of a field's accessor and then of its modifier, as far as there are `names`.
fn accessors<'d>(
    forms: &Forms,
    descriptor: &Datum,
    index: usize,
    names: impl Iterator<Item = &'d Datum>,
) -> Vec<Datum> {
    let kinds = [("record-ref", None), ("record-set!", Some(forms.word("value")))];
    let definitions = names.zip(kinds).map(|(name, (primitive, value))| {
        let object = forms.word("x");
        let check = [object.clone(), descriptor.clone(), forms.quote(name.clone())];
        let access =
            [object.clone(), Datum::integer(index as i64)].into_iter().chain(value.clone());
        let body = [forms.call("check-record", check), forms.call(primitive, access)];
        forms.procedure(name, std::iter::once(object).chain(value).collect(), body)
    });
    definitions.collect()
}

fn is_false(datum: &Datum) -> bool {
    matches!(datum.kind, Kind::Boolean(false))
}

fn field_names(
    specs: &[Datum],
    key: impl Fn(&Datum) -> Expansion<Identifier>,
) -> Expansion<OrderedSet<Identifier>> {
    let mut names = OrderedSet::default();
    for spec in specs {
        let name = match spec.list() {
            Some([name, procedures @ ..]) if procedures.len() <= 2 => name,
            Some(_) => return Err(malformed(spec, SHAPE)),
            None => spec,
        };
        if !names.insert(key(name)?) {
            return Err(Diagnostic::error(
                name.span,
                format!("the record already has a field `{name}`"),
            ));
        }
    }
    Ok(names)
}
