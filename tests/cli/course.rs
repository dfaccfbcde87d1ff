//! The course's dialect at its edges, and the dumps that its students read.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};

tests![
    any_output_in_the_courses_grammar_is_accepted,
    raw_words_do_what_the_machine_does,
    a_bad_access_has_a_message_and_a_place,
    chez_escapes_are_read,
    explain_and_explore_take_replace_and_from,
    chains_of_definitions_are_flat,
];

const FROM_WORDS: &str = "--lang=p423 --from=specify-representation";

fn any_output_in_the_courses_grammar_is_accepted(folder: &Folder) -> Outcome {
    let dumps = [
        ("parse-scheme", "(let () (begin (letrec () (vector-length (quote #7(0))))))"),
        ("purify-letrec", "(letrec ([f.1 (lambda () (assigned () '7))]) (assigned () (f.1)))"),
        ("sanitize-binding-forms", "(let ([x.1 '3] [y.1 '4]) (letrec () (+ x.1 y.1)))"),
        (
            "introduce-procedure-primitives",
            "(letrec ([f$1 (lambda (cp.2) '7)])
               (let ([code.3 (if '#t f$1 f$1)])
                 (let ([f.1 (make-procedure code.3 '0)])
                   (let ([code.4 (procedure-code f.1)]) (code.4 f.1)))))",
        ),
        ("normalize-context", "(letrec () (begin (let () (nop)) (if (let () (true)) '7 '8)))"),
    ];
    for (pass, dump) in dumps {
        folder.write("dump", dump);
        folder.prints(&format!("schist run --lang=p423 --from={pass} dump"), "7\n")?;
        let verdict = folder.run(&format!("schist verify --lang=p423 --from={pass} dump")).stdout;
        has_in_order(&verdict, &["checked\n1 passed"])?;
    }
    Ok(())
}

fn raw_words_do_what_the_machine_does(folder: &Folder) -> Outcome {
    folder.write(
        "dump",
        "(letrec ([shift$1 (lambda (a.2 b.3 c.4 d.5) (+ (sra d.5 a.2) (+ (sra b.3 d.5) (sra c.4 -63))))]
                  [odd$6 (lambda () (* 3 (* -5 (sra 4611686018427387904 62))))])
           (let ([p.7 (alloc 28)] [far.8 1099511627776])
             (begin
               (mset! 0 p.7 24)
               (mset! (- p.7 far.8) 1099511627784 (* 8 (shift$1 1 -64 10 4)))
               (mset! (+ 8 8) p.7 (* (odd$6) 8))
               (mset! p.7 24 (if (< 1 (logand 3 2)) (logor 6 8) (mref 0 0)))
               (+ 3 p.7))))",
    );
    for level in ["-O0", "-O2"] {
        folder.prints(&format!("schist run {level} {FROM_WORDS} dump"), "#(3 -15 #t)\n")?;
        let verdict = folder.run(&format!("schist verify {level} {FROM_WORDS} dump")).stdout;
        has_in_order(&verdict, &["checked\n1 passed"])?;
    }
    Ok(())
}

fn a_bad_access_has_a_message_and_a_place(folder: &Folder) -> Outcome {
    let programs = [
        ("(car 5)", "not its own"),
        ("(set-cdr! 1152921504606846975 1)", "not its own"),
        ("(5 1)", "not its own"),
        ("((lambda (f) (f 1 2)) (lambda (x) x))", "wrong number of arguments"),
        ("(make-vector -4)", "allocates -24 bytes"),
        ("(+ (cons 1 2) '#t)", "not a value"),
        ("(letrec ([f (lambda (l) (f (cons l l)))]) (f 1))", "the heap is full"),
        ("(letrec ([f (lambda () (+ 1 (f)))]) (f))", "stack overflow"),
    ];
    for (program, message) in programs {
        folder.write("bad.scm", program);
        let line = "SCHIST_HEAP_LIMIT=8M SCHIST_STACK_LIMIT=8M schist run --lang=p423 bad.scm";
        folder.complains(line, 70, &[message])?;
    }
    let verdict = folder.run("echo '(cons 1 (car 5))' | schist verify --lang=p423 -").stdout;
    has_in_order(&verdict, &["FAILED", "car: expected a pair", "(car '5)", "^^^"])?;
    let wrong = "--replace='specify-representation=echo \"(letrec () (mref (alloc 8) 8))\"'";
    let verdict = folder.run(&format!("echo 1 | schist verify --lang=p423 {wrong} -")).stdout;
    has_in_order(
        &verdict,
        &["FAILED at specify-representation", "outside every object", "(mref", "^^^"],
    )
}

fn chez_escapes_are_read(folder: &Folder) -> Outcome {
    folder.write("dump", r"(let ([\x2B;.1 '3] [a\x20;b.2 '4]) (+ |+.1| |a b.2|))");
    folder.prints("schist run --from=parse-scheme dump", "7\n")?;
    folder.prints("schist run --lang=p423 --from=parse-scheme dump", "7\n")
}

fn explain_and_explore_take_replace_and_from(folder: &Folder) -> Outcome {
    folder.write("seven.scm", "((lambda (x) (+ x 3)) 4)");
    let replace = "--replace='optimize-direct-call=sed s/+/-/'";
    let page =
        folder.run(&format!("schist explain optimize-direct-call {replace} seven.scm")).stdout;
    has_in_order(&page, &["- ((lambda (x.1) (+ x.1", "+ ((lambda (x.1) (- x.1"])?;
    folder.prints("schist --lang=p423 --emit=convert-assignments seven.scm -o dump", "")?;
    let page =
        folder.run("schist explain optimize-direct-call --from=convert-assignments dump").stdout;
    has_in_order(&page, &["--lang=p423", "- ((lambda", "+ (let ([x.1 '4])"])?;
    let page = folder.run(&format!("schist explore {replace} seven.scm -o -")).stdout;
    has_in_order(&page, &["\"-O0, with your optimize-direct-call\"", "\"flags\":\"-O0\""])?;
    let page = folder.run("schist explore --from=convert-assignments dump -o -").stdout;
    has_in_order(&page, &["\"name\":\"optimize-direct-call\"", "\"name\":\"lower-words\""])?;
    same(
        "whether earlier passes are shown",
        "false",
        &page.contains("\"name\":\"purify-letrec\"").to_string(),
    )
}

fn chains_of_definitions_are_flat(folder: &Folder) -> Outcome {
    let step = |n: usize| {
        format!(
            "(define (f{n}) (cons v{n} f{}))\n(define v{} (f{n}))\n(display v{n})\n",
            n.saturating_sub(1),
            n + 1
        )
    };
    folder
        .write("long.scm", format!("(define v0 (list))\n{}", String::from_iter((0..40).map(step))));
    for pass in ["purify-letrec", "convert-closures", "introduce-procedure-primitives"] {
        let dump = folder.run(&format!("schist --emit={pass} long.scm")).stdout;
        let depth = dump.lines().map(|line| line.len() - line.trim_start().len()).max();
        if dump.lines().count() < 80 || depth > Some(30) {
            return Err(format!("after {pass} it is indented by {depth:?}:\n{dump}").into());
        }
    }
    Ok(())
}
