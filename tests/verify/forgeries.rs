//! Wrong programs that hand the services words which are not values. The interpreter runs the
//! services that executables have, which check no pointer, so it must stop each such program first.

use super::expect;
use crate::support::schist;
use libtest_mimic::Trial;

/// In the language of `specify-representation`, it makes a pair, a string and a record. A word of 46
/// is an argument that is left out.
const START: &str = "
    (set! pair.1 (alloc pair 16))
    (minit! word [pair.1 -1] 8)
    (minit! word [pair.1 7] 22)
    (set! text.2 (call make-string 64 24894))
    (set! type.3 (call make-vector 32 8))
    (minit! word [type.3 29] 6)
    (set! record.4 (alloc record 16))
    (minit! word [record.4 -5] type.3)
    (minit! word [record.4 3] 8)";

const FORGED: &str = "which is not a value";
const DAMAGED: &str = "it changes a part of an object that must stay as it is";

/// What is wrong, the code that follows [`START`], and the message.
const CASES: &[(&str, &str, &str)] = &[
    ("a pointer to nowhere", "(call display 9 46)", "outside every object"),
    ("a symbol with no name", "(call symbol->string 25600070)", FORGED),
    ("a forged element", "(minit! word [pair.1 -1] 134) (call display pair.1 46)", FORGED),
    (
        "an object that was never filled",
        "(set! x.5 (alloc pair 16)) (call display x.5 46)",
        "never filled",
    ),
    (
        "a vector longer than its memory",
        "(set! x.5 (alloc vector 8)) (minit! word [x.5 -3] 8000000) (call vector-fill! x.5 0 46 46)",
        FORGED,
    ),
    ("a pair inside a string", "(set! x.5 (fx+ text.2 2)) (call display x.5 46)", FORGED),
    (
        "a forged header",
        "(minit! word [pair.1 -1] 158) (set! x.5 (fx+ pair.1 6)) (call display x.5 46)",
        FORGED,
    ),
    (
        "a forgery in an object that a service has seen",
        "(set! x.5 (call display pair.1 46)) (minit! word [pair.1 7] 9) 30",
        "outside every object",
    ),
    ("a changed length", "(minit! word [type.3 -3] 800) 30", DAMAGED),
    ("a surrogate in a string", "(minit! word [text.2 1] 55296) 30", "not a character"),
    (
        "a changed port",
        "(set! x.5 (call open-input-string text.2)) (minit! word [x.5 17] 8000) 30",
        DAMAGED,
    ),
    (
        "a record type that a service overwrites",
        "(set! x.5 (call display record.4 46)) (call vector-fill! type.3 8000 46 46)",
        DAMAGED,
    ),
    (
        "a record type that is its own parent",
        "(minit! word [type.3 29] type.3) (call error-object? record.4)",
        "its own ancestor",
    ),
    ("a record with too few fields", "(call %make-record type.3 22)", "outside every object"),
];

pub fn trials() -> Vec<Trial> {
    let trial = |name: &str, code: &'static str, status, fragments: Vec<&'static str>| {
        Trial::test(format!("verify forgery: {name}"), move || {
            let dump = format!("(letrec () (begin {START} {code}))");
            let flags = ["verify", "-O0", "--from=specify-representation", "-"];
            expect(schist().args(flags), &dump, status, &fragments)
        })
    };
    let wrong = CASES.iter().map(|&(name, code, message)| {
        trial(name, code, 1, vec!["goes wrong when it is run", message])
    });
    let sound = "(minit! word [pair.1 -1] text.2) (minit! word [pair.1 7] record.4) pair.1";
    wrong.chain([trial("none", sound, 0, vec!["checked\n1 passed"])]).collect()
}
