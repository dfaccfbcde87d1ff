//! The passes of `--lang=p423` in which the Indiana course differs from the main line.

pub mod borrowing;
pub mod convert_assignments;
pub mod convert_complex_datum;
pub mod lift_letrec;
pub mod lower_words;
pub mod normalize_context;
pub mod parse_scheme;
pub mod specify_representation;
