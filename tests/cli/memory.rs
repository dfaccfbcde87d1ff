//! Executables take memory as they need it, and end in good order however it runs out.

use super::{Folder, tests};
use crate::support::{Outcome, same};

tests![
    every_way_of_running_out_keeps_the_output,
    scarce_memory_is_enough_for_modest_programs,
    little_memory_is_writable_at_the_start,
    stack_overflow_gives_the_true_depth,
    faults_in_the_runtime_keep_the_output,
    executables_hold_no_path_of_the_builders,
];

/// Runs the case that its argument names, with output waiting in two ports.
const GREEDY: &str = r#"
  (define (nest n) (do ([i 0 (+ i 1)] [l '() (list l i)]) ((= i n) l)))
  (define (count n) (if (= n 0) 0 (+ 1 (count (- n 1)))))
  (define file (open-output-file "kept"))
  (write-string "file" file)
  (display "before")
  (case (string->symbol (cadr (command-line)))
    [(marks) (let loop ([l '()]) (loop (cons (list l) l)))]
    [(bignum) (let loop ([n (expt 2 10000000)]) (loop (* n n)))]
    [(labels) (write-shared (nest 350000) (open-output-string))]
    [(reader) (read (open-input-string (make-string 2000000 #\()))]
    [(vector) (display (make-vector (- (expt 2 60) 1)))]
    [(string) (display (make-string (- (expt 2 60) 1)))]
    [(vectors) (let loop ([l '()]) (loop (cons (make-vector 100000) l)))]
    [(symbols) (do ([i 0 (+ i 1)] [l '() (cons (string->symbol (number->string i)) l)]) ((< i 0) l))]
    [(port) (let ([port (open-output-string)] [text (make-string 999 #\a)])
              (let loop () (write-string text port) (loop)))]
    [(continuations) (let loop ([l '()]) (+ 1 (call/cc (lambda (k) (loop (cons k l))))))]
    [(arguments) (display (apply (lambda all all) (make-list 900000 0)))]
    [(stack) (display (count -1))]
    [(modest) (display (list (count 500000)
                             (equal? (nest 100000) (nest 100000))
                             (apply (lambda all (length all)) (make-list 200000 0))))])
  (close-port file)"#;

fn build_greedy(folder: &Folder) -> Outcome {
    folder.write("a.scm", GREEDY);
    folder.prints("schist a.scm", "")
}

fn ends_in_order(folder: &Folder, line: &str, phrases: &[&str]) -> Outcome {
    folder.complains(&format!("{line} > printed"), 70, phrases)?;
    folder.prints("cat printed kept", "beforefile")
}

fn every_way_of_running_out_keeps_the_output(folder: &Folder) -> Outcome {
    build_greedy(folder)?;
    let cases =
        "marks bignum labels reader vector string vectors symbols port continuations arguments";
    for limit in ["ulimit -d 30000", "ulimit -v 36000"] {
        for case in cases.split(' ') {
            // With so high a limit of the runtime's own, it is the system that refuses.
            for setting in ["", "SCHIST_HEAP_LIMIT=1G"] {
                let line = format!("{limit}; {setting} ./a {case}");
                ends_in_order(folder, &line, &["out of memory", "a.scm:"])?;
            }
        }
        let line = format!("{limit}; ./a stack");
        ends_in_order(folder, &line, &["stack overflow", "stack limit", "in count"])?;
        let line = format!("{limit}; SCHIST_STACK_LIMIT=1G ./a stack");
        ends_in_order(folder, &line, &["stack overflow", "refused", "in count"])?;
    }
    Ok(())
}

fn scarce_memory_is_enough_for_modest_programs(folder: &Folder) -> Outcome {
    build_greedy(folder)?;
    for limit in ["-d 1000000", "-v 262144", "-d 50000", "-v 60000"] {
        let line = format!("ulimit {limit}; ./a modest");
        folder.prints(&line, "before(500000 #t 200000)")?;
    }
    folder.prints("ulimit -d 8000; ./a nothing", "before")
}

fn little_memory_is_writable_at_the_start(folder: &Folder) -> Outcome {
    folder.write(
        "a.scm",
        r#"(define status (open-input-file "/proc/self/status"))
           (let loop ()
             (let ([line (open-input-string (read-line status))])
               (if (eq? (read line) 'VmData:) (< (read line) 64000) (loop))))"#,
    );
    folder.prints("schist run a.scm", "#t\n")
}

/// Each call prints a letter, so the output says how deep the recursion went.
fn stack_overflow_gives_the_true_depth(folder: &Folder) -> Outcome {
    folder.write(
        "a.scm",
        r"(define (self n) (write-char #\s) (+ n (self (+ n 1))))
          (define (ping n) (write-char #\i) (cons (pong n) n))
          (define (pong n) (write-char #\o) (cons (ping (list n)) n))
          (display (if (null? (cdr (command-line))) (self 0) (ping 0)))",
    );
    let recursions = [("", &[("self", 's')][..]), ("mutual", &[("ping", 'i'), ("pong", 'o')])];
    for level in ["-O0", "-O1", "-O2"] {
        folder.prints(&format!("schist {level} a.scm"), "")?;
        for (argument, procedures) in recursions {
            let run = folder.run(&format!("SCHIST_STACK_LIMIT=3M ./a {argument}"));
            let is_true = |before: &str, after: &str, calls: usize| {
                // The newest frame, with the calls inlined in it, is not finished.
                let mut near = calls.saturating_sub(12)..=calls + 1;
                near.any(|count| run.stderr.contains(&format!("{before}{count}{after}")))
            };
            let mut all_true = is_true("\n  ", " calls were in progress", run.stdout.len());
            for &(name, letter) in procedures {
                let calls = run.stdout.matches(letter).count();
                all_true &= calls > 10_000 && is_true(&format!("in {name} ("), " times)", calls);
            }
            if !all_true {
                let calls = run.stdout.len();
                return Err(format!("{level} made {calls} calls, but said\n{}", run.stderr).into());
            }
        }
    }
    Ok(())
}

/// The runtime has no known bug, so these come from a faulty stand-in for the C library's `sin`.
fn faults_in_the_runtime_keep_the_output(folder: &Folder) -> Outcome {
    folder.write(
        "faulty.c",
        "void schist_service_failed(void);
         double sin(double x) { if (x > 2) schist_service_failed(); return 1 + sin(x / 2); }",
    );
    folder.write(
        "a.scm",
        r#"(define file (open-output-file "kept"))
           (write-string "file" file)
           (display "before")
           (sin (string->number (cadr (command-line))))"#,
    );
    folder.prints("cc -fno-builtin -c faulty.c && CC='cc faulty.o' schist a.scm", "")?;
    ends_in_order(folder, "./a 1.5", &["the runtime's own stack is full", "a.scm:4"])?;
    ends_in_order(folder, "./a 2.5", &["internal error", "runtime/"])
}

fn executables_hold_no_path_of_the_builders(folder: &Folder) -> Outcome {
    folder.write("a.scm", "(write (expt (read) (read)))");
    folder.prints("schist a.scm", "")?;
    let executable = folder.read("a");
    let text = String::from_utf8_lossy(&executable);
    let checkout = concat!(env!("CARGO_MANIFEST_DIR"), "/runtime");
    let mut found = String::new();
    for path in [checkout, env!("OUT_DIR"), "/registry/src/", "/toolchains/", "/.cargo/"] {
        if text.contains(path) {
            found += path;
        }
    }
    same("the paths in the executable", "", &found)
}
