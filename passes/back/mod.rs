//! From nested expressions to x86-64.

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
