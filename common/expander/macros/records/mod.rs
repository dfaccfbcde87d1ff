//! `define-record-type`, as a macro that expands into small procedures for the optimiser to inline.
//!
//! One keyword serves both standards. R7RS's form is here, and R6RS's in `r6rs.rs`.

mod clauses;
mod constructors;
mod r6rs;
mod subtypes;

use crate::common::expander::forms::building::Forms;
use crate::common::expander::prelude::*;
pub use r6rs::RecordType;

/// The name of the hidden variable that holds a type's descriptor.
pub const DESCRIPTOR: &str = "record-type";

const SHAPE: &str =
    "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)";

impl Expander<'_> {
    pub(crate) fn define_record_type(&mut self, form: &Datum) -> Expansion<Datum> {
        match form.list() {
            Some([_, name, constructor, predicate, specs @ ..]) if predicate.list().is_none() => {
                self.define_r7rs_record_type(form.span, [name, constructor, predicate], specs)
            }
            Some([_, names, clauses @ ..]) if clauses.iter().all(|it| it.list().is_some()) => {
                let names = clauses::type_names(names)?;
                let parts = clauses::Clauses::read(&names[0], clauses, &self.environment)?;
                self.define_r6rs_record_type(form.span, &names, &parts)
            }
            _ => Err(malformed(form, SHAPE)),
        }
    }

    fn define_r7rs_record_type(
        &mut self, span: Span, [name, constructor, tester]: [&Datum; 3], specs: &[Datum],
    ) -> Expansion<Datum> {
        let forms = self.forms(span);
        let key = |name: &Datum| Ok(self.environment.marks.key(identifier(name)?));
        let (fields, descriptor) = (field_names(specs, key)?, forms.word(DESCRIPTOR));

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
            _ => (constructor, specs.iter().map(|it| it.head().unwrap_or(it).clone()).collect()),
        };
        let given: Vec<Identifier> = formals.iter().map(key).collect::<Expansion<_>>()?;
        if let Some((formal, key)) = formals.iter().zip(&given).find(|it| !fields.contains(it.1)) {
            bail!(formal.span, "the record has no field `{}`", key.name);
        }
        if !is_false(maker) {
            let inits = fields.iter().map(|field| match given.iter().position(|it| it == field) {
                Some(at) => formals[at].clone(),
                None => forms.boolean(false),
            });
            let record = forms.call("record", std::iter::once(descriptor.clone()).chain(inits));
            definitions.push(forms.define(maker, forms.lambda(formals, [record])));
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
    forms.define(name, forms.lambda(vec![object], [test]))
}

/// The definitions of a field's accessor and then of its modifier, as far as there are `names`.
fn accessors<'d>(
    forms: &Forms, descriptor: &Datum, index: usize, names: impl Iterator<Item = &'d Datum>,
) -> Vec<Datum> {
    let kinds = [("record-ref", None), ("record-set!", Some(forms.word("value")))];
    let definitions = names.zip(kinds).map(|(name, (primitive, value))| {
        let object = forms.word("x");
        let check = [object.clone(), descriptor.clone(), forms.quote(name.clone())];
        let access =
            [object.clone(), Datum::integer(index as i64)].into_iter().chain(value.clone());
        let body = [forms.call("check-record", check), forms.call(primitive, access)];
        forms.define(name, forms.lambda(std::iter::once(object).chain(value).collect(), body))
    });
    definitions.collect()
}

fn is_false(datum: &Datum) -> bool {
    matches!(datum.kind, Kind::Boolean(false))
}

fn field_names(
    specs: &[Datum], key: impl Fn(&Datum) -> Expansion<Identifier>,
) -> Expansion<OrderedSet<Identifier>> {
    let mut names = OrderedSet::default();
    for spec in specs {
        let name = match spec.list() {
            Some([name, procedures @ ..]) if procedures.len() <= 2 => name,
            Some(_) => return Err(malformed(spec, SHAPE)),
            None => spec,
        };
        if !names.insert(key(name)?) {
            bail!(name.span, "the record already has a field `{name}`");
        }
    }
    Ok(names)
}
