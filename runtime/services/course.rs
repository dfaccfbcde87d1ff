//! What the Indiana course's programs need. Their words need not be values; see `unchecked.rs`.

use crate::common::values::value::Value;
use crate::unchecked;

/// `(%start-unchecked)`: must come before anything else that such a program does.
/// @internal
pub fn start_unchecked() {
    unchecked::start();
}

/// `(%allocate-unchecked bytes)`: the untagged address of that many zeros. `bytes` is untagged too.
/// @internal
pub fn allocate_unchecked(bytes: Value) -> Value {
    unchecked::allocate(bytes.word())
}

/// `(%unchecked-result word)`: `word`, once it is known to be a value that can be printed.
/// @internal
pub fn unchecked_result(word: Value) -> Value {
    unchecked::result(word)
}
