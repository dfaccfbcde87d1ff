//! The sets and maps that the compiler uses.

/// A set that remembers the order of insertion, so that output does not depend on hashing.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
/// A map that remembers the order of insertion.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// A set that is only asked about membership. Nothing may depend on its order.
pub type HashSet<T> = rustc_hash::FxHashSet<T>;
/// A map that is only looked up. Nothing may depend on its order.
pub type HashMap<K, V> = rustc_hash::FxHashMap<K, V>;
