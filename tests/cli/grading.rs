//! The kit for teachers: `schist grade` and `schist exercise`.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};
use serde_json::Value;

tests![
    a_long_program_is_graded_by_running_it,
    numbers_cannot_be_shared,
    grade_shows_the_smallest_failure,
    grade_has_json_and_junit,
    grade_wants_refusals_and_real_optimisations,
    grade_gives_up_on_a_command_that_hangs,
    scheme_starters_walk_their_languages,
    python_starters_walk_their_languages,
    exercise_overwrites_nothing,
    the_example_pass_gets_full_marks,
];

fn a_long_program_is_graded_by_running_it(folder: &Folder) -> Outcome {
    folder.write("long.scm", "(letrec ([f (lambda (n) (if (= n 0) 0 (f (- n 1))))]) (f 5000000))");
    has_in_order(&folder.run("schist grade optimize-direct-call cat long.scm").stdout, &["1 of 1"])
}

fn numbers_cannot_be_shared(folder: &Folder) -> Outcome {
    folder.write("five.scm", "5");
    folder.write("dump", "(let ([x.1 '2] [y.1 '3]) (+ x.1 y.1))");
    let report = folder.run("schist grade sanitize-binding-forms 'cat dump' five.scm").stdout;
    has_in_order(&report, &["`y.1` has the same number as `x.1`"])
}

/// The built-in `pass`, as a command whose output goes through `sed`.
fn edited(previous: &str, pass: &str, edit: &str) -> String {
    format!("\"schist --from={previous} --emit={pass} - | sed '{edit}'\"")
}

fn some_programs(folder: &Folder) {
    std::fs::create_dir(folder.path("set")).unwrap();
    folder.write("set/large.scm", "(let ([x 1] [y 2]) (let ([f (lambda () (- x y))]) (f)))");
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
        &["skipped set/refused.scm", "convert-closures: 3 of 3 (1 skipped)\n"],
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
    same("the statuses", "Some(0) Some(1)", &format!("{:?} {:?}", right.status, wrong.status))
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
    same("the report", r#"1 3 "failed" "set/small.ss""#, &parts.map(Value::to_string).join(" "))?;
    let xml = folder.run(&format!("{line}=junit")).stdout;
    has_in_order(
        &xml,
        &[r#"tests="4" failures="2""#, "<failure", "&#60;\u{FFFD}", "<skipped", "</testsuites>"],
    )
}

fn grade_wants_refusals_and_real_optimisations(folder: &Folder) -> Outcome {
    some_programs(folder);
    let right = "schist --lang=p423 --emit=parse-scheme -";
    folder.prints(&format!("schist grade parse-scheme '{right}' set"), "parse-scheme: 4 of 4\n")?;
    let lax = folder.run(&format!("schist grade parse-scheme '{right} || echo 1' set")).stdout;
    has_in_order(&lax, &["FAILED set/refused.scm: it must refuse", "3 of 4"])?;
    has_in_order(&folder.run("schist grade parse-scheme ./absent set").stdout, &["0 of 4"])?;
    let idle = folder.run("schist grade optimize-known-call cat set").stdout;
    has_in_order(&idle, &["is left as it was", "it should become `(f$", "1 of 3"])
}

fn grade_gives_up_on_a_command_that_hangs(folder: &Folder) -> Outcome {
    let report = folder.run("schist grade --time-limit=1 -j4 lift-letrec 'sleep 600'").stdout;
    has_in_order(&report, &["did not finish in 1 s", "not tried", "lift-letrec: 0 of"])
}

/// A starter must print what it reads, and so be a right answer for a pass that may do nothing.
fn walks(folder: &Folder, flags: &str, command: &str) -> Outcome {
    folder.prints(
        &format!("rm -rf kit; schist exercise {flags} -o kit"),
        "Start with kit/README.md\n",
    )?;
    let samples = String::from_utf8(folder.run("cat kit/samples/*.before").stdout.into())?;
    has_in_order(&samples, &["(lambda"])?;
    let walked =
        folder.run(&format!("cd kit; {command}; for it in samples/*.before; do walk < $it; done"));
    let data = |text: &str| {
        format!("{:?}", Vec::from_iter(crate::course::read(text).iter().map(ToString::to_string)))
    };
    same(flags, &data(&samples), &(walked.stderr.clone() + &data(&walked.stdout)))
}

fn scheme_starters_walk_their_languages(folder: &Folder) -> Outcome {
    for flags in [
        "parse-scheme",
        "convert-assignments",
        "specify-representation",
        "--lang=scheme uncover-free",
    ] {
        walks(folder, flags, "schist -O0 *.scm -o walker; walk() { ./walker; }")?;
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
        walks(folder, &format!("--starter=python {flags}"), "walk() { python3 *_*.py; }")?;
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
        &format!("{:?}{}", run.status, if run.status == Some(0) { "" } else { &run.stdout }),
    )
}
