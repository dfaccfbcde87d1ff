//! The comments in the assembly.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order};

tests![comments_explain_words, comments_skip_raw_bits, comments_change_no_bytes];

const PROGRAM: &str = r#"
(define-record-type point (make-point x y) point? (x point-x) (y point-y))
(define (second items) (if (null? items) #\a (car (cdr items))))
(define (fill! v i) (vector-set! v 2 'done) (vector-ref v i))
(define (adder n) (lambda (f) (f (+ n 11) 2.5)))
(define (seventh n) (quotient n 7))
(list second fill! adder seventh (lambda (p) (point-y p)) (make-point 1 "a
.byte 1 /* \" ; ret") '|b
.byte 2|)
"#;

/// The assembly, with one space for each run of them.
fn assembly(folder: &Folder, level: &str) -> String {
    folder.write("program.scm", PROGRAM);
    let text = folder.run(&format!("schist {level} --emit=asm program.scm"));
    let words = text.stdout.split(' ').filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}

fn comments_explain_words(folder: &Folder) -> Outcome {
    let text = assembly(folder, "-O0");
    for phrases in [
        &["# source: (null? items)", ", 22 # 22 is ()", "24894 is #\\a"][..],
        &["# source: (cdr items)", "test al, 7 # is it a pair?", "+ 7] # the cdr"],
        &["- 1] # the car", "# fails: expected a pair"],
        &["- 3] # the vector's length", "+ 21], ", "element 2; the symbol done"],
        &["+ 5] # an element of the vector"],
        &["+ 6] # the closure's slot 0", "88 is the fixnum 11", " is 2.5\n"],
        &["<< 32 | 3 # the call word: site ", ", argument count 3"],
        &["==== Data", "==== Tables", "# Sites", "# return address, frame map, place"],
        &["# Places", "# Frame maps", "# Symbols", "# done", "# Strings"],
    ] {
        has_in_order(&text, phrases)?;
    }
    // An accessor is the library's code until it is inlined.
    let inlined = ["# source: (point-y p)", "# the record's type", "+ 11] # the record's field 1"];
    has_in_order(&assembly(folder, "-O2"), &inlined)
}

/// Dividing by 7 multiplies by a constant that is no value, though its low bits could be a tag.
fn comments_skip_raw_bits(folder: &Folder) -> Outcome {
    let factor = (1_i128 << 63) / 7 + 1;
    let text = assembly(folder, "-O0");
    has_in_order(&text, &[&format!("mov rax, {factor}\n imul rdx\n")])?;
    has_in_order(&assembly(folder, "-O2"), &["sar rdx, 2\n"])
}

fn comments_change_no_bytes(folder: &Folder) -> Outcome {
    folder.write("program.scm", PROGRAM);
    folder.prints(
        "schist --emit=asm program.scm -o with.s && sed -E '/^ *#/d; s/  +# .*//' with.s > none.s \
         && ! grep -q '#' none.s && cc -c with.s none.s && cmp with.o none.o && echo same",
        "same\n",
    )
}
