//! `schist verify FILE.s`, on the files in `tests/eoc/assembly`, whose comments say what to expect.
//!
//! | Comment | Meaning |
//! |---|---|
//! | `# input: TEXT` | Its standard input |
//! | `# error: TEXT`, `# clue: TEXT` | A fault, or a part in one, is put down to this line in these words |
//! | `# prints: TEXT`, `# status: NUMBER` | What a program with no fault does, on the processor too |

use crate::support::{Outcome, each_file, files, finish, has_in_order, same, schist, succeed};
use libtest_mimic::{Failed, Trial};
use std::fs;
use std::path::Path;
use std::process::Command;

const ECHO: &[u8] = b".globl main\nmain: pushq %rbp\ncallq read_int\npopq %rbp\nretq\n";
const PRINT: &[u8] = b"main:\ncallq read_int\nmovq %rax, %rdi\ncallq print_int\n";

pub fn trials() -> Vec<Trial> {
    let mut trials = each_file("eoc::assembly", files("tests/eoc/assembly"), check);
    trials.extend([
        Trial::test("eoc::assembly with a Racket source", with_racket),
        Trial::test("eoc::assembly with a Python source", with_python),
        Trial::test("eoc::assembly in odd files", odd_files),
    ]);
    trials
}

/// Each line that has a comment of this `kind`, by its number, with the comment's text.
fn comments<'a>(text: &'a str, kind: &str) -> Vec<(usize, &'a str)> {
    let mark = format!("# {kind}: ");
    (1..).zip(text.lines()).filter_map(|(at, line)| Some((at, line.split_once(&mark)?.1))).collect()
}

fn check(path: &Path) -> Outcome {
    let text = fs::read_to_string(path)?;
    let said = |kind| comments(&text, kind).first().map(|it| it.1);
    let input = said("input").unwrap_or("");
    let report = finish(schist().args(["verify", "--steps=1000"]).arg(path), input.as_bytes());
    let status = Some(i32::from(said("error").is_some()));
    if report.status != status {
        return Err(format!("the verdict is wrong:\n{}{}", report.stdout, report.stderr).into());
    }
    if said("error").is_some() {
        return check_faults(&text, &report.stdout);
    }
    let deeds = [("prints", said("prints")), ("exits with status", said("status"))];
    let deeds = deeds.iter().filter_map(|(verb, object)| Some(format!("{verb} {}", (*object)?)));
    has_in_order(&report.stdout, &[&format!("ok, it {}\n", Vec::from_iter(deeds).join(" and "))])?;
    // No assembler takes an earlier stage, and Linux's linker does not take macOS's labels.
    if !text.contains(".globl main") {
        return Ok(());
    }
    let folder = tempfile::tempdir()?;
    let executable = folder.path().join("program");
    succeed(
        Command::new("cc").arg(path).args(["teaching/eoc/runtime.c", "-o"]).arg(&executable),
        "",
    )?;
    let run = finish(&mut Command::new(executable), input.as_bytes());
    same("the processor's output", said("prints").unwrap_or(""), &run.stdout)?;
    let status = run.status.map_or("a signal".to_owned(), |it| it.to_string());
    said("status").map_or(Ok(()), |expected| same("the processor's status", expected, &status))
}

/// The `report` must point at the lines that are marked in the `text`, and at no others.
fn check_faults(text: &str, report: &str) -> Outcome {
    let lines = Vec::from_iter(report.lines().map(str::trim_start));
    let (errors, clues) = (comments(text, "error"), comments(text, "clue"));
    let has = |first: &dyn Fn(&str) -> bool, second: &str| {
        let is_there = lines.windows(2).any(|pair| first(pair[0]) && pair[1].contains(second));
        is_there.then_some(()).ok_or_else(|| format!("`{second}` is out of place in\n{report}"))
    };
    for (number, words) in &errors {
        has(&|line| line.starts_with("error") && line.contains(words), &format!(".s:{number}:"))?;
    }
    for (number, words) in &clues {
        has(&|line| line.starts_with(&format!("{number} |")), &format!("- {words}"))?;
    }
    let underlines = lines.iter().filter_map(|line| line.strip_prefix('|'));
    match underlines.filter(|it| !it.is_empty()).count() == errors.len() + clues.len() {
        true => Ok(()),
        false => Err(format!("a line that has no mark is named in\n{report}").into()),
    }
}

/// All that `verify` says of these `arguments`, in a folder that has only these `files`.
fn verdict(files: &[(&str, &[u8])], arguments: &[&str]) -> Result<String, Failed> {
    let folder = tempfile::tempdir()?;
    for (name, text) in files {
        fs::write(folder.path().join(name), text)?;
    }
    let run = finish(schist().current_dir(&folder).arg("verify").args(arguments), b"");
    Ok(run.stdout + &run.stderr)
}

fn with_racket() -> Outcome {
    let against = |source: &[u8]| {
        verdict(&[("a.s", ECHO), ("b.rkt", source), ("b.in", b"7")], &["a.s", "b.rkt"])
    };
    has_in_order(&against(b"(read)")?, &["ok, it exits with status 7, as b.rkt says"])?;
    has_in_order(&against(b"(+ 1 (read))")?, &["FAILED", "status 8", "status 7"])?;
    has_in_order(&against(b"(+ 1 #t)")?, &["status 7\n", "not compared with b.rkt"])?;
    let beside = verdict(&[("a.s", b"start:\njmp conclusion"), ("a.rkt", b"0")], &["a.s"])?;
    has_in_order(&beside, &["FAILED", "it reads `rax`, which was never set"])
}

fn with_python() -> Outcome {
    let against = |assembly: &[u8], golden: &[u8]| {
        verdict(&[("a.s", assembly), ("a.in", b"7\n"), ("a.golden", golden)], &["a.s"])
    };
    has_in_order(&against(PRINT, b"7\r\n")?, &["ok, it prints 7, as a.golden says"])?;
    has_in_order(&against(PRINT, b"8\n")?, &["FAILED", "should print 8", "prints 7"])?;
    has_in_order(&against(b"main:\nmovq $1, x", b"")?, &["ok, it prints nothing"])?;
    let alone = verdict(&[("a.s", PRINT), ("a.py", b"print(input_int())")], &["a.s", "a.py"])?;
    has_in_order(&alone, &["there is no a.golden"])
}

fn odd_files() -> Outcome {
    let of = |text: &[u8]| verdict(&[("a.s", text), ("a.in", b"7")], &["a.s"]);
    let windows = format!("\u{feff}{}", str::from_utf8(ECHO)?.replace('\n', "\r\n"));
    let wide = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
    for text in [windows.as_bytes(), &wide] {
        has_in_order(&of(text)?, &["ok, it exits with status 7"])?;
    }
    has_in_order(&of(b"")?, &["FAILED", "there is no label `main`"])?;
    has_in_order(&of(b"Traceback (most recent call last):")?, &["FAILED"])?;
    has_in_order(&of(b"\x7fELF\x02\x01\0\0\xff")?, &["FAILED", "is not text"])
}
