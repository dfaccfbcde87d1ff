//! Closed pipes, closed streams and full disks.

use super::{Folder, tests};
use crate::support::{Outcome, same};
use std::os::unix::process::ExitStatusExt;

tests![
    closed_pipes_end_quietly,
    full_disks_are_errors,
    no_file_takes_the_place_of_a_closed_stream
];

fn closed_pipes_end_quietly(folder: &Folder) -> Outcome {
    folder.write("yes.scm", "(let loop () (display 'y) (loop))");
    for line in [
        "exec schist --emit=asm yes.scm",
        "exec schist run yes.scm",
        "exec schist --help",
    ] {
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
    folder.write(
        "both.scm",
        "(write 'file (open-output-file \"out\")) (write 'screen)",
    );
    folder.complains(
        "schist both.scm && ./both >&-",
        70,
        &["cannot write to standard output"],
    )?;
    folder.prints("cat out", "file")
}
