//! Making gensyms, and taking their names apart.

use crate::common::syntax::lexical::{GENSYM_SEPARATOR, gensym_parts};
use crate::common::values::{gensyms::Stem, host::host, prelude::*};

fn boxed(text: Option<Text>) -> Option<Box<str>> {
    text.map(|text| String::from(text).into())
}

/// `(%new-gensym [pretty])`
pub fn new_gensym(pretty: Option<Text>) -> Symbol {
    Symbol::generate(Stem::Chez(boxed(pretty)))
}

/// `(%everyday-gensym [prefix])`
pub fn everyday_gensym(prefix: Option<Text>) -> Symbol {
    Symbol::generate(Stem::Everyday(boxed(prefix)))
}

/// `(%gensym pretty unique)`: the gensym that has this name.
pub fn gensym(pretty: Text, unique: Text) -> Symbol {
    let mut name = String::from(pretty);
    name.push(GENSYM_SEPARATOR);
    Symbol::intern(&(name + &String::from(unique)))
}

/// `(%gensym-unique object)`: the unique part of a gensym's name, or `#f` for anything else.
pub fn gensym_unique(object: Value) -> Value {
    let name = object.to().map_or("", Symbol::name);
    gensym_parts(name).map_or(Value::FALSE, |(_, unique)| Text::from(unique).into())
}

/// `(%gensym-origin string)`: says how unique parts start, if no gensym has been named yet.
pub fn gensym_origin(origin: Text) {
    host().gensyms().origin.get_or_init(|| origin.into());
}

/// `(%print-gensym setting)`
pub fn print_gensym(setting: Value) {
    host().gensyms().are_written_in_full.set(setting != Value::FALSE);
}
