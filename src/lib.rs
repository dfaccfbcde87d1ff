//! Schist, a nanopass compiler from Scheme to x86-64. Start reading at `passes/pipeline.rs`.

pub mod datum;
pub mod diagnostic;
pub mod difference;
pub mod driver;
pub mod dump;
pub mod encoding;
pub mod exercise;
pub mod expander;
pub mod explain;
pub mod explore;
pub mod grade;
pub mod interpreter;
pub mod language;
pub mod loader;
#[path = "../passes/mod.rs"]
pub mod passes;
pub mod printer;
pub mod reader;
pub mod replace;
#[path = "../runtime/shared/mod.rs"]
pub mod shared;
pub mod source;
mod subprocess;
pub mod symbol;
pub mod toolchain;
pub mod verify;

/// A set that remembers the order of insertion, so that output does not depend on hashing.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
/// A map that remembers the order of insertion.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that is only asked about membership. Nothing may depend on its order.
pub type HashSet<T> = rustc_hash::FxHashSet<T>;
/// A map that is only looked up. Nothing may depend on its order.
pub type HashMap<K, V> = rustc_hash::FxHashMap<K, V>;
