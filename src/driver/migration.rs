//! Brings the dumps of past releases up to date as they are read, so that nothing else need know
//! of them.
//!
//! `tests/dumps/released/` lists the names that each release could write. When one of those goes, a
//! test fails until this file says what has taken its place.

use crate::common::syntax::datum::{Datum, Kind, List};
use std::rc::Rc;

/// Symbols of the runtime, each with its present name. A service's symbol has its file's name in
/// it, and so changes when the service moves.
const MOVED: &[(&str, &str)] = &[
    ("schist_control_error_object_irritants", "schist_conditions_error_object_irritants"),
    ("schist_control_error_object_message", "schist_conditions_error_object_message"),
    ("schist_control_is_error_object", "schist_conditions_is_error_object"),
    ("schist_control_is_file_error", "schist_conditions_is_file_error"),
    ("schist_control_is_read_error", "schist_conditions_is_read_error"),
    ("schist_strings_gensym", "schist_gensyms_gensym"),
    ("schist_strings_gensym_unique", "schist_gensyms_gensym_unique"),
    ("schist_strings_print_gensym", "schist_gensyms_print_gensym"),
];

fn present_name(name: &str) -> Option<&'static str> {
    MOVED.iter().find(|(old, _)| *old == name).map(|(_, new)| *new)
}

/// The program's own data may spell anything, and is left alone.
pub fn forms(datum: &Datum) -> Datum {
    if let Some(name) = datum.name().and_then(present_name) {
        return Datum::word(name).at(datum.span);
    }
    match &datum.kind {
        Kind::List(list) if !datum.is_form("quote") && !datum.is_form("define-datum") => {
            let items = list.items.iter().map(forms).collect();
            let list = List { items, tail: list.tail.clone(), square: list.square };
            Datum { span: datum.span, kind: Kind::List(Rc::new(list)) }
        }
        _ => datum.clone(),
    }
}

/// The program's own names and data are in quotes, and a line that has those is left alone.
pub fn assembly(text: &str) -> String {
    let is_separator = |letter: char| !letter.is_ascii_alphanumeric() && !"_$.".contains(letter);
    let mut migrated = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let is_quoting = line.split('#').next().is_some_and(|code| code.contains('"'));
        for piece in line.split_inclusive(is_separator) {
            let word = piece.trim_end_matches(is_separator);
            migrated += present_name(word).filter(|_| !is_quoting).unwrap_or(word);
            migrated += &piece[word.len()..];
        }
    }
    migrated
}
