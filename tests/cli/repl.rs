//! `schist repl`. Building its executable is slow, so one test tries everything with one cache.

use super::interactive::Dialogue;
use super::{Folder, tests};
use crate::support::{Outcome, has_in_order, same};

tests![the_repl];

const REPL: &str = "HOME=$PWD XDG_CACHE_HOME= XDG_STATE_HOME= TERM=xterm exec schist repl";

fn the_repl(folder: &Folder) -> Outcome {
    from_a_pipe(folder)?;
    let kept = folder.run("ls -i .cache/schist").stdout;
    has_in_order(&kept, &["repl-"])?;
    on_a_terminal(folder)?;
    same("the cache", &kept, &folder.run("ls -i .cache/schist").stdout)
}

fn from_a_pipe(folder: &Folder) -> Outcome {
    folder.prints("mkdir own", "")?;
    folder.write("own/first.scm", "(load \"second\")");
    folder.write("own/second.scm", "(define (double n) (* 2 n))");
    folder.write(
        "tools.sld",
        "(define-library (tools) (import (scheme base)) (export ten) (begin (define ten 10)))",
    );
    folder.write(
        "typed",
        [
            "(define (use n) (double n)) (use 2)",
            "(car 1)",
            "(define (double n) (list n n)) (use 2)",
            "(define (waiting) ten) (import (tools) (srfi 13))",
            "(values (waiting) (string-pad \"7\" 2))",
            "(define (deep) (+ 1 (deep))) (deep)",
            "(if #f (begin #\\nothing",
            "  'ignored))",
            "(define (unless) (if)) (unless #f 'kept)",
            ",emit",
            "(read) datum",
            ",expand (when ten 1)",
            ",emit uncover-free (use 1)",
            "(exit 3)",
        ]
        .join("\n"),
    );
    let run = folder.run(&format!("SCHIST_STACK_LIMIT=1M {REPL} own/first.scm < typed"));
    same("the status", "Some(3)", &format!("{:?}", run.status))?;
    let (values, rest) = run.stdout.split_once("(if ").unwrap_or((&run.stderr, ""));
    same("the values", "4\n(2 2)\n10\n\" 7\"\nkept\ndatum\n", values)?;
    has_in_order(rest, &["ten.", ";; After uncover-free", "double.", "(free (double."])?;
    has_in_order(
        &run.stderr,
        &[
            "error: car: expected a pair, but got 1",
            "stack",
            "error: ",
            "nothing",
            "malformed",
            ",emit PASS",
        ],
    )
}

fn on_a_terminal(folder: &Folder) -> Outcome {
    let mut terminal = Dialogue::at_a_screen(folder.shell(REPL))?;
    let mut answers = |typed: &str, shown: &str| {
        terminal.wait_for("> ")?;
        terminal.say(typed)?;
        terminal.wait_for(shown)
    };
    answers("(define (triple n)\r(* 3 n))\r", "\x1b[?2004l")?;
    answers("(tripl\t 14)\r", "\n42\r\n")?;
    answers("(triple 6)\r(triple 14)\r", "\n42\r\n")?;
    // The last entry again, with a digit taken out.
    answers("\x1b[A\x02\x7f\r", "\n3\r\n")?;
    answers("(begin (display 'spinning) (newline) (let spin () (spin)))\r", "\nspinning\r\n")?;
    terminal.say("\x03")?;
    terminal.wait_for("stopped")?;
    terminal.wait_for("> ")?;
    terminal.say("(triple 5)")?;
    terminal.wait_for("\x1b[7m(")?;
    terminal.say("\r")?;
    terminal.wait_for("\n15\r\n")?;
    has_in_order(
        &folder.run("cat .local/state/schist/history").stdout,
        &["(triple 14)", "(triple 5)"],
    )
}
