//! Strings, and their conversion to and from symbols.

use crate::common::syntax::lexical;
use crate::common::values::prelude::*;
use crate::common::values::sequences::{List, destination, part};

/// `(make-string length [fill])`
/// @shortcut
pub fn make_string(length: usize, fill: Option<char>) -> Text {
    Text::new(length, fill.unwrap_or(' '))
}

/// `(string-copy string [start [end]])`
/// @shortcut
pub fn string_copy(text: Text, start: Option<usize>, end: Option<usize>) -> Fallible<Text> {
    Ok(Text::join(&[part(text.chars(), start, end)?]))
}

/// `(substring string start [end])`
/// @shortcut
pub fn substring(text: Text, start: usize, end: Option<usize>) -> Fallible<Text> {
    string_copy(text, Some(start), end)
}

/// `(string-copy! to at from [start [end]])`
pub fn string_copy_into(
    to: Text, at: usize, from: Text, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    let source = part(from.chars(), start, end)?;
    copy_cells(source, &to.chars()[destination(to.chars().len(), at, source.len())?]);
    Ok(())
}

/// `(string-fill! string fill [start [end]])`
pub fn string_fill(
    text: Text, fill: char, start: Option<usize>, end: Option<usize>,
) -> Fallible<()> {
    for cell in part(text.chars(), start, end)? {
        cell.set(fill);
    }
    Ok(())
}

/// `(%string-append first second [third [fourth]])`: the usual cases, which need no list.
/// @shortcut
pub fn string_append(first: Text, second: Text, third: Option<Text>, fourth: Option<Text>) -> Text {
    let chars = |text: Option<Text>| text.map(Text::chars).unwrap_or_default();
    let count = 2 + usize::from(third.is_some()) + usize::from(fourth.is_some());
    Text::join(&[first.chars(), second.chars(), chars(third), chars(fourth)][..count])
}

/// `(%%string-append strings)`: any other case, with its arguments in a list.
/// @shortcut
pub fn string_append_list(texts: List) -> Fallible<Text> {
    let parts = texts.elements().map(|text| text.map(Text::chars));
    Ok(Text::join(&parts.collect::<Fallible<Vec<_>>>()?))
}

/// `(string->list string [start [end]])`
/// @shortcut
pub fn string_to_list(text: Text, start: Option<usize>, end: Option<usize>) -> Fallible<Value> {
    Ok(Value::list(part(text.chars(), start, end)?.iter().map(|cell| cell.get().into())))
}

/// `(list->string list)`
/// @shortcut
pub fn list_to_string(list: List) -> Fallible<Text> {
    let text = Text::new(list.length(), '\0');
    for (cell, character) in text.chars().iter().zip(list.elements()) {
        cell.set(character?);
    }
    Ok(text)
}

/// `(%string=? first second)`
/// @shortcut
pub fn strings_are_equal(first: Text, second: Text) -> bool {
    first.chars() == second.chars()
}

/// `(%string-compare first second)`: -1, 0 or 1, by code point.
/// @shortcut
pub fn string_compare(first: Text, second: Text) -> Value {
    Value::fixnum(first.chars().cmp(second.chars()) as i64)
}

/// `(%string-ci-compare first second)`: the same, after folding case.
pub fn string_ci_compare(first: Text, second: Text) -> Value {
    for (one, other) in first.chars().iter().zip(second.chars()) {
        let (one, other) = (one.get(), other.get());
        if !(one.is_ascii() && other.is_ascii()) {
            // UTF-8 sorts in the order of its code points.
            return Value::fixnum(folded(first).cmp(&folded(second)) as i64);
        }
        let order = one.to_ascii_lowercase().cmp(&other.to_ascii_lowercase());
        if order.is_ne() {
            return Value::fixnum(order as i64);
        }
    }
    Value::fixnum(first.chars().len().cmp(&second.chars().len()) as i64)
}

fn is_ascii(text: Text) -> bool {
    text.chars().iter().all(|cell| cell.get().is_ascii())
}

/// `text` in another case. Outside ASCII, that may depend on context or change the length.
fn recased(text: Text, of_ascii: impl Fn(&char) -> char, of_any: fn(&str) -> String) -> Text {
    if !is_ascii(text) {
        return of_any(&String::from(text)).as_str().into();
    }
    let copy = Text::join(&[text.chars()]);
    for cell in copy.chars() {
        cell.set(of_ascii(&cell.get()));
    }
    copy
}

pub(super) fn folded(text: Text) -> String {
    lexical::fold_case(&String::from(text))
}

/// `(string-upcase string)`
pub fn string_upcase(text: Text) -> Text {
    recased(text, char::to_ascii_uppercase, str::to_uppercase)
}

/// `(string-downcase string)`
pub fn string_downcase(text: Text) -> Text {
    recased(text, char::to_ascii_lowercase, str::to_lowercase)
}

/// `(string-foldcase string)`
pub fn string_foldcase(text: Text) -> Text {
    recased(text, char::to_ascii_lowercase, lexical::fold_case)
}

/// `(symbol->string symbol)`
/// @shortcut
pub fn symbol_to_string(symbol: Symbol) -> Text {
    let text = match symbol.name() {
        name if name.is_ascii() => Text::from_ascii(name.as_bytes()),
        name => lexical::pretty_name(name).into(),
    };
    symbol.note_spelling(text.chars());
    text
}

/// `(string->symbol string)`
pub fn string_to_symbol(text: Text) -> Symbol {
    Symbol::spelled(text.chars())
}
