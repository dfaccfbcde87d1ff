//! Takes apart R6RS's `define-record-type`.

use super::super::environment::Special;
use super::super::shapes::{identifier, malformed, plain_name};
use super::super::{Expander, Expansion};
use crate::common::prelude::*;
use crate::common::syntax::datum::{Identifier, Kind};

const KEYWORDS: [Special; 7] = [
    Special::Fields,
    Special::Parent,
    Special::Protocol,
    Special::Sealed,
    Special::Opaque,
    Special::Nongenerative,
    Special::ParentRtd,
];

pub struct Field {
    pub name: Datum,
    pub accessor: Datum,
    pub mutator: Option<Datum>,
}

pub struct Clauses<'d> {
    pub name: &'d Datum,
    pub constructor: Datum,
    pub predicate: Datum,
    pub fields: Vec<Field>,
    pub parent: Option<&'d Datum>,
    /// The expressions of `parent-rtd`.
    pub computed_parent: Option<(&'d Datum, &'d Datum)>,
    pub protocol: Option<&'d Datum>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    pub is_generative: bool,
    pub uid: Option<&'d Datum>,
}

/// A name that the user has left to be made up, and which is visible wherever `model` is.
fn named_after(model: &Datum, text: String) -> Expansion<Datum> {
    let name = Identifier { name: Symbol::new(&text), ..identifier(model)? };
    Ok(Datum { span: model.span, kind: Kind::Identifier(name) })
}

fn checked(name: &Datum) -> Expansion<Datum> {
    identifier(name).map(|_| name.clone())
}

impl Expander<'_> {
    pub(super) fn record_clauses<'d>(
        &self,
        names: &'d Datum,
        clauses: &'d [Datum],
    ) -> Expansion<Clauses<'d>> {
        let (name, constructor, predicate) = match names.list() {
            Some([name, maker, predicate]) => (name, checked(maker)?, checked(predicate)?),
            Some(_) => {
                let message = "expected a name, or (name constructor predicate)";
                return Err(Diagnostic::error(names.span, message));
            }
            None => {
                let text = plain_name(identifier(names)?.name);
                let maker = named_after(names, format!("make-{text}"))?;
                (names, maker, named_after(names, format!("{text}?"))?)
            }
        };
        let mut parts = Clauses {
            name,
            constructor,
            predicate,
            fields: Vec::new(),
            parent: None,
            computed_parent: None,
            protocol: None,
            is_sealed: false,
            is_opaque: false,
            is_generative: true,
            uid: None,
        };
        let mut seen = Vec::new();
        for clause in clauses {
            let is_head = |keyword: &Special| {
                clause.head().is_some_and(|head| self.environment.is_keyword(head, *keyword))
            };
            let (Some(keyword), Some([_, operands @ ..])) =
                (KEYWORDS.into_iter().find(is_head), clause.list())
            else {
                let keywords = KEYWORDS.map(|keyword| format!("`{}`", keyword.name())).join(", ");
                return Err(Diagnostic::error(
                    clause.span,
                    "this is not a clause of a record type",
                )
                .hint(format!(
                    "in R6RS a clause starts with one of {keywords}\n\
                                   in R7RS the form is {}",
                    super::SHAPE
                )));
            };
            let kind = if keyword == Special::ParentRtd { Special::Parent } else { keyword };
            if seen.contains(&kind) {
                let message = format!("the record type already has a `{}` clause", kind.name());
                return Err(Diagnostic::error(clause.span, message));
            }
            seen.push(kind);
            self.record_clause(&mut parts, keyword, clause, operands)?;
        }
        Ok(parts)
    }

    fn record_clause<'d>(
        &self,
        parts: &mut Clauses<'d>,
        keyword: Special,
        clause: &Datum,
        operands: &'d [Datum],
    ) -> Expansion<()> {
        match (keyword, operands) {
            (Special::Fields, specs) => {
                for spec in specs {
                    parts.fields.push(self.field(parts.name, spec)?);
                }
            }
            (Special::Parent, [name]) => parts.parent = Some(name),
            (Special::ParentRtd, [rtd, rcd]) => parts.computed_parent = Some((rtd, rcd)),
            (Special::Protocol, [procedure]) => parts.protocol = Some(procedure),
            (Special::Sealed, [Datum { kind: Kind::Boolean(truth), .. }]) => {
                parts.is_sealed = *truth
            }
            (Special::Opaque, [Datum { kind: Kind::Boolean(truth), .. }]) => {
                parts.is_opaque = *truth
            }
            (Special::Nongenerative, []) => parts.is_generative = false,
            // Chez Scheme's way to say that a type is generative on purpose.
            (Special::Nongenerative, [uid]) if super::is_false(uid) => {}
            (Special::Nongenerative, [uid]) if uid.identifier().is_some() => {
                (parts.is_generative, parts.uid) = (false, Some(uid));
            }
            _ => {
                let operands = match keyword {
                    Special::Parent => "name",
                    Special::ParentRtd => "rtd constructor-descriptor",
                    Special::Protocol => "expression",
                    Special::Nongenerative => "[uid]",
                    _ => "boolean",
                };
                return Err(malformed(clause, &format!("({} {operands})", keyword.name())));
            }
        }
        Ok(())
    }

    fn field(&self, record: &Datum, spec: &Datum) -> Expansion<Field> {
        let is = |keyword| spec.head().is_some_and(|it| self.environment.is_keyword(it, keyword));
        let is_mutable = is(Special::Mutable);
        let (name, procedures) = match spec.list() {
            None => (spec, &[][..]),
            Some([_, name, rest @ ..]) if is_mutable && matches!(rest.len(), 0 | 2) => (name, rest),
            Some([_, name, rest @ ..]) if is(Special::Immutable) && rest.len() < 2 => (name, rest),
            Some(_) => {
                return Err(Diagnostic::error(spec.span, "this field is malformed").hint(
                    "a field is a name, (immutable name [accessor]) or (mutable name [accessor mutator])",
                ));
            }
        };
        let (record_name, field_name) = (identifier(record)?.name, identifier(name)?.name);
        let stem = format!("{}-{}", plain_name(record_name), plain_name(field_name));
        let procedure = |index: usize, suffix: &str| match procedures.get(index) {
            Some(given) => checked(given),
            None => named_after(record, format!("{stem}{suffix}")).map(|it| it.at(name.span)),
        };
        Ok(Field {
            name: name.clone(),
            accessor: procedure(0, "")?,
            mutator: is_mutable.then(|| procedure(1, "-set!")).transpose()?,
        })
    }
}
