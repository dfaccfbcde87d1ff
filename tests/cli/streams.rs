//! Closed pipes, closed streams, full disks, scarce descriptors and odd names.

use super::{Folder, SCHIST, tests};
use crate::support::{Outcome, finish, same};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Command;

tests![
    closed_pipes_end_quietly,
    children_are_waited_for_though_sigchld_is_ignored,
    full_disks_are_errors,
    no_file_takes_the_place_of_a_closed_stream,
    dropped_ports_free_their_descriptors,
    live_ports_can_be_too_many,
    dropped_ports_report_lost_output,
    names_need_not_be_utf8,
];

fn closed_pipes_end_quietly(folder: &Folder) -> Outcome {
    folder.write("yes.scm", "(let loop () (display 'y) (loop))");
    folder.write("parent.scm", "(process \"true\") (let loop () (display 'y) (loop))");
    for line in
        ["exec schist --emit=asm yes.scm", "exec schist run parent.scm", "exec schist --help"]
    {
        let (reader, writer) = std::io::pipe()?;
        drop(reader);
        let output = folder.shell(line).stdout(writer).output()?;
        // A child of another test may hold the reading end for a moment, and then a short text
        // fits.
        if !output.status.success() {
            same(
                line,
                &format!("Some({})", libc::SIGPIPE),
                &format!("{:?}", output.status.signal()),
            )?;
        }
        same("the complaint", "", &String::from_utf8(output.stderr)?)?;
    }
    Ok(())
}

fn children_are_waited_for_though_sigchld_is_ignored(folder: &Folder) -> Outcome {
    folder.write("parent.scm", "(write (system \"exit 3\"))");
    let mut build = Command::new(SCHIST);
    build.arg("parent.scm");
    for (mut command, expected) in [(build, ""), (Command::new(folder.path("parent")), "3")] {
        // SAFETY: the call may be made between `fork` and `exec`.
        unsafe {
            command.current_dir(folder.path("")).pre_exec(|| {
                libc::signal(libc::SIGCHLD, libc::SIG_IGN);
                Ok(())
            })
        };
        let run = finish(&mut command, b"");
        same("the output", expected, &(run.stdout + &run.stderr))?;
    }
    Ok(())
}

fn full_disks_are_errors(folder: &Folder) -> Outcome {
    const FULL: &[&str] = &["cannot write", "No space left on device"];
    folder.write("one.scm", "1");
    folder.write("file.scm", "(write 1 (open-output-file \"/dev/full\"))");
    folder.complains("schist one.scm -o /dev/full", 1, FULL)?;
    folder.complains("schist --emit=asm one.scm > /dev/full", 1, FULL)?;
    folder.complains("schist --help > /dev/full", 1, FULL)?;
    folder.complains("schist run one.scm > /dev/full", 70, FULL)?;
    folder.complains("schist run file.scm", 70, FULL)
}

fn no_file_takes_the_place_of_a_closed_stream(folder: &Folder) -> Outcome {
    folder.write("both.scm", "(write 'file (open-output-file \"out\")) (write 'screen)");
    folder.complains("schist both.scm && ./both >&-", 70, &["cannot write to standard output"])?;
    folder.prints("cat out", "file")
}

/// The ports in `held` grow old before they are dropped, and `kept` outlives every collection.
fn dropped_ports_free_their_descriptors(folder: &Folder) -> Outcome {
    folder.write("in", "1");
    folder.write(
        "drop.scm",
        r#"(define (sum count term)
             (do ((i 0 (+ i 1)) (total 0 (+ total (term i)))) ((= i count) total)))
           (define (name prefix i) (string-append prefix (number->string i)))
           (define kept (open-output-file "kept"))
           (write 'before kept)
           (define held (map open-input-file (make-list 20 "in")))
           (sum 50 (lambda (i) (string-length (make-string 10000))))
           (set! held #f)
           (set! held (map open-input-file (make-list 20 "in")))
           (sum 200 (lambda (i) (write i (open-output-file (name "text" i))) 0))
           (sum 200 (lambda (i) (write-u8 i (open-binary-output-file (name "byte" i))) 0))
           (write (list (sum 200 (lambda (i) (read (open-input-file "in"))))
                        (sum 200 (lambda (i) (read-u8 (open-binary-input-file "in"))))
                        (sum 200 (lambda (i) (read (open-input-file (name "text" i)))))
                        (sum 200 (lambda (i) (read-u8 (open-binary-input-file (name "byte" i)))))
                        (sum 200 (lambda (i)
                                   (guard (found (#t found))
                                     (with-input-from-file "in" (lambda () (raise (read)))))))))
           (write 'after kept)"#,
    );
    for level in ["-O0", "-O2"] {
        folder.prints(&format!("schist {level} drop.scm"), "")?;
        for stress in [0, 1] {
            folder.prints(
                &format!("(ulimit -n 32; SCHIST_GC_STRESS={stress} ./drop) && cat kept"),
                "(200 9800 19900 19900 200)beforeafter",
            )?;
        }
    }
    Ok(())
}

fn live_ports_can_be_too_many(folder: &Folder) -> Outcome {
    folder.write(
        "hold.scm",
        r#"(define (open) (open-input-file "hold.scm"))
           (define all '())
           (define (hoard) (set! all (cons (open) all)) (hoard))
           (write (guard (failure (#t (file-error? failure))) (hoard)) (current-error-port))
           (open)
           (length all)"#,
    );
    let phrases = [
        "#terror: open-input-file: Too many open files: \"hold.scm\"",
        "at hold.scm:1:16, in open",
    ];
    folder.complains("schist -O0 hold.scm && ulimit -n 32 && ./hold", 70, &phrases)
}

fn dropped_ports_report_lost_output(folder: &Folder) -> Outcome {
    folder.write(
        "lose.scm",
        r#"(write 1 (open-output-file "/dev/full"))
           (write (length (make-list 100000 0)) (current-error-port))"#,
    );
    let phrases = ["100000", "cannot write to /dev/full: No space left"];
    folder.complains("schist run lose.scm", 70, &phrases)
}

/// The names have Latin-1, half a character, a surrogate, and the escape for a byte as real UTF-8.
fn names_need_not_be_utf8(folder: &Folder) -> Outcome {
    folder.write(
        "names.scm",
        r#"(define name (cadr (command-line)))
           (define (reread object)
             (let ((port (open-output-string)))
               (write object port)
               (read (open-input-string (get-output-string port)))))
           (with-output-to-file (string-append name ".out") (lambda () (write 'made)))
           (write (list (read (open-input-file name))
                        (map file-exists?
                             (list (get-environment-variable (string-append "V" name))
                                   (cdr (assoc (string-append "V" name)
                                               (get-environment-variables)))
                                   (reread name)
                                   (symbol->string (reread (string->symbol name)))
                                   (utf8->string (string->utf8 name))
                                   (string-map (lambda (c) (integer->char (char->integer c))) name)
                                   (string-foldcase (string-upcase name))))))
           (delete-file name)"#,
    );
    folder.prints("schist names.scm", "")?;
    for name in [r"caf\351", r"\316", r"\355\240\200", r"\364\217\273\251"] {
        let line = format!(
            r#"name=$(printf '{name}'); echo 5 > "$name"; env "V$name=$name" ./names "$name" &&
               cat "$name.out" && ! test -e "$name""#
        );
        folder.prints(&line, "(5 (#t #t #t #t #t #t #t))made")?;
    }
    Ok(())
}
