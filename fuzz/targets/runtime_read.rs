//! Any bytes give `read` data or a failure, and `write` makes of each datum text that reads as
//! equal.

#![no_main]

use runtime::common::tables::Program;
use runtime::common::values::objects::Bytes;
use runtime::common::values::ports::{Flags, Port};
use runtime::common::values::printer::{self, Style};
use runtime::common::values::services::{equality, input};
use runtime::common::values::value::Value;
use runtime::memory::settings::Settings;
use runtime::{heap, program};
use std::io::Write;
use std::ptr::dangling;

libfuzzer_sys::fuzz_target!(init: start(), |bytes: &[u8]| {
    let port = open(bytes);
    while let Some(datum) = input::read(port).ok().filter(|&datum| datum != Value::EOF) {
        let text = written(datum);
        let again = input::read(open(text.as_bytes())).expect("written data can be read");
        // A NaN need not be equal to another.
        assert!(equality::is_equal(datum, again) || text.contains("nan.0"), "{text}");
    }
    // SAFETY: there is no stack of Scheme frames, and no value is used after this.
    unsafe { heap::collect(&[]) }
});

fn start() {
    let empty = Program {
        entry: 0,
        sites: dangling(),
        site_count: 0,
        places: dangling(),
        frame_maps: dangling(),
        strings: dangling(),
        symbols: dangling(),
        symbol_count: 0,
        globals: [0; 2],
        data: [0; 2],
        reports_statistics: 0,
    };
    // SAFETY: every table is empty, so none of these pointers is followed.
    unsafe { program::install(Box::leak(Box::new(empty))) };
    heap::initialize(&Settings::from_environment());
}

fn open(bytes: &[u8]) -> Option<Value> {
    Some(Port::in_memory(Flags::INPUT | Flags::TEXTUAL, Bytes::from(bytes)).into())
}

fn written(datum: Value) -> String {
    let mut text = Vec::new();
    printer::print(datum, Style::WriteShared, |piece| text.write_all(piece.as_bytes()))
        .expect("a vector takes any text");
    String::from_utf8(text).expect("the printer makes UTF-8")
}
