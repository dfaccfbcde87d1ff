//! Where executables go, and what happens when a build goes wrong.

use super::{Folder, tests};
use crate::support::{Outcome, same};
use std::fs;
use std::os::unix::process::{CommandExt, ExitStatusExt};

tests![
    output_is_named_after_the_source,
    sources_are_never_overwritten,
    failure_leaves_the_old_output,
    missing_or_failing_cc_is_explained,
    parallel_builds_give_the_same_bytes,
    interruption_leaves_nothing,
    static_executables_need_no_loader,
    hello_world_is_under_a_megabyte,
    run_passes_on_arguments_and_status,
];

fn output_is_named_after_the_source(folder: &Folder) -> Outcome {
    folder.write("two words.SCM", "1");
    folder.write("-dash.scm", "2");
    folder.prints("schist 'two words.SCM' && './two words'", "1\n")?;
    folder.prints("schist -- -dash.scm && ./-dash", "2\n")?;
    folder.prints("echo 3 | schist - -o -three && ./-three", "3\n")?;
    same(
        "the folder",
        "-dash -dash.scm -three two words two words.SCM",
        &folder.listing(),
    )
}

fn sources_are_never_overwritten(folder: &Folder) -> Outcome {
    let sources = [
        ("plain", "1"),
        ("main.scm", "(include \"part\")"),
        ("part", "2"),
        ("main.scm.old", "3"),
    ];
    sources
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    for line in [
        "schist plain",
        "schist main.scm -o part",
        "schist main.scm.old",
        "schist --emit=asm main.scm -o ./main.scm",
        "ln -s plain link; schist plain -o link",
        "schist - -o plain < plain",
    ] {
        folder.complains(line, 2, &["is a source file"])?;
    }
    sources
        .iter()
        .try_for_each(|(name, text)| same(name, text, &String::from_utf8(folder.read(name))?))
}

fn failure_leaves_the_old_output(folder: &Folder) -> Outcome {
    folder.write("bad.scm", "(car");
    folder.write("good.scm", "1");
    folder.write("out", "old");
    folder.complains("schist bad.scm -o out", 1, &["never closed"])?;
    folder.complains("CC=false schist good.scm -o out", 1, &["`false` failed"])?;
    folder.prints("cat out", "old")?;
    same("the folder", "bad.scm good.scm out", &folder.listing())
}

fn missing_or_failing_cc_is_explained(folder: &Folder) -> Outcome {
    folder.write("one.scm", "1");
    folder.write("broken", "echo 'out of order' >&2; exit 3");
    folder.complains(
        "CC=./absent schist one.scm",
        1,
        &["cannot run `./absent`", "install gcc or clang"],
    )?;
    folder.complains(
        "CC='sh broken' schist one.scm",
        1,
        &["needs gcc or clang", "out of order"],
    )?;
    folder.complains("CC=true schist one.scm", 1, &["made no executable"])?;
    folder.prints(
        "export CC=./absent; schist check one.scm && schist --emit=asm one.scm | grep -c '^main:'",
        "1\n",
    )
}

fn parallel_builds_give_the_same_bytes(folder: &Folder) -> Outcome {
    folder.write("one.scm", "(map (lambda (x) (cons x 'y)) '(1 2.5))");
    folder.prints(
        "for out in a a b; do schist one.scm -o $out & done; wait; cmp a b && ./a",
        "((1 . y) (2.5 . y))\n",
    )?;
    same("the folder", "a b one.scm", &folder.listing())
}

/// The stand-in for `cc` makes a scratch file of its own, signals the compiler and never finishes.
fn interruption_leaves_nothing(folder: &Folder) -> Outcome {
    folder.write("one.scm", "1");
    for (name, signal) in [
        ("INT", libc::SIGINT),
        ("TERM", libc::SIGTERM),
        ("HUP", libc::SIGHUP),
    ] {
        folder.write(
            "slow",
            format!("touch \"$TMPDIR/part.o\"; kill -{name} $PPID; sleep 60"),
        );
        let mut shell = folder.shell("CC='sh slow' exec schist one.scm");
        // The tests may have been started with the signal ignored, which the compiler would
        // respect.
        // SAFETY: the child makes one signal-safe call.
        unsafe {
            shell.pre_exec(move || {
                libc::signal(signal, libc::SIG_DFL);
                Ok(())
            })
        };
        same(
            "the signal",
            &format!("Some({signal})"),
            &format!("{:?}", shell.status()?.signal()),
        )?;
        same("the folder", "one.scm slow", &folder.listing())?;
    }
    Ok(())
}

fn static_executables_need_no_loader(folder: &Folder) -> Outcome {
    folder.write("one.scm", "(list (cdr (command-line)) (exp 0.0))");
    folder.prints(
        "schist --static one.scm && ./one word",
        "((\"word\") 1.0)\n",
    )?;
    folder.prints(
        "schist one.scm -o shared; readelf -l one shared | grep -c INTERP",
        "1\n",
    )
}

fn hello_world_is_under_a_megabyte(folder: &Folder) -> Outcome {
    folder.write("hello.scm", fs::read("examples/hello.scm")?);
    folder.prints("schist hello.scm && ./hello", "Hello, world!\n")?;
    let bytes = folder.read("hello").len();
    if bytes < 1_000_000 {
        Ok(())
    } else {
        Err(format!("it has {bytes} bytes").into())
    }
}

fn run_passes_on_arguments_and_status(folder: &Folder) -> Outcome {
    folder.write("echo.scm", "(write (command-line)) (exit 7)");
    folder.prints(
        "schist run echo.scm -O0 --help; echo $?",
        "(\"echo.scm\" \"-O0\" \"--help\")7\n",
    )?;
    same("the folder", "echo.scm", &folder.listing())
}
