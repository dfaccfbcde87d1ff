//! The book's compiler gives each built-in program its value, in every language and on the processor.

use crate::support::{Outcome, finish, has_in_order, same, schist, succeed};
use libtest_mimic::Trial;
use schist::passes::options::{Chapter, Dialect};
use schist::teaching::grade::eoc_generator::generated;
use schist::teaching::grade::samples::{self, Sample};
use std::path::{Path, PathBuf};

const GENERATED: usize = 6;

pub fn trials() -> Vec<Trial> {
    let built_in =
        samples::built_in(Dialect::Eoc).into_iter().enumerate().map(|(index, sample)| {
            Trial::test(format!("eoc program {}", sample.name), move || has_its_value(&sample))
                .with_ignored_flag(index % 3 != 0)
        });
    let chapters = [Chapter::Variables, Chapter::Loops, Chapter::Arrays, Chapter::All];
    let made = chapters.map(|chapter| {
        Trial::test(format!("eoc generated programs of {chapter}"), move || agree(chapter))
            .with_ignored_flag(chapter != Chapter::All)
    });
    let others = [
        Trial::test("eoc week one has seven passes", week_one),
        Trial::test("eoc saved assembly builds, and runs on the machine", saved_assembly),
        Trial::test("eoc a chapter refuses a later one's forms", later_forms),
    ];
    built_in.chain(made).chain(others).collect()
}

fn saved(sample: &Sample, folder: &Path) -> std::io::Result<PathBuf> {
    let path = folder.join(&sample.name);
    std::fs::write(path.with_extension("in"), &sample.input)?;
    std::fs::write(&path, &sample.source).map(|()| path)
}

fn has_its_value(sample: &Sample) -> Outcome {
    let folder = tempfile::tempdir()?;
    let path = saved(sample, folder.path())?;
    let run = finish(schist().args(["run", "--lang=eoc"]).arg(&path), &sample.input);
    let source = String::from_utf8_lossy(&sample.source);
    let Some(value) = source.lines().find_map(|line| line.strip_prefix(";; => ")) else {
        assert!(sample.is_to_refuse() && run.status == Some(1));
        return has_in_order(&run.stderr, &["error", &format!("{}:", sample.name)]);
    };
    let status = i32::from(value.parse::<i64>()? as u8);
    same("the status", &format!("{:?}", Some(status)), &format!("{:?}", run.status))?;
    succeed(schist().args(["verify", "--lang=eoc"]).arg(path), "").map(drop)
}

fn agree(chapter: Chapter) -> Outcome {
    let folder = tempfile::tempdir()?;
    let mut command = schist();
    command.args(["verify", &format!("--chapter={chapter}")]);
    for sample in generated(7, GENERATED, chapter) {
        command.arg(saved(&sample, folder.path())?);
    }
    succeed(&mut command, "").map(drop)
}

fn week_one() -> Outcome {
    let listing = succeed(schist().args(["passes", "--chapter=variables"]), "")?;
    let names = "uniquify remove-complex-operands explicate-control select-instructions \
        assign-homes patch-instructions prelude-and-conclusion";
    let listed = listing.lines().filter_map(|line| line.split_whitespace().next());
    same("the passes", names, &Vec::from_iter(listed).join(" "))
}

fn saved_assembly() -> Outcome {
    let (folder, program) = (tempfile::tempdir()?, "teaching/programs/eoc/lambda-adder.rkt");
    let path = folder.path().join("adder.s");
    succeed(schist().args(["--lang=eoc", "--emit=asm", program, "-o"]).arg(&path), "")?;
    for words in [&["run"][..], &["run", "--from=asm"]] {
        let run = finish(schist().args(words).arg(&path), b"");
        same("the status", "Some(42)", &format!("{:?}{}", run.status, run.stderr))?;
    }
    has_in_order(&succeed(schist().arg("verify").arg(path).arg(program), "")?, &["status 42"])
}

fn later_forms() -> Outcome {
    let program = "teaching/programs/eoc/if-or.rkt";
    let run = finish(schist().args(["run", "--chapter=variables", program]), b"");
    same("the status", "Some(1)", &format!("{:?}", run.status))?;
    has_in_order(&run.stderr, &["if-or.rkt:4:", "--chapter=conditionals"])
}
