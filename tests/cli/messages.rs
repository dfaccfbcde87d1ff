//! Help, usage errors, exit statuses, and messages for editors.

use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};
use serde_json::{Value, json};

tests![
    help_and_version,
    manual_has_every_flag,
    exit_statuses,
    failed_tests_fail_the_program,
    mistyped_passes_get_the_near_ones,
    wrong_argument_counts_are_warnings,
    a_cond_expand_with_no_value_is_a_warning,
    dumps_say_their_format,
    check_builds_nothing,
    json_has_one_message_a_line,
    completions_know_commands_and_passes,
];

fn help_and_version(folder: &Folder) -> Outcome {
    has_in_order(&folder.run("schist --help").stdout, &["Usage:", "Examples:"])?;
    folder.prints("schist --version", concat!("schist ", env!("CARGO_PKG_VERSION"), "\n"))
}

fn manual_has_every_flag(folder: &Folder) -> Outcome {
    let manual = std::fs::read_to_string("docs/command-line.md")?;
    let help = folder.run("schist -h").stdout;
    let flags = help.split([' ', '=', '\n']).filter(|word| word.starts_with('-'));
    let missing: Vec<&str> = flags
        .map(|flag| flag.trim_end_matches([',', ';', ']']))
        .filter(|flag| !manual.contains(flag))
        .collect();
    same("the flags that the manual lacks", "", &missing.join(" "))
}

fn exit_statuses(folder: &Folder) -> Outcome {
    folder.complains("echo '(if)' | schist run -", 1, &["malformed"])?;
    folder.complains("schist --no-such-flag", 2, &["--no-such-flag"])?;
    folder.complains("schist absent.scm", 2, &["cannot read absent.scm"])?;
    folder.complains("echo '(car 1)' | schist run -", 70, &["car: expected a pair"])
}

fn failed_tests_fail_the_program(folder: &Folder) -> Outcome {
    folder.write(
        "suite.scm",
        "(import (scheme base) (scheme process-context) (srfi 64))
         (define how (cadr (command-line)))
         (test-begin \"suite\")
         (test-assert (test-with-runner (test-runner-null) (test-assert #f) #t))
         (test-equal how \"pass\")
         (test-end)
         (when (equal? how \"exit\") (exit))",
    );
    let line = "schist suite.scm; for it in pass fail exit; do ./suite $it > log; echo $?; done";
    folder.prints(line, "0\n1\n0\n")
}

fn mistyped_passes_get_the_near_ones(folder: &Folder) -> Outcome {
    folder.complains("schist --emit=uncover-fre -", 2, &["did you mean `uncover-free`?"])?;
    folder.complains("schist --from=letrec -", 2, &["`purify-letrec`", "`lift-letrec`"])
}

fn wrong_argument_counts_are_warnings(folder: &Folder) -> Outcome {
    folder.write("count.scm", "(define (f x) x)\n(f 1 2)");
    folder.complains("schist count.scm", 0, &["warning", "count.scm:2:1"])?;
    folder.complains("./count", 70, &["wrong number of arguments"])?;
    let clauses = "((a b c d e) 0) ((a b c d . e) 0) ((a b c) 0) ((a) 0)";
    folder.write("clauses.scm", format!("(define f (case-lambda {clauses}))\n(f)"));
    folder.complains("schist check clauses.scm", 0, &["but takes 1 or at least 3\n"])
}

fn check_builds_nothing(folder: &Folder) -> Outcome {
    folder.write("good.scm", "(car 1)");
    folder.write("bad.rkt", "(+ 1 #t)");
    folder.complains("schist check good.scm", 0, &[])?;
    folder.complains("schist check bad.rkt", 1, &["bad.rkt:1:6"])?;
    same("the folder", "bad.rkt good.scm", &folder.listing())
}

fn json_has_one_message_a_line(folder: &Folder) -> Outcome {
    let messages = |line: &str| -> Result<Vec<Value>, _> {
        folder.run(line).stderr.lines().map(serde_json::from_str).collect()
    };
    folder.write("two.scm", "(define größe 1)\n(+ \"é\" größ)\n(if)");
    let faults = messages("schist check --message-format=json two.scm")?;
    let first = json!({
        "severity": "error",
        "message": faults[0]["message"],
        "hint": "did you mean `größe`?",
        "location": { "file": "two.scm", "start": { "line": 2, "column": 8 }, "end": { "line": 2, "column": 12 } },
        "related": [],
    });
    same("the first message", &first.to_string(), &faults[0].to_string())?;
    same("the second's line", "3", &faults[1]["location"]["start"]["line"].to_string())?;
    let failure = &messages("schist --message-format=json absent.scm")?[0];
    has_in_order(&failure.to_string(), &["\"location\":null", "cannot read absent.scm"])
}

fn completions_know_commands_and_passes(folder: &Folder) -> Outcome {
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.run(&format!("schist completions {shell}")).stdout;
        ["check", "message-format", "uncover-free"]
            .iter()
            .try_for_each(|word| has_in_order(&script, &[word]))?;
    }
    Ok(())
}

fn a_cond_expand_with_no_value_is_a_warning(folder: &Folder) -> Outcome {
    let warning = ["warning: no clause of this `cond-expand` applies", "<stdin>:1:7"];
    folder.complains("echo '(list (cond-expand (absent 1)))' | schist check -", 0, &warning)
}

fn dumps_say_their_format(folder: &Folder) -> Outcome {
    let emit = "echo 7 | schist --emit=parse-scheme -";
    folder.prints(emit, ";; After parse-scheme, with -O0; format 1\n'7\n")?;
    let command = "split-case-lambda=head -1 > title; echo \\'8";
    let replacing = format!("echo 7 | schist run -O0 --replace \"{command}\" - && cat title");
    folder.prints(&replacing, "8\n;; After parse-scheme, with -O0; format 1\n")?;
    let run = "schist run --from=parse-scheme -";
    folder.prints(&format!("{emit} | sed 's/; format 1//' | {run}"), "7\n")?;
    folder.complains(
        &format!("{emit} | sed 's/format 1/format one/' | {run}"),
        1,
        &["number of a dump format"],
    )?;
    let assembly =
        "echo 7 | schist --emit=asm - | sed '1s/format 1/format 9/' | schist run --from=asm -";
    folder.complains(assembly, 1, &["is in format 9"])
}
