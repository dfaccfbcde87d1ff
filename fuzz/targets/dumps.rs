//! Any text, in the language of the pass that its first line names, gives faults that can be shown
//! or else a program whose dump reads back the same.

#![no_main]

use schist::common::syntax::encoding;
use schist::common::syntax::source::Sources;
use schist::driver::dump;
use schist::languages::Language;
use schist::passes::pipeline::every_pass;
use std::sync::LazyLock;

/// The start of the first line of each pass's dumps.
static TITLES: LazyLock<Vec<(String, Language)>> = LazyLock::new(|| {
    let passes = every_pass().into_iter();
    passes
        .filter_map(|(pass, _)| Some((format!(";; After {},", pass.name), pass.output?)))
        .collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for &(_, language) in TITLES.iter().filter(|(title, _)| bytes.starts_with(title.as_bytes())) {
        if let Ok(text) = reprint(bytes, language) {
            assert_eq!(reprint(text.as_bytes(), language), Ok(text));
        }
    }
});

/// Fails with the first fault.
fn reprint(bytes: &[u8], language: Language) -> Result<String, String> {
    let mut sources = Sources::default();
    match dump::read(sources.add("input", encoding::decode(bytes))?, language) {
        Ok((program, _)) => Ok(dump::lay_out(&program.print())),
        Err(faults) => Err(faults[0].render(&sources, false)),
    }
}
