//! The process that runs transformers: its limits, and what it leaves in an executable.

use super::{Folder, tests};
use crate::support::{Outcome, same};

tests![
    endless_transformers,
    transformers_stay_out_of_executables,
    procedural_macros_can_be_refused
];

fn macro_file(folder: &Folder, name: &str, body: &str) {
    folder.write(name, format!("(define-syntax m (lambda (x) {body}))\n(display\n  (m))"));
}

fn endless_transformers(folder: &Folder) -> Outcome {
    macro_file(
        folder,
        "loops.scm",
        "(system \"sleep 600 & echo $! $PPID > ids\") (let loop () (loop))",
    );
    folder.complains(
        "schist --macro-time 1 loops.scm",
        1,
        &["limit of 1 s", "loops.scm:3:3", "--macro-time"],
    )?;
    // One that has been killed may not have been reaped yet.
    let running = "for id in $(cat ids); do grep -s '^State:.[^Z]' /proc/$id/status; done; true";
    folder.prints(running, "")?;
    macro_file(folder, "repeats.scm", "#'(begin (m) (m))");
    folder.complains("schist --macro-time 1 repeats.scm", 1, &["limit", "repeats.scm:3:3"])?;
    macro_file(folder, "grows.scm", "(let loop ([all '()]) (loop (cons (make-vector 100) all)))");
    folder.complains(
        "schist --macro-memory 100 grows.scm",
        1,
        &["limit of 100 MB", "grows.scm:3:3", "--macro-memory"],
    )?;
    macro_file(folder, "exits.scm", "(display \"leaving\") (exit 0)");
    folder.complains("schist exits.scm", 1, &["leaving", "did not return", "exits.scm:3:3"])
}

fn transformers_stay_out_of_executables(folder: &Folder) -> Outcome {
    folder.write(
        "early.sls",
        "(library (early) (export size) (import (rnrs))
           (display \"loaded early\") (define (size) (string-length \"secret one\")))",
    );
    folder.write(
        "main.scm",
        "(import (scheme base) (scheme write) (rnrs syntax-case) (early))
         (define table (make-vector 1 \"secret two\"))
         (define-syntax m (lambda (x) (+ (size) (string-length (vector-ref table 0)))))
         (display (m))",
    );
    let dump = folder.run("schist --emit=parse-scheme --with-library main.scm");
    same("what the transformer printed", "loaded early", &dump.stderr)?;
    same("the dump's secrets", "0", &dump.stdout.matches("secret").count().to_string())?;
    folder.prints("schist -O0 main.scm 2> /dev/null && ./main", "20")
}

fn procedural_macros_can_be_refused(folder: &Folder) -> Outcome {
    macro_file(folder, "uses.scm", "(open-output-file \"ran\") 1");
    folder.complains(
        "schist --no-procedural-macros uses.scm",
        1,
        &["turned off", "uses.scm:1:18"],
    )?;
    same("the folder", "uses.scm", &folder.listing())?;
    // None of these needs a transformer to be run, or so a C compiler.
    folder.write(
        "plain.sps",
        "(import (rnrs)) (define-record-type p (fields x)) (define-syntax one (identifier-syntax 1))
         (define-syntax unused (lambda (x) x)) (define-enumeration colour (red) colours)
         (display (list (p-x (make-p one)) (colour red) (endianness big)))",
    );
    folder.prints("CC=false XDG_CACHE_HOME=$PWD schist --emit=asm plain.sps > /dev/null", "")
}
