//! Moves frames to the heap when a continuation is captured, and back one at a time.
//!
//! A captured frame is a vector: the frame beneath it, its site, and the contents of its live
//! slots. Capturing empties the stack, so each frame is moved once however many continuations
//! share it (after Hieb, Dybvig and Bruggeman). Returning from the empty stack brings one back.

use super::{BARRIERS_BASE, BARRIERS_NEXT, BASE, Frame, POINTER, frames};
use crate::global::root;
use crate::objects::{Slots, Vector};
use crate::shared::layout::Root;
use crate::value::Value;
use crate::{program, start};

const BENEATH: usize = 0;
const SITE: usize = 1;
const CONTENTS: usize = 2;

/// Empties the stack into the heap, and gives the newest frame.
#[unsafe(export_name = "schist_capture_frames")]
extern "C" fn capture() -> Value {
    let beneath = root(Root::Frames).get();
    let mut newer: Option<Slots> = None;
    for frame in frames() {
        let vector = Vector::new(CONTENTS + frame.map.values.len() + frame.map.floats.len(), beneath);
        let slots = vector.slots();
        slots.set(SITE, frame.site.into());
        // SAFETY: the frame map says that these slots hold values, and those raw floats.
        let values = frame.map.values.iter().map(|&slot| unsafe { frame.slot(slot).cast::<Value>().read() });
        // SAFETY: as above.
        let floats =
            frame.map.floats.iter().map(|&slot| unsafe { frame.slot(slot).cast::<f64>().read().into() });
        values.chain(floats).enumerate().for_each(|(index, value)| slots.set(CONTENTS + index, value));
        match newer.replace(slots) {
            Some(newer) => newer.set(BENEATH, vector.into()),
            None => root(Root::Frames).set(vector.into()),
        }
    }
    POINTER.set(BASE.get());
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
    root(Root::Frames).get()
}

/// Makes the newest captured frame the only one on the stack. With none left, the program is over.
#[unsafe(export_name = "schist_reinstate_frame")]
extern "C" fn reinstate(result: Value) -> Value {
    let Some(slots) = root(Root::Frames).get().to().map(Vector::slots) else { start::finish(result) };
    let site = site_of(slots);
    let map = program::frame_map(&program::sites()[site]);
    let frame = Frame { top: BASE.get().wrapping_sub(1 + map.words), site, map, has_barrier: false };
    let mut contents = slots.iter().skip(CONTENTS);
    // SAFETY: the frame was on this stack before, so it fits; its map gives each slot's type.
    unsafe {
        frame.top.write(program::sites()[site].return_address as usize);
        for (&slot, value) in map.values.iter().zip(&mut contents) {
            frame.slot(slot).cast::<Value>().write(value);
        }
        for (&slot, value) in map.floats.iter().zip(contents) {
            frame.slot(slot).cast::<f64>().write(value.as_flonum().expect("captured as a flonum"));
        }
    }
    root(Root::Frames).set(slots.get(BENEATH));
    POINTER.set(frame.top);
    BARRIERS_NEXT.set(BARRIERS_BASE.get());
    result
}

fn site_of(frame: Slots) -> usize {
    frame.get(SITE).to().expect("captured with its site")
}

/// The sites of the captured frames beneath the stack, newest first.
pub fn sites() -> impl Iterator<Item = usize> {
    let frame = |value: Value| value.to().map(Vector::slots);
    std::iter::successors(frame(root(Root::Frames).get()), move |newer| frame(newer.get(BENEATH)))
        .map(site_of)
}
