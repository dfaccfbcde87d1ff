//! A large program is compiled in parts and assembled in units, and is none the worse for it.

use super::{Folder, tests};
use crate::support::{Outcome, same};

tests![
    a_small_program_takes_one_cc,
    units_do_not_depend_on_threads,
    units_share_one_table_of_sites,
    units_link_statically_and_with_lines,
    units_link_with_clang,
    a_failing_assembler_is_reported,
    interrupted_units_leave_nothing,
];

/// A C compiler that adds a line to `calls` each time.
const COUNTER: &str = "echo >> calls; exec cc \"$@\"";
const STATES: usize = 300;

/// Each state calls a distant one, and holds a new pair meanwhile. The last fails, unless it is
/// given a number. Its name is that of a function that the runtime needs from the C library.
fn write_large_program(folder: &Folder) {
    let mut program = String::new();
    for state in 0..STATES {
        let next = format!("s{}", (state + 131) % STATES);
        program += &format!(
            "(define (s{state} n x) (cond [(= n 0) (malloc x)] [(vector? x) (vector-ref x n)] \
             [(pair? x) (map {next} x '(a b))] [else (let ([p (list n 1e300 's{state})]) \
             (+ ({next} (- n 1) x) (car p) (if (eq? p (read-back p)) 0 (cadr p))))]))\n"
        );
    }
    program += "(define (malloc x)\n(* x 2))\n(define read-back #f) (set! read-back values)";
    folder.write("large.scm", program + "(write (s0 400 (read)))");
}

/// The sum of the numbers up to 400, and twice 5.
const RESULT: &str = "80210";

fn a_small_program_takes_one_cc(folder: &Folder) -> Outcome {
    folder.write("counter", COUNTER);
    folder.write("small.scm", "(map (lambda (x) (* x 1e300)) '(1 2))");
    folder.prints(
        "CC='sh counter' schist small.scm && schist -O2 --emit=asm small.scm -o whole.s \
         && schist --from=asm whole.s && cmp small whole && wc -l < calls",
        "1\n",
    )
}

/// Under `ulimit -v`, one thread takes all of the parts. A dump is made from the whole program.
fn units_do_not_depend_on_threads(folder: &Folder) -> Outcome {
    write_large_program(folder);
    folder.write("counter", COUNTER);
    folder.prints(
        "CC='sh counter' schist large.scm && [ $(wc -l < calls) -gt 2 ] \
         && (ulimit -v 4000000 && schist large.scm -o alone) && cmp large alone \
         && schist -O2 --emit=asm large.scm -o whole.s && schist --from=asm whole.s \
         && echo 5 | ./large && echo 5 | ./whole",
        &RESULT.repeat(2),
    )
}

/// The collector and the backtrace both look up a site in every unit.
fn runs_from_units(folder: &Folder, build: &str) -> Outcome {
    write_large_program(folder);
    folder.prints(&format!("{build} large.scm && echo 5 | SCHIST_GC_STRESS=1 ./large"), RESULT)?;
    let (failure, caller) = (format!("large.scm:{}:", STATES + 2), "s69");
    folder.complains("echo five | ./large", 70, &["five", &failure, caller])
}

fn units_share_one_table_of_sites(folder: &Folder) -> Outcome {
    runs_from_units(folder, "schist -O0")?;
    same("the folder", "large large.scm", &folder.listing())
}

fn units_link_statically_and_with_lines(folder: &Folder) -> Outcome {
    runs_from_units(folder, "schist -O0 --static")?;
    runs_from_units(folder, "schist -O0 -g")
}

fn units_link_with_clang(folder: &Folder) -> Outcome {
    runs_from_units(folder, "CC=clang schist -O0")
}

fn a_failing_assembler_is_reported(folder: &Folder) -> Outcome {
    write_large_program(folder);
    folder.write("broken", "[ $1 != -c ] && exec cc \"$@\"; echo 'out of order' >&2; exit 3");
    folder.complains("CC='sh broken' schist -O0 large.scm", 1, &["failed", "out of order"])?;
    same("the folder", "broken large.scm", &folder.listing())
}

fn interrupted_units_leave_nothing(folder: &Folder) -> Outcome {
    write_large_program(folder);
    folder.write("slow", "kill -TERM $PPID; sleep 60");
    folder.prints("{ CC='sh slow' schist -O0 large.scm; } 2> /dev/null; echo $?", "143\n")?;
    same("the folder", "large.scm slow", &folder.listing())
}
