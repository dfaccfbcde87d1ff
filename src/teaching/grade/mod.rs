//! Grades somebody's version of one pass on a set of programs.
//!
//! The built-in passes take each program as far as that pass. The submission's output must then
//! follow the pass's grammar and rules, behave as the source does, and do the pass's work. It need
//! not be the same as the built-in pass's, which is shown only for comparison.
//!
//! | File | Job |
//! |---|---|
//! | `samples`, `generator`, `eoc_generator`, `dice` | The programs |
//! | `tasks`, `patterns` | What a pass must do, and which programs ask for each thing |
//! | `paper` | Checks the programs, and makes them ready for any number of submissions |
//! | `submission` | Runs a command, or a student's file |
//! | `judge`, `work`, `comparison`, `verdict` | Tries a submission on one program |
//! | `shrink` | Makes a failing program smaller |
//! | `score`, `report` | From verdicts to marks, and their formats |
//! | `compiler` | Grades a whole compiler of Essentials of Compilation, with the same report |

mod comparison;
pub mod compiler;
mod dice;
pub mod eoc_generator;
mod generator;
mod judge;
mod paper;
pub mod patterns;
pub mod report;
pub mod samples;
mod score;
mod shrink;
mod submission;
mod tasks;
mod verdict;
mod work;

pub use judge::{Assignment, Trial};
pub use paper::{Marking, Paper};
pub use samples::Sample;
pub use score::Standing;
pub use submission::{Script, Submission};
pub use verdict::{Failure, Fault, Verdict};
