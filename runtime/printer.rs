//! Writes values as text.

use crate::value::Value;

/// `value` as `write` shows it, cut short if it is long.
pub fn brief(value: Value) -> String {
    format!("{value:?}")
}
