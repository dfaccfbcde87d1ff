//! From Scheme's text to a small language in which only `letrec` binds lambdas.

pub mod check_letrec;
pub mod convert_assignments;
pub mod convert_complex_datum;
pub mod keep_caller_frames;
pub mod optimize_direct_call;
pub mod parse_scheme;
pub mod protect_letrec;
pub mod purify_letrec;
pub mod remove_anonymous_lambda;
pub mod sanitize_binding_forms;
pub mod split_case_lambda;

pub mod uncover_assigned;
