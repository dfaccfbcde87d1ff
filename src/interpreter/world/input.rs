//! The program's standard input, which every run must find the same.

use crate::common::loader::read_source;
use std::cell::OnceCell;

/// By default it is the compiler's own standard input, which is not read until a program asks for
/// it.
#[derive(Default)]
pub struct Input(OnceCell<Vec<u8>>);

impl Input {
    pub fn of(bytes: Vec<u8>) -> Self {
        Self(bytes.into())
    }

    /// Input that cannot be read looks as if it has ended.
    pub(super) fn bytes(&self) -> &[u8] {
        self.0.get_or_init(|| read_source(std::io::stdin()).unwrap_or_default())
    }

    /// The input, or nothing if no run has asked for it.
    pub fn so_far(&self) -> &[u8] {
        self.0.get().map_or(&[], Vec::as_slice)
    }
}
