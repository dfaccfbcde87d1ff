//! Programs that the compiler must refuse, each with the whole of its message in `NAME.err`.

use crate::support::{each_file, files, finish, is_source, same, same_as_file, schist};
use libtest_mimic::Trial;

pub fn trials() -> Vec<Trial> {
    each_file(
        "reject",
        files("tests/rejected").into_iter().filter(|path| is_source(path)),
        |path| {
            let mut command = schist();
            command
                .current_dir(path.parent().unwrap())
                .arg("--emit=asm")
                .arg(path.file_name().unwrap());
            // A dump names the pass that it follows in its first line.
            let text = String::from_utf8_lossy(&std::fs::read(path)?).into_owned();
            let pass = text.strip_prefix(";; After ").and_then(|title| title.split(',').next());
            let run = finish(command.args(pass.map(|pass| format!("--from={pass}"))), b"");
            same("the exit status", "Some(1)", &format!("{:?}", run.status))?;
            same_as_file(&path.with_extension("err"), &run.stderr)
        },
    )
}
