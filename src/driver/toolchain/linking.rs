//! What a link may be asked for, and where it is possible at all.

pub const WRONG_HOST: &str = "Schist builds executables only on x86-64 Linux, with gcc or clang; \
    on this system use --emit, `schist check`, `schist explain` or `schist explore`, \
    or work in an x86-64 Linux container";

#[derive(Clone, Copy, Default)]
pub struct Linking {
    /// Whether to link the C library in too.
    pub is_static: bool,
    /// Whether the runtime is that of Essentials of Compilation.
    pub is_for_book: bool,
}
