//! The playground's answers, from the native compiler. `tests/browser/` tests the site itself.

use crate::support::{Outcome, each_file, files, finish, has_in_order, is_source, same, schist};
use libtest_mimic::{Failed, Trial};
use schist::common::collections::OrderedSet;
use schist::passes::options::{Dialect, HIGHEST_LEVEL, Options};
use schist::passes::pipeline::pipeline;
use schist::teaching::playground::Playground;
use serde_json::{Value, json};
use std::path::Path;

pub fn trials() -> Vec<Trial> {
    let examples = files("playground/examples").into_iter().filter(|path| is_source(path));
    let others = ["examples/counter.scm", "tests/verify/sound/recursion.scm"].map(Into::into);
    let mut trials = each_file("playground", examples.chain(others), |path| {
        schist::driver::with_large_stack(|| every_pass(path))?
    });
    trials.extend([
        Trial::test("playground errors are the executable's", errors_are_the_executables),
        Trial::test("playground closures are filed under their lambdas", closures_are_the_users),
        Trial::test("playground raw words are not values", raw_words_are_not_values),
        Trial::test("playground checks a long run as far as it goes", long_runs_are_compared),
    ]);
    trials
}

fn answer(program: &str, flags: &str, ask: &str, mut more: Value) -> Result<Value, Failed> {
    let options = Options::default().variations().find(|it| it.to_string() == flags).unwrap();
    let index = pipeline(options).iter().position(|pass| more["pass"] == pass.name).unwrap_or(0);
    for (name, value) in [
        ("program", json!(program)),
        ("flags", json!(flags)),
        ("ask", json!(ask)),
        ("index", json!(index)),
        ("moments", json!(2000)),
    ] {
        more[name] = value;
    }
    Ok(Playground::default().answer(&more)?)
}

fn errors_are_the_executables() -> Outcome {
    let folder = tempfile::tempdir()?;
    for (program, marked) in [
        ("(length 5)", "(length 5)"),
        ("(display 1)\n(zero? '())", "(zero? '())"),
        ("(define (f n) (if (= n 0) (even? 'a) (+ 1 (f (- n 1)))))\n(f 3)", "(even? 'a)"),
        ("(display (list car map))\n(car (lambda () 1))", "(car (lambda () 1))"),
        ("(map even? '(a))", "(map even? '(a))"),
        ("(for-each (lambda (x) (car x)) '(1))", "(car x)"),
        ("(define (f x) x)\n(list ((car (list f))))", "((car (list f)))"),
        ("(define (f) (error \"bad\" 1 2) 3)\n(list (f))", "(error \"bad\" 1 2)"),
        (
            "(display (guard (e (#t (error-object-message e))) (zero? 'a)))\n(list-tail '(1) 2)",
            "(list-tail '(1) 2)",
        ),
    ] {
        std::fs::write(folder.path().join("program.scm"), program)?;
        for flags in ["-O0", "-O2"] {
            let run =
                finish(schist().current_dir(&folder).args(["run", flags, "program.scm"]), b"");
            let outcome = answer(program, flags, "output", json!({}))?;
            let text = |name: &str| outcome[name].as_str().unwrap();
            same(
                program,
                &(run.stdout + run.stderr.trim_end()),
                &[text("output"), text("text")].concat(),
            )?;
            let [start, end] = [0, 1].map(|at| outcome["origin"][at].as_u64().unwrap() as usize);
            same("what is marked", marked, &program[start..end])?;
            let traced = answer(program, flags, "trace", json!({ "pass": "parse-scheme" }))?;
            assert!(
                traced["outcome"] == outcome || program.starts_with("(display ("),
                "{program}: {}",
                traced["outcome"]
            );
        }
    }
    Ok(())
}

fn closures_are_the_users() -> Outcome {
    let program = "(let ([n 1]) (let ([f (lambda () n)]) (letrec ([g (lambda () f)]) g)))";
    let styles = ["env-flat", "env-shared", "env-known"].map(|it| format!("-O0 --closures={it}"));
    for flags in styles.iter().map(String::as_str).chain(["-O0", "-O0 --lang=p423"]) {
        let objects = answer(program, flags, "objects", json!({}))?;
        let closures = objects
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["role"] == "closure" && it["isWritten"] == true);
        let origin =
            |closure: &Value| [0, 1].map(|at| closure["origin"][at].as_u64().unwrap() as usize);
        let mut texts =
            Vec::from_iter(closures.map(origin).map(|[start, end]| &program[start..end]));
        texts.sort();
        same(flags, "(lambda () f) (lambda () n)", &texts.join(" "))?;
    }
    Ok(())
}

/// Multiplying untags a 6, which has the bits of `#f`.
fn raw_words_are_not_values() -> Outcome {
    let program = "(let ([f (lambda (a b) (cons (* a b) (* b a)))]) ((car (cons f f)) 6 6))";
    for (flags, pass) in [
        ("-O0", "generate-x86-64"),
        ("-O0 --lang=p423", "specify-representation"),
        ("-O0 --lang=p423", "assign-frame"),
        ("-O0 --lang=p423", "generate-x86-64"),
    ] {
        let trace = answer(program, flags, "trace", json!({ "pass": pass }))?;
        let values = trace["values"].as_array().unwrap();
        let readings = |test: &dyn Fn(&Value) -> bool| {
            OrderedSet::from_iter(
                values.iter().filter(|it| test(it)).map(|it| it[2].as_str().unwrap()),
            )
        };
        same(
            &format!("6 after {pass}"),
            r#"{"raw"}"#,
            &format!("{:?}", readings(&|it| it[1] == "6")),
        )?;
        let is_label = |it: &Value| it[0].as_str().unwrap().starts_with("f$");
        assert!(readings(&is_label).iter().all(|&it| it == "code"), "code after {pass}");
    }
    Ok(())
}

fn long_runs_are_compared() -> Outcome {
    let program = "(let loop ([n 0]) (display n) (loop (+ n 1)))";
    let made =
        answer(program, "-O0", "exercise", json!({ "pass": "uncover-free" }))?["made"].take();
    let check = |attempt: String| {
        answer(program, "-O0", "check", json!({ "pass": "uncover-free", "attempt": attempt }))
    };
    let right = made.as_str().unwrap();
    same(
        "the verdict",
        r#"{"isPartial":true,"messages":[],"notes":[]}"#,
        &check(right.replace("'1", "(+ '0 '1)"))?.to_string(),
    )?;
    has_in_order(&check(right.replace("'1", "'2"))?.to_string(), &["output changes"])
}

/// After each pass, the trace ends as the source does, and Schist's own output passes the check.
fn every_pass(path: &Path) -> Outcome {
    let (program, mut playground) = (std::fs::read_to_string(path)?, Playground::default());
    let dialect = Dialect::of_extension(&path.extension().unwrap().to_string_lossy());
    for level in [0, HIGHEST_LEVEL] {
        let options = Options { level, dialect, ..Options::default() };
        let mut ask = |ask: &str, index: usize, attempt: &Value| -> Result<Value, Failed> {
            Ok(playground.answer(&json!({
                "ask": ask, "index": index, "attempt": attempt,
                "program": program, "flags": options.to_string(), "moments": 5000,
            }))?)
        };
        let source = ask("output", 0, &Value::Null)?;
        same("the ending", "\"end\"", &source["kind"].to_string())?;
        for (index, pass) in pipeline(options).iter().enumerate() {
            let trace = ask("trace", index, &Value::Null)?;
            same(&pass.name, &source.to_string(), &trace["outcome"].to_string())?;
            let moments = trace["moments"].as_array().unwrap();
            if let Some(moment) = moments.iter().find(|moment| moment[0] == moment[1]) {
                return Err(format!("after {}, {moment} has no place", pass.name).into());
            }
            if moments.is_empty() && level == 0 {
                return Err(format!("after {} there are no steps", pass.name).into());
            }
            if pass.output.is_some() {
                let made = ask("exercise", index, &Value::Null)?["made"].take();
                let verdict = ask("check", index, &made)?.to_string();
                same(&pass.name, r#"{"isPartial":false,"messages":[],"notes":[]}"#, &verdict)?;
            }
        }
    }
    Ok(())
}
