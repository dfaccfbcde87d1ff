//! The data in the page of `schist explore`. `tests/browser/` tests what the page does with them.

use crate::support::{Outcome, each_file, files, finish, is_source, same, schist, succeed};
use base64::Engine;
use libtest_mimic::{Failed, Trial};
use serde_json::Value;
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    let mut trials = each_file(
        "explore",
        files("tests/dumps").into_iter().filter(|path| is_source(path)),
        shows_dumps,
    );
    trials.extend([
        Trial::test("explore traces an expression to its assembly", traces_assembly),
        Trial::test("explore keeps program text out of the markup", escapes_text),
        Trial::test("explore rejects what it cannot do", rejects),
    ]);
    trials
}

fn data(page: &str) -> Result<Value, Failed> {
    let (_, rest) = page.split_once(r#"type="application/json">"#).ok_or("the page has no data")?;
    Ok(serde_json::from_str(rest.split("</script>").next().unwrap_or_default())?)
}

fn unpack(packed: &Value) -> Result<Value, Failed> {
    let bytes =
        base64::engine::general_purpose::STANDARD.decode(packed.as_str().ok_or("not a string")?)?;
    Ok(serde_json::from_slice(&miniz_oxide::inflate::decompress_to_vec_zlib(&bytes)?)?)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// The page has each pass's dump, just as `--emit` prints it.
fn shows_dumps(path: &Path) -> Outcome {
    let data =
        data(&succeed(schist().args(["explore", "-o", "-", "--compare=-O2"]).arg(path), "")?)?;
    for pipeline in data["pipelines"].as_array().unwrap() {
        let folder = tempfile::tempdir()?;
        let flags = text(&pipeline["flags"]).split(' ');
        succeed(schist().args(flags).args(["--emit=all", "-o"]).arg(folder.path()).arg(path), "")?;
        let (dumps, mut shown) = (files(folder.path()), Value::Null);
        for (position, dump) in dumps.iter().enumerate() {
            let step = &pipeline["steps"][position];
            if !step["listing"].is_null() {
                shown = unpack(&step["listing"])?;
            }
            let dump = std::fs::read_to_string(dump)?;
            let body = dump.split_inclusive('\n').skip(1).skip_while(|line| line.starts_with(";;"));
            same(text(&step["name"]), &body.collect::<String>(), text(&shown["text"]))?;
        }
    }
    Ok(())
}

fn traces_assembly() -> Outcome {
    let program = "(define (second pair) \"λ𝄞\" (cdr pair))\n(second '(1))";
    let data = data(&succeed(schist().args(["explore", "-", "-o", "-"]), program)?)?;
    let listing =
        unpack(&data["pipelines"][0]["steps"].as_array().unwrap().last().unwrap()["listing"])?;
    let start = program.split("(cdr").next().unwrap().encode_utf16().count();
    let runs: Vec<usize> = serde_json::from_value(listing["runs"].clone())?;
    let (mut at, mut traced) = (0, String::new());
    for (run, next) in runs.chunks(3).zip(runs.chunks(3).skip(1)) {
        at += run[0];
        if run[1..] == [start, start + "(cdr pair)".len()] {
            traced += &text(&listing["text"])[at..at + next[0]];
        }
    }
    let is_right =
        traced.contains("test al, 7") && traced.contains(" + 7]") && !traced.contains("r15");
    if is_right {
        Ok(())
    } else {
        Err(format!("the check and the load of `cdr` are not:\n{traced}").into())
    }
}

fn escapes_text() -> Outcome {
    let folder = tempfile::tempdir()?;
    let name = "<!--<script>.scm";
    std::fs::write(folder.path().join(name), "\"</script>\"")?;
    succeed(schist().args(["explore", name]).current_dir(&folder), "")?;
    let page = std::fs::read_to_string(folder.path().join(name).with_extension("html"))?;
    let count = |part: &str| page.matches(part).count();
    same(
        "the counts of tags",
        "2 2 0",
        &format!("{} {} {}", count("<script"), count("</script"), count("<!--")),
    )?;
    same("the command", "schist explore '<!--<script>.scm'", text(&data(&page)?["command"]))
}

fn rejects() -> Outcome {
    let cases = [
        ("tests/dumps/adder.scm --compare=fast", 2, "--compare takes -O and --closures"),
        ("tests/dumps/l5-adder.L5 --compare=--closures=env-flat", 2, "--closures is for Scheme"),
        ("tests/rejected/bad-dot.scm", 1, "bad-dot.scm:"),
    ];
    cases.into_iter().try_for_each(|(words, status, message)| {
        let finished = finish(schist().args(["explore", "-o", "-"]).args(words.split(' ')), b"");
        let is_right = finished.status == Some(status)
            && finished.stderr.contains(message)
            && finished.stdout.is_empty();
        if is_right {
            Ok(())
        } else {
            Err(format!("{words} gave {:?}:\n{}", finished.status, finished.stderr).into())
        }
    })
}
