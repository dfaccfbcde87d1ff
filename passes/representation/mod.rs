//! From Scheme's values to machine words.

pub mod lift_letrec;
pub mod normalize_context;
pub mod pack_long_frames;
pub mod remove_complex_opera;
pub mod specify_representation;
