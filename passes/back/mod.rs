//! From nested expressions to x86-64.
//!
//! A *basic block* is entered only at its start and left only at its end. A *cold* one is expected
//! to run seldom. A variable is *live* where its value may yet be read. Its *home* is where it
//! waits in the frame, and becomes a numbered *slot* in `assign-frame`. A *site* is what the
//! runtime knows of a call: the frame's size, what is live, and the place in the source.

pub mod assign_frame;
pub mod assign_registers;
pub mod expand_arithmetic;
pub mod expand_checks;
pub mod expose_basic_blocks;
pub mod expose_frame_var;
pub mod finalize_locations;
pub mod flatten_program;
pub mod generate_x86_64;
pub mod impose_calling_conventions;
pub mod optimize_jumps;
pub mod place_heap_checks;
pub mod save_call_live;
pub mod select_instructions;
pub mod uncover_live;
