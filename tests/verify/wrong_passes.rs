//! Deliberately wrong passes. Most are the real pass, with its output edited by `sed`.

use super::{COUNTER, expect};
use crate::support::schist;
use libtest_mimic::Trial;
use schist::passes::options::Options;
use schist::passes::pipeline::pipeline;

/// What is wrong, the pass, the edit of its output for `counter.scm`, and the message.
const EDITS: &[(&str, &str, &str, &str)] = &[
    ("a changed result", "parse-scheme", "s/(cdr /(car /", "the source prints \"9\\n\""),
    (
        "a new error",
        "convert-assignments",
        "s/(car p.5)/(car x.1)/",
        "now it stops with an error: car: expected a pair",
    ),
    ("a name bound twice", "purify-letrec", "s/p\\.5/x.1/g", "`x.1` is bound more than once"),
    (
        "a name out of scope",
        "purify-letrec",
        "s/(car p.5)/(car y.3)/",
        "`y.3` is not in scope here",
    ),
    ("an operand count", "purify-letrec", "s/(car p.5)/(car)/", "`car` cannot take 0 operands"),
    (
        "a short assigned list",
        "uncover-assigned",
        "s/(assigned (n.2)/(assigned ()/",
        "`n.2` is missing from this `assigned` list",
    ),
    (
        "a long assigned list",
        "uncover-assigned",
        "s/(assigned (n.2)/(assigned (x.1 n.2)/",
        "`x.1` is in this `assigned` list, but",
    ),
    (
        "a short free list",
        "uncover-free",
        "s/(free (x.1 /(free (/",
        "`x.1` is missing from this `free` list",
    ),
    (
        "a long free list",
        "uncover-free",
        "s/(free (x.1 /(free (y.3 x.1 /",
        "`y.3` is in this `free` list, but",
    ),
    (
        "closure lists that disagree",
        "convert-closures",
        "s/4 x.1 n.2]/4 n.2 x.1]/",
        "holds `(n.2 x.1)`, but the code of `f$4` expects `(x.1 n.2)`",
    ),
    (
        "a call without its closure",
        "convert-closures",
        "s/(f.4 f.4 /(f.4 /",
        "must pass `f.4` as its first argument",
    ),
    (
        "a negative slot",
        "lift-letrec",
        "s/(procedure-ref cp.6 '0)/(procedure-ref cp.6 '-1)/",
        "numbered from 0",
    ),
    (
        "code that is not closed",
        "introduce-procedure-primitives",
        "s/(procedure-ref cp.6 '0)/x.1/",
        "`x.1` is bound outside this procedure",
    ),
    (
        "a closure too small",
        "introduce-procedure-primitives",
        "s/4 '2)])$/4 '1)])/",
        "it uses an address that is outside every object",
    ),
    (
        "a label of the wrong kind",
        "lift-letrec",
        "s/(make-procedure f$4 '2)/(static f$4)/",
        "`f$4` is used as a value",
    ),
    (
        "a goto out of tail position",
        "sanitize-binding-forms",
        "s/(car p.5)/(loop ([j$90 () p.5]) (car (goto j$90)))/",
        "not in a tail position",
    ),
    (
        "an endless loop",
        "sanitize-binding-forms",
        "s/(car p.5)/(loop ([j$90 () (goto j$90)]) (goto j$90))/",
        "now it is still running after",
    ),
    (
        "a primitive out of context",
        "normalize-context",
        "s/(car p.5)/(pair? p.5)/",
        "`pair?` is a Predicate, but stands where a Value is needed",
    ),
    (
        "a wrong offset",
        "specify-representation",
        "s/\\[p.5 -1]/[p.5 0]/",
        "has a tag that its offset does not remove",
    ),
    (
        "a missing argument",
        "impose-calling-conventions",
        "s/(set! rsi 16)//",
        "`rsi` may be read here before it is set",
    ),
    (
        "a register conflict",
        "assign-registers",
        "s/\\[n.2 [a-z0-9]*]/[n.2 r13]/; s/\\[x.1 [a-z0-9]*]/[x.1 r13]/",
        "`n.2` and `x.1` conflict: both are in `r13`",
    ),
    (
        "a reserved register",
        "assign-registers",
        "s/\\[x.1 [a-z0-9]*]/[x.1 r15]/",
        "`x.1` may not be given `r15`",
    ),
    ("a slot conflict", "assign-frame", "s/fv1/fv0/", "conflict: both are in `fv0`"),
    (
        "a short live list",
        "uncover-live",
        "s/(live (home n.2) /(live /",
        "`(home n.2)` is missing from the `live` list",
    ),
    ("a missing return", "flatten-program", "s/(return)//", "control runs off the end"),
    (
        "an impossible instruction",
        "select-instructions",
        "s/(mov fv0 [a-z0-9]*)/(mov fv0 fv1)/",
        "at most one operand may be in memory",
    ),
    (
        "a wrong instruction",
        "select-instructions",
        "s/(mov esi 24)/(mov esi 32)/",
        "now it prints \"11\\n\"",
    ),
    (
        "a short frame map",
        "expose-frame-var",
        "s/(frame 2 fv0 fv1)/(frame 2 fv0)/",
        "goes wrong when it is run",
    ),
    (
        "a wrong frame size",
        "expose-frame-var",
        "s/(frame 2 fv0 fv1)/(frame 3 fv0 fv1)/",
        "the frame is not the size that the site says",
    ),
    (
        "wrong assembly",
        "generate-x86-64",
        "s/mov esi, 24/mov esi, 32/",
        "the executable prints \"11\\n\"",
    ),
];

/// What is wrong, the pass, the whole command, and the message.
const COMMANDS: &[(&str, &str, &str, &str)] = &[
    (
        "the wrong grammar",
        "uncover-free",
        "cat",
        "the form here is (lambda Formals (free (Var ...) Expr))",
    ),
    ("no heap checks", "place-heap-checks", "cat", "can be reached without a heap check"),
    ("no saves", "save-call-live", "cat", "this call destroys `"),
    ("no live lists", "uncover-live", "cat", "is missing from the `live` list"),
    ("unreadable output", "uncover-free", "echo '(let'", "<after uncover-free>:1:1"),
    ("a command that fails", "uncover-free", "exit 3", "`exit 3`, failed with status 3"),
    ("a command that is killed", "uncover-free", "kill -9 $$", "was killed by signal: 9"),
    ("a silent command", "uncover-free", "true", "printed nothing"),
    ("a command that floods", "uncover-free", "yes", "printed more than"),
];

pub fn trials() -> Vec<Trial> {
    let passes = pipeline(Options::default());
    let edits = EDITS.iter().map(|&(name, pass, script, message)| {
        let replacement = match passes.windows(2).find(|pair| pair[1].name == pass) {
            Some(pair) => edited(pass, &pair[0].name, &[], script),
            None => piped(pass, &[], script),
        };
        caught(name, pass, vec![replacement], message)
    });
    let commands = COMMANDS.iter().map(|&(name, pass, command, message)| {
        caught(name, pass, vec![format!("--replace={pass}={command}")], message)
    });
    let hanging = ["--replace=uncover-free=sleep 600", "--time-limit=1"].map(str::to_owned).into();
    edits
        .chain(commands)
        .chain([caught("a command that hangs", "uncover-free", hanging, "did not finish in 1 s")])
        .collect()
}

fn caught(name: &str, pass: &'static str, flags: Vec<String>, message: &'static str) -> Trial {
    Trial::test(format!("verify catches {name}"), move || {
        let fragments = [&format!("FAILED at {pass}\n"), message, "0 passed, 1 failed\n"];
        expect(schist().args(["verify", "-O0", COUNTER]).args(flags), "", 1, &fragments)
    })
}

/// The flag that replaces `pass`, which follows `previous`, by itself and then the `sed` `script`.
pub fn edited(pass: &str, previous: &str, flags: &[&str], script: &str) -> String {
    piped(pass, &[flags, &[&format!("--from={previous}")]].concat(), script)
}

fn piped(pass: &str, flags: &[&str], script: &str) -> String {
    let quoted = |word: &str| format!("'{}'", word.replace('\'', "'\\''"));
    let (schist, flags) = (quoted(env!("CARGO_BIN_EXE_schist")), flags.join(" "));
    format!(
        "--replace={pass}={schist} {flags} --emit={pass} --with-library - | sed {}",
        quoted(script)
    )
}
