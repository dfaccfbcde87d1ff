//! Nothing that a program needs lies more than 128 bytes beneath the stack pointer.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};

tests![
    signals_spare_large_frames,
    dumps_keep_slots_in_the_red_zone,
    gdb_calls_and_unwinds_in_a_large_frame
];

/// `template` once for each number from 1 to `count`, which stands for its `N`.
fn repeat(count: usize, template: &str) -> String {
    let each = (1..=count).map(|number| template.replace('N', &number.to_string()));
    each.collect::<Vec<_>>().join(" ")
}

/// Many variables are live round a loop, across slow paths and calls, into a tail call, and in a
/// frame that is captured twice, since the second capture is done in assembly.
fn program() -> String {
    let (bindings, sum) = (repeat(40, "(xN (+ n N))"), repeat(40, "xN"));
    let (steps, fewer) = (repeat(40, "(+ xN 1)"), repeat(28, "xN"));
    format!(
        "(read-char) (define (leaf n)
           (let ({bindings})
             (+ {sum})))
         (define (looping n)
           (let loop ((i 0) {bindings})
             (if (< i 3) (loop (+ i 1) {steps}) (+ {sum}))))
         (define (calling n)
           (if (= n 0) 0 (let ({bindings}) (leaf (+ (calling (- n 1)) {sum})))))
         (define (capturing n)
           (let ({bindings}) (+ (call/cc (lambda (k) (k n))) {fewer})))
         (for-each (lambda (f n) (display (f n)) (newline))
                   (list leaf leaf looping looping calling capturing capturing)
                   '(1 0.5 1 0.5 2 1 2))"
    )
}

const ANSWERS: &str = "860\n840.0\n980\n960.0\n1445620\n435\n464\n";

fn signals_spare_large_frames(folder: &Folder) -> Outcome {
    folder.write("large.scm", program());
    folder.write("interruptions.c", include_str!("interruptions.c"));
    folder.prints("cc -O -shared -fPIC -o interruptions.so interruptions.c", "")?;
    for level in ["-O0", "-O2"] {
        let line = format!("schist {level} large.scm && LD_PRELOAD=./interruptions.so ./large");
        folder.prints(&line, &format!("interrupted\n{ANSWERS}"))?;
    }
    Ok(())
}

fn dumps_keep_slots_in_the_red_zone(folder: &Folder) -> Outcome {
    folder.write("large.scm", program());
    for level in ["-O0", "-O2"] {
        let dump = folder.run(&format!("schist {level} --emit=expose-frame-var large.scm"));
        let offsets = dump.stdout.lines().filter(|line| !line.contains("(lea rsp"));
        let offsets = offsets.filter_map(|line| {
            let (offset, _) = line.split_once("(qword rsp ")?.1.split_once(')')?;
            offset.parse::<i64>().ok()
        });
        same("the lowest slot", "Some(-128)", &format!("{:?}", offsets.min()))?;
    }
    // A conditional jump to a shallow label must not expose the slot that the other way reads,
    // and the path that uses no deep slot must not move the pointer.
    folder.write(
        "jumps.dump",
        "(procedure main$4 (exactly 0) (ret))
         (procedure f$1 (exactly 1)
           (cmp rdi 0) (jne deep$2) (mov fv15 rdi) (ret)
           (label deep$2) (jl end$3) (mov fv40 rdi) (jg end$3) (mov rdi fv40)
           (label end$3) (ret))",
    );
    let line = "schist --from=select-instructions --emit=expose-frame-var jumps.dump";
    let words = folder.run(line).stdout;
    has_in_order(
        &words.split_whitespace().collect::<Vec<_>>().join(" "),
        &["(cmp rdi 0) (jne deep$2) (mov (qword rsp -128) rdi) (ret) \
           (label deep$2) (lea rsp (qword rsp -256)) (jl end$3) (mov (qword rsp -72) rdi) \
           (jg end$3) (mov rdi (qword rsp -72)) (label end$3) (lea rsp (qword rsp 256)) (ret)"],
    )
}

fn gdb_calls_and_unwinds_in_a_large_frame(folder: &Folder) -> Outcome {
    folder.write("large.scm", program());
    folder
        .write("commands", "tbreak large.scm:3\nrun\nbacktrace\ncall (int) puts(\"\")\ncontinue\n");
    let line = "schist -g -O0 large.scm && gdb -nx -batch -x commands ./large 2>&1";
    has_in_order(
        &folder.run(line).stdout,
        &["leaf () at large.scm:3", "top level () at large.scm:11", ANSWERS],
    )
}
