//! The walk over expressions and bodies. Its only state is the supply of datum labels.
//!
//! | File | Job |
//! |---|---|
//! | `expressions` | Variables, constants, calls, and the dispatch of every special form |
//! | `bodies`, `modules` | Definitions |
//! | `binding_forms` | `lambda`, and the kinds of `let` |
//! | `derived`, `quasiquote`, `features` | The other forms that `Parsed` does not keep |
//! | `labels` | Data that share their parts |
//! | `operations` | Built-in procedures, in calls and as values |
//! | `building` | Making forms that mean the same everywhere |

mod binding_forms;
pub mod bodies;
pub mod building;
mod derived;
mod expressions;
mod features;
pub mod labels;
pub mod modules;
pub mod operations;
mod quasiquote;
