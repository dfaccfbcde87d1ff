//! The runtime's code that Scheme programs cannot test well, called from Rust.

/// The given functions, each with its name. One fails by a panic.
macro_rules! tests {
    ($($function:ident,)*) => { &[$((stringify!($function), $function),)*] };
}

mod arithmetic;
mod containers;
mod spellings;

use libtest_mimic::Trial;
use schist::interpreter::with_empty_memory;

type Test = (&'static str, fn());

pub fn trials() -> Vec<Trial> {
    let all = [arithmetic::TESTS, containers::TESTS, spellings::TESTS].concat();
    let trial = |(name, test): Test| {
        Trial::test(format!("values {}", name.replace('_', " ")), move || {
            // SAFETY: a test gives nothing back.
            unsafe { with_empty_memory(test) };
            Ok(())
        })
    };
    all.into_iter().map(trial).collect()
}
