//! A whole compiler: the passes of Essentials of Compilation, in the order to read them.
//!
//! | Passes | Chapter |
//! |---|---|
//! | `uniquify`, `remove_complex_operands`, `explicate_control`, `select_instructions`, `assign_homes`, `patch_instructions`, `prelude_and_conclusion` | Variables |
//! | `uncover_live`, `build_interference`, `allocate_registers` | Registers |
//! | `shrink` | Conditionals |
//! | `uncover_get` | Loops |
//! | `expose_allocation` | Tuples |
//! | `resolve`, `check_bounds` | Arrays |
//! | `reveal_functions`, `limit_functions` | Functions |
//! | `convert_assignments`, which is in `dialects/typed/`, and `convert_to_closures` | Lambda |
//!
//! The book's support code does the work of `read_program`, `uncover_locals` and `print_x86`.
//! `read_x86` reads what other compilers print. `accesses`, `assembly` and `types` are not passes.

pub mod accesses;
pub mod allocate_registers;
pub mod assembly;
pub mod assign_homes;
pub mod build_interference;
pub mod check_bounds;
pub mod convert_to_closures;
pub mod explicate_control;
pub mod expose_allocation;
pub mod limit_functions;
pub mod patch_instructions;
pub mod prelude_and_conclusion;
pub mod print_x86;
pub mod read_program;
pub mod read_x86;
pub mod remove_complex_operands;
pub mod resolve;
pub mod reveal_functions;
pub mod select_instructions;
pub mod shrink;
pub mod types;
pub mod uncover_get;
pub mod uncover_live;
pub mod uncover_locals;
pub mod uniquify;
