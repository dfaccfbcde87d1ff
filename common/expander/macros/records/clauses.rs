//! Takes apart R6RS's `define-record-type`.

use crate::common::expander::{hygiene::Environment, prelude::*};
use Special::*;

const KEYWORDS: [Special; 7] = [Fields, Parent, Protocol, Sealed, Opaque, Nongenerative, ParentRtd];

pub struct Field {
    pub name: Datum,
    pub accessor: Datum,
    pub mutator: Option<Datum>,
}

#[derive(Default)]
pub struct Clauses<'d> {
    pub fields: Vec<Field>,
    pub parent: Option<&'d Datum>,
    /// The expressions of `parent-rtd`.
    pub computed_parent: Option<(&'d Datum, &'d Datum)>,
    pub protocol: Option<&'d Datum>,
    pub is_sealed: bool,
    pub is_opaque: bool,
    pub is_nongenerative: bool,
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

/// The names of the type, of its constructor and of its predicate.
pub fn type_names(names: &Datum) -> Expansion<[Datum; 3]> {
    match names.list() {
        Some([name, maker, predicate]) => Ok([name.clone(), checked(maker)?, checked(predicate)?]),
        Some(_) => Err(fault!(names.span, "expected a name, or (name constructor predicate)")),
        None => {
            let text = plain_name(identifier(names)?.name);
            let maker = named_after(names, format!("make-{text}"))?;
            Ok([names.clone(), maker, named_after(names, format!("{text}?"))?])
        }
    }
}

impl<'d> Clauses<'d> {
    /// Those of the type that is called `name`.
    pub fn read(name: &Datum, clauses: &'d [Datum], here: &Environment) -> Expansion<Self> {
        let mut parts = Self::default();
        let mut seen = Vec::new();
        for clause in clauses {
            let is_head =
                |it: &Special| clause.head().is_some_and(|head| here.is_keyword(head, *it));
            let keyword = KEYWORDS.into_iter().find(is_head);
            let (Some(keyword), Some(operands)) = (keyword, clause.operands()) else {
                let keywords = KEYWORDS.map(|keyword| format!("`{}`", keyword.name())).join(", ");
                return Err(fault!(clause.span, "this is not a clause of a record type")
                    .hint(format!("in R6RS a clause starts with one of {keywords}"))
                    .hint_also(format!("in R7RS the form is {}", super::SHAPE)));
            };
            let kind = if keyword == ParentRtd { Parent } else { keyword };
            if seen.contains(&kind) {
                bail!(clause.span, "the record type already has a `{}` clause", kind.name());
            }
            seen.push(kind);
            if keyword == Fields {
                let fields = operands.iter().map(|spec| Field::read(name, spec, here));
                parts.fields = fields.collect::<Expansion<_>>()?;
            } else {
                parts.add(keyword, clause, operands)?;
            }
        }
        Ok(parts)
    }

    fn add(&mut self, keyword: Special, clause: &Datum, operands: &'d [Datum]) -> Expansion<()> {
        match (keyword, operands) {
            (Parent, [name]) => self.parent = Some(name),
            (ParentRtd, [rtd, rcd]) => self.computed_parent = Some((rtd, rcd)),
            (Protocol, [none]) if super::is_false(none) => {}
            (Protocol, [procedure]) => self.protocol = Some(procedure),
            (Sealed, [it]) if let Kind::Boolean(truth) = it.kind => self.is_sealed = truth,
            (Opaque, [it]) if let Kind::Boolean(truth) = it.kind => self.is_opaque = truth,
            (Nongenerative, []) => self.is_nongenerative = true,
            // Chez Scheme's way to say that a type is generative on purpose.
            (Nongenerative, [uid]) if super::is_false(uid) => {}
            (Nongenerative, [uid]) if uid.identifier().is_some() => {
                (self.is_nongenerative, self.uid) = (true, Some(uid));
            }
            _ => {
                let operands = match keyword {
                    Parent => "name",
                    ParentRtd => "rtd constructor-descriptor",
                    Protocol => "expression",
                    Nongenerative => "[uid]",
                    _ => "boolean",
                };
                return Err(malformed(clause, &format!("({} {operands})", keyword.name())));
            }
        }
        Ok(())
    }
}

impl Field {
    fn read(record: &Datum, spec: &Datum, here: &Environment) -> Expansion<Self> {
        let is = |keyword| spec.head().is_some_and(|it| here.is_keyword(it, keyword));
        let is_mutable = is(Mutable);
        let (name, procedures) = match spec.list() {
            None => (spec, &[][..]),
            Some([_, name, rest @ ..]) if is_mutable && matches!(rest.len(), 0 | 2) => (name, rest),
            Some([_, name, rest @ ..]) if is(Immutable) && rest.len() < 2 => (name, rest),
            Some(_) => {
                return Err(fault!(spec.span, "this field is malformed").hint(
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
        let accessor = procedure(0, "")?;
        let mutator = is_mutable.then(|| procedure(1, "-set!")).transpose()?;
        Ok(Self { name: name.clone(), accessor, mutator })
    }
}
