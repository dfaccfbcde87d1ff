//! What debuggers and profilers see.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};

tests![
    gdb_breaks_and_steps,
    gdb_unwinds_from_an_error_past_barriers,
    gdb_sees_as_much_with_clang,
    gdb_finds_sources_from_another_folder,
    symbols_are_scheme_names,
    names_stay_text,
    a_closure_leaves_behind_the_calls_that_made_it
];

/// The lists are long enough to cause collections, while the recursion is at its deepest.
const PROGRAM: &str = "\
(define (list->tree n)
  (if (= n 0)
      (vector-ref (vector) (length (make-list (length (make-list 3000000 0)) 0)))
      (cons (list->tree (- n 1)) n)))
(define (twice! x)
  (display x)
  (newline)
  (+ x x))
(display (twice! 4))
(display (list->tree 300))
";

fn debug(folder: &Folder, compiler: &str, level: &str, commands: &str) -> String {
    folder.write("tree.scm", PROGRAM);
    folder.write("commands", commands);
    folder
        .run(&format!(
            "{compiler} -g {level} tree.scm 2>&1 && gdb -nx -batch -x commands ./tree 2>&1"
        ))
        .stdout
}

fn gdb_breaks_and_steps(folder: &Folder) -> Outcome {
    breaks_and_steps(folder, "schist")
}

fn gdb_unwinds_from_an_error_past_barriers(folder: &Folder) -> Outcome {
    unwinds(folder, "schist")
}

fn gdb_sees_as_much_with_clang(folder: &Folder) -> Outcome {
    breaks_and_steps(folder, "CC=clang schist")?;
    unwinds(folder, "CC=clang schist")
}

fn gdb_finds_sources_from_another_folder(folder: &Folder) -> Outcome {
    folder.write("main.scm", "(include \"part.scm\")\n(for-each show '(1 2))\n");
    folder.write("part.scm", "(define (show x)\n  (display x))\n");
    let line = "mkdir away && schist -g -O0 main.scm -o away/main && cd away && \
        gdb -nx -batch -ex 'break show' -ex run -ex 'list main.scm:2,2' ./main 2>&1";
    let expected = ["show () at part.scm:", "2\t(for-each show"];
    has_in_order(&folder.run(line).stdout, &expected)
}

fn breaks_and_steps(folder: &Folder, compiler: &str) -> Outcome {
    let session = debug(folder, compiler, "-O1", "break tree.scm:6\nrun\nbacktrace\nstep\nnext\n");
    let expected = [
        "#0  twice! () at tree.scm:6",
        "top level () at tree.scm:9",
        "7\t  (newline)",
        "8\t  (+ x x))",
    ];
    has_in_order(&session, &expected)
}

fn unwinds(folder: &Folder, compiler: &str) -> Outcome {
    for level in ["-O0", "-O2"] {
        let session = debug(folder, compiler, level, "catch syscall exit_group\nrun\nbacktrace\n");
        let frames =
            ["list->tree () at tree.scm:3", "schist_return_barrier", "top level () at tree.scm:10"];
        has_in_order(&session, &frames)?;
        if level == "-O0" {
            same(
                "the depth",
                "300",
                &session.matches("list->tree () at tree.scm:4").count().to_string(),
            )?;
        }
    }
    Ok(())
}

fn symbols_are_scheme_names(folder: &Folder) -> Outcome {
    folder.write("tree.scm", PROGRAM);
    let line = "schist -O0 tree.scm && nm -nS tree | grep list.*tree | cut -d ' ' -f 3-";
    folder.prints(line, "t list->tree (entry)\nt list->tree\n")
}

fn names_stay_text(folder: &Folder) -> Outcome {
    let names = [
        "main",
        "rax",
        "offset",
        "byte",
        "write-it",
        "exit",
        "schist_fail",
        "|.text|",
        "|.Lsite0|",
        "||",
        "größe",
        "函数",
        "|a\"b\\\\|",
        "|a\\nret;#/*|",
        "a@plt",
        "|top level|",
        "f$1",
        "|f (entry)|",
        "f",
        "|1|",
    ];
    let definitions = names.map(|name| format!("(define ({name}) '{name})")).concat();
    let symbols = names.join(" ");
    let program =
        format!("{definitions} (equal? (map (lambda (f) (f)) (list {symbols})) '({symbols}))");
    folder.write("\"\n.scm", program);
    folder.prints("schist run -O0 ./*.scm && schist run -g ./*.scm", "#t\n#t\n")
}

fn a_closure_leaves_behind_the_calls_that_made_it(folder: &Folder) -> Outcome {
    let program = "(import (scheme base) (srfi 158))\n\
                   (define (f x) ((gmap + (generator x) (generator 1))))\n(f 'a)";
    folder.write("made.scm", program);
    folder.prints("schist run made.scm 2>&1 | grep -c ', in '", "1\n")
}
