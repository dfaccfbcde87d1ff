//! A program means the same, and its faults are in the same places, however its file was saved.

use super::{Folder, tests};
use crate::support::{Outcome, same};

tests![
    encodings_and_line_ends_change_nothing,
    first_lines_and_blanks,
    legacy_bytes_and_pasted_characters,
    other_encodings_are_refused_by_name
];

/// A name, a program with a hole for a number or a fault, and where the hole is.
const SAMPLES: [(&str, &str, &str); 4] = [
    ("a.scm", "; café\n(let ([größe \"a\nb\"])\n  (cons größe HOLE))\n", "4:15"),
    ("a.L5", "; café\n(let ([größe 1])\n  (+ größe HOLE))\n", "3:12"),
    ("a.l4", "; café\n((let ([x 1])\n  (+ x HOLE)))\n", "3:8"),
    ("a.RKT", "; café\n(let ([größe 1])\n  (+ größe HOLE))\n", "3:12"),
];

fn variants(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    vec![
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.replace("  (", "\t\u{C}(").into(),
        text.replace(' ', "\u{A0}").into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        [b"; caf\xE9", &text.as_bytes()["; café".len()..]].concat(),
        windows.into(),
    ]
}

fn encodings_and_line_ends_change_nothing(folder: &Folder) -> Outcome {
    for (name, text, place) in SAMPLES {
        let (good, line) =
            (text.replace("HOLE", "2"), format!("schist --emit=flatten-program {name}"));
        folder.write(name, &good);
        let clean = folder.run(&line).stdout;
        for variant in variants(&good) {
            folder.write(name, variant);
            folder.prints(&line, &clean)?;
        }
        for variant in variants(&text.replace("HOLE", "unbound")) {
            folder.write(name, variant);
            folder.complains(&line, 1, &[&format!("{name}:{place}")])?;
        }
    }
    Ok(())
}

fn first_lines_and_blanks(folder: &Folder) -> Outcome {
    for first in ["#lang racket", "#!r6rs", "#!/usr/bin/env -S schist run"] {
        folder.write("a.scm", format!("\u{FEFF}{first}\r\n unbound"));
        folder.complains("schist check a.scm", 1, &["a.scm:2:2"])?;
    }
    folder.write("empty.scm", "");
    folder.prints("schist run empty.scm", "")?;
    folder.write("chez.scm", "'(#3(a b c) #3(0))");
    same("Chez's vectors", "(#(a b c) #(0 0 0))\n", &folder.run("schist run chez.scm").stdout)
}

fn other_encodings_are_refused_by_name(folder: &Folder) -> Outcome {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let utf32 = |text: &str, bytes: fn(u32) -> [u8; 4]| {
        text.chars().map(u32::from).flat_map(bytes).collect()
    };
    let half_a_pair = [0xFEFF, 0x0A, 0x22, 0xD800, 0x22].map(u16::to_le_bytes).concat();
    let cases: [(Vec<u8>, [&str; 3]); 6] = [
        (utf16("(car x)", u16::to_le_bytes), ["zero byte", "a.scm:1:2", "no byte-order mark"]),
        (utf16("(car x)", u16::to_be_bytes), ["zero byte", "a.scm:1:1", "no byte-order mark"]),
        (utf16("; note\n1", u16::to_le_bytes), ["zero byte", "a.scm:2:1", "no byte-order mark"]),
        (utf32("\u{FEFF}(car x)", u32::to_le_bytes), ["zero byte", "a.scm:1:1", "UTF-32"]),
        (utf32("\u{FEFF}(car x)", u32::to_be_bytes), ["zero byte", "a.scm:1:1", "UTF-32"]),
        (half_a_pair, ["not valid UTF-8 or UTF-16", "a.scm:2:1", "save it as UTF-8"]),
    ];
    cases.iter().try_for_each(|(bytes, phrases)| {
        folder.write("a.scm", bytes);
        folder.complains("schist check a.scm", 1, phrases)?;
        let faults = folder.run("schist check a.scm").stderr.matches("error:").count();
        same("the number of faults", "1", &faults.to_string())
    })
}

fn legacy_bytes_and_pasted_characters(folder: &Folder) -> Outcome {
    let cases: [(&[u8], [&str; 2]); 4] = [
        (b"\n(display \"caf\xE9\")", ["a.scm:2:10", "Windows-1252"]),
        ("(car ‘(1))".as_bytes(), ["a.scm:1:6", "curly quote"]),
        ("(display “hi”)".as_bytes(), ["a.scm:1:10", "curly quote"]),
        ("(– 2 1)".as_bytes(), ["a.scm:1:2", "typeset dash"]),
    ];
    cases.iter().try_for_each(|(text, phrases)| {
        folder.write("a.scm", text);
        folder.complains("schist check a.scm", 1, phrases)
    })
}
