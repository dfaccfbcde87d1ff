//! From nested expressions to a sequence of instructions on registers and slots.
//!
//! A *basic block* is entered only at its start and left only at its end. A *cold* one is expected
//! to run seldom. A variable is *live* where its value may yet be read. Its *home* is where it
//! waits in the frame, and becomes a numbered *slot* in `assign-frame`. A *site* is what the
//! runtime knows of a call: the frame's size, what is live, and the place in the source.

pub mod assign_frame;
pub mod assign_registers;
pub mod expose_basic_blocks;
pub mod finalize_locations;
pub mod flatten_program;
pub mod impose_calling_conventions;
pub mod optimize_jumps;
pub mod place_heap_checks;
pub mod place_polls;
pub mod save_call_live;
pub mod uncover_live;
