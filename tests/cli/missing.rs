//! Names and files that are not where they are expected.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};

tests![
    includes_are_found_among_the_libraries,
    unbound_variables_can_be_allowed,
    hiding_a_library_is_explained
];

fn unbound_variables_can_be_allowed(folder: &Folder) -> Outcome {
    folder.write("unused.scm", "(define (f) 1) (f) (define (f) (g)) (lambda () (g)) 1");
    folder.complains(
        "schist check unused.scm",
        0,
        &["warning: unbound variable `g`", "nothing uses"],
    )?;
    folder.write("used.scm", "(define (f x) (if x (g) 1))\n(display (f #f))\n(f #t)");
    folder.complains("schist check used.scm", 1, &["error: unbound variable `g`"])?;
    let run = folder.run("schist run --allow-unbound used.scm");
    same("the run", "Some(70) 1", &format!("{:?} {}", run.status, run.stdout))?;
    has_in_order(
        &run.stderr,
        &["warning: unbound variable `g`", "error: unbound variable `g`", "used.scm:1:22"],
    )?;
    folder.complains("schist check --allow-unbound --lang=p423 used.scm", 2, &["is for Scheme"])
}

fn hiding_a_library_is_explained(folder: &Folder) -> Outcome {
    folder.prints("mkdir -p theirs/srfi", "")?;
    folder.write("main.scm", "(import (scheme base) (srfi 111)) (unbox (box 1))");
    folder.write(
        "theirs/srfi/111.sld",
        "(define-library (srfi 111) (import (chibi)) (export box unbox))",
    );
    folder.complains(
        "schist check -I theirs main.scm",
        0,
        &["theirs/srfi/111.sld hides Schist's own (srfi 111)"],
    )?;
    folder.write("theirs/srfi/111.sld", "(define-library (srfi 111) (import (scheme base)) (export box unbox) (begin (define (box x) (%box x)) (define unbox car)))");
    folder.complains(
        "schist check -I theirs main.scm",
        1,
        &["`%box`", "is used in place of Schist's own (srfi 111)"],
    )
}

fn includes_are_found_among_the_libraries(folder: &Folder) -> Outcome {
    folder.prints("mkdir -p root/deep", "")?;
    folder.write(
        "root/deep/own.sld",
        "(define-library (deep own) (import (scheme base)) (export x) (include \"deep/x.scm\"))",
    );
    folder.write("root/deep/x.scm", "(define x 7)");
    folder.write("main.scm", "(import (scheme write) (deep own)) (write x)");
    folder.prints("schist run -O0 -I root main.scm", "7")
}
