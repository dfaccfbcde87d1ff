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
    a_malformed_test_is_an_error,
    a_generated_program_is_shrunk,
    reports_are_bounded,
    a_class_is_graded_into_csv,
    gradescope_is_not_given_the_answer,
    scheme_starters_walk_their_languages,
    python_starters_walk_their_languages,
    exercise_overwrites_nothing,
    the_example_pass_gets_full_marks,
];

fn a_long_program_is_graded_by_running_it(folder: &Folder) -> Outcome {
    folder.write("long.scm", "(letrec ([f (lambda (n) (if (= n 0) 0 (f (- n 1))))]) (f 5000000))");
    has_in_order(
        &folder.run("schist grade optimize-direct-call cat long.scm").stdout,
        &["no marks", "1 of 1 programs pass"],
    )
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
        &[
            "done  passes the closure",
            "3 of 3 programs pass, leaving out 1",
            "convert-closures: 100 of 100\n",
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
        "1 of 3 programs pass",
        "convert-closures: 0 of 100\n",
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
    same("the report", r#"0 100 "failed" "set/small.ss""#, &parts.map(Value::to_string).join(" "))?;
    let xml = folder.run(&format!("{line}=junit")).stdout;
    has_in_order(
        &xml,
        &[r#"tests="4" failures="2""#, "<failure", "&#60;\u{FFFD}", "<skipped", "</testsuites>"],
    )
}

fn grade_wants_refusals_and_real_optimisations(folder: &Folder) -> Outcome {
    some_programs(folder);
    let right = "schist --lang=p423 --emit=parse-scheme -";
    let strict = folder.run(&format!("schist grade parse-scheme '{right}' set")).stdout;
    has_in_order(&strict, &["done  refuses a primitive", "4 of 4", "parse-scheme: 100 of 100\n"])?;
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

fn a_malformed_test_is_an_error(folder: &Folder) -> Outcome {
    for (text, cause) in [
        ("(+ 1", "never closed"),
        ("(let ([x 1]) y)", "`y` is not bound"),
        ("(car 5)", "goes wrong"),
        ("(letrec ([f (lambda () (f))]) (f))", "still running"),
    ] {
        folder.write("mine.scm", text);
        let line = "schist grade uncover-free cat --also=mine.scm --generate=0 --steps=100000 --time-limit=1";
        folder.complains(line, 2, &["mine.scm cannot be used as a test", cause])?;
    }
    Ok(())
}

fn a_generated_program_is_shrunk(folder: &Folder) -> Outcome {
    folder.write("mine.scm", "(+ 20 22)");
    let wrong = edited("sanitize-binding-forms", "uncover-free", "s/8589934592/0/g");
    let line = format!(
        "schist grade uncover-free {wrong} --also=mine.scm --seed=7 --generate=12 --format=json"
    );
    let report: Value = serde_json::from_str(&folder.run(&line).stdout)?;
    let programs = report["programs"].as_array().unwrap();
    let named = |name: &Value| programs.iter().find(|it| it["name"] == *name).unwrap();
    same("the teacher's program", "\"passed\"", &named(&"mine.scm".into())["status"].to_string())?;
    has_in_order(&report["smallest_failure"].to_string(), &["generated-7-"])?;
    let smallest = named(&report["smallest_failure"])["source"].as_str().unwrap();
    if smallest.len() < 40 { has_in_order(smallest, &["8589934592"]) } else { Err(smallest.into()) }
}

fn reports_are_bounded(folder: &Folder) -> Outcome {
    some_programs(folder);
    folder.write("deep", format!("{}'0{}", "(begin '1 ".repeat(5000), ")".repeat(5000)));
    for command in ["cat deep", "yes | head -c 9000000"] {
        for format in ["text", "json", "junit", "gradescope"] {
            let report = folder
                .run(&format!("schist grade uncover-free '{command}' set --format={format}"))
                .stdout;
            has_in_order(&report, &["bytes left out"])?;
            assert!(report.len() < 200_000, "{format} has {} bytes", report.len());
        }
    }
    Ok(())
}

fn a_class_is_graded_into_csv(folder: &Folder) -> Outcome {
    some_programs(folder);
    for student in ["=1+1", "007", "O'Neil, Zoë/week 3", "late", ".hidden"] {
        std::fs::create_dir_all(folder.path(&format!("class/{student}")))?;
    }
    folder.write(
        "class/O'Neil, Zoë/week 3/Uncover_Free.scm",
        include_str!("../../examples/uncover-free.scm"),
    );
    folder.write("class/007/uncover-free.scm", "(oops");
    folder.write(
        "class/=1+1/convert-closures",
        "#!/bin/sh\nschist --from=uncover-free --emit=convert-closures -",
    );
    let line = "chmod +x class/=*/*; schist grade --class uncover-free,convert-closures class set --reports=out";
    let rows = [
        "\u{FEFF}\"name\",\"uncover-free\",\"convert-closures\",\"total\",\"out of\",\"notes\"\n",
        "\"'007\",0,0,0,200,\"uncover-free: ",
        "never closed",
        "\"'=1+1\",0,100,100,200,",
        "\"O'Neil, Zoë\",100,0,100,200,\"convert-closures: there is no convert-closures.scm",
        "\"late\",0,0,0,200,",
    ];
    let csv = folder.run(line).stdout;
    has_in_order(&csv, &rows)?;
    same("the number of rows", "5", &csv.lines().count().to_string())?;
    has_in_order(
        &folder.run("cat out/O*.txt").stdout,
        &["uncover-free: 100 of 100", "total: 100 of 200"],
    )
}

fn gradescope_is_not_given_the_answer(folder: &Folder) -> Outcome {
    some_programs(folder);
    let text = folder.run("schist grade optimize-known-call cat set --format=gradescope").stdout;
    let results: Value = serde_json::from_str(&text)?;
    let parts = [&results["score"], &results["tests"][0]["status"], &results["tests"][0]["name"]];
    let expected = r#"0 "failed" "optimize-known-call finds a call in the body of `closures`""#;
    same("the results", expected, &parts.map(Value::to_string).join(" "))?;
    has_in_order(&text, &["Your output", "is left as it was"])?;
    same("the answers in it", "0", &text.matches("(f$").count().to_string())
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
    let run = folder.run("schist grade uncover-free mine.scm");
    same(
        "the status",
        "Some(0)",
        &format!("{:?}{}", run.status, if run.status == Some(0) { "" } else { &run.stdout }),
    )
}
