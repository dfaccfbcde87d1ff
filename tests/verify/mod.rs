//! `schist verify` and `--replace`: sound pipelines pass, and each kind of wrong pass is named.

mod corpus;
mod exceptions;
mod forgeries;
mod wrong_passes;

use crate::support::{
    Outcome, each_file, files, finish, has_in_order, is_source, same, schist, succeed,
};
use libtest_mimic::Trial;
use std::fs;
use std::path::Path;
use std::process::Command;

const COUNTER: &str = "tests/verify/counter.scm";

pub fn trials() -> Vec<Trial> {
    let sound = files("tests/verify/sound").into_iter().filter(|path| is_source(path));
    let mut trials = each_file("verify", sound, |path| {
        ["-O0", "-O2"].iter().try_for_each(|level| passes_fully(&[level], path))
    });
    let others = [
        ("each closure style", closure_styles as fn() -> Outcome),
        ("the example pass", example_pass),
        ("counts many files", many_files),
        ("says what it cannot interpret", obstacles),
        ("compares executables where it cannot interpret", executables),
        ("says what it cannot compare", caveat),
        ("gives an executable's messages", messages),
        ("a direct call with another closure", another_closure),
        ("a dump of another pass", mistaken_dump),
        ("replays standard input", replayed_input),
        ("without a C compiler", no_c_compiler),
        ("replacements when building", building),
        ("a command gets no code of a new shape", familiar_code),
        ("misused replacements", misuse),
        ("an edited dump", edited_dump),
        ("ends what a command started", process_group),
    ];
    trials.extend(others.map(|(name, test)| Trial::test(format!("verify {name}"), test)));
    trials.extend(wrong_passes::trials());
    trials.extend(forgeries::trials());
    trials.extend(corpus::trials());
    trials
}

/// Runs `command`, which must end with `status` and print each of `fragments`, in that order.
fn expect(command: &mut Command, input: &str, status: i32, fragments: &[&str]) -> Outcome {
    let run = finish(command, input.as_bytes());
    let printed = run.stdout + &run.stderr;
    if has_in_order(&printed, fragments).is_ok() && run.status == Some(status) {
        return Ok(());
    }
    Err(format!(
        "expected status {status} and {fragments:#?}, but got {:?} and:\n{printed}",
        run.status
    )
    .into())
}

fn passes_fully(flags: &[&str], path: &Path) -> Outcome {
    expect(
        schist().arg("verify").args(flags).arg(path),
        "",
        0,
        &["passes checked\n1 passed, 0 failed\n"],
    )
}

fn closure_styles() -> Outcome {
    let flags = ["--closures=env-flat", "--closures=env-shared", "--closures=env-known", "-O1"];
    flags.iter().try_for_each(|flag| {
        passes_fully(&["-O0", flag], Path::new("tests/verify/sound/calls.scm"))
    })
}

fn example_pass() -> Outcome {
    let folder = tempfile::tempdir()?;
    let pass = folder.path().join("uncover-free");
    succeed(schist().arg("examples/uncover-free.scm").arg("-o").arg(&pass), "")?;
    let replacement = format!("--replace=uncover-free='{}'", pass.display());
    passes_fully(&["-O0", &replacement], Path::new("tests/verify/sound/calls.scm"))?;
    passes_fully(&["-O2", &replacement], Path::new("tests/verify/loop.scm"))?;
    same("the result", "9\n", &succeed(schist().args(["run", &replacement, COUNTER]), "")?)
}

fn many_files() -> Outcome {
    let files = [COUNTER, "-", "tests/verify/absent.scm"];
    let verdicts = [
        "counter.scm: ok",
        "-: FAILED to compile",
        "`y`",
        "absent.scm: FAILED",
        "cannot read",
        "1 passed, 2 failed\n",
    ];
    expect(schist().args(["verify", "-O0"]).args(files), "((lambda (x) y) 1)", 1, &verdicts)
}

fn obstacles() -> Outcome {
    let cases = [
        ("(current-jiffy)", "it needs `current-jiffy`"),
        ("(let loop () (loop))", "it is still running after 5000 steps"),
        ("(make-vector 1000000000)", "it uses more memory"),
        // A service prints this tree of 2^60 leaves, and must be stopped inside.
        (
            "(do ([n 60 (- n 1)] [x 1 (cons x x)]) ((= n 0) (write x (open-output-string))))",
            "it is still running after 5000 steps",
        ),
    ];
    cases.iter().try_for_each(|(program, obstacle)| {
        let fragments = [
            "verify cannot interpret this program: ",
            obstacle,
            "1 file passed with a part",
            "1 passed, 0 failed",
        ];
        expect(schist().args(["verify", "-O0", "--steps=5000", "-"]), program, 0, &fragments)
    })
}

fn executables() -> Outcome {
    let program = "(+ 6 (if (current-jiffy) 7 0))";
    let verify = |edit: &str, status, fragments: &[&str]| {
        let replacement = wrong_passes::edited("check-letrec", "split-case-lambda", &[], edit);
        expect(schist().args(["verify", "-O0", &replacement, "-"]), program, status, fragments)
    };
    verify("s/(+ /(* /", 1, &["FAILED at check-letrec", "13", "42"])?;
    verify("", 0, &["compared with that of the built-in passes", "1 passed"])
}

/// The executable's message names the procedure that the program called, which no dump records.
fn caveat() -> Outcome {
    let program = "(guard (error [#t (error-object-message error)]) (apply car 1 2 (list)))";
    let note = "cannot compare the executable: it may depend on the name in an error's message";
    expect(schist().args(["verify", "-O0", "-"]), program, 0, &[note, "1 passed, 0 failed"])?;
    // To catch an error is no excuse, unless the program looks at its words.
    let wrong = wrong_passes::edited("check-letrec", "split-case-lambda", &[], "s/'41/'42/");
    let program = "(guard (error [#t 41]) (car 1))";
    expect(schist().args(["verify", "-O0", &wrong, "-"]), program, 1, &["FAILED at check-letrec"])
}

/// The message is seen by way of a pass that takes the error away.
fn messages() -> Outcome {
    let wrong = "--replace=check-letrec=echo \"'1\"";
    let programs = [
        "(vector-ref (vector 1 2) 5)",
        "(substring \"abc\" 2 1)",
        "(read (open-input-string \"(a . )\"))",
        "(raise (list 'a \"b\"))",
    ];
    programs.iter().try_for_each(|program| {
        let report = finish(schist().args(["run", "-O0", "-"]), program.as_bytes()).stderr;
        let message = report.lines().next().and_then(|line| line.strip_prefix("error: "));
        let message = format!("stops with an error: {}\n", message.ok_or("there is no error")?);
        expect(schist().args(["verify", "-O0", wrong, "-"]), program, 1, &[&message])
    })
}

fn another_closure() -> Outcome {
    let dump =
        "(letrec ([f$1 (lambda (cp.3) (bind-free (cp.3) '1))] [g$2 (lambda (cp.4) (bind-free (cp.4) '2))])
                  (closures ([f.1 f$1] [g.2 g$2]) (f$1 g.2)))";
    let message = "the closure of `f$1` is `f.1`, but it is given `g.2`";
    expect(schist().args(["check", "--from=optimize-known-call", "-"]), dump, 1, &[message])
}

fn mistaken_dump() -> Outcome {
    let dump = succeed(schist().args(["--emit=uncover-free", COUNTER]), "")?;
    expect(
        schist().args(["check", "--from=lift-letrec", "-"]),
        &dump,
        1,
        &["read it with --from=uncover-free"],
    )
}

fn replayed_input() -> Outcome {
    let folder = tempfile::tempdir()?;
    let program = folder.path().join("subtract.rkt");
    fs::write(&program, "(- (read) (read))")?;
    let wrong = wrong_passes::edited("type-check", "parse-typed", &["--lang=typed"], "s/(- /(+ /");
    expect(
        schist().args(["verify", &wrong]).arg(&program),
        "50 8",
        1,
        &["FAILED at type-check", "42", "58"],
    )?;
    expect(
        schist().arg("verify").args([&program, &program]),
        "50 8",
        0,
        &["checked\n2 passed, 0 failed"],
    )
}

fn no_c_compiler() -> Outcome {
    let fragments =
        ["the executable was not compared, because there is no C compiler", "1 passed, 0 failed"];
    expect(
        schist().args(["verify", "-O0", COUNTER]).env("CC", "tests/verify/absent-cc"),
        "",
        0,
        &fragments,
    )
}

fn building() -> Outcome {
    let (first, second) =
        ("--replace=check-letrec=sed s/+/*/", "--replace=protect-letrec=sed s/6/7/");
    same("the result", "49\n", &succeed(schist().args(["run", first, second, "-"]), "(+ 6 7)")?)?;
    expect(schist().args(["--emit=check-letrec", first, "-"]), "(+ 6 7)", 0, &["(* '6 '7)"])?;
    expect(
        schist().args(["run", "--replace=parse-scheme=cat", "-"]),
        "(+ '6 7)",
        1,
        &["expected Expr, but found `7`", "<after parse-scheme>:1:7"],
    )
}

fn familiar_code() -> Outcome {
    let program =
        "(define (depth tree) (if (pair? tree) (+ 1 (depth (car tree))) 0)) (depth (read))";
    let jumps = |flags: &[&str]| {
        let dump = succeed(schist().args(["-O2", "-"]).args(flags), program);
        dump.map(|dump| dump.contains("(label return$").to_string())
    };
    same("whether it recurs by jumping", "true", &jumps(&["--emit=recur-by-jumping"])?)?;
    let replaced = ["--replace=generate-x86-64=cat", "--emit=asm"];
    same("whether it does for a command", "false", &jumps(&replaced)?)
}

fn misuse() -> Outcome {
    let cases: [(&[&str], &str); 4] = [
        (&["--replace=uncover-free"], "expected a pass and a command"),
        (&["--replace=uncover-fre=cat"], "did you mean `uncover-free`?"),
        (&["--replace=check-letrec=cat", "--replace=check-letrec=cat"], "replaced twice"),
        (&["--replace=lift-letrec=cat"], "leaves it out"),
    ];
    cases.iter().try_for_each(|(flags, message)| {
        expect(schist().args(["--emit=uncover-free", COUNTER]).args(*flags), "", 2, &[message])
    })
}

fn edited_dump() -> Outcome {
    let dump = succeed(schist().args(["--emit=uncover-free", COUNTER]), "")?
        .replace("(free (x.1 n.2)", "(free (n.2)");
    expect(
        schist().args(["run", "--from=uncover-free", "-"]),
        &dump,
        1,
        &["`x.1` is missing from this `free` list", "<stdin>:"],
    )
}

/// The sleeper holds the command's output open, so that can be read to its end only if it is
/// killed.
fn process_group() -> Outcome {
    let replacement = "--replace=check-letrec=sleep 600 & cat";
    same("the result", "9\n", &succeed(schist().args(["run", replacement, COUNTER]), "")?)
}
