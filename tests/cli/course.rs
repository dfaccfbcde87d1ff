//! The course's dialect at its edges, `schist grade` and `schist exercise`.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};
use serde_json::Value;

tests![
    a_long_program_is_graded_by_running_it,
    numbers_cannot_be_shared,
    any_output_in_the_courses_grammar_is_accepted,
    raw_words_do_what_the_machine_does,
    a_bad_access_has_a_message_and_a_place,
    chez_escapes_are_read,
    grade_shows_the_smallest_failure,
    grade_has_json_and_junit,
    grade_wants_refusals_and_real_optimisations,
    grade_gives_up_on_a_command_that_hangs,
    scheme_starters_walk_their_languages,
    python_starters_walk_their_languages,
    exercise_overwrites_nothing,
    the_example_pass_gets_full_marks,
    explain_and_explore_take_replace_and_from,
    chains_of_definitions_are_flat,
];

const FROM_WORDS: &str = "--lang=p423 --from=specify-representation";

fn any_output_in_the_courses_grammar_is_accepted(folder: &Folder) -> Outcome {
    let dumps = [
        (
            "parse-scheme",
            "(let () (begin (letrec () (vector-length (quote #7(0))))))",
        ),
        (
            "purify-letrec",
            "(letrec ([f.1 (lambda () (assigned () '7))]) (assigned () (f.1)))",
        ),
        (
            "sanitize-binding-forms",
            "(let ([x.1 '3] [y.1 '4]) (letrec () (+ x.1 y.1)))",
        ),
        (
            "introduce-procedure-primitives",
            "(letrec ([f$1 (lambda (cp.2) '7)])
               (let ([code.3 (if '#t f$1 f$1)])
                 (let ([f.1 (make-procedure code.3 '0)])
                   (let ([code.4 (procedure-code f.1)]) (code.4 f.1)))))",
        ),
        (
            "normalize-context",
            "(letrec () (begin (let () (nop)) (if (let () (true)) '7 '8)))",
        ),
    ];
    for (pass, dump) in dumps {
        folder.write("dump", dump);
        folder.prints(&format!("schist run --lang=p423 --from={pass} dump"), "7\n")?;
        let verdict = folder
            .run(&format!("schist verify --lang=p423 --from={pass} dump"))
            .stdout;
        has_in_order(&verdict, &["checked\n1 passed"])?;
    }
    Ok(())
}

fn a_long_program_is_graded_by_running_it(folder: &Folder) -> Outcome {
    folder.write(
        "long.scm",
        "(letrec ([f (lambda (n) (if (= n 0) 0 (f (- n 1))))]) (f 5000000))",
    );
    has_in_order(
        &folder
            .run("schist grade optimize-direct-call cat long.scm")
            .stdout,
        &["1 of 1"],
    )
}

fn numbers_cannot_be_shared(folder: &Folder) -> Outcome {
    folder.write("five.scm", "5");
    folder.write("dump", "(let ([x.1 '2] [y.1 '3]) (+ x.1 y.1))");
    let report = folder
        .run("schist grade sanitize-binding-forms 'cat dump' five.scm")
        .stdout;
    has_in_order(&report, &["`y.1` has the same number as `x.1`"])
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
        folder.prints(
            &format!("schist run {level} {FROM_WORDS} dump"),
            "#(3 -15 #t)\n",
        )?;
        let verdict = folder
            .run(&format!("schist verify {level} {FROM_WORDS} dump"))
            .stdout;
        has_in_order(&verdict, &["checked\n1 passed"])?;
    }
    Ok(())
}

fn a_bad_access_has_a_message_and_a_place(folder: &Folder) -> Outcome {
    let programs = [
        ("(car 5)", "not its own"),
        ("(set-cdr! 1152921504606846975 1)", "not its own"),
        ("(5 1)", "not its own"),
        (
            "((lambda (f) (f 1 2)) (lambda (x) x))",
            "wrong number of arguments",
        ),
        ("(make-vector -4)", "allocates -24 bytes"),
        ("(+ (cons 1 2) '#t)", "not a value"),
        (
            "(letrec ([f (lambda (l) (f (cons l l)))]) (f 1))",
            "the heap is full",
        ),
        ("(letrec ([f (lambda () (+ 1 (f)))]) (f))", "stack overflow"),
    ];
    for (program, message) in programs {
        folder.write("bad.scm", program);
        let line = "SCHIST_HEAP_LIMIT=8M SCHIST_STACK_LIMIT=8M schist run --lang=p423 bad.scm";
        folder.complains(line, 70, &[message])?;
    }
    let verdict = folder
        .run("echo '(cons 1 (car 5))' | schist verify --lang=p423 -")
        .stdout;
    has_in_order(
        &verdict,
        &["FAILED", "car: expected a pair", "(car '5)", "^^^"],
    )?;
    let wrong = "--replace='specify-representation=echo \"(letrec () (mref (alloc 8) 8))\"'";
    let verdict = folder
        .run(&format!("echo 1 | schist verify --lang=p423 {wrong} -"))
        .stdout;
    has_in_order(
        &verdict,
        &[
            "FAILED at specify-representation",
            "outside every object",
            "(mref",
            "^^^",
        ],
    )
}

fn chez_escapes_are_read(folder: &Folder) -> Outcome {
    folder.write(
        "dump",
        r"(let ([\x2B;.1 '3] [a\x20;b.2 '4]) (+ |+.1| |a b.2|))",
    );
    folder.prints("schist run --from=parse-scheme dump", "7\n")?;
    folder.prints("schist run --lang=p423 --from=parse-scheme dump", "7\n")
}

/// The built-in `pass`, as a command whose output goes through `sed`.
fn edited(previous: &str, pass: &str, edit: &str) -> String {
    format!("\"schist --from={previous} --emit={pass} - | sed '{edit}'\"")
}

fn some_programs(folder: &Folder) {
    std::fs::create_dir(folder.path("set")).unwrap();
    folder.write(
        "set/large.scm",
        "(let ([x 1] [y 2]) (let ([f (lambda () (- x y))]) (f)))",
    );
    folder.write("set/plain.scm", "(+ 1 2)");
    folder.write("set/refused.scm", "(+ 1)");
    folder.write("set/small.ss", "(let ([f (lambda (x) (- x 1))]) (f 9))");
}

fn grade_shows_the_smallest_failure(folder: &Folder) -> Outcome {
    some_programs(folder);
    let grade = |edit| {
        folder.run(&format!(
            "schist grade convert-closures {} set",
            edited("uncover-free", "convert-closures", edit)
        ))
    };
    let right = grade("");
    has_in_order(
        &right.stdout,
        &[
            "skipped set/refused.scm",
            "convert-closures: 3 of 3 (1 skipped)\n",
        ],
    )?;
    let wrong = grade("s/(- /(+ /; s/cp\\.[0-9]*/self.99/g");
    let parts = [
        "fails is set/small.ss",
        "The program:",
        "The pass's input:",
        "(free ()",
        "Your output:",
        "self.99",
        "The built-in pass's output:",
        "What differs",
        "(new.1) (- x",
        "(new.1) (+ x",
        "What is wrong:",
        "prints \"8\\n\"",
        "prints \"10\\n\"",
        "FAILED set/large.scm",
        "convert-closures: 1 of 3",
    ];
    has_in_order(&wrong.stdout, &parts)?;
    same(
        "the statuses",
        "Some(0) Some(1)",
        &format!("{:?} {:?}", right.status, wrong.status),
    )
}

fn grade_has_json_and_junit(folder: &Folder) -> Outcome {
    some_programs(folder);
    let line = "schist grade uncover-free \"printf '<\\1' >&2; cat\" set --format";
    let report: Value = serde_json::from_str(&folder.run(&format!("{line}=json")).stdout)?;
    let parts = [
        &report["score"],
        &report["max_score"],
        &report["programs"][0]["status"],
        &report["smallest_failure"],
    ];
    same(
        "the report",
        r#"1 3 "failed" "set/small.ss""#,
        &parts.map(Value::to_string).join(" "),
    )?;
    let xml = folder.run(&format!("{line}=junit")).stdout;
    has_in_order(
        &xml,
        &[
            r#"tests="4" failures="2""#,
            "<failure",
            "&#60;\u{FFFD}",
            "<skipped",
            "</testsuites>",
        ],
    )
}

fn grade_wants_refusals_and_real_optimisations(folder: &Folder) -> Outcome {
    some_programs(folder);
    let right = "schist --lang=p423 --emit=parse-scheme -";
    folder.prints(
        &format!("schist grade parse-scheme '{right}' set"),
        "parse-scheme: 4 of 4\n",
    )?;
    let lax = folder
        .run(&format!(
            "schist grade parse-scheme '{right} || echo 1' set"
        ))
        .stdout;
    has_in_order(&lax, &["FAILED set/refused.scm: it must refuse", "3 of 4"])?;
    has_in_order(
        &folder.run("schist grade parse-scheme ./absent set").stdout,
        &["0 of 4"],
    )?;
    let idle = folder
        .run("schist grade optimize-known-call cat set")
        .stdout;
    has_in_order(
        &idle,
        &["is left as it was", "it should become `(f$", "1 of 3"],
    )
}

fn grade_gives_up_on_a_command_that_hangs(folder: &Folder) -> Outcome {
    let report = folder
        .run("schist grade --time-limit=1 -j4 lift-letrec 'sleep 600'")
        .stdout;
    has_in_order(
        &report,
        &["did not finish in 1 s", "not tried", "lift-letrec: 0 of"],
    )
}

/// A starter must print what it reads, and so be a right answer for a pass that may do nothing.
fn walks(folder: &Folder, flags: &str, command: &str) -> Outcome {
    folder.prints(
        &format!("rm -rf kit; schist exercise {flags} -o kit"),
        "Start with kit/README.md\n",
    )?;
    let samples = String::from_utf8(folder.run("cat kit/samples/*.before").stdout.into())?;
    has_in_order(&samples, &["(lambda"])?;
    let walked = folder.run(&format!(
        "cd kit; {command}; for it in samples/*.before; do walk < $it; done"
    ));
    let data = |text: &str| {
        format!(
            "{:?}",
            Vec::from_iter(crate::course::read(text).iter().map(ToString::to_string))
        )
    };
    same(
        flags,
        &data(&samples),
        &(walked.stderr.clone() + &data(&walked.stdout)),
    )
}

fn scheme_starters_walk_their_languages(folder: &Folder) -> Outcome {
    for flags in [
        "parse-scheme",
        "convert-assignments",
        "specify-representation",
        "--lang=scheme uncover-free",
    ] {
        walks(
            folder,
            flags,
            "schist -O0 *.scm -o walker; walk() { ./walker; }",
        )?;
    }
    Ok(())
}

fn python_starters_walk_their_languages(folder: &Folder) -> Outcome {
    for flags in [
        "parse-scheme",
        "convert-complex-datum",
        "sanitize-binding-forms",
        "introduce-procedure-primitives",
        "specify-representation",
    ] {
        walks(
            folder,
            &format!("--starter=python {flags}"),
            "walk() { python3 *_*.py; }",
        )?;
    }
    Ok(())
}

fn exercise_overwrites_nothing(folder: &Folder) -> Outcome {
    folder.write("lift-letrec.scm", "my answer");
    folder.complains(
        "schist exercise lift-letrec -o .",
        2,
        &["lift-letrec.scm is there already"],
    )?;
    same("the folder", "lift-letrec.scm", &folder.listing())?;
    folder.complains("schist exercise assign-frame", 2, &["there is no starter"])
}

fn the_example_pass_gets_full_marks(folder: &Folder) -> Outcome {
    folder.write("mine.scm", include_str!("../../examples/uncover-free.scm"));
    let run = folder.run("schist -O0 mine.scm && schist grade uncover-free ./mine");
    same(
        "the status",
        "Some(0)",
        &format!(
            "{:?}{}",
            run.status,
            if run.status == Some(0) {
                ""
            } else {
                &run.stdout
            }
        ),
    )
}

fn explain_and_explore_take_replace_and_from(folder: &Folder) -> Outcome {
    folder.write("seven.scm", "((lambda (x) (+ x 3)) 4)");
    let replace = "--replace='optimize-direct-call=sed s/+/-/'";
    let page = folder
        .run(&format!(
            "schist explain optimize-direct-call {replace} seven.scm"
        ))
        .stdout;
    has_in_order(
        &page,
        &["- ((lambda (x.1) (+ x.1", "+ ((lambda (x.1) (- x.1"],
    )?;
    folder.prints(
        "schist --lang=p423 --emit=convert-assignments seven.scm -o dump",
        "",
    )?;
    let page = folder
        .run("schist explain optimize-direct-call --from=convert-assignments dump")
        .stdout;
    has_in_order(&page, &["--lang=p423", "- ((lambda", "+ (let ([x.1 '4])"])?;
    let page = folder
        .run(&format!("schist explore {replace} seven.scm -o -"))
        .stdout;
    has_in_order(
        &page,
        &[
            "\"-O0, with your optimize-direct-call\"",
            "\"flags\":\"-O0\"",
        ],
    )?;
    let page = folder
        .run("schist explore --from=convert-assignments dump -o -")
        .stdout;
    has_in_order(
        &page,
        &[
            "\"name\":\"optimize-direct-call\"",
            "\"name\":\"lower-words\"",
        ],
    )?;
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
    folder.write(
        "long.scm",
        format!(
            "(define v0 (list))\n{}",
            String::from_iter((0..40).map(step))
        ),
    );
    for pass in [
        "purify-letrec",
        "convert-closures",
        "introduce-procedure-primitives",
    ] {
        let dump = folder.run(&format!("schist --emit={pass} long.scm")).stdout;
        let depth = dump
            .lines()
            .map(|line| line.len() - line.trim_start().len())
            .max();
        if dump.lines().count() < 80 || depth > Some(30) {
            return Err(format!("after {pass} it is indented by {depth:?}:\n{dump}").into());
        }
    }
    Ok(())
}
