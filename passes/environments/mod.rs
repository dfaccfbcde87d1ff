//! The closure conversions of `--closures=env-flat`, `env-shared` and `env-known`.

mod conversion;
pub mod convert_bottom_up;
pub mod convert_known;
pub mod convert_top_down;
pub mod drop_captures;
mod group;
pub mod lower_environments;
pub mod lower_known;
