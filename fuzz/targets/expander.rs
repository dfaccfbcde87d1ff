//! Any text, in any dialect, gives faults that can be shown or else compiles to assembly.

#![no_main]

use schist::common::loader::Loader;
use schist::common::syntax::encoding;
use schist::common::syntax::source::Sources;
use schist::driver;
use schist::passes::Context;
use schist::passes::options::{Dialect, HIGHEST_LEVEL, Options};
use schist::passes::pipeline::pipeline;
use std::path::{Path, PathBuf};

/// Every file has the text of the input, so inclusion is reached without touching the disk.
struct Mirror<'a>(&'a [u8]);

impl Loader for Mirror<'_> {
    fn library_folders(&self) -> &[PathBuf] {
        &[]
    }

    fn exists(&self, _: &Path) -> bool {
        true
    }

    fn read(&self, _: &Path) -> Result<Vec<u8>, String> {
        Ok(self.0.to_vec())
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let compile_all = || {
        for dialect in [
            Dialect::Scheme,
            Dialect::L5,
            Dialect::L4,
            Dialect::Typed,
            Dialect::P423,
            Dialect::Eoc,
            Dialect::X86,
        ] {
            compile(bytes, Options { dialect, level: HIGHEST_LEVEL, ..Options::default() });
        }
    };
    driver::with_large_stack(compile_all).expect("the compiler does not panic");
});

fn compile(bytes: &[u8], options: Options) {
    let (mut sources, mirror) = (Sources::default(), Mirror(bytes));
    sources.add("input", encoding::decode(bytes)).expect("the input is short");
    // This context refuses procedural macros: a transformer could do anything.
    let mut context = Context::new(options, &mut sources, &mirror);
    let passes = pipeline(options);
    let outcome = driver::read_language(None, &mut context).and_then(|source| {
        passes.iter().try_fold(source, |program, pass| pass.run(program, &mut context))
    });
    let messages = context.warnings.into_iter().chain(outcome.err().unwrap_or_default());
    messages.take(3).for_each(|message| drop(message.render(&sources, false)));
}
