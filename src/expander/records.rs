//! `define-record-type`, as a macro that expands into small procedures for the optimiser to inline.

use super::environment::CORE;
use super::shapes::{identifier, malformed};
use super::{Expander, Expansion};
use crate::datum::{Identifier, Kind};
use crate::language::prelude::*;

const SHAPE: &str =
    "(define-record-type name (constructor field ...) predicate (field accessor [modifier]) ...)";

/// Builds forms whose words mean what they do in `(schist core)`.
struct Forms {
    span: Span,
    mark: u32,
}

impl Forms {
    fn word(&self, name: &str) -> Datum {
        Datum {
            span: self.span,
            kind: Kind::Identifier(Identifier {
                name: Symbol::new(name),
                mark: self.mark,
            }),
        }
    }

    fn call(&self, operator: &str, operands: impl IntoIterator<Item = Datum>) -> Datum {
        Datum::proper(
            self.span,
            std::iter::once(self.word(operator))
                .chain(operands)
                .collect(),
        )
    }

    /// The body's errors are blamed on the caller, as a primitive's are.
    fn procedure(
        &self,
        name: &Datum,
        formals: Vec<Datum>,
        body: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        let parts = std::iter::once(Datum::proper(self.span, formals))
            .chain(body)
            .map(|part| part.at(Span::BUILT_IN));
        self.call(
            "define",
            [name.clone(), self.call("lambda", parts).at(Span::BUILT_IN)],
        )
    }
}

impl Expander<'_> {
    fn forms(&mut self, span: Span) -> Forms {
        Forms {
            span,
            mark: self.environment.new_mark(0, CORE),
        }
    }

    /// `(keyword operand ...)`, with the built-in meaning of `keyword`, whatever it means here.
    pub(super) fn core_form(
        &mut self,
        span: Span,
        keyword: &str,
        operands: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        self.forms(span).call(keyword, operands)
    }

    pub(super) fn define_record_type(&mut self, form: &Datum) -> Expansion<Datum> {
        let Some([_, name, constructor, predicate, specs @ ..]) = form.list() else {
            return Err(malformed(form, SHAPE));
        };
        let forms = self.forms(form.span);
        let fields = field_names(specs)?;
        let (descriptor, object, value) = (
            forms.word("record-type"),
            forms.word("x"),
            forms.word("value"),
        );

        // A top-level definition runs once, so its type can be a constant.
        let size = Datum::integer(fields.len() as i64);
        let init = if self.environment.is_top_level() {
            let opaque = form.span.is_library().then(|| Datum::word("opaque"));
            let slots = [Datum::symbol(name.span, identifier(name)?.name), size]
                .into_iter()
                .chain(opaque);
            Datum {
                span: form.span,
                kind: Kind::Vector(slots.collect()),
            }
        } else {
            forms.call("vector", [forms.call("quote", [name.clone()]), size])
        };
        let mut definitions = vec![forms.call("define", [descriptor.clone(), init])];

        let (maker, formals) = match constructor.list() {
            Some([maker, formals @ ..]) => (maker, formals.to_vec()),
            _ => (
                constructor,
                specs
                    .iter()
                    .filter_map(|spec| spec.head().or(Some(spec)).cloned())
                    .collect(),
            ),
        };
        let given: Vec<Identifier> = formals.iter().map(identifier).collect::<Expansion<_>>()?;
        if let Some(stranger) = given.iter().position(|formal| !fields.contains(formal)) {
            let message = format!("the record has no field `{}`", given[stranger].name);
            return Err(Diagnostic::error(formals[stranger].span, message));
        }
        if !is_false(maker) {
            let unset = Datum {
                span: form.span,
                kind: Kind::Boolean(false),
            };
            let inits = fields.iter().map(|field| {
                given
                    .iter()
                    .position(|formal| formal == field)
                    .map_or(&unset, |at| &formals[at])
                    .clone()
            });
            let record = forms.call("record", std::iter::once(descriptor.clone()).chain(inits));
            definitions.push(forms.procedure(maker, formals, [record]));
        }
        if !is_false(predicate) {
            definitions.push(forms.procedure(
                predicate,
                vec![object.clone()],
                [forms.call("record-instance?", [object.clone(), descriptor.clone()])],
            ));
        }
        for (index, spec) in specs.iter().enumerate() {
            for (procedure, primitive) in spec.children().skip(1).zip(["record-ref", "record-set!"])
            {
                let check = forms.call(
                    "check-record",
                    [
                        object.clone(),
                        descriptor.clone(),
                        forms.call("quote", [procedure.clone()]),
                    ],
                );
                let value = (primitive == "record-set!").then(|| value.clone());
                let access = forms.call(
                    primitive,
                    [object.clone(), Datum::integer(index as i64)]
                        .into_iter()
                        .chain(value.clone()),
                );
                definitions.push(forms.procedure(
                    procedure,
                    std::iter::once(object.clone()).chain(value).collect(),
                    [check, access],
                ));
            }
        }
        // The name is bound only so that a library can export it; changing its value would be
        // unsafe.
        if maker.identifier() != name.identifier() {
            definitions.push(forms.call(
                "define",
                [name.clone(), forms.call("quote", [name.clone()])],
            ));
        }
        Ok(forms.call("begin", definitions))
    }
}

fn is_false(datum: &Datum) -> bool {
    matches!(datum.kind, Kind::Boolean(false))
}

fn field_names(specs: &[Datum]) -> Expansion<OrderedSet<Identifier>> {
    let mut names = OrderedSet::default();
    for spec in specs {
        let name = match spec.list() {
            Some([name, procedures @ ..]) if procedures.len() <= 2 => name,
            Some(_) => return Err(malformed(spec, SHAPE)),
            None => spec,
        };
        if !names.insert(identifier(name)?) {
            return Err(Diagnostic::error(
                name.span,
                format!("the record already has a field `{name}`"),
            ));
        }
    }
    Ok(names)
}
