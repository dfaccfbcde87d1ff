//! Any bytes give data or faults that can be shown, and the data print as text that reads the same.

#![no_main]

use schist::common::syntax::datum::Datum;
use schist::common::syntax::source::Sources;
use schist::common::syntax::{encoding, printer, reader};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for datum in read(bytes).unwrap_or_default() {
        let again = read(printer::pretty(&datum).as_bytes()).expect("printed data can be read");
        assert_eq!(again.iter().map(Datum::to_string).collect::<Vec<_>>(), [datum.to_string()]);
    }
});

fn read(bytes: &[u8]) -> Option<Vec<Datum>> {
    // The fuzzer's stack is much smaller than the compiler's.
    const DEEPEST: usize = 200;
    let mut sources = Sources::default();
    let outcome = reader::read(sources.add("input", encoding::decode(bytes)).ok()?, DEEPEST, false);
    outcome
        .map_err(|faults| {
            faults.iter().take(3).for_each(|fault| drop(fault.render(&sources, false)))
        })
        .ok()
}
