//! `schist explain`.

use crate::support::{Outcome, finish, has_in_order, same, schist, succeed};
use libtest_mimic::Trial;
use schist::passes::pipeline::every_pass;
use schist::teaching::explain::{Palette, code, describe_with_code, diff};

pub fn trials() -> Vec<Trial> {
    vec![
        Trial::test("explain finds every pass by its name alone", finds_every_pass),
        Trial::test("explain follows the flags", follows_flags),
        Trial::test("explain marks the change of grammar", marks_grammar),
        Trial::test("explain shows what changes in each dialect", shows_changes),
        Trial::test("explain colours the words that changed", colours_words),
        Trial::test("explain shows the code after the example", shows_code),
        Trial::test("explain highlights the code and changes none of it", highlights_code),
        Trial::test("explain shows code that a handout does not", handouts_lack_code),
        Trial::test("explain rejects what it cannot do", rejects),
    ]
}

fn explain(words: &str, input: &str) -> Result<String, libtest_mimic::Failed> {
    succeed(schist().arg("explain").args(words.split(' ')).env("CC", "/no/such/compiler"), input)
}

fn has(text: &str, part: &str) -> Outcome {
    if text.contains(part) { Ok(()) } else { Err(format!("`{part}` is not in:\n{text}").into()) }
}

fn finds_every_pass() -> Outcome {
    every_pass()
        .iter()
        .try_for_each(|(pass, _)| has(&explain(&pass.name, "")?, &format!("{} (stage", pass.name)))
}

fn follows_flags() -> Outcome {
    for (pass, options) in every_pass().iter().filter(|(pass, _)| pass.name.starts_with("convert-"))
    {
        has(&explain(&format!("{} {options}", pass.name), "")?, pass.header().prose.trim_end())?;
    }
    has(&explain("drop-captures", "")?, "runs with -O0 --closures=env-known")?;
    has(
        &explain("convert-closures", "")?,
        "schist explain convert-closures -O0 --closures=env-shared",
    )
}

fn marks_grammar() -> Outcome {
    let text = explain("uncover-free", "")?;
    let marked = text
        .lines()
        .skip_while(|line| !line.starts_with("Grammar:"))
        .map(str::split_whitespace)
        .map(Vec::from_iter);
    let marked: Vec<String> = marked
        .filter(|words| matches!(words[..], ["-" | "+", ..]))
        .map(|words| words.join(" "))
        .collect();
    let expected =
        "- Lambda ::= (lambda Formals Expr)\n+ Lambda ::= (lambda Formals (free (Var ...) Expr))";
    same("the marked rules", expected, &marked.join("\n"))
}

fn shows_changes() -> Outcome {
    let text = explain("uncover-free -", "(lambda (x) x)")?;
    let (before, after) = ("(lambda (x.1) x.1)", "(lambda (x.1) (free () x.1))");
    has(
        &text,
        &format!("- (letrec ([anon.2 {before}]) anon.2)\n+ (letrec ([anon.2 {after}]) anon.2)\n"),
    )?;
    has(&explain("parse-scheme -", "(when 1 2)")?, "- (when 1 2)\n")?;
    has(
        &explain("optimize-direct-call -", "1")?,
        "optimize-direct-call changes nothing in <stdin>.",
    )?;
    has(&explain("l4 tests/dumps/l5-adder.L5", "")?, "+++ tests/dumps/l5-adder.L5, after")?;
    has(&explain("convert-assignments tests/dumps/typed-adders.rkt", "")?, "--lang=typed)")
}

fn colours_words() -> Outcome {
    let [coloured, plain] =
        [true, false].map(|is_coloured| diff("(f\n a)\n", "(f\n  b)\n", Palette { is_coloured }));
    same("the plain difference", "  (f\n-  a)\n+   b)\n", &plain)?;
    has(&coloured, "\x1b[1;4;31ma\x1b[0m")?;
    has(&coloured, "\x1b[1;4;32mb\x1b[0m")
}

fn shows_code() -> Outcome {
    let text = explain("uncover-free", "")?;
    has_in_order(
        &text,
        &[
            "After:",
            "\nCode: passes/closures/uncover_free.rs",
            "\n    pub fn uncover_free(",
            "\nGrammar:",
        ],
    )?;
    for (pass, _) in every_pass() {
        same(pass.path, pass.source, &std::fs::read_to_string(pass.path)?)?;
        let code = code(&pass);
        let (start, rest) = code.split_once("\n// ... and ").unwrap_or((&code, "0"));
        let (header, left_out) = pass.source.split_once(start).ok_or(pass.name.clone())?;
        assert!(header.lines().all(|line| line.starts_with("//!") || line.is_empty()));
        let count = left_out.trim_start_matches('\n').lines().count().to_string();
        same(&pass.name, &count, rest.trim_end_matches(" more lines\n"))?;
    }
    Ok(())
}

fn highlights_code() -> Outcome {
    for (pass, options) in every_pass() {
        let [coloured, plain] = [true, false]
            .map(|is_coloured| describe_with_code(&pass, options, Palette { is_coloured }));
        has(&coloured, "\x1b[35mfn\x1b[0m ")?;
        let pieces = coloured.split("\x1b[").skip(1);
        let bare = pieces.map(|piece| piece.split_once('m').map_or(piece, |(_, text)| text));
        same(&pass.name, &plain, &String::from_iter(bare))?;
    }
    Ok(())
}

fn handouts_lack_code() -> Outcome {
    let folder = tempfile::tempdir()?;
    succeed(schist().args(["exercise", "uncover-free", "-o"]).arg(folder.path()), "")?;
    let handout = std::fs::read_to_string(folder.path().join("README.md"))?;
    has_in_order(&handout, &["After:", "Grammar:"])?;
    assert!(!handout.contains("fn "), "the handout has Rust in it:\n{handout}");
    Ok(())
}

fn rejects() -> Outcome {
    let cases = [
        ("uncover-fre", 2, "did you mean `uncover-free`?"),
        ("reveal-function", 2, "did you mean `reveal-functions`?"),
        ("inline-procedures -O0", 2, "it runs with -O2"),
        ("uncover-free tests/dumps/l5-adder.L5", 2, "does not run with -O0 --lang=l5"),
        ("uncover-free missing.scm", 2, "cannot read missing.scm"),
        ("uncover-free tests/rejected/bad-dot.scm", 1, "bad-dot.scm:"),
    ];
    cases.into_iter().try_for_each(|(words, status, message)| {
        let finished = finish(schist().arg("explain").args(words.split(' ')), b"");
        same(words, &format!("{:?}", Some(status)), &format!("{:?}", finished.status))?;
        has(&finished.stderr, message)
    })
}
