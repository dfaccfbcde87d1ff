//! Clears the words that hold multiple values, once nothing can ask for them.
//!
//! The code that receives values could clear them, but at a cost to every use, and values that are
//! ignored have no such code.

use crate::common::layout::{Root, VALUE_ROOTS, VALUES_BYTE};
use crate::common::tables::SiteFlag;
use crate::common::values::value::Value;
use crate::global::ROOTS;
use crate::{program, stack};
use std::cell::Cell;

/// The library passes a marker straight on, so only misuse leaves one in an older frame.
const FRAMES_SEARCHED: usize = 64;

/// # Safety
/// Compiled code must be stopped at a site, with `extra` as its further roots.
pub unsafe fn clear(extra: &[Cell<Value>]) {
    let words = &ROOTS[Root::Values as usize..][..VALUE_ROOTS];
    let Some(newest) = stack::frames().next() else { return };
    let site = &program::sites()[newest.layout.site];
    if !site.has(SiteFlag::NeedsNoValues) || !words.iter().any(|word| word.get().is_pointer()) {
        return;
    }
    let (mut has_marker, mut holds_first) = (false, false);
    let mut see = |value: Value| {
        has_marker |= value.payload(VALUES_BYTE).is_some();
        holds_first |= value == words[0].get();
    };
    for root in extra {
        see(root.get());
    }
    for (number, register) in stack::SAVED_REGISTERS.iter().enumerate() {
        if newest.layout.map.registers >> number & 1 == 1 {
            see(register.get());
        }
    }
    for frame in stack::frames().take(FRAMES_SEARCHED) {
        for &slot in frame.layout.map.values {
            // SAFETY: the frame's map says that the slot holds a value.
            see(unsafe { frame.slot(slot).cast::<Value>().read() });
        }
    }
    if has_marker {
        return;
    }
    // Code from a dump may store a long list of values, and only then call `length` for its marker.
    // Keeping what is alive anyway costs nothing.
    for word in &words[usize::from(holds_first)..] {
        word.set(Value::NULL);
    }
}
