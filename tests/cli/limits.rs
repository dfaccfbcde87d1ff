//! The refusals that `docs/limits.md` states, and life within a gigabyte of address space.

use super::{Folder, tests};
use crate::support::Outcome;

tests![
    large_texts_are_refused,
    shared_parts_do_not_multiply_the_work,
    growing_macros_are_refused_within_a_gigabyte,
    inclusion_cycles_are_refused,
    long_lines_are_named_and_not_shown,
    executables_stop_at_their_limits,
    everything_starts_in_a_gigabyte,
];

fn refuses(folder: &Folder, text: &str, phrase: &str) -> Outcome {
    folder.write("a.scm", text);
    folder.complains("schist check a.scm", 1, &[phrase])
}

fn large_texts_are_refused(folder: &Folder) -> Outcome {
    folder.complains("schist check /dev/zero", 2, &["limit of 64 MB"])?;
    refuses(folder, &"(".repeat(25_001), "deeper than the limit of 25000")?;
    refuses(folder, &("'".repeat(25_001) + "x"), "deeper than the limit of 25000")?;
    refuses(folder, "#e1e999999999", "at most 100000")?;
    refuses(folder, "#999999999(0)", "up to a length of 65536")?;
    refuses(folder, &"#65536(0)".repeat(1000), "limit of 16000000 tokens")?;
    refuses(folder, &"9".repeat(1_000_001), "limit of 1000000 bytes")
}

/// `grow` makes a tree with 8^16 leaves from a few pairs, and hands it to `finish`.
fn shared_parts_do_not_multiply_the_work(folder: &Folder) -> Outcome {
    let program = |pattern: &str, template: &str| {
        format!(
            "(define-syntax finish (syntax-rules () [(_ {pattern}) {template}]))
             (define-syntax grow
               (syntax-rules () [(_ () x) (finish x)] [(_ (n) x) (grow n (x x x x x x x x))]))
             (grow {}{} 1)",
            "(".repeat(17),
            ")".repeat(17)
        )
    };
    let every_leaf = format!("{}_{}", "(".repeat(16), " ...)".repeat(16));
    refuses(folder, &program(&every_leaf, "1"), "macro expansion does not finish")?;
    refuses(folder, &program("x", "'x"), "macro expansion does not finish")?;
    refuses(folder, &program("x", "(set! x 1)"), "expected a name")
}

fn growing_macros_are_refused_within_a_gigabyte(folder: &Folder) -> Outcome {
    for template in ["(m x ... x ...)", "(list (m x ... 1))"] {
        folder.write(
            "a.scm",
            format!("(define-syntax m (syntax-rules () [(_ x ...) {template}])) (m 1)"),
        );
        folder.complains("ulimit -v 1300000; schist check a.scm", 1, &["macro", "limit"])?;
    }
    Ok(())
}

fn inclusion_cycles_are_refused(folder: &Folder) -> Outcome {
    folder.write("b.scm", "(include \"a.scm\")");
    refuses(folder, "(include \"b.scm\")", "a.scm includes or loads itself")?;
    std::fs::create_dir(folder.path("down"))?;
    refuses(folder, "(include \"down/../a.scm\")", "include each other over 64 deep")
}

fn long_lines_are_named_and_not_shown(folder: &Folder) -> Outcome {
    refuses(folder, &format!("\n{}unbound", " ".repeat(300_000)), "a.scm:2:300001")
}

const ENDLESS: &str = "(define (deep) (+ 1 (deep)))
                       (define (wide items) (wide (cons items items)))
                       (if (null? (cdr (command-line))) (deep) (wide '()))";

fn executables_stop_at_their_limits(folder: &Folder) -> Outcome {
    folder.write("a.scm", ENDLESS);
    folder.complains("schist a.scm && SCHIST_STACK_LIMIT=1M ./a", 70, &["stack limit of 1 MB"])?;
    folder.complains("SCHIST_HEAP_LIMIT=8M ./a wide", 70, &["heap limit of 8 MB"])?;
    folder.complains("SCHIST_HEAP_LIMIT=lots ./a", 2, &["SCHIST_HEAP_LIMIT is `lots`"])
}

fn everything_starts_in_a_gigabyte(folder: &Folder) -> Outcome {
    folder.write("a.scm", ENDLESS);
    folder.complains(
        "ulimit -v 1000000; schist a.scm && ulimit -v 100000 && ./a",
        70,
        &["stack overflow"],
    )?;
    folder.complains("ulimit -v 100000; ./a wide", 70, &["out of memory"])
}
