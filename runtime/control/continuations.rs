//! Moves frames to the heap when a continuation is captured, and back one at a time.
//!
//! A captured frame is a vector: the frame beneath it, its return address, its depth, and its slots,
//! with zero for the dead ones. Capturing empties the stack, so each frame is moved once however many
//! continuations share it (after Hieb, Dybvig and Bruggeman). Returning from the empty stack brings
//! one back, which `schist_underflow` does by itself unless the frame holds raw floats.
//!
//! A continuation that is only used to escape moves nothing. It is just a *depth*: the bytes that all
//! the waiting frames would take on the stack, wherever they are now.

use crate::common::layout::{Root, VECTOR_TAG};
use crate::common::values::prelude::*;
use crate::fatal::{self, Ending};
use crate::global::{Globals, root, unshared};
use crate::heap;
use crate::stack::{BARRIERS_BASE, BARRIERS_NEXT, BASE, Frame, POINTER, frames, layouts};
use std::cell::Cell;

pub const BENEATH: usize = 0;
/// As a fixnum, which is negated if the frame holds floats.
pub const RETURN_ADDRESS: usize = 1;
/// In words, with all the frames beneath.
pub const DEPTH: usize = 2;
pub const SLOTS: usize = 3;

/// What `schist_call_with_frames` needs to capture a frame by itself: one that has been captured
/// here before, and that has no floats and at most [`MOST_RECIPE_WORDS`] slots.
#[derive(Clone, Copy)]
#[repr(C)]
struct Recipe {
    return_address: usize,
    words: u32,
    /// A bit for each slot.
    dead_slots: u32,
}

pub const MOST_RECIPE_WORDS: usize = 16;
pub const RECIPE_COUNT: usize = 1024;

#[unsafe(export_name = "schist_recipes")]
static RECIPES: Globals<Recipe, RECIPE_COUNT> = unshared(
    [const { Cell::new(Recipe { return_address: 0, words: 0, dead_slots: 0 }) }; RECIPE_COUNT],
);

/// Empties the stack into the heap.
///
/// # Safety
/// `link` must be the root of the captured frames, or the `BENEATH` word of the oldest that this
/// capture has made.
#[unsafe(export_name = "schist_capture_frames")]
unsafe extern "C" fn capture(mut link: *mut Value) {
    // SAFETY: the link holds the frames that lie beneath the stack.
    let beneath = unsafe { link.read() }.to().map(Vector::slots);
    let base_depth = beneath.and_then(|frame| frame.get(DEPTH).as_fixnum()).unwrap_or(0);
    for frame in frames() {
        let layouts::Layout { return_address, map, .. } = frame.layout;
        if map.floats.is_empty() && map.words <= MOST_RECIPE_WORDS {
            let all = ((1u64 << map.words) - 1) as u32;
            let dead_slots = map.values.iter().fold(all, |mask, slot| mask & !(1 << slot));
            let recipe = Recipe { return_address, words: map.words as u32, dead_slots };
            RECIPES[return_address % RECIPE_COUNT].set(recipe);
        }
        let address = return_address as i64;
        let length = SLOTS + map.words;
        let vector = heap::allocate_young((1 + length) * size_of::<Value>()) as *mut Value;
        // SAFETY: the vector is new and young, so its stores need no barrier, and all of it is
        // filled here. The frame map says which slots hold values and which hold raw floats.
        unsafe {
            let elements = vector.add(1);
            vector.write(length.into());
            let signed = if map.floats.is_empty() { address } else { -address };
            elements.add(RETURN_ADDRESS).write(Value::fixnum(signed));
            let depth = base_depth + BASE.get().offset_from(frame.top) as i64;
            elements.add(DEPTH).write(Value::fixnum(depth));
            if map.values.len() < map.words {
                elements.add(SLOTS).write_bytes(0, map.words);
            }
            for &slot in map.values {
                elements.add(SLOTS + slot as usize).write(frame.slot(slot).cast::<Value>().read());
            }
            for &slot in map.floats {
                let float = frame.slot(slot).cast::<f64>().read();
                elements.add(SLOTS + slot as usize).write(float.into());
            }
            elements.add(BENEATH).write(link.replace(Value::from_word(vector as i64 | VECTOR_TAG)));
            link = elements.add(BENEATH);
        }
    }
    POINTER.set(BASE.get());
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
}

/// Makes the newest captured frame the only one on the stack. With none left, the program is over.
#[unsafe(export_name = "schist_reinstate_frame")]
extern "C" fn reinstate(result: Value) -> Value {
    let Some(captured) = root(Root::Frames).get().to().map(Vector::slots) else {
        fatal::end(Ending::Returned(result))
    };
    let layout = layout_of(captured);
    let frame =
        Frame { top: BASE.get().wrapping_sub(1 + layout.map.words), layout, has_barrier: false };
    let contents = |slot: u32| captured.get(SLOTS + slot as usize);
    // SAFETY: the frame was on this stack before, so it fits; its map gives each slot's type.
    unsafe {
        frame.top.write(layout.return_address);
        for &slot in layout.map.values {
            frame.slot(slot).cast::<Value>().write(contents(slot));
        }
        for &slot in layout.map.floats {
            let float = contents(slot).as_flonum().expect("captured as a flonum");
            frame.slot(slot).cast::<f64>().write(float);
        }
    }
    root(Root::Frames).set(captured.get(BENEATH));
    POINTER.set(frame.top);
    result
}

fn layout_of(captured: Slots) -> layouts::Layout {
    let address = captured.get(RETURN_ADDRESS).as_fixnum();
    layouts::of(address.expect("captured with its return address").unsigned_abs() as usize)
}

/// The site and the slots of each captured frame beneath the stack, newest first.
pub fn captured() -> impl Iterator<Item = (usize, Slots)> {
    let frame = |value: Value| value.to().map(Vector::slots);
    std::iter::successors(frame(root(Root::Frames).get()), move |newer| frame(newer.get(BENEATH)))
        .map(|frame| (layout_of(frame).site, frame.range(SLOTS..frame.len())))
}
