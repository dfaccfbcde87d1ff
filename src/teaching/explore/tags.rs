//! The tags, and sample values, for the picture of a word's bits.

use crate::common::{layout::*, prelude::*};
use serde_json::{Value, json};

pub fn tags() -> Value {
    let pointers = [
        ("pair", PAIR_TAG, "car, cdr"),
        ("procedure", PROCEDURE_TAG, "code, free variables"),
        ("vector", VECTOR_TAG, "length, elements"),
        ("record", RECORD_TAG, "type, fields"),
        ("other object", OBJECT_TAG, "header, payload"),
    ];
    let samples = [
        ("fixnum", Immediate::Fixnum(5)),
        ("fixnum", Immediate::Fixnum(-1)),
        ("flonum", Immediate::Flonum(1.5_f64.to_bits())),
        ("boolean", Immediate::FALSE),
        ("boolean", Immediate::TRUE),
        ("empty list", Immediate::Null),
        ("void", Immediate::Void),
        ("character", Immediate::Char('a')),
    ];
    let sample = |(kind, value): (&str, Immediate)| {
        let word = value.word()?;
        let tag_bits = if word & TAG_MASK == IMMEDIATE_TAG { PAYLOAD_SHIFT } else { TAG_BITS };
        let (text, bits) = (value.print().to_string(), format!("{word:064b}"));
        Some(json!({ "kind": kind, "text": text, "bits": bits, "tagBits": tag_bits }))
    };
    json!({
        "wordBytes": WORD,
        "tagBits": TAG_BITS,
        "pointers": pointers.map(|(kind, tag, words)| json!({ "kind": kind, "tag": tag, "words": words })),
        "samples": Vec::from_iter(samples.into_iter().filter_map(sample)),
    })
}
