//! Shows a submission's output, and how it differs from the built-in pass's.

use crate::common::syntax::datum::{Kind, List};
use crate::common::syntax::{encoding, source::Sources};
use crate::common::terminals::notation::Terminal;
use crate::driver::dump;
use crate::languages::prelude::*;
use crate::teaching::explain::{Palette, diff};
use std::rc::Rc;

/// Finding a difference takes more than linear time.
const LONGEST_COMPARED: usize = 256 << 10;

/// The list of the forms in `text`, if it can be read.
pub fn read(text: &str) -> Option<Datum> {
    dump::forms(Sources::default().add("", encoding::decode(text.as_bytes())).ok()?).ok()
}

pub fn laid_out(output: String) -> String {
    read(&output).map_or(output, |forms| dump::lay_out(&forms))
}

/// How `output` differs from `reference`, apart from their brackets and the names that they made
/// up.
pub fn difference(input: &str, reference: &str, output: &str) -> String {
    if output.len() > LONGEST_COMPARED {
        return String::new();
    }
    let mut given = HashSet::default();
    if let Some(forms) = read(input) {
        forms.walk(&mut |part| _ = given.insert(part.name()));
    }
    let [reference, output] = [reference, output].map(|text| match read(text) {
        Some(forms) => dump::lay_out(&renumbered(&forms, &given, &mut OrderedSet::default())),
        None => text.to_owned(),
    });
    diff(&reference, &output, Palette { is_coloured: false })
}

/// `datum`, with each name that is not among those `given` called after its place in `made`.
fn renumbered(
    datum: &Datum, given: &HashSet<Option<&str>>, made: &mut OrderedSet<Option<&str>>,
) -> Datum {
    match (&datum.kind, Var::from_datum(datum)) {
        (Kind::List(list), _) => {
            let items = list.items.iter().map(|item| renumbered(item, given, made)).collect();
            let list = List { items, tail: list.tail.clone(), square: false };
            Datum { span: datum.span, kind: Kind::List(Rc::new(list)) }
        }
        (_, Some(_)) if !given.contains(&datum.name()) => {
            Datum::word(&format!("new.{}", 1 + made.insert_full(datum.name()).0))
        }
        _ => datum.clone(),
    }
}
